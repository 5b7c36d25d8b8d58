//! Clauses as they are kept on disk. These types are part of the bundle format.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::builtins::operations;
use crate::diagnostics::{ErrorKind, Span};
use crate::logic::term_table::{Decoder, Encoder};
use crate::logic::{
    Aggregate, AggregateFunction, AggregateOutput, Atom, Clause, Collect, Literal, Pattern,
    Program, Relation, RelationId, Role, Rows, Selector, Var,
};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum StoredPattern {
    Variable(u32),
    Term(usize),
    List(Vec<StoredPattern>),
    Function(usize, Vec<StoredPattern>),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum StoredLiteral {
    Atom(u32, Vec<StoredPattern>),
    Equal(StoredPattern, StoredPattern),
    Call(String, Vec<StoredPattern>, Vec<StoredPattern>),
    Not(Vec<StoredLiteral>),
    Collect(StoredPattern, Vec<StoredLiteral>, StoredPattern),
    Aggregate {
        body: Vec<StoredLiteral>,
        groups: Vec<StoredPattern>,
        outputs: Vec<StoredOutput>,
        replaces_list: bool,
    },
}

#[derive(Serialize, Deserialize)]
pub(super) struct StoredOutput {
    #[serde(with = "StoredFunction")]
    function: AggregateFunction,
    value: StoredPattern,
    distinct: bool,
    result: StoredPattern,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "AggregateFunction", rename_all = "snake_case")]
enum StoredFunction {
    Count,
    Sum,
    Minimum,
    Maximum,
    Average,
    Sample,
    Concatenation(String),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredRole {
    Internal,
    Demand,
    Stated { model: Option<usize>, predicate: Option<usize> },
    Appearance,
    Table(Vec<Vec<usize>>),
    Failure(String),
}

#[derive(Serialize, Deserialize)]
pub(super) struct StoredRelation {
    name: String,
    columns: Vec<String>,
    role: StoredRole,
}

/// The head, and then the body.
pub(super) type StoredClause = Vec<StoredLiteral>;

impl Encoder<'_> {
    /// Outputs other than failures become internal: only the checks are ever evaluated.
    pub(super) fn relation(&mut self, relation: &Relation, is_checked: bool) -> StoredRelation {
        let role = match &relation.role {
            Role::Stated(Selector { model, predicate }) => StoredRole::Stated {
                model: model.map(|term| self.term(term)),
                predicate: predicate.map(|term| self.term(term)),
            },
            Role::Appearance => StoredRole::Appearance,
            Role::Demand => StoredRole::Demand,
            Role::Table(rows) if is_checked => StoredRole::Table(
                rows.iter().map(|row| row.iter().map(|&term| self.term(term)).collect()).collect(),
            ),
            Role::Failure(_, message) if is_checked => StoredRole::Failure(message.clone()),
            _ => StoredRole::Internal,
        };
        StoredRelation { name: relation.name.clone(), columns: relation.columns.clone(), role }
    }

    pub(super) fn clause(&mut self, clause: &Clause) -> StoredClause {
        self.literals(&[&[Literal::Atom(clause.head.clone())], &clause.body[..]].concat())
    }

    fn literals(&mut self, literals: &[Literal]) -> Vec<StoredLiteral> {
        let stored = |literal: &Literal| match literal {
            Literal::Atom(atom) => StoredLiteral::Atom(atom.relation.0, self.patterns(&atom.args)),
            Literal::Equal(left, right) => {
                StoredLiteral::Equal(self.pattern(left), self.pattern(right))
            }
            Literal::Call(call) => StoredLiteral::Call(
                call.operation.name.to_owned(),
                self.patterns(&call.inputs),
                self.patterns(&call.outputs),
            ),
            Literal::Not(body) => StoredLiteral::Not(self.literals(body)),
            Literal::Collect(collect) => StoredLiteral::Collect(
                self.pattern(&collect.template),
                self.literals(&collect.body),
                self.pattern(&collect.result),
            ),
            Literal::Aggregate(aggregate) => StoredLiteral::Aggregate {
                body: self.literals(&aggregate.body),
                groups: self.patterns(&aggregate.groups),
                outputs: aggregate.outputs.iter().map(|output| self.output(output)).collect(),
                replaces_list: aggregate.replaces_list,
            },
            Literal::Builtin(..) => unreachable!("a plan's built-ins have directions"),
        };
        literals.iter().map(stored).collect()
    }

    fn output(&mut self, output: &AggregateOutput) -> StoredOutput {
        StoredOutput {
            function: output.function.clone(),
            value: self.pattern(&output.value),
            distinct: output.distinct,
            result: self.pattern(&output.result),
        }
    }

    fn patterns(&mut self, patterns: &[Pattern]) -> Vec<StoredPattern> {
        patterns.iter().map(|pattern| self.pattern(pattern)).collect()
    }

    fn pattern(&mut self, pattern: &Pattern) -> StoredPattern {
        match pattern {
            Pattern::Var(variable) => StoredPattern::Variable(variable.0),
            Pattern::Const(term) => StoredPattern::Term(self.term(*term)),
            Pattern::Function(symbol, args) => {
                StoredPattern::Function(self.term(*symbol), self.patterns(args))
            }
            _ => StoredPattern::List(pattern.parts().map(|member| self.pattern(member)).collect()),
        }
    }
}

/// No clause that the compiler makes has more variables than this.
const MOST_VARIABLES: u32 = 1 << 24;

