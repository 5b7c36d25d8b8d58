//! One lowered clause as Datalog.

use std::collections::{BTreeMap, BTreeSet};

use super::lowering::Lowered;
use super::names::{Namer, quoted};
use super::operations::{self, Emission};
use super::spelling::{FUNCTION, LIST, Speller};
use crate::analysis::join_order;
use crate::logic::{Atom, Call, Clause, Literal, Pattern, Var, VarSet};

const LINE_WIDTH: usize = 100;

/// An argument of `cat`.
enum Piece {
    Text(String),
    Expression(String),
}

pub(super) struct RuleText<'a> {
    lowered: &'a Lowered,
    speller: Speller<'a>,
    rule: &'a Clause,
    /// The position of the flat clause that the rule comes from.
    source: usize,
    /// A variable that occurs once has no name.
    names: BTreeMap<Var, String>,
}

impl<'a> RuleText<'a> {
    pub fn new(
        lowered: &'a Lowered,
        speller: Speller<'a>,
        source: usize,
        rule: &'a Clause,
    ) -> Self {
        let mut occurrences = BTreeMap::<Var, usize>::new();
        let mut occur = |variable| *occurrences.entry(variable).or_default() += 1;
        rule.head.args.iter().for_each(|arg| arg.visit_variables(&mut occur));
        for literal in &rule.body {
            // The value of a count is not written.
            if let Literal::Aggregate(count) = literal {
                let counted = count.body.iter().flat_map(Literal::variables);
                counted.chain(literal.binds()).for_each(&mut occur);
            } else {
                literal.visit_patterns(&mut |pattern| pattern.visit_variables(&mut occur));
            }
        }
        let mut namer = Namer::default();
        let repeated = occurrences.into_iter().filter(|&(_, count)| count > 1);
        let names = repeated.map(|(v, _)| (v, namer.fresh(&rule.variables[v.index()]))).collect();
        Self { lowered, speller, rule, source, names }
    }

    pub fn text(&self) -> String {
        let head = self.atom(&self.rule.head);
        // Soufflé's parser drops a repeated literal, so a `.plan` must not count it.
        let mut seen = BTreeSet::new();
        let literals = self.rule.body.iter().map(|literal| self.literal(literal)).enumerate();
        let (kept, body): (Vec<usize>, Vec<String>) =
            literals.filter(|(_, text)| seen.insert(text.clone())).unzip();
        let width = head.len() + body.iter().map(|literal| literal.len() + 2).sum::<usize>() + 3;
        let rule = match body.len() {
            0 => format!("{head}."),
            _ if width <= LINE_WIDTH => format!("{head} :- {}.", body.join(", ")),
            _ => format!("{head} :-\n    {}.", body.join(",\n    ")),
        };
        match self.plans(kept) {
            plans if plans.is_empty() => rule,
            plans => format!("{rule}\n    .plan {}", plans.join(", ")),
        }
    }

    /// Soufflé evaluates a recursive rule once for the new rows of each recursive atom, and any
    /// other rule once. This gives the join order of each such version, unless it is plain.
    fn plans(&self, literals: Vec<usize>) -> Vec<String> {
        let body = &self.rule.body;
        let atoms: Vec<usize> =
            literals.into_iter().filter(|&i| body[i].as_atom().is_some()).collect();
        let recursion = |atom: &Atom| self.lowered.emitted(atom.relation).recursion;
        let own = recursion(&self.rule.head);
        let is_recursive =
            |&i: &usize| own.is_some() && body[i].as_atom().and_then(recursion) == own;
        let order = |first| {
            let order = join_order(&self.lowered.plan, body, &VarSet::new(), Some(first));
            order.iter().flat_map(|literal| atoms.binary_search(literal)).collect()
        };
        let mut orders: Vec<Vec<usize>> =
            atoms.iter().copied().filter(is_recursive).map(order).collect();
        let has_constant =
            |&i: &usize| body[i].as_atom().is_some_and(|atom| self.has_constant(atom));
        let is_swayed = orders.is_empty() && atoms.iter().skip(1).any(has_constant);
        if atoms.len() <= 2 && !is_swayed {
            return Vec::new();
        } else if orders.is_empty() {
            orders.push((0..atoms.len()).collect());
        }
        let plan = |(version, order): (usize, &Vec<usize>)| {
            let numbers: Vec<String> = order.iter().map(|atom| (atom + 1).to_string()).collect();
            format!("{version}: ({})", numbers.join(", "))
        };
        orders.iter().enumerate().map(plan).collect()
    }

    /// Left to itself, Soufflé starts a join from an atom with a constant.
    fn has_constant(&self, atom: &Atom) -> bool {
        !self.lowered.emitted(atom.relation).fixed.is_empty()
            || atom.args.iter().any(|arg| arg.as_const().is_some())
    }

    fn literal(&self, literal: &Literal) -> String {
        match literal {
            Literal::Atom(atom) => self.atom(atom),
            Literal::Equal(left, right) => self.comparison(left, "=", right),
            Literal::Call(call) => self.test(call, true),
            Literal::Aggregate(count) => {
                let (size, counted) = (&count.outputs[0].result, self.literal(&count.body[0]));
                format!("{} = to_string(count : {{ {counted} }})", self.value(size, false))
            }
            _ => match literal.nested() {
                Some([Literal::Equal(left, right)]) => self.comparison(left, "!=", right),
                Some([Literal::Call(call)]) => self.test(call, false),
                Some([Literal::Atom(atom)]) => format!("!{}", self.atom(atom)),
                _ => unreachable!("lowering leaves no other literal"),
            },
        }
    }

