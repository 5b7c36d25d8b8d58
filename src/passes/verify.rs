//! Checks, in debug builds, what each pass promises the next. A breach is a fault of the compiler,
//! so it panics and names the pass.

use std::collections::HashSet;

use super::hoist_unordered::holds_unordered;
use crate::logic::{Atom, Clause, Direction, Literal, Pattern, Plan, Program, RelationId, VarSet};

/// How far the clauses have come. Each guarantee has the properties of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Guarantee {
    /// Atoms and calls have their arities, variables have names, and nothing concludes an input.
    WellFormed,
    /// Every clause is forward and safe from left to right, and every built-in has a direction.
    /// Only calls build formulas, sets and bags, or take them apart.
    Scheduled,
    /// Nothing uses `holds`.
    Partitioned,
    /// The relations of the plan have distinct names that every target can spell.
    Named,
}

type Breach = Result<(), String>;

fn require(holds: bool, breach: &str) -> Breach {
    if holds { Ok(()) } else { Err(breach.to_owned()) }
}

fn verify(pass: &str, check: impl FnOnce() -> Breach) {
    if cfg!(debug_assertions)
        && let Err(breach) = check()
    {
        panic!("after the pass `{pass}`, {breach}");
    }
}

pub(super) fn verify_program(program: &Program, guarantee: Guarantee, pass: &str) {
    verify(pass, || check_program(program, guarantee));
}

pub(super) fn verify_plan(plan: &Plan, guarantee: Guarantee, pass: &str) {
    verify(pass, || check_plan(plan, guarantee));
}

fn check_program(program: &Program, guarantee: Guarantee) -> Breach {
    program.clauses.iter().try_for_each(|clause| {
        check_clause(clause, program, guarantee).map_err(|breach| format!("{breach}: {clause:?}"))
    })
}

fn check_clause(clause: &Clause, program: &Program, guarantee: Guarantee) -> Breach {
    let check_atom = |atom: &Atom| {
        let relation = program.relations.get(atom.relation.index());
        require(
            relation.is_some_and(|it| it.arity() == atom.args.len()),
            "an atom has the wrong arity",
        )?;
        require(
            guarantee < Guarantee::Partitioned || atom.relation != RelationId::HOLDS,
            "`holds` is still used",
        )
    };
    check_atom(&clause.head)?;
    require(!program[clause.head.relation].is_input(), "a clause concludes an input")?;
    let mut literals = Vec::new();
    Literal::visit_all(&clause.body, &mut |literal, _| literals.push(literal));
    for literal in literals {
        match literal {
            Literal::Atom(atom) => check_atom(atom)?,
            Literal::Call(call) => require(
                (call.inputs.len(), call.outputs.len())
                    == (call.operation.inputs, call.operation.outputs),
                "a call has the wrong arity",
            )?,
            _ => {}
        }
    }
    let (mut is_hoisted, mut are_named) = (true, true);
    clause.visit_patterns(&mut |pattern| {
        is_hoisted &= !holds_unordered(pattern);
        pattern.visit_variables(&mut |it| are_named &= it.index() < clause.variables.len());
    });
    require(are_named, "a variable has no name")?;
    if guarantee < Guarantee::Scheduled {
        return Ok(());
    }
    require(is_hoisted, "a pattern is a formula, a set or a bag")?;
    require(clause.direction == Direction::Forward, "a clause is backward")?;
    let bound = check_order(&clause.body, VarSet::new(), &clause.head.variables())?;
    require(clause.head.variables().is_subset(&bound), "a variable of the head gets no value")
}

/// Gives the variables that have a value after a conjunction. `later` are those used after it.
fn check_order(body: &[Literal], mut bound: VarSet, later: &VarSet) -> Result<VarSet, String> {
    for (position, literal) in body.iter().enumerate() {
        let has_values = |patterns: &[Pattern]| patterns.iter().all(|it| it.is_bound(&bound));
        match literal {
            Literal::Builtin(..) => return Err("a built-in has no direction".to_owned()),
            Literal::Equal(_, right) => {
                require(right.is_bound(&bound), "the right side of an equation has no value")?;
            }
            Literal::Call(call) => require(has_values(&call.inputs), "an input has no value")?,
            _ => {}
        }
        if let Some(nested) = literal.nested() {
            let mut outside = later.clone();
            outside.extend(body[position + 1..].iter().flat_map(Literal::binds));
            let local =
                &(&check_order(nested, bound.clone(), &VarSet::new())? - &bound) - &literal.binds();
            require(
                local.is_disjoint(&outside),
                "a variable is first bound in a negation or an aggregate, and is used after it",
            )?;
        }
        bound.append(&mut literal.binds());
    }
    Ok(bound)
}

