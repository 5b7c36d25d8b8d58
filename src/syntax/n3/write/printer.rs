//! Triples of patterns as laid-out N3 text.

use std::fmt::Write;

use hashbrown::HashMap;

use super::blank_scopes::own_declarations;
use super::names::{Names, SOME, Written, name_variables, valid_name};
use super::refusal;
use super::rules::Translation;
use crate::diagnostics::{Diagnostic, Span};
use crate::logic::vocabulary::*;
use crate::logic::{Pattern, Quoted, QuotedTriple, Term, TermId, Terms};
use crate::syntax::n3::USUAL_PREFIXES;
use crate::syntax::n3::sentences::direction;
use crate::syntax::parse_errors::MOST_ERRORS;
use crate::syntax::spelling::Spelling;

/// A list of objects goes on to a new line past this column.
const WRAP_COLUMN: usize = 80;
/// A formula of at most this many terms goes on one line.
const MOST_INLINE_TERMS: usize = 8;

const OWN_PREFIXES: [(&str, &str); 5] =
    [("", BARE), ("name", BARE), ("horncast", HORNCAST), ("helper", HELPER), ("some", SOME)];

/// What the text is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Results: blank nodes keep their labels, and a bag is described in RDF.
    Graph,
    /// A program: blank nodes are numbered, and a bag is refused.
    Document,
}

/// The blank nodes of a ground formula that is inside no other.
struct OutermostFormula {
    /// Those that it and each formula inside it declare.
    declarations: HashMap<TermId, Vec<TermId>>,
    /// The number in the label of each of the others.
    numbers: HashMap<TermId, usize>,
}

