//! Grows a rule's body goal by goal, keeping track of the variables that have values.

use super::super::super::program::{Atom, Goal, Term, Triple};
use super::super::{Draft, list};
use super::{Property, Sort, Style};

const COMPARISONS: &[&str] = &[
    "math:lessThan",
    "math:greaterThan",
    "math:notLessThan",
    "math:notGreaterThan",
    "math:equalTo",
    "math:notEqualTo",
];

const TEXT_TESTS: &[&str] =
    &["string:contains", "string:startsWith", "string:endsWith", "string:lessThan"];

pub struct Body<'a> {
    pub draft: &'a mut Draft,
    pub goals: Vec<Goal>,
    style: &'a Style,
    level: usize,
    /// Demand would build ever larger terms from a backward rule that takes them apart.
    plain_patterns: bool,
    bound: Vec<(Term, Sort)>,
    /// The stem of new variables: `l` within a negation.
    stem: &'static str,
}

impl<'a> Body<'a> {
    pub fn new(draft: &'a mut Draft, style: &'a Style, level: usize, backward: bool) -> Self {
        let (goals, bound) = (Vec::new(), Vec::new());
        Self { draft, goals, style, level, plain_patterns: backward, bound, stem: "v" }
    }

    /// Patterns come first, so that no computed number is ever matched as a term.
    pub fn fill(&mut self, wanted: Sort) {
        let properties = self.properties(self.level + 1);
        let fitting: Vec<_> = properties.iter().copied().filter(|p| p.range == wanted).collect();
        self.pattern(if self.level < 3 { &fitting } else { &properties });
        for _ in 0..self.draft.random.below(3) {
            self.pattern(&properties);
        }
        for _ in 0..self.draft.random.below(3) {
            let sort = self.draft.random.pick(&self.style.properties).range;
            let sort = if self.draft.random.percent(50) { wanted } else { sort };
            self.builtin(sort);
        }
        let can_negate = self.level > 0 || self.style.ignores_levels;
        if can_negate && self.style.aggregates && self.draft.random.percent(60) {
            self.aggregate();
        }
        while can_negate && self.style.negation && self.percent(50) && self.goals.len() < 6 {
            let (goals, _) = self.nested(Vec::new());
            self.goals.push(Goal::Not(goals));
        }
    }

    pub fn conclusion(&mut self, property: Property) -> Atom {
        let subject = self.known(Sort::Node);
        let object = match property.range {
            Sort::List if self.percent(40) => list([&self.known(Sort::Node), &subject]),
            Sort::Formula if self.percent(60) => {
                let triples = ["p", "q"].map(|stem| {
                    [self.known(Sort::Node), self.draft.name(stem), self.known(Sort::Node)]
                });
                Term::Formula(triples.into_iter().take(1 + self.draft.random.below(2)).collect())
            }
            Sort::Node | Sort::Class => self.known(Sort::Node),
            sort => self.newest(sort),
        };
        property.atom(self.draft, subject, object)
    }

    fn percent(&mut self, chance: usize) -> bool {
        self.draft.random.percent(chance)
    }

    fn properties(&self, below: usize) -> Vec<Property> {
        let allowed = |property: &&Property| property.level < below || self.style.ignores_levels;
        // The stated ones count twice, since they are the likeliest to have triples.
        let stated = self.style.properties.iter().filter(|property| property.level == 0);
        self.style.properties.iter().filter(allowed).chain(stated).copied().collect()
    }

    fn of_sort(&self, sort: Sort) -> Vec<Term> {
        self.bound.iter().filter(|bound| bound.1 == sort).map(|bound| bound.0.clone()).collect()
    }

    /// A variable that has a value, or now and then a constant.
    fn known(&mut self, sort: Sort) -> Term {
        let candidates = self.of_sort(sort);
        if candidates.is_empty() || self.percent(10) {
            self.style.constant(self.draft, sort)
        } else {
            self.draft.random.pick(&candidates)
        }
    }

    fn newest(&mut self, sort: Sort) -> Term {
        self.of_sort(sort).pop().unwrap_or_else(|| self.known(sort))
    }

    fn fresh(&mut self, sort: Sort) -> Term {
        let variable = self.draft.variable(self.stem);
        self.bound.push((variable.clone(), sort));
        variable
    }

    fn either(&mut self, sort: Sort, chance_of_fresh: usize) -> Term {
        if self.percent(chance_of_fresh) { self.fresh(sort) } else { self.known(sort) }
    }

    fn pattern(&mut self, properties: &[Property]) {
        let property = self.draft.random.pick(properties);
        let subject = self.either(Sort::Node, if self.bound.is_empty() { 90 } else { 15 });
        let object = match property.range {
            Sort::Class => subject.clone(),
            Sort::List if !self.plain_patterns && self.percent(25) => {
                list([&self.either(Sort::Node, 70), &self.fresh(Sort::Node)])
            }
            Sort::Formula if !self.plain_patterns && self.percent(25) => {
                Term::Formula([self.quoted_pattern()].into())
            }
            sort => self.either(sort, 80),
        };
        self.goals.push(Goal::Atom(property.atom(self.draft, subject, object)));
    }

