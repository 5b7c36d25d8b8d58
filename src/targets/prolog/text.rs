//! The text of one clause, whose variables are named once it is known how often each occurs.

use std::collections::BTreeMap;

use super::notation::Notation;
use crate::logic::{Pattern, Var};
use crate::unique_names::UniqueNames;

/// A clause in the making.
pub(super) struct ClauseText<'a> {
    notation: Notation<'a>,
    /// The source's name for each variable.
    names: Vec<&'a str>,
    text: Vec<u8>,
    /// Where in the text each variable goes.
    holes: Vec<(usize, Var)>,
}

impl<'a> ClauseText<'a> {
    pub(super) fn new(notation: Notation<'a>, names: &'a [String]) -> Self {
        let names = names.iter().map(String::as_str).collect();
        Self { notation, names, text: Vec::new(), holes: Vec::new() }
    }

    pub(super) fn push(&mut self, text: &str) -> &mut Self {
        self.text.extend(text.as_bytes());
        self
    }

    pub(super) fn atom(&mut self, text: &str) -> &mut Self {
        self.notation.atom(&[text], &mut self.text);
        self
    }

    pub(super) fn fresh_variable(&mut self, name: &'a str) -> Pattern {
        self.names.push(name);
        Pattern::Var(Var(self.names.len() as u32 - 1))
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern) -> &mut Self {
        match pattern {
            Pattern::Var(variable) => self.holes.push((self.text.len(), *variable)),
            Pattern::Const(term) => self.notation.term(*term, &mut self.text),
            Pattern::Function(symbol, arguments) => {
                self.push("fn(").pattern(&Pattern::Const(*symbol));
                self.push(", [").patterns(arguments).push("])");
            }
            // `check` lets no other kind through but lists.
            _ => _ = self.push("[").patterns(pattern.parts()).push("]"),
        }
        self
    }

    /// Appends patterns with commas between them.
    pub(super) fn patterns<'p>(&mut self, all: impl IntoIterator<Item = &'p Pattern>) -> &mut Self {
        for (position, pattern) in all.into_iter().enumerate() {
            self.push(if position == 0 { "" } else { ", " }).pattern(pattern);
        }
        self
    }

    /// Appends `name(argument, …)`, or just the name if there are no arguments.
    pub(super) fn goal(&mut self, name: &str, arguments: &[Pattern]) -> &mut Self {
        self.push(name);
        if arguments.is_empty() { self } else { self.push("(").patterns(arguments).push(")") }
    }

    /// Appends the clause and its full stop to `out`.
    pub(super) fn finish(&self, out: &mut Vec<u8>) {
        self.write(&self.prolog_names("_"), out);
    }

    /// The text as a query, in which a variable that occurs once is wanted all the same.
    pub(super) fn as_query(&self) -> String {
        let mut out = Vec::new();
        self.write(&self.prolog_names(""), &mut out);
        String::from_utf8_lossy(&out).into_owned()
    }

    fn write(&self, names: &BTreeMap<Var, String>, out: &mut Vec<u8>) {
        let mut written = 0;
        for (offset, variable) in &self.holes {
            out.extend(&self.text[written..*offset]);
            out.extend(names[variable].as_bytes());
            written = *offset;
        }
        out.extend(&self.text[written..]);
        out.extend(b".\n");
    }

    /// A distinct name for each variable, after `singleton_mark` if the variable occurs once.
    fn prolog_names(&self, singleton_mark: &str) -> BTreeMap<Var, String> {
        let mut occurrences = BTreeMap::<Var, usize>::new();
        for &(_, variable) in &self.holes {
            *occurrences.entry(variable).or_default() += 1;
        }
        let mut names = UniqueNames::default();
        let name_of = |(variable, count): (Var, usize)| {
            let stem = variable_name(self.names.get(variable.index()).unwrap_or(&""));
            let name = names.claim(&stem, "_");
            (variable, if count == 1 { format!("{singleton_mark}{name}") } else { name })
        };
        occurrences.into_iter().map(name_of).collect()
    }
}

fn variable_name(source: &str) -> String {
    let words = source.split(|character: char| !character.is_ascii_alphanumeric());
    let mut name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    if !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name.insert(0, 'V');
    }
    name[..1].make_ascii_uppercase();
    name
}

/// Appends a comment of one line, whatever the text holds.
pub(super) fn comment(text: &str, out: &mut Vec<u8>) {
    if !text.is_empty() {
        let is_break = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
        out.extend(format!("% {}\n", text.replace(is_break, " ")).as_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Engine;
    use crate::logic::Terms;
    use crate::targets::prolog::notation::Encoding;

    #[test]
    fn variables_get_distinct_prolog_names_and_singletons_are_marked() {
        let terms = Terms::new();
        let notation = Notation { engine: Engine::Swi, encoding: Encoding::Full, terms: &terms };
        let names = ["x", "X", "x_2", "größe", "1st", "", "_b-0"].map(String::from);
        let arguments = [0, 0, 1, 1, 2, 2, 3, 4, 5, 6].map(|index| Pattern::Var(Var(index)));
        let mut out = Vec::new();
        ClauseText::new(notation, &names).goal("p", &arguments).finish(&mut out);
        assert_eq!(
            String::from_utf8(out).unwrap(),
            "p(X, X, X_2, X_2, X_2_2, X_2_2, _Gr_e, _V1st, _V, _B_0).\n"
        );
    }

    #[test]
    fn a_comment_stays_on_its_line() {
        let mut out = Vec::new();
        comment("a\n:- halt.\r\0", &mut out);
        assert_eq!(out, b"% a :- halt.  \n");
    }
}
