//! `graph:statement`, which gives a named graph as a formula.

use super::Lowering;
use super::body::Alternatives;
use crate::builtins::operations::{DIFFERENT, FORMULA};
use crate::diagnostics::Span;
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{Atom, Collect, Direction, Literal, Pattern, Role};

impl Lowering<'_> {
    /// N3 has no syntax for named graphs, so a stated `graph:statement` counts as one.
    pub(super) fn named_graph(
        &mut self,
        triple: [&Pattern; 3],
        model: &Pattern,
        span: Span,
    ) -> Alternatives {
        let [name, predicate, mut formula] = triple.map(Pattern::clone);
        let mut tests = Vec::new();
        self.open(&mut formula, &mut tests);

        let graph = self.fresh("graph");
        let [subject, property, object, triples, whole] =
            ["subject", "predicate", "object", "triples", "formula"]
                .map(|name| Pattern::Var(self.fresh(name)));
        let parts = [subject, property, object];
        let is_named = vec![graph.into(), DEFAULT_MODEL.into()];
        let in_graph = vec![
            Literal::Atom(Atom::holds(graph.into(), parts.clone())),
            Literal::call(&DIFFERENT, is_named, Vec::new(), span),
        ];
        let program = &mut self.normaliser.unit.program;
        let exists = program.declare_over("graph", vec![graph], &self.names, Role::Internal);
        self.add_clause(exists.clone(), in_graph.clone(), Direction::Forward);

        let template = Pattern::List(parts.to_vec());
        let gathered = vec![
            Literal::Atom(exists),
            Literal::Equal(graph.into(), name.clone()),
            Literal::Collect(Box::new(Collect {
                template,
                body: in_graph,
                result: triples.clone(),
            })),
            Literal::call(&FORMULA, vec![triples], vec![whole.clone()], span),
            Literal::Equal(whole, formula.clone()),
        ];
        let stated = vec![Literal::Atom(Atom::holds(model.clone(), [name, predicate, formula]))];
        [gathered, stated].map(|body| [body, tests.clone()].concat()).to_vec()
    }
}
