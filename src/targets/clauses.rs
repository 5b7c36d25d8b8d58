//! The clause form as text, for people.

use std::fmt::Write;

use crate::Context;
use crate::analysis::describe;
use crate::logic::vocabulary::DEFAULT_MODEL;
use crate::logic::{
    AggregateFunction, AggregateOutput, Atom, Direction, Literal, Origin, Pattern, Program,
    RelationId, Role,
};
use crate::syntax::term_text;

/// Each clause on a line, under a comment with its source.
pub fn print_clauses(program: &Program, context: &Context) -> String {
    let (mut text, mut previous) = (String::new(), None);
    let mut add = |origin: &Origin, head: String, arrow: &str, body: String| {
        if previous.replace(origin.clone()).as_ref() != Some(origin) {
            let gap = if text.is_empty() { "" } else { "\n" };
            let _ = writeln!(text, "{gap}% {}", describe(origin, context));
        }
        let _ = if body.is_empty() {
            writeln!(text, "{head}.")
        } else {
            writeln!(text, "{head} {arrow} {body}.")
        };
    };
    for clause in &program.clauses {
        let printer = Printer { program, context, names: &clause.variables };
        let (arrow, mut body) = (
            if clause.direction == Direction::Forward { ":-" } else { "<=" },
            printer.all(&clause.body, ", "),
        );
        if body.is_empty() && clause.direction == Direction::Backward {
            body.push_str("true");
        }
        add(&clause.origin, printer.atom(&clause.head), arrow, body);
    }
    for clause in &program.general {
        let printer = Printer { program, context, names: &clause.variables };
        let head = if clause.head.is_empty() {
            "false".to_owned()
        } else {
            printer.all(&clause.head, " or ")
        };
        add(&clause.origin, head, ":-", printer.all(&clause.body, ", "));
    }
    for relation in &program.relations {
        if let Role::Table(rows) = &relation.role {
            let _ = writeln!(text, "\n% {} is a table of {} rows", relation.name, rows.len());
        }
    }
    text
}

/// The parts of a clause whose variables have these names.
pub(crate) struct Printer<'a> {
    pub(crate) program: &'a Program,
    pub(crate) context: &'a Context,
    pub(crate) names: &'a [String],
}

impl Printer<'_> {
    fn all(&self, literals: &[Literal], separator: &str) -> String {
        literals.iter().map(|literal| self.literal(literal)).collect::<Vec<_>>().join(separator)
    }

    pub(crate) fn literal(&self, literal: &Literal) -> String {
        match literal {
            Literal::Atom(atom) => self.atom(atom),
            Literal::Equal(left, right) => {
                format!("{} = {}", self.pattern(left), self.pattern(right))
            }
            Literal::Builtin(builtin, sides, _) => {
                format!("{builtin}({})", self.patterns(&sides[..], ", "))
            }
            Literal::Call(call) => {
                let (name, inputs) = (call.operation.name, self.patterns(&call.inputs, ", "));
                let arrow = if call.outputs.is_empty() { "" } else { " -> " };
                format!("{name}({inputs}{arrow}{})", self.patterns(&call.outputs, ", "))
            }
            Literal::Not(body) => format!("not({})", self.all(body, ", ")),
            Literal::Collect(collect) => {
                let (result, template) =
                    (self.pattern(&collect.result), self.pattern(&collect.template));
                format!("{result} = all({template} : {})", self.all(&collect.body, ", "))
            }
            Literal::Aggregate(aggregate) => {
                let outputs: Vec<_> = aggregate.outputs.iter().map(|it| self.output(it)).collect();
                let by = if aggregate.groups.is_empty() { "" } else { " by " };
                let groups = self.patterns(&aggregate.groups, ", ");
                let body = self.all(&aggregate.body, ", ");
                format!("aggregate({}{by}{groups} : {body})", outputs.join(", "))
            }
        }
    }

    pub(crate) fn output(&self, output: &AggregateOutput) -> String {
        let (result, value) = (self.pattern(&output.result), self.pattern(&output.value));
        let distinct = if output.distinct { "distinct " } else { "" };
        let separator = match &output.function {
            AggregateFunction::Concatenation(separator) => format!(", {separator:?}"),
            _ => String::new(),
        };
        format!("{result} = {}({distinct}{value}{separator})", output.function.name())
    }

    pub(crate) fn atom(&self, atom: &Atom) -> String {
        let relation = &self.program[atom.relation];
        let has_model =
            atom.relation == RelationId::HOLDS || matches!(relation.role, Role::Horn(_));
        let (model, args) = atom.args.split_at(usize::from(has_model));
        let model = model.iter().find(|model| **model != DEFAULT_MODEL.into());
        let model = model.map_or(String::new(), |model| format!("@{}", self.pattern(model)));
        format!("{}({}){model}", relation.name, self.patterns(args, ", "))
    }

    fn patterns(&self, patterns: &[Pattern], separator: &str) -> String {
        patterns.iter().map(|pattern| self.pattern(pattern)).collect::<Vec<_>>().join(separator)
    }

    pub(crate) fn pattern(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Var(variable) => {
                let name = &self.names[variable.index()];
                let is_first =
                    self.names.iter().position(|other| other == name) == Some(variable.index());
                if is_first { format!("?{name}") } else { format!("?{name}_{}", variable.0) }
            }
            Pattern::Const(term) => term_text(*term, self.context),
            Pattern::List(members) => format!("({})", self.patterns(members, " ")),
            Pattern::Function(symbol, args) => {
                format!("{}({})", term_text(*symbol, self.context), self.patterns(args, ", "))
            }
            Pattern::Quoted(quoted) => {
                let triples: Vec<String> =
                    quoted.triples.iter().map(|triple| self.patterns(&triple.terms, " ")).collect();
                format!("{{ {} }}", triples.join(" . "))
            }
            Pattern::Set(members) => format!("{{$ {} $}}", self.patterns(members, ", ")),
            Pattern::Bag(members) => format!("bag({})", self.patterns(members, ", ")),
        }
    }
}
