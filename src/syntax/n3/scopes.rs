//! Which variable a name stands for, at each point of a text.

use hashbrown::HashMap;

use crate::logic::{Pattern, Quoted, QuotedTriple, Term, TermId, Terms, Var, VarSet};

/// What `@forAll` or `@forSome` made of an IRI.
#[derive(Clone, Copy)]
enum Binding {
    /// A top-level `@forSome`.
    Node(TermId),
    /// The declaration's number, and the depth of its formula if it is existential.
    Variable(usize, Option<usize>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'s> {
    Universal(&'s str),
    /// A blank node label in the formula with this number.
    Label(usize, &'s str),
    Declared(usize),
}

struct OpenFormula {
    number: usize,
    content: Quoted,
    /// The bindings that this formula's declarations hide.
    hidden: Vec<(TermId, Option<Binding>)>,
}

/// With more IRIs under `@forAll` than this, copying them costs a helper too much.
const MOST_SHARED_QUANTIFIERS: usize = 1_000;

/// The quantifiers in force, the formulas being read, and the current statement's variables.
#[derive(Default)]
pub(super) struct Scopes<'s> {
    bindings: HashMap<TermId, Binding>,
    open: Vec<OpenFormula>,
    variables: HashMap<Key<'s>, Var>,
    names: Vec<String>,
    /// Numbers formulas and declarations.
    counter: usize,
    has_new_quantifiers: bool,
    /// The `@forAll` declarations of the current statement's outermost formulas.
    inner_declarations: Vec<usize>,
}

impl<'s> Scopes<'s> {
    pub(super) fn is_top_level(&self) -> bool {
        self.open.is_empty()
    }

    #[inline]
    pub(super) fn is_quantified(&self, iri: TermId) -> bool {
        !self.bindings.is_empty() && self.bindings.contains_key(&iri)
    }

    /// The IRIs that top-level declarations have quantified, if they are few and all universal.
    pub(super) fn quantifiers(&self, terms: &Terms) -> Option<Vec<String>> {
        let universal = |(&iri, binding): (&TermId, &Binding)| match (terms.get(iri), binding) {
            (Term::Iri(iri), Binding::Variable(..)) => Some(iri.to_owned()),
            _ => None,
        };
        (self.bindings.len() <= MOST_SHARED_QUANTIFIERS).then_some(())?;
        let mut iris: Vec<String> = self.bindings.iter().map(universal).collect::<Option<_>>()?;
        iris.sort_unstable();
        Some(iris)
    }

    /// Starts under the [`quantifiers`](Self::quantifiers) of another reader.
    pub(super) fn adopt(&mut self, quantifiers: &[String], terms: &mut Terms) {
        quantifiers.iter().for_each(|iri| self.declare_universal(terms.iri(iri)));
        self.has_new_quantifiers = false;
    }

    /// Whether there has been a top-level declaration that was not adopted.
    pub(super) fn has_new_quantifiers(&self) -> bool {
        self.has_new_quantifiers
    }

    pub(super) fn open_formula(&mut self) {
        let number = self.next_number();
        self.open.push(OpenFormula { number, content: Quoted::default(), hidden: Vec::new() });
    }

    pub(super) fn add_to_formula(&mut self, triple: QuotedTriple) {
        if let Some(formula) = self.open.last_mut() {
            formula.content.triples.push(triple);
        }
    }

    pub(super) fn close_formula(&mut self) -> Quoted {
        let Some(formula) = self.open.pop() else { return Quoted::default() };
        for (iri, binding) in formula.hidden.into_iter().rev() {
            match binding {
                Some(binding) => self.bindings.insert(iri, binding),
                None => self.bindings.remove(&iri),
            };
        }
        formula.content
    }

    /// The current statement's variables that `@forAll` declares in one of its outermost formulas.
    pub(super) fn inner_universals(&self) -> VarSet {
        let variable = |&number: &usize| self.variables.get(&Key::Declared(number)).copied();
        self.inner_declarations.iter().filter_map(variable).collect()
    }

    /// Ends a top-level statement, giving the names of its variables.
    pub(super) fn finish_statement(&mut self) -> Vec<String> {
        self.variables.clear();
        self.inner_declarations.clear();
        // Clearing takes time in the capacity, which one huge statement must not set for good.
        self.variables.shrink_to(32);
        std::mem::take(&mut self.names)
    }

    pub(super) fn declare_universal(&mut self, iri: TermId) {
        let number = self.next_number();
        self.inner_declarations.extend((self.open.len() == 1).then_some(number));
        self.bind(iri, Binding::Variable(number, None));
    }

    /// `@forSome` in a formula.
    pub(super) fn declare_existential(&mut self, iri: TermId) {
        let binding = Binding::Variable(self.next_number(), self.innermost());
        self.bind(iri, binding);
    }

    /// `@forSome` at the top level.
    pub(super) fn declare_node(&mut self, iri: TermId, node: TermId) {
        self.bind(iri, Binding::Node(node));
    }

    fn bind(&mut self, iri: TermId, binding: Binding) {
        let hidden = self.bindings.insert(iri, binding);
        match self.open.last_mut() {
            Some(formula) => formula.hidden.push((iri, hidden)),
            None => self.has_new_quantifiers = true,
        }
    }

    /// What the IRI stands for; `name` names it if it is a variable.
    pub(super) fn resolve(&mut self, iri: TermId, name: impl FnOnce() -> String) -> Pattern {
        match self.bindings.get(&iri).copied() {
            None => iri.into(),
            Some(Binding::Node(node)) => node.into(),
            Some(Binding::Variable(number, depth)) => {
                let name = || if depth.is_some() { format!("_{}", name()) } else { name() };
                self.variable(Key::Declared(number), depth, name).into()
            }
        }
    }

    /// `?name`.
    pub(super) fn universal(&mut self, name: &'s str) -> Var {
        self.variable(Key::Universal(name), None, || name.to_owned())
    }

    /// `_:label` in a formula.
    pub(super) fn labelled(&mut self, label: &'s str) -> Var {
        let formula = self.open.last().map_or(0, |formula| formula.number);
        self.variable(Key::Label(formula, label), self.innermost(), || format!("_{label}"))
    }

    /// `[]` or a step of a path, in a formula.
    pub(super) fn unnamed(&mut self) -> Var {
        self.fresh(format!("_{}", self.names.len()), self.innermost())
    }

    fn variable(
        &mut self,
        key: Key<'s>,
        depth: Option<usize>,
        name: impl FnOnce() -> String,
    ) -> Var {
        if let Some(&variable) = self.variables.get(&key) {
            return variable;
        }
        let variable = self.fresh(name(), depth);
        self.variables.insert(key, variable);
        variable
    }

    /// A new variable: existential in the open formula at `depth`, or else universal.
    fn fresh(&mut self, name: String, depth: Option<usize>) -> Var {
        let variable = Var(self.names.len() as u32);
        self.names.push(name);
        if let Some(formula) = depth.and_then(|depth| self.open.get_mut(depth)) {
            formula.content.existentials.push(variable);
        }
        variable
    }

    fn innermost(&self) -> Option<usize> {
        self.open.len().checked_sub(1)
    }

    fn next_number(&mut self) -> usize {
        self.counter += 1;
        self.counter
    }
}
