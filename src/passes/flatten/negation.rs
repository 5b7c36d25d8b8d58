//! Leaves one simple literal in each negation and aggregation, and keeps the plan stratified.

use foldhash::HashMap;

use super::draft::{Definition, Draft};
use super::supply::inner_variables;
use super::{Abilities, Flat, Obstacle};
use crate::logic::{Atom, Clause, Literal, Plan, RelationId, Var, VarSet};

/// The reason of an [`Obstacle`].
pub(super) type Flattened<T = ()> = Result<T, &'static str>;

pub(super) fn flatten_negation(plan: &Plan, abilities: &Abilities) -> Result<Flat, Vec<Obstacle>> {
    let mut pass = Unnesting {
        draft: Draft::new(plan),
        abilities,
        namesake: RelationId::HOLDS,
        domain: None,
        unforeseen: Vec::new(),
    };
    let mut obstacles = Vec::new();
    for (number, component) in plan.components.iter().enumerate() {
        pass.domain = None;
        for clause in pass.draft.enter(number) {
            pass.namesake = clause.head.relation;
            let flattened = match component.negative_cycle {
                true => Err("it depends on its own negation"),
                false => pass.clause(clause.clone()),
            };
            match flattened.map_err(|reason| Obstacle { rule: clause.origin.span, reason }) {
                Err(obstacle) if !obstacles.contains(&obstacle) => obstacles.push(obstacle),
                _ => {}
            }
        }
    }
    if !obstacles.is_empty() {
        return Err(obstacles);
    }
    Ok(Flat { plan: pass.draft.finish(), unforeseen: pass.unforeseen })
}

pub(super) struct Unnesting<'a> {
    pub(super) draft: Draft<'a>,
    pub(super) abilities: &'a Abilities,
    /// The head of the source's clause at hand, for which helpers are named.
    pub(super) namesake: RelationId,
    /// The relation of the terms that enter the recursion at hand, once it is made.
    pub(super) domain: Option<RelationId>,
    pub(super) unforeseen: Vec<RelationId>,
}

/// A clause while it is flattened from left to right.
pub(super) struct Chain<'a> {
    /// Its body holds the flat literals so far.
    pub(super) clause: Clause,
    /// The literals that those stand for.
    pub(super) before: &'a [Literal],
    /// The literal at hand and the later ones.
    rest: &'a [Literal],
    /// The relation of the solutions of each conjunction that was aggregated over some groups.
    pub(super) solutions: HashMap<(Definition, VarSet), RelationId>,
}

/// Whether no variable of the atom repeats but the `bound` ones, and none of the others is inside
/// a term.
pub(super) fn is_lookup(atom: &Atom, bound: &VarSet) -> bool {
    let mut local = VarSet::new();
    let mut unbound = atom.args.iter().filter(|arg| !arg.is_bound(bound));
    unbound.all(|arg| arg.as_var().is_some_and(|variable| local.insert(variable)))
}

impl Unnesting<'_> {
    fn clause(&mut self, mut clause: Clause) -> Flattened {
        let body = std::mem::take(&mut clause.body);
        let mut chain = Chain { clause, before: &[], rest: &[], solutions: HashMap::default() };
        for (position, literal) in body.iter().enumerate() {
            (chain.before, chain.rest) = body.split_at(position);
            match literal.clone() {
                Literal::Not(inner) => self.negation(&mut chain, inner)?,
                Literal::Collect(collect) => self.collection(&mut chain, *collect)?,
                Literal::Aggregate(aggregate) => self.aggregate(&mut chain, *aggregate)?,
                plain => chain.clause.body.push(plain),
            }
        }
        self.draft.add(chain.clause);
        Ok(())
    }

    fn negation(&mut self, chain: &mut Chain<'_>, mut inner: Vec<Literal>) -> Flattened {
        let bound = chain.clause.bound_variables();
        let used = inner_variables(&inner, []);
        let is_simple = match &inner[..] {
            [Literal::Atom(atom)] => is_lookup(atom, &bound),
            [Literal::Equal(..)] => used.is_subset(&bound),
            [Literal::Call(call)] => {
                used.is_subset(&bound) && (self.abilities.negates)(call.operation)
            }
            _ => false,
        };
        if !is_simple {
            let outer = &used & &bound;
            let body = self.supplied(chain, &inner, &outer)?;
            let found = self.helper("unless", chain, body, outer.into_iter().collect())?;
            inner = vec![Literal::Atom(found)];
        }
        chain.clause.body.push(Literal::Not(inner));
        Ok(())
    }

    /// A relation with the `columns` of each solution of `body`, applied to them.
    pub(super) fn helper(
        &mut self,
        purpose: &str,
        chain: &Chain<'_>,
        body: Vec<Literal>,
        columns: Vec<Var>,
    ) -> Flattened<Atom> {
        let name = (self.namesake, purpose);
        let (atom, definition) = self.draft.helper(name, &chain.clause, body, columns);
        definition.map_or(Ok(()), |clause| self.clause(clause)).map(|()| atom)
    }

    /// Stores the solutions so far, unless they are one lookup, so that reading them twice is cheap.
    pub(super) fn pause(&mut self, chain: &mut Chain<'_>) {
        if matches!(chain.clause.body[..], [] | [Literal::Atom(_)]) {
            return;
        }
        let mut needed = chain.clause.head.variables();
        needed.extend(chain.rest.iter().flat_map(Literal::variables));
        let columns = chain.clause.bound_variables().intersection(&needed).copied().collect();
        let body = std::mem::take(&mut chain.clause.body);
        let name = (self.namesake, "step");
        let (step, definition) = self.draft.helper(name, &chain.clause, body, columns);
        definition.into_iter().for_each(|clause| self.draft.add(clause));
        chain.clause.body.push(Literal::Atom(step));
    }
}
