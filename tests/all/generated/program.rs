//! The generator's own picture of a program. It shares nothing with the compiler's.

use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    /// A prefixed name, such as `:a7` or `rdf:type`.
    Name(String),
    /// A lexical form, and `@tag` or the local name of an XSD datatype.
    Literal(String, &'static str),
    /// A node in a fact; an existential in a conclusion.
    Blank(String),
    /// Names that start with `l` are local to one negation or aggregate.
    Variable(String),
    List(Vec<Term>),
    Formula(BTreeSet<Triple>),
    Function(String, Vec<Term>),
    /// What an existential stands for, given the values of its conclusion's variables.
    Skolem(String, Vec<Term>),
}

pub type Triple = [Term; 3];

impl Term {
    pub fn integer(value: impl ToString) -> Self {
        Self::Literal(value.to_string(), "integer")
    }

    pub fn string(text: &str) -> Self {
        Self::Literal(text.to_owned(), "string")
    }

    pub fn parts(&self) -> Vec<&Term> {
        match self {
            Self::List(parts) | Self::Function(_, parts) | Self::Skolem(_, parts) => {
                parts.iter().collect()
            }
            Self::Formula(triples) => triples.iter().flatten().collect(),
            _ => Vec::new(),
        }
    }

    pub fn depth(&self) -> usize {
        self.parts().iter().map(|part| part.depth() + 1).max().unwrap_or(0)
    }

    /// Roughly, the bytes that it takes to write.
    pub fn size(&self) -> usize {
        match self {
            Self::Literal(text, _) => text.len() + 1,
            _ => self.parts().iter().map(|part| part.size()).sum::<usize>() + 4,
        }
    }
}

pub fn variables<'a>(terms: impl IntoIterator<Item = &'a Term>) -> BTreeSet<&'a str> {
    let of = |term: &'a Term| match term {
        Term::Variable(name) => BTreeSet::from([name.as_str()]),
        _ => variables(term.parts()),
    };
    terms.into_iter().flat_map(of).collect()
}

/// A triple in a model, or with `None` in the default one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Atom {
    pub model: Option<Term>,
    pub triple: Triple,
}

impl Atom {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.triple.iter().chain(&self.model)
    }
}

impl From<Triple> for Atom {
    fn from(triple: Triple) -> Self {
        Self { model: None, triple }
    }
}

#[derive(Clone, Debug)]
pub enum Goal {
    Atom(Atom),
    /// A triple that `OnDemand` rules answer once its subject is known.
    Call(Triple),
    /// A built-in, its subject and its object. The subject is the input.
    Builtin(&'static str, Term, Term),
    Not(Vec<Goal>),
    Either(Vec<Goal>, Vec<Goal>),
    ForAll(Vec<Goal>, Vec<Goal>),
    /// The list of a template's values; only goals that ignore its order may use it.
    Collect(Term, Vec<Goal>, Term),
    Includes(Term, Vec<Triple>),
    NotIncludes(Term, Vec<Triple>),
}

impl Goal {
    pub fn terms(&self) -> Vec<&Term> {
        fn all(goals: &[Goal]) -> Vec<&Term> {
            goals.iter().flat_map(Goal::terms).collect()
        }
        match self {
            Self::Atom(atom) => atom.terms().collect(),
            Self::Call(triple) => triple.iter().collect(),
            Self::Builtin(_, subject, object) => vec![subject, object],
            Self::Not(goals) => all(goals),
            Self::Either(one, other) | Self::ForAll(one, other) => [all(one), all(other)].concat(),
            Self::Collect(template, goals, list) => [vec![template, list], all(goals)].concat(),
            Self::Includes(formula, triples) | Self::NotIncludes(formula, triples) => {
                triples.iter().flatten().chain([formula]).collect()
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Forward,
    /// A backward rule whose body binds its whole head.
    Backward,
    /// A backward rule that needs its subject from the caller.
    OnDemand,
    /// A forward rule in TRIPLE.
    InModel,
    /// A question for the values of all its variables that are not local. It has no head.
    Query,
}

/// A rule, or with no body a fact, or with no head a constraint.
#[derive(Clone, Debug)]
pub struct Rule {
    pub kind: Kind,
    pub head: Vec<Atom>,
    /// In an order in which it can be evaluated.
    pub body: Vec<Goal>,
    /// Chooses the order in which the body is written.
    pub shuffle: u64,
}

impl Rule {
    /// The variables of the body that are not local, in alphabetical order.
    pub fn columns(&self) -> Vec<&str> {
        let all = variables(self.body.iter().flat_map(Goal::terms));
        all.into_iter().filter(|name| !name.starts_with('l')).collect()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub rules: Vec<Rule>,
    /// Whether negation may lie on a cycle, which gives an engine the right to refuse.
    pub may_be_unstratified: bool,
    /// Whether it ends whatever its built-ins give, so that the naive evaluator need not know them.
    pub always_ends: bool,
}

impl Program {
    pub fn queries(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| rule.kind == Kind::Query)
    }

    pub fn has_backward_rules(&self) -> bool {
        self.rules.iter().any(|rule| matches!(rule.kind, Kind::Backward | Kind::OnDemand))
    }

    /// Whether some premise or conclusion has a variable as its predicate or class.
    pub fn has_open_patterns(&self) -> bool {
        let is_open = |Atom { triple: [_, predicate, object], .. }: &Atom| match predicate {
            Term::Name(name) => name == "rdf:type" && matches!(object, Term::Variable(_)),
            _ => true,
        };
        let premises = self.rules.iter().flat_map(|rule| &rule.body);
        let premises =
            premises.filter_map(|goal| if let Goal::Atom(atom) = goal { Some(atom) } else { None });
        self.rules.iter().flat_map(|rule| &rule.head).chain(premises).any(is_open)
    }

    /// The programs side by side. Each seed has names of its own, so they do not meet.
    pub fn joined<'a>(programs: impl Iterator<Item = &'a Program> + Clone) -> Self {
        Self {
            rules: programs.clone().flat_map(|program| program.rules.clone()).collect(),
            may_be_unstratified: programs.clone().any(|program| program.may_be_unstratified),
            always_ends: programs.clone().all(|program| program.always_ends),
        }
    }
}