pub(super) struct Printer<'a> {
    purpose: Purpose,
    terms: &'a Terms,
    spelling: Spelling,
    out: String,
    line_start: usize,
    indent: usize,
    is_inline: bool,
    /// The place of the triple being written.
    place: Span,
    pub(super) refusals: Vec<Diagnostic>,
    /// The IRI that stands for each blank node that needs `@forSome`.
    node_iris: HashMap<TermId, String>,
    /// Set while a ground formula is being written.
    outermost: Option<OutermostFormula>,
    declared_names: Names,
    node_numbers: HashMap<TermId, usize>,
    /// The variables of ground formulas whose own names are not valid.
    renamed: HashMap<TermId, String>,
    new_names: Names,
    /// The variables of the sentence being written.
    variables: Vec<Written>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(
        purpose: Purpose,
        prefixes: &[(String, String)],
        terms: &'a Terms,
        shared_nodes: &[TermId],
    ) -> Self {
        let fallbacks = USUAL_PREFIXES.iter().chain(&OWN_PREFIXES);
        let fallbacks: Vec<_> = fallbacks.map(|&(name, iri)| (name.into(), iri.into())).collect();
        let mut printer = Self {
            purpose,
            terms,
            spelling: Spelling::new(prefixes.iter().chain(&fallbacks)),
            out: String::new(),
            line_start: 0,
            indent: 0,
            is_inline: false,
            place: Span::NONE,
            refusals: Vec::new(),
            node_iris: HashMap::new(),
            outermost: None,
            declared_names: Names::default(),
            node_numbers: HashMap::new(),
            renamed: HashMap::new(),
            new_names: Names::default(),
            variables: Vec::new(),
        };
        if !shared_nodes.is_empty() {
            let iris = printer.name_nodes(shared_nodes);
            printer.for_some(&iris);
            printer.new_line();
            printer.new_line();
        }
        printer
    }

    fn name_nodes(&mut self, nodes: &[TermId]) -> Vec<String> {
        let iris: Vec<_> =
            nodes.iter().map(|_| self.declared_names.fresh_iri("node", self.terms)).collect();
        self.node_iris.extend(nodes.iter().copied().zip(iris.iter().cloned()));
        iris
    }

    /// The prefix declarations, and the rest of the text.
    pub(super) fn finish(self) -> [String; 2] {
        [self.spelling.used_declarations(), self.out]
    }

    pub(super) fn ground_triples(&mut self, triples: &[[TermId; 3]]) {
        let mut group = Vec::new();
        for neighbours in triples.chunk_by(|a, b| a[0] == b[0]) {
            group.clear();
            group.extend(neighbours.iter().map(as_patterns));
            self.top_level(&group);
        }
    }

    pub(super) fn sentence(&mut self, translation: &Translation<'_>) {
        let Translation { sentence, triples, variables, stand_ins } = translation;
        if !self.out.is_empty() && !self.out.ends_with("\n\n") {
            self.new_line();
        }
        if let Some(name) = &sentence.name {
            _ = write!(self.out, "# {}", name.replace(char::is_control, " "));
            self.new_line();
        }
        self.variables = name_variables(triples, variables, &mut self.declared_names, self.terms);
        for (stand_in, constant) in stand_ins {
            self.variables[stand_in.index()] = constant.clone();
        }
        self.top_level(triples);
    }

    fn top_level(&mut self, triples: &[QuotedTriple]) {
        self.statements(triples);
        self.out.push_str(" .");
        self.new_line();
    }

    fn new_line(&mut self) {
        if self.is_inline {
            return self.out.push(' ');
        }
        self.out.push('\n');
        self.line_start = self.out.len();
        self.out.extend(std::iter::repeat_n("    ", self.indent));
    }

    /// Triples grouped with `;` and `,`, without the last full stop.
    fn statements(&mut self, triples: &[QuotedTriple]) {
        let is_rule =
            |triple: &QuotedTriple| triple.terms[1].as_const().and_then(direction).is_some();
        let groups =
            triples.chunk_by(|a, b| !is_rule(a) && !is_rule(b) && a.terms[0] == b.terms[0]);
        for (position, group) in groups.enumerate() {
            if position > 0 {
                self.out.push_str(" .");
                self.new_line();
            }
            self.place = group[0].span.or(self.place);
            self.pattern(&group[0].terms[0]);
            self.out.push(' ');
            self.properties(group);
        }
    }

    fn properties(&mut self, group: &[QuotedTriple]) {
        let indent = self.indent;
        for (position, property) in group.chunk_by(|a, b| a.terms[1] == b.terms[1]).enumerate() {
            if position > 0 {
                self.out.push_str(" ;");
                self.indent = indent + 1;
                self.new_line();
            }
            match property[0].terms[1] {
                Pattern::Const(RDF_TYPE) => self.out.push('a'),
                Pattern::Const(LOG_IMPLIES) => self.out.push_str("=>"),
                Pattern::Const(LOG_IS_IMPLIED_BY) => self.out.push_str("<="),
                ref predicate => self.pattern(predicate),
            }
            for (rank, triple) in property.iter().enumerate() {
                self.out.push_str(if rank > 0 { "," } else { "" });
                if rank > 0 && self.out.len() - self.line_start > WRAP_COLUMN {
                    self.indent = indent + 2;
                    self.new_line();
                } else {
                    self.out.push(' ');
                }
                self.place = triple.span.or(self.place);
                self.pattern(&triple.terms[2]);
            }
        }
        self.indent = indent;
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Var(variable) => match &self.variables[variable.index()] {
                Written::Text(text) => self.out.push_str(text),
                Written::Iri(iri) => self.spelling.iri(iri, &mut self.out),
            },
            Pattern::Const(term) => self.term(*term),
            Pattern::List(members) => self.members("(", members, ")"),
            Pattern::Set(members) if members.is_empty() => self.out.push_str("{$ $}"),
            Pattern::Set(members) => self.members("{$ ", members, " $}"),
            Pattern::Quoted(quoted) => self.quoted(quoted),
            Pattern::Bag(members) if self.purpose == Purpose::Graph => self.bag(members),
            Pattern::Bag(_) => self.refuse("a bag", "use an ordered list, or state each member"),
            Pattern::Function(TRIPLE_TERM, parts) if parts.len() == 3 => {
                self.members("<<( ", parts, " )>>");
            }
            Pattern::Function(..) => self.refuse("a function term", "use a list or a blank node"),
        }
    }

    fn term(&mut self, term: TermId) {
        let terms = self.terms;
        let patterns = |members: Vec<TermId>| members.into_iter().map(Pattern::Const).collect();
        match terms.get(term) {
            _ if term == RDF_NIL => self.out.push_str("()"),
            Term::Blank(label) => self.blank(term, label),
            Term::Variable(name) => self.quoted_variable(term, name),
            Term::Cons(..) => match terms.members(term) {
                Some(members) => self.pattern(&Pattern::List(patterns(members))),
                None => self.refuse("a list whose rest is not a list", "end it with `()`"),
            },
            Term::Set(members) => self.pattern(&Pattern::Set(patterns(terms.sorted(members)))),
            Term::Bag(members) => self.pattern(&Pattern::Bag(patterns(terms.sorted(members)))),
            Term::Function(symbol, parts) => {
                self.pattern(&Pattern::Function(symbol, patterns(parts.to_vec())))
            }
            Term::Formula(triples) => self.ground_formula(term, triples),
            _ => _ = self.spelling.simple_term(term, terms, &mut self.out),
        }
    }

    fn ground_formula(&mut self, formula: TermId, triples: &[[TermId; 3]]) {
        let is_outermost = self.outermost.is_none();
        let outermost = self.outermost.get_or_insert_with(|| OutermostFormula {
            declarations: own_declarations(formula, self.terms),
            numbers: HashMap::new(),
        });
        let mut nodes = outermost.declarations.get(&formula).cloned().unwrap_or_default();
        nodes.retain(|node| !self.node_iris.contains_key(node));
        let declared = self.name_nodes(&nodes);
        let triples: Vec<_> = self.terms.sorted_triples(triples).iter().map(as_patterns).collect();
        self.formula(&declared, &triples);
        nodes.iter().for_each(|node| _ = self.node_iris.remove(node));
        self.outermost.take_if(|_| is_outermost);
    }

    fn blank(&mut self, node: TermId, label: &str) {
        if let Some(iri) = self.node_iris.get(&node) {
            return self.spelling.iri(iri, &mut self.out);
        }
        let (stem, numbers) = match (&mut self.outermost, self.purpose) {
            (Some(formula), _) => ("b", &mut formula.numbers),
            (None, Purpose::Document) => ("n", &mut self.node_numbers),
            (None, Purpose::Graph) => return self.out.extend(["_:", label]),
        };
        let next = numbers.len() + 1;
        _ = write!(self.out, "_:{stem}{}", numbers.entry(node).or_insert(next));
    }

    fn quoted_variable(&mut self, variable: TermId, name: &str) {
        if valid_name(name) == name {
            return self.out.extend(["?", name]);
        }
        let is_free = |name: &str| self.terms.find(Term::Variable(name)).is_none();
        let name =
            self.renamed.entry(variable).or_insert_with(|| self.new_names.fresh(name, is_free));
        self.out.extend(["?", name]);
    }

    fn members(&mut self, open: &str, members: &[Pattern], close: &str) {
        self.out.push_str(open);
        for (position, member) in members.iter().enumerate() {
            self.out.push_str(if position > 0 { " " } else { "" });
            self.pattern(member);
        }
        self.out.push_str(close);
    }

    fn bag(&mut self, members: &[Pattern]) {
        self.out.push_str("[ a ");
        self.spelling.iri(&format!("{RDF}Bag"), &mut self.out);
        for (position, member) in members.iter().enumerate() {
            self.out.push_str(" ; ");
            self.spelling.iri(&format!("{RDF}_{}", position + 1), &mut self.out);
            self.out.push(' ');
            self.pattern(member);
        }
        self.out.push_str(" ]");
    }

    fn quoted(&mut self, quoted: &Quoted) {
        let written = quoted.existentials.iter().map(|variable| &self.variables[variable.index()]);
        let declared = written.filter_map(|written| match written {
            Written::Iri(iri) => Some(iri.clone()),
            Written::Text(_) => None,
        });
        self.formula(&declared.collect::<Vec<_>>(), &quoted.triples);
    }

    fn formula(&mut self, declared: &[String], triples: &[QuotedTriple]) {
        if triples.is_empty() {
            return self.out.push_str("true");
        }
        let (was_inline, mut room) = (self.is_inline, MOST_INLINE_TERMS);
        let mut parts = triples.iter().flat_map(|triple| &triple.terms);
        self.is_inline |= parts.all(|part| fits(part, &mut room, self.terms));
        self.out.push('{');
        self.indent += 1;
        self.new_line();
        if !declared.is_empty() {
            self.for_some(declared);
            self.new_line();
        }
        self.statements(triples);
        self.out.push_str(if self.is_inline { "" } else { " ." });
        self.indent -= 1;
        self.new_line();
        self.out.push('}');
        self.is_inline = was_inline;
    }

    fn for_some(&mut self, iris: &[String]) {
        for (position, iri) in iris.iter().enumerate() {
            self.out.push_str(if position == 0 { "@forSome " } else { ", " });
            self.spelling.iri(iri, &mut self.out);
        }
        self.out.push_str(" .");
    }

    fn refuse(&mut self, what: &str, hint: &str) {
        let refusal = refusal(what, self.place, hint);
        if self.refusals.len() < MOST_ERRORS && !self.refusals.contains(&refusal) {
            self.refusals.push(refusal);
        }
    }
}

fn as_patterns(triple: &[TermId; 3]) -> QuotedTriple {
    QuotedTriple { terms: triple.map(Pattern::Const), span: Span::NONE }
}

/// Takes the pattern's terms from `room`, unless there are too many.
fn fits(pattern: &Pattern, room: &mut usize, terms: &Terms) -> bool {
    let Some(left) = room.checked_sub(1) else { return false };
    *room = left;
    match pattern {
        Pattern::Const(term) => terms.parts(*term).iter().all(|&p| fits(&p.into(), room, terms)),
        _ => pattern.parts().all(|part| fits(part, room, terms)),
    }
}
