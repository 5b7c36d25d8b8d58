//! Takes facts and sentences out of a program for as long as two parties still differ on it.

use super::investigation::Investigation;
use super::options::Party;
use crate::diagnostics::Span;
use crate::logic::list_cells::is_cell;
use crate::logic::{Document, Quad, Sentence};
use crate::syntax::{n3, triple};
use crate::{Context, Theory};

#[derive(Clone, Copy)]
enum Removable<'a> {
    Fact(Quad),
    Sentence(&'a Sentence),
}

impl Investigation<'_> {
    /// The text of a program from which nothing can be taken, or a comment on why there is none.
    pub(super) fn shrunk(&self, parties: [&Party; 2], context: &mut Context) -> String {
        if let Some(file) = parties.iter().find(|party| matches!(party, Party::Expected(_))) {
            return format!("# None: {file} cannot be run again on a smaller program.\n");
        }
        let facts = self.theory.documents.iter().flat_map(|document| &document.facts);
        let facts = facts
            .filter(|fact| !is_cell(fact.triple, &context.terms))
            .copied()
            .map(Removable::Fact);
        let parts = self.theory.sentences().map(Removable::Sentence).chain(facts).collect();
        let parts = minimal(parts, &mut |parts| {
            context.limits.check_time(Span::NONE).ok()?;
            let theory = Theory {
                documents: vec![document(parts, context)],
                ..self.theory.clone_without_documents()
            };
            let findings = self.rerun(parties, &theory, context);
            Some(findings.is_some_and(|[left, right]| {
                left.against(&right, &theory, context).is_ok_and(|it| !it.is_empty())
            }))
        });
        let caveat = match context.limits.check_time(Span::NONE) {
            Ok(()) => "",
            Err(_) => "# The time ran out, so this may not be minimal.\n",
        };
        caveat.to_owned() + &text(document(&parts, context), context)
    }
}

impl Theory {
    fn clone_without_documents(&self) -> Self {
        let (library, trivia, reader) =
            (self.library.clone(), self.trivia.clone(), self.reader.clone());
        Self { library, trivia, reader, ..Self::default() }
    }
}

fn document(parts: &[Removable<'_>], context: &Context) -> Document {
    let mut document = Document { prefixes: context.prefixes.clone(), ..Document::default() };
    for part in parts {
        match *part {
            Removable::Fact(fact) => document.facts.push(fact),
            Removable::Sentence(sentence) => document.sentences.push(sentence.clone()),
        }
    }
    document
}

/// In N3 or else TRIPLE; what neither can say stays as it was written.
fn text(mut document: Document, context: &Context) -> String {
    let print = |it: &Document| {
        n3::print_document(it, context).or_else(|_| triple::print_document(it, context))
    };
    print(&document).unwrap_or_else(|_| {
        let sentences = std::mem::take(&mut document.sentences);
        let written =
            sentences.iter().map(|sentence| context.sources.text(sentence.span).to_owned() + "\n");
        print(&document).unwrap_or_else(|error| format!("# The facts are left out: {error}\n"))
            + &written.collect::<String>()
    })
}

/// Removes ever smaller runs of items until no single one can go, or `still_shows` gives up.
fn minimal<T: Clone>(
    mut items: Vec<T>,
    still_shows: &mut dyn FnMut(&[T]) -> Option<bool>,
) -> Vec<T> {
    let mut run = items.len().div_ceil(2);
    while run > 0 {
        let (mut start, before) = (0, items.len());
        while start < items.len() {
            let rest = [&items[..start], &items[items.len().min(start + run)..]].concat();
            match still_shows(&rest) {
                Some(true) => items = rest,
                Some(false) => start += run,
                None => return items,
            }
        }
        if run > 1 || items.len() == before {
            run /= 2;
        }
    }
    items
}

#[cfg(test)]
mod tests {
    use super::minimal;

    #[test]
    fn only_what_is_needed_stays_and_few_trials_find_it() {
        let mut trials = 0;
        let kept = minimal((0..10_000).collect(), &mut |items| {
            trials += 1;
            Some(items.contains(&17) && items.contains(&9_001))
        });
        assert_eq!(kept, [17, 9_001]);
        assert!(trials < 100, "{trials}");
    }
}