    fn atom(&self, atom: &Atom) -> String {
        let emitted = self.lowered.emitted(atom.relation);
        let columns = atom.args.iter().enumerate();
        let mut args: Vec<String> =
            columns.map(|(column, arg)| self.value(arg, emitted.is_coded(column))).collect();
        if let Some(columns) = emitted.group_columns {
            let group = group_number(&args[..columns], &emitted.coded);
            let row = emitted.numbers_rows.then(|| "autoinc()".to_owned());
            args.splice(..columns, [group].into_iter().chain(row));
        }
        if !emitted.fixed.is_empty() {
            args.insert(0, emitted.fixed.clone());
        }
        format!("{}({})", emitted.name, args.join(", "))
    }

    fn comparison(&self, left: &Pattern, operator: &str, right: &Pattern) -> String {
        let coded = self.is_coded(left) || self.is_coded(right);
        let left = match left {
            Pattern::Var(unused) if !self.names.contains_key(unused) => format!("_{}", unused.0),
            _ => self.value(left, coded),
        };
        format!("{left} {operator} {}", self.value(right, coded))
    }

    fn test(&self, call: &Call, is_positive: bool) -> String {
        let Some(Emission::Test(forms)) = operations::emission(call.operation) else {
            unreachable!("lowering leaves no other call")
        };
        let coded = call.inputs.iter().any(|input| self.is_coded(input));
        let mut pieces = forms[usize::from(!is_positive)].split('%');
        let start = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(start, |text, piece| {
            let input = &call.inputs[usize::from(piece.as_bytes()[0] - b'0')];
            text + &self.value(input, coded) + &piece[1..]
        })
    }

    fn is_coded(&self, pattern: &Pattern) -> bool {
        pattern.as_var().is_some_and(|variable| self.lowered.is_coded(self.source, variable))
    }

    fn value(&self, pattern: &Pattern, coded: bool) -> String {
        match pattern {
            Pattern::Var(variable) => self.names.get(variable).map_or("_", |name| name).to_owned(),
            Pattern::Const(term) if coded => self.speller.codes.of(*term).to_string(),
            _ => concatenation(self.pieces(pattern)),
        }
    }

    /// What the spelling of a pattern is put together from.
    fn pieces(&self, pattern: &Pattern) -> Vec<Piece> {
        match pattern {
            Pattern::Var(_) if self.is_coded(pattern) => {
                let digits = format!("to_string({})", self.value(pattern, true));
                vec![Piece::Text("#".to_owned()), Piece::Expression(digits)]
            }
            Pattern::Var(_) => vec![Piece::Expression(self.value(pattern, false))],
            Pattern::Const(term) => vec![Piece::Text(self.speller.spell(*term))],
            Pattern::Function(symbol, args) => {
                let args = args.iter().enumerate().map(|(position, arg)| match arg {
                    Pattern::Const(term) => {
                        vec![Piece::Text(self.speller.argument(*symbol, position, *term))]
                    }
                    _ => self.pieces(arg),
                });
                compound(FUNCTION, [self.pieces(&Pattern::Const(*symbol))].into_iter().chain(args))
            }
            _ => compound(LIST, pattern.parts().map(|member| self.pieces(member))),
        }
    }
}

/// An expression for a number that differs from group to group. No spelled term holds a tab.
fn group_number(values: &[String], coded: &[bool]) -> String {
    let text = |(value, &coded): (&String, &bool)| match coded {
        true => format!("to_string({value})"),
        false => value.clone(),
    };
    match (values, coded) {
        ([], _) => "0".to_owned(),
        ([code], [true]) => code.clone(),
        ([symbol], _) => format!("ord({symbol})"),
        _ => {
            let texts: Vec<String> = values.iter().zip(coded).map(text).collect();
            format!("ord(cat({}))", texts.join(r#", "\t", "#))
        }
    }
}

fn compound([open, close]: [char; 2], parts: impl Iterator<Item = Vec<Piece>>) -> Vec<Piece> {
    let mut pieces = vec![Piece::Text(open.to_string())];
    for part in parts {
        pieces.extend([length(&part), Piece::Text(":".to_owned())]);
        pieces.extend(part);
    }
    pieces.push(Piece::Text(close.to_string()));
    pieces
}

fn length(pieces: &[Piece]) -> Piece {
    let (mut known, mut summands) = (0, Vec::new());
    for piece in pieces {
        match piece {
            Piece::Text(text) => known += text.len(),
            Piece::Expression(expression) => summands.push(format!("strlen({expression})")),
        }
    }
    if summands.is_empty() {
        return Piece::Text(known.to_string());
    }
    summands.extend((known > 0).then(|| known.to_string()));
    Piece::Expression(format!("to_string({})", summands.join(" + ")))
}

fn concatenation(pieces: Vec<Piece>) -> String {
    let (mut args, mut text) = (Vec::new(), String::new());
    for piece in pieces {
        match piece {
            Piece::Text(more) => text.push_str(&more),
            Piece::Expression(expression) => {
                args.extend((!text.is_empty()).then(|| quoted(&std::mem::take(&mut text))));
                args.push(expression);
            }
        }
    }
    args.extend((!text.is_empty()).then(|| quoted(&text)));
    if args.len() == 1 { args.remove(0) } else { format!("cat({})", args.join(", ")) }
}