fn check_plan(plan: &Plan, guarantee: Guarantee) -> Breach {
    let program = &plan.program;
    check_program(program, guarantee)?;
    require(plan.estimates.len() == program.relations.len(), "a relation has no estimate")?;
    require(plan.inputs.iter().all(|&id| program[id].is_input()), "an input is derived")?;
    let mut known: HashSet<RelationId> = plan.inputs.iter().copied().collect();
    let mut placed = HashSet::new();
    for component in &plan.components {
        let own: HashSet<RelationId> = component.relations.iter().copied().collect();
        require(own.iter().all(|&id| known.insert(id)), "a relation is in two components")?;
        let (mut is_ordered, mut recursive, mut negative_cycle) = (true, false, false);
        for &index in &component.clauses {
            let clause = &program.clauses[index];
            require(
                placed.insert(index) && own.contains(&clause.head.relation),
                "a clause is in the wrong component",
            )?;
            clause.visit_premises(&mut |atom, nested| {
                is_ordered &= known.contains(&atom.relation);
                recursive |= own.contains(&atom.relation);
                negative_cycle |= nested && own.contains(&atom.relation);
            });
        }
        require(is_ordered, "a component reads a later one")?;
        require(
            (recursive, negative_cycle) == (component.recursive, component.negative_cycle),
            "a component is wrong about its recursion",
        )?;
    }
    require(placed.len() == program.clauses.len(), "a clause is in no component")?;
    let mut names = HashSet::new();
    plan.used().filter(|_| guarantee == Guarantee::Named).try_for_each(|id| {
        let name = &program[id].name;
        let is_a_word = name.starts_with(|c: char| c.is_ascii_lowercase())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        require(is_a_word && names.insert(name.to_ascii_lowercase()), "a name is taken or no word")
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;
    use std::sync::Arc;

    use super::*;
    use crate::analysis::plan_for;
    use crate::builtins::operations::DIFFERENT;
    use crate::diagnostics::Span;
    use crate::logic::{Role, Rows, Terms, Var};

    const GIVEN: RelationId = RelationId(2);
    const STEP: RelationId = RelationId(3);
    const END: RelationId = RelationId(4);

    fn atom(relation: RelationId, variable: u32) -> Atom {
        Atom::of_variables(relation, [Var(variable)])
    }

    fn premise(relation: RelationId, variable: u32) -> Literal {
        Literal::Atom(atom(relation, variable))
    }

    /// `step(x) :- given(x).  end(x) :- step(x).`
    fn sound_plan() -> Plan {
        let mut program = Program::default();
        program.declare("given", ["x"], Role::Table(Arc::new(Rows::new(1))));
        program.declare("step", ["x"], Role::Internal);
        program.declare("end", ["x"], Role::Answers(0));
        for (head, body) in [(STEP, GIVEN), (END, STEP)] {
            let clause = Clause::generated(atom(head, 0), vec![premise(body, 0)], &["x", "y"], "");
            program.clauses.push(clause);
        }
        plan_for(program, &BTreeMap::new(), true, &Terms::default())
    }

    #[test]
    fn each_kind_of_breach_is_found() {
        assert_eq!(check_plan(&sound_plan(), Guarantee::Named), Ok(()));
        fn first(plan: &mut Plan) -> &mut Clause {
            &mut plan.program.clauses[0]
        }
        fn differs(inputs: &[u32]) -> Literal {
            let inputs = inputs.iter().map(|&number| Var(number).into()).collect();
            Literal::call(&DIFFERENT, inputs, Vec::new(), Span::NONE)
        }
        type Damage = fn(&mut Plan);
        let breaches: [(&str, Damage); 14] = [
            ("an atom has the wrong arity", |plan| first(plan).head.args.clear()),
            ("a call has the wrong arity", |plan| first(plan).body.push(differs(&[0]))),
            ("a clause concludes an input", |plan| first(plan).head.relation = GIVEN),
            ("a variable has no name", |plan| first(plan).body.push(premise(GIVEN, 2))),
            ("a clause is backward", |plan| first(plan).direction = Direction::Backward),
            ("a variable of the head", |plan| first(plan).head = atom(STEP, 1)),
            ("an input has no value", |plan| first(plan).body.push(differs(&[0, 1]))),
            ("a variable is first bound in a negation", |plan| {
                first(plan).body.insert(0, Literal::Not(vec![premise(GIVEN, 0)]));
            }),
            ("`holds` is still used", |plan| {
                let holds = Atom::of_variables(RelationId::HOLDS, [Var(0); 4]);
                first(plan).body.push(Literal::Atom(holds));
            }),
            ("a component reads a later one", |plan| plan.components.reverse()),
            ("a component is wrong", |plan| first(plan).body.push(premise(STEP, 0))),
            ("a clause is in no component", |plan| plan.components[1].clauses.clear()),
            ("a name is taken", |plan| plan.program[END].name = "sTep".to_owned()),
            ("a name is taken or no word", |plan| plan.program[END].name = "an end".to_owned()),
        ];
        for (expected, damage) in breaches {
            let mut plan = sound_plan();
            damage(&mut plan);
            let breach = check_plan(&plan, Guarantee::Named).unwrap_err();
            assert!(breach.starts_with(expected), "{expected}: {breach}");
        }
    }
}
