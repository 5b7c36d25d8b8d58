//! The terms that enter a recursion. A negation inside it can be evaluated for all of them before
//! the recursion starts, which keeps the plan stratified.

use std::collections::BTreeSet;

use super::negation::{Chain, Unnesting};
use crate::builtins::operations::DIRECT_PART;
use crate::diagnostics::Span;
use crate::logic::{Atom, Clause, Literal, Pattern, RelationId, TermId, Var};

impl Unnesting<'_> {
    /// An atom that gives `variable` each term that enters the recursion. Any other value that the
    /// variable takes is unforeseen.
    pub(super) fn foresee(&mut self, chain: &mut Chain<'_>, variable: Var) -> Literal {
        let known = Literal::Atom(Atom::of_variables(self.domain(&chain.clause), [variable]));
        self.pause(chain);
        let body = [&chain.clause.body[..], &[Literal::Not(vec![known.clone()])]].concat();
        let name = (self.namesake, "unforeseen");
        if let (atom, Some(clause)) = self.draft.helper(name, &chain.clause, body, vec![variable]) {
            self.unforeseen.push(atom.relation);
            self.draft.add(clause);
        }
        chain.clause.body.push(known.clone());
        known
    }

    /// The relation of the constants of the recursion at hand, the terms of the relations that it
    /// reads, and all their parts.
    fn domain(&mut self, asker: &Clause) -> RelationId {
        if let Some(known) = self.domain {
            return known;
        }
        let domain = self.draft.declare((self.namesake, "domain"), vec!["term".to_owned()], &[]);
        let add = |term: Pattern, body, variables: Vec<String>| {
            let mut clause = asker.sibling(Atom { relation: domain, args: vec![term] }, body);
            clause.variables = variables.into();
            clause
        };
        let (constants, relations) = self.entries();
        let mut clauses: Vec<Clause> =
            constants.into_iter().map(|term| add(term.into(), vec![], vec![])).collect();
        for id in relations {
            let names = &self.draft.source.program[id].columns;
            let columns = (0..names.len() as u32).map(Var);
            let row = Literal::Atom(Atom::of_variables(id, columns.clone()));
            clauses.extend(columns.map(|it| add(it.into(), vec![row.clone()], names.clone())));
        }
        let [term, part] = [Var(0), Var(1)];
        let body = vec![
            Literal::Atom(Atom::of_variables(domain, [term])),
            Literal::call(&DIRECT_PART, vec![term.into()], vec![part.into()], Span::NONE),
        ];
        clauses.push(add(part.into(), body, vec!["term".to_owned(), "part".to_owned()]));
        clauses.into_iter().for_each(|clause| self.draft.add(clause));
        *self.domain.insert(domain)
    }

    /// The constants and the relations from which terms enter the recursion.
    fn entries(&self) -> (BTreeSet<TermId>, BTreeSet<RelationId>) {
        let plan = self.draft.source;
        let component = &plan.components[self.draft.component];
        let (mut constants, mut relations) = (BTreeSet::new(), BTreeSet::new());
        for clause in component.clauses.iter().map(|&index| &plan.program.clauses[index]) {
            clause.visit_constants(&mut |constant| constants.extend([constant]));
            relations.extend(clause.body.iter().filter_map(|l| Some(l.as_atom()?.relation)));
        }
        component.relations.iter().for_each(|id| _ = relations.remove(id));
        (constants, relations)
    }
}