    fn quoted_pattern(&mut self) -> Triple {
        [self.either(Sort::Node, 60), self.draft.one_of(&["p", "q"]), self.either(Sort::Node, 80)]
    }

    fn builtin(&mut self, sort: Sort) {
        let sort = if sort == Sort::Class { Sort::Node } else { sort };
        let (one, other) = (self.known(sort), self.known(sort));
        let pair = list([&one, &other]);
        let random = &mut self.draft.random;
        let (name, subject, result) = match (sort, random.below(6)) {
            (Sort::Formula, _) => return self.inclusion(one),
            (Sort::Number, 0..2) => (random.pick(COMPARISONS), one, Err(other)),
            (Sort::Number, 2) => ("math:sum", pair, Err(self.known(sort))),
            (Sort::Number, 3) => {
                (random.pick(&["math:negation", "math:absoluteValue"]), one, Ok(sort))
            }
            (Sort::Number, _) => {
                (random.pick(&["math:sum", "math:difference", "math:product"]), pair, Ok(sort))
            }
            (Sort::Text, 0..2) => (random.pick(TEXT_TESTS), one, Err(other)),
            (Sort::Text, 2) => ("string:length", one, Ok(Sort::Number)),
            (Sort::Text, 3..5) => ("string:concatenation", pair, Ok(sort)),
            (Sort::List, 0..3) => {
                let names = ["list:member", "list:member", "list:first", "list:last", "rdf:first"];
                (random.pick(&names), one, Err(self.either(Sort::Node, 70)))
            }
            (Sort::List, 3) => ("rdf:rest", one, Ok(sort)),
            (Sort::List, 4) => ("list:append", pair, Ok(sort)),
            (Sort::List, _) => ("list:length", one, Ok(Sort::Number)),
            (_, 0) => ("log:equalTo", one, Err(self.either(sort, 50))),
            _ if one == other => return,
            _ => ("log:notEqualTo", one, Err(other)),
        };
        let object = result.map_or_else(|given| given, |sort| self.fresh(sort));
        self.goals.push(Goal::Builtin(name, subject, object));
    }

    fn inclusion(&mut self, formula: Term) {
        let (negated, outer) = (self.percent(35), (self.bound.len(), self.stem));
        if negated {
            self.stem = "l";
        }
        let part = (0..1 + self.draft.random.below(2)).map(|_| self.quoted_pattern()).collect();
        if negated {
            self.bound.truncate(outer.0);
            self.stem = outer.1;
            self.goals.push(Goal::NotIncludes(formula, part));
        } else {
            self.goals.push(Goal::Includes(formula, part));
        }
    }

    /// Goals over lower levels whose new variables are local, and all that is bound within them.
    fn nested(&mut self, also_bound: Vec<(Term, Sort)>) -> (Vec<Goal>, Vec<(Term, Sort)>) {
        let mut inner = Body::new(self.draft, self.style, self.level, self.plain_patterns);
        (inner.bound, inner.stem) = ([&self.bound[..], &also_bound].concat(), "l");
        let properties = inner.properties(inner.level);
        inner.pattern(&properties);
        match inner.draft.random.below(8) {
            0..2 => inner.pattern(&properties),
            2 => inner.builtin(Sort::Node),
            3 if inner.style.has(Sort::Number) => inner.builtin(Sort::Number),
            _ => {}
        }
        (inner.goals, inner.bound)
    }

    fn aggregate(&mut self) {
        let (goals, within) = self.nested(Vec::new());
        if self.percent(35) {
            let (then, _) = self.nested(within);
            return self.goals.push(Goal::ForAll(goals, then));
        }
        let Some((template, sort)) = within[self.bound.len()..].last().cloned() else { return };
        let mut collected = self.draft.variable("v");
        self.goals.push(Goal::Collect(template, goals, collected.clone()));
        if self.percent(15) {
            let once = self.draft.variable("v");
            let all = std::mem::replace(&mut collected, once.clone());
            self.goals.push(Goal::Builtin("list:removeDuplicates", all, once));
            return self.reduce(collected, sort);
        }
        if self.percent(25) {
            let member = self.fresh(sort);
            self.goals.push(Goal::Builtin("list:member", collected.clone(), member));
        }
        (0..1 + self.draft.random.below(2)).for_each(|_| self.reduce(collected.clone(), sort));
    }

    /// Computes a number from a list, in a way that no order of its members changes.
    fn reduce(&mut self, list: Term, members: Sort) {
        let names = ["list:length", "math:sum", "math:sum", "math:min", "math:max"];
        let name = self.draft.random.pick(&names[..if members == Sort::Number { 5 } else { 1 }]);
        let result = self.either(Sort::Number, 85);
        self.goals.push(Goal::Builtin(name, list, result.clone()));
        if !self.style.has(Sort::Number) {
            let comparison = self.draft.random.pick(COMPARISONS);
            self.goals.push(Goal::Builtin(comparison, result, Term::integer(1)));
        }
    }
}