impl Decoder {
    pub(super) fn program(
        &self,
        relations: &[StoredRelation],
        clauses: &[StoredClause],
    ) -> Option<Program> {
        let relations =
            relations.iter().map(|relation| self.relation(relation)).collect::<Option<_>>()?;
        let mut program = Program { relations, clauses: Vec::new(), general: Vec::new() };
        for stored in clauses {
            let literals = self.literals(stored, &program)?;
            let (head, body) = literals.split_first()?;
            let clause = Clause::generated(
                head.as_atom()?.clone(),
                body.to_vec(),
                &[],
                "a check of the bundle",
            );
            clause.head.variables().is_subset(&clause.bound_variables()).then_some(())?;
            program.clauses.push(clause);
        }
        Some(program)
    }

    fn relation(
        &self,
        StoredRelation { name, columns, role }: &StoredRelation,
    ) -> Option<Relation> {
        let optional = |position: &Option<usize>| {
            position.map_or(Some(None), |position| self.term(position).map(Some))
        };
        let (role, arity) = match role {
            StoredRole::Internal => (Role::Internal, columns.len()),
            StoredRole::Demand => (Role::Demand, columns.len()),
            StoredRole::Stated { model, predicate } => {
                let selector =
                    Selector { model: optional(model)?, predicate: optional(predicate)? };
                (Role::Stated(selector), if selector.arity() == 3 { 0 } else { selector.arity() })
            }
            StoredRole::Appearance => (Role::Appearance, 2),
            StoredRole::Table(rows) => {
                let rows: Option<Vec<_>> = rows
                    .iter()
                    .map(|row| self.row(row).filter(|row| row.len() == columns.len()))
                    .collect();
                (Role::Table(Arc::new(Rows::collect(columns.len(), rows?))), columns.len())
            }
            StoredRole::Failure(message) => {
                (Role::Failure(ErrorKind::Unsupported, message.clone()), columns.len())
            }
        };
        let is_a_word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        (arity == columns.len() && (is_a_word || matches!(role, Role::Internal | Role::Demand)))
            .then(|| Relation { name: name.clone(), columns: columns.clone(), role })
    }

    fn literals(&self, literals: &[StoredLiteral], program: &Program) -> Option<Vec<Literal>> {
        let literal = |stored: &StoredLiteral| {
            Some(match stored {
                StoredLiteral::Atom(relation, args) => {
                    program
                        .relations
                        .get(*relation as usize)
                        .filter(|known| known.arity() == args.len())?;
                    Literal::Atom(Atom {
                        relation: RelationId(*relation),
                        args: self.patterns(args)?,
                    })
                }
                StoredLiteral::Equal(left, right) => {
                    Literal::Equal(self.pattern(left)?, self.pattern(right)?)
                }
                StoredLiteral::Call(name, inputs, outputs) => {
                    let operation = operations::all()
                        .find(|known| known.name == name && known.evaluate.is_some())?;
                    ((operation.inputs, operation.outputs) == (inputs.len(), outputs.len()))
                        .then_some(())?;
                    Literal::call(
                        operation,
                        self.patterns(inputs)?,
                        self.patterns(outputs)?,
                        Span::NONE,
                    )
                }
                StoredLiteral::Not(body) => Literal::Not(self.literals(body, program)?),
                StoredLiteral::Collect(template, body, result) => {
                    Literal::Collect(Box::new(Collect {
                        template: self.pattern(template)?,
                        body: self.literals(body, program)?,
                        result: self.pattern(result)?,
                    }))
                }
                StoredLiteral::Aggregate { body, groups, outputs, replaces_list } => {
                    Literal::Aggregate(Box::new(Aggregate {
                        body: self.literals(body, program)?,
                        groups: self.patterns(groups)?,
                        outputs: outputs.iter().map(|it| self.output(it)).collect::<Option<_>>()?,
                        replaces_list: *replaces_list,
                    }))
                }
            })
        };
        literals.iter().map(literal).collect()
    }

    fn output(&self, output: &StoredOutput) -> Option<AggregateOutput> {
        Some(AggregateOutput {
            function: output.function.clone(),
            value: self.pattern(&output.value)?,
            distinct: output.distinct,
            result: self.pattern(&output.result)?,
            span: Span::NONE,
        })
    }

    fn patterns(&self, patterns: &[StoredPattern]) -> Option<Vec<Pattern>> {
        patterns.iter().map(|pattern| self.pattern(pattern)).collect()
    }

    fn pattern(&self, pattern: &StoredPattern) -> Option<Pattern> {
        Some(match pattern {
            StoredPattern::Variable(number) => {
                (*number < MOST_VARIABLES).then_some(Var(*number))?.into()
            }
            StoredPattern::Term(position) => self.term(*position)?.into(),
            StoredPattern::List(members) => Pattern::List(self.patterns(members)?),
            StoredPattern::Function(symbol, args) => {
                Pattern::Function(self.term(*symbol)?, self.patterns(args)?)
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::Terms;

    #[test]
    fn an_aggregate_keeps_its_stored_form() {
        let text = concat!(
            r#"[{"aggregate":{"body":[{"equal":[{"variable":0},{"term":0}]}],"#,
            r#""groups":[{"variable":0}],"outputs":["#,
            r#"{"function":"sum","value":{"variable":0},"distinct":true,"result":{"variable":1}},"#,
            r#"{"function":{"concatenation":", "},"value":{"term":0},"distinct":false,"#,
            r#""result":{"variable":2}}],"replaces_list":true}}]"#,
        );
        let mut terms = Terms::new();
        let table: Vec<_> = serde_json::from_str(r#"[{"iri":"urn:a"}]"#).unwrap();
        let stored: Vec<StoredLiteral> = serde_json::from_str(text).unwrap();
        let decoder = Decoder::new(&table, &mut terms).unwrap();
        let literals = decoder.literals(&stored, &Program::default()).unwrap();
        assert_eq!(literals[0].binds(), [Var(0), Var(1), Var(2)].into());
        assert_eq!(serde_json::to_string(&Encoder::new(&terms).literals(&literals)).unwrap(), text);
    }
}
