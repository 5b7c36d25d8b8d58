//! SPARQL's functions, in terms of the built-ins.

use spargebra::algebra::{Expression, Function};

use super::comparisons::Kind;
use super::expressions::{Evaluation, Truth, Value};
use super::lowering::{Lowering, all, any, different, list, not, same};
use crate::builtins::temporal;
use crate::diagnostics::Result;
use crate::logic::vocabulary::{XSD, XSD_DOUBLE, XSD_INTEGER};
use crate::logic::{Formula, Pattern, Term, TermId};

const SEE_THE_LIST: &str = "docs/sparql.md lists the functions; an N3 rule can use any built-in";

impl Lowering<'_> {
    /// The arguments' values, and the premise that computes them all.
    fn arguments(
        &mut self,
        function: &Function,
        arguments: &[Expression],
        on: &mut Evaluation,
    ) -> Result<(Formula, Vec<Value>)> {
        let values = arguments.iter().map(|argument| self.value(argument, on));
        let mut values = values.collect::<Result<Vec<_>>>()?;
        self.blamed = self.outline.keyword(&function.to_string()).unwrap_or(self.span);
        let premises =
            values.iter_mut().map(|value| std::mem::replace(&mut value.premise, Formula::TRUE));
        Ok((all(premises.collect::<Vec<_>>()), values))
    }

    /// `None` unless the function gives a boolean.
    pub(super) fn test_function(
        &mut self,
        function: &Function,
        arguments: &[Expression],
        on: &mut Evaluation,
    ) -> Result<Option<Truth>> {
        use Function::*;
        if !matches!(
            function,
            IsIri
                | IsBlank
                | IsLiteral
                | IsTriple
                | IsNumeric
                | Contains
                | StrStarts
                | StrEnds
                | Regex
                | LangMatches
        ) {
            return Ok(None);
        }
        let (operands, values) = self.arguments(function, arguments, on)?;
        let (fit, test) = match (function, &values[..]) {
            (IsIri, [term]) => (Formula::TRUE, self.is(Kind::Iri, term)),
            (IsLiteral, [term]) => (Formula::TRUE, self.is_literal(term)),
            (IsBlank, [term]) => {
                let others =
                    [self.is(Kind::Iri, term), self.is_literal(term), self.triple_parts(term).0];
                (Formula::TRUE, not(any(others)))
            }
            (IsTriple, [term]) => (Formula::TRUE, self.triple_parts(term).0),
            (IsNumeric, [term]) => {
                (Formula::TRUE, all([self.is(Kind::Number, term), self.is_readable(term)]))
            }
            (Contains, [text, part]) => self.search(text, "string#contains", part),
            (StrStarts, [text, part]) => self.search(text, "string#startsWith", part),
            (StrEnds, [text, part]) => self.search(text, "string#endsWith", part),
            (Regex, [text, pattern, flags @ ..]) => {
                let pattern = self.with_flags(pattern, flags.first(), "REGEX")?;
                let test = self.builtin(&text.term, "string#matches", &pattern.term);
                (all([self.is_text(text), pattern.premise]), test)
            }
            (LangMatches, [language, range]) => self.language_matches(language, range),
            _ => (Formula::FALSE, Formula::FALSE),
        };
        self.blamed = self.span;
        let Truth { yes, no } = Truth::of(all([operands, fit]), test);
        Ok(Some(Truth { yes: self.either(yes, on), no }))
    }

    /// A part with a language is sought only in a text of that language.
    fn search(&mut self, text: &Value, builtin: &str, part: &Value) -> (Formula, Formula) {
        let ((has_language, language), (has_own, own)) =
            (self.language_of(part), self.language_of(text));
        let misfit = all([has_language, not(all([has_own, same(own, language)]))]);
        let fit = all([self.is_text(text), self.is_text(part), not(misfit)]);
        (fit, self.builtin(&text.term, builtin, &part.term))
    }

    fn language_matches(&mut self, language: &Value, range: &Value) -> (Formula, Formula) {
        let fit = all([self.is(Kind::String, language), self.is(Kind::String, range)]);
        let [star, empty, hyphen] = ["*", "", "-"].map(|text| self.string(text));
        let [own, start] = [language, range].map(|value| {
            let lower = self.compute(Formula::TRUE, &value.term, "string#lowerCase", Kind::String);
            self.compute(
                lower.premise,
                &list([&lower.term, &hyphen]),
                "string#concatenation",
                Kind::String,
            )
        });
        let is_within = all([
            own.premise,
            start.premise,
            self.builtin(&own.term, "string#startsWith", &start.term),
        ]);
        let is_any = all([same(range.term.clone(), star), different(language.term.clone(), empty)]);
        (fit, any([is_within, is_any]))
    }

    /// A regular expression with its flags written into it.
    fn with_flags(
        &mut self,
        pattern: &Value,
        flags: Option<&Value>,
        keyword: &str,
    ) -> Result<Value> {
        let is_string = self.is(Kind::String, pattern);
        let letters = flags.map_or(Some(""), |flags| self.text_of(flags));
        let letters =
            letters.filter(|letters| letters.chars().all(|letter| "ims".contains(letter)));
        let start = match letters {
            Some("") => return Ok(pattern.clone().provided(is_string)),
            Some(letters) => format!("(?{letters})"),
            None => {
                let feature = format!("{keyword} with flags other than a constant of i, m and s");
                return self.refuse(
                    &feature,
                    keyword,
                    "write the pattern so that it needs no other flag",
                );
            }
        };
        if let Some(whole) = self.text_of(pattern).map(|text| format!("{start}{text}")) {
            return Ok(Value { term: self.string(&whole), ..pattern.clone() });
        }
        let parts = list([&self.string(&start), &pattern.term]);
        Ok(self.compute(is_string, &parts, "string#concatenation", Kind::String))
    }

    fn text_of(&self, value: &Value) -> Option<&str> {
        match self.context.terms.get(value.term.as_const()?) {
            Term::Literal(text, _) if value.kind == Some(Kind::String) => Some(text),
            _ => None,
        }
    }

    pub(super) fn function(
        &mut self,
        function: &Function,
        arguments: &[Expression],
        on: &mut Evaluation,
    ) -> Result<Value> {
        let (operands, values) = self.arguments(function, arguments, on)?;
        let cases = self.cases(function, &values)?;
        self.blamed = self.span;
        let cases = cases
            .into_iter()
            .map(|case| Value { premise: all([operands.clone(), case.premise]), ..case });
        Ok(self.one_of(cases.collect(), on))
    }

    /// The exclusive ways in which a function can have a value.
    fn cases(&mut self, function: &Function, arguments: &[Value]) -> Result<Vec<Value>> {
        use Function::*;
        if let (Some((takes, builtin, gives)), [argument]) = (as_builtin(function), arguments) {
            let fits = match takes {
                Some(kind) => self.is(kind, argument),
                None => self.is_text(argument),
            };
            let value = self.compute(fits, &argument.term, builtin, gives.unwrap_or(Kind::String));
            let kept = argument.kind.filter(|kind| matches!(kind, Kind::String | Kind::Tagged));
            return Ok(vec![Value { kind: gives.or(kept), ..value }]);
        }
        Ok(match (function, arguments) {
            (Str, [term]) => self.as_string(term),
            (Subject | Predicate | Object, [term]) => {
                let (premise, [subject, predicate, object]) = self.triple_parts(term);
                let term = match function {
                    Subject => subject,
                    Predicate => predicate,
                    _ => object,
                };
                vec![Value { premise, term, kind: None }]
            }
            (Lang | LangDir, [term]) => {
                let (is_tagged, [language, direction]) = self.tag_parts(term);
                let part = if *function == Lang { language } else { direction };
                let is_untagged = all([self.is_literal(term), not(is_tagged.clone())]);
                vec![string(is_tagged, part), string(is_untagged, self.string(""))]
            }
            (Datatype, [term]) => {
                let (premise, _, term) = self.literal_parts(&term.term);
                vec![Value { premise, term, kind: Some(Kind::Iri) }]
            }
            (Iri, [_]) if self.outline.keyword("BASE").is_some() => {
                return self.refuse(
                    "IRI function together with BASE",
                    "BASE",
                    "build the absolute IRI with CONCAT",
                );
            }
            (Iri, [name]) => {
                let iri = self.fresh("iri");
                let made =
                    all([self.is(Kind::String, name), self.builtin(&iri, "log#uri", &name.term)]);
                let cases = [(made, iri), (self.is(Kind::Iri, name), name.term.clone())];
                cases.map(|(premise, term)| Value { premise, term, kind: Some(Kind::Iri) }).to_vec()
            }
            (StrDt | StrLang, [text, other]) => {
                let builtin = if *function == StrDt { "log#dtlit" } else { "log#langlit" };
                let is_string = self.is(Kind::String, text);
                let literal = self.compute(
                    is_string,
                    &list([&text.term, &other.term]),
                    builtin,
                    Kind::Opaque,
                );
                vec![Value { kind: None, ..literal }]
            }
            (Tz, [moment]) => {
                let fits = self.is(Kind::Temporal, moment);
                let zone = self.compute(fits.clone(), &moment.term, "time#timeZone", Kind::String);
                let is_moment = self.compute(fits, &moment.term, "time#inSeconds", Kind::Number);
                let has_none = all([is_moment.premise, not(zone.premise.clone())]);
                vec![zone, string(has_none, self.string(""))]
            }
            (Floor, [number]) => self.whole(number, "math#floor"),
            (Ceil, [number]) => self.whole(number, "math#ceiling"),
            (Concat, texts) => {
                let fit = all(texts.iter().map(|text| self.is_text(text)));
                let joined =
                    self.compute(fit, &terms_of(texts), "string#concatenation", Kind::String);
                self.in_language_of(texts, joined)
            }
            (SubStr, [text, bounds @ ..]) => {
                let fit = all([
                    self.is_text(text),
                    all(bounds.iter().map(|bound| self.is(Kind::Number, bound))),
                ]);
                let part =
                    self.compute(fit, &terms_of(arguments), "string#substring", Kind::String);
                self.in_language_of(&arguments[..1], part)
            }
            (Replace, [text, pattern, replacement, flags @ ..]) => {
                let pattern = self.with_flags(pattern, flags.first(), "REPLACE")?;
                let fit =
                    all([self.is_text(text), pattern.premise, self.is(Kind::String, replacement)]);
                let subject = list([&text.term, &pattern.term, &replacement.term]);
                let replaced = self.compute(fit, &subject, "string#replace", Kind::String);
                self.in_language_of(&arguments[..1], replaced)
            }
            (Custom(iri), _) => match (iri.as_str().strip_prefix(XSD), arguments) {
                (Some("string"), [term]) => self.as_string(term),
                (Some("integer"), [term]) => self.as_number(term, XSD_INTEGER),
                (Some("double"), [term]) => self.as_number(term, XSD_DOUBLE),
                (Some(name), [term]) if temporal::Datatype::named(name).is_some() => {
                    let subject = list([&term.term, &self.xsd(name).into()]);
                    vec![self.compute(Formula::TRUE, &subject, "temporal#cast", Kind::Temporal)]
                }
                _ => return self.refuse(&format!("function {iri}"), iri.as_str(), SEE_THE_LIST),
            },
            (BNode | Rand | Now | Uuid | StrUuid, _) => {
                let (name, hint) = (
                    function.to_string(),
                    "the same input must give the same answer; state the value as data",
                );
                return self.refuse(&format!("function {name}"), &name, hint);
            }
            _ => {
                return self.refuse(
                    &format!("function {function}"),
                    &function.to_string(),
                    SEE_THE_LIST,
                );
            }
        })
    }

    fn as_string(&mut self, value: &Value) -> Vec<Value> {
        let (is_literal, text, _) = self.literal_parts(&value.term);
        let may_be_iri = value.kind.is_none_or(|kind| kind == Kind::Iri);
        let mut cases = vec![string(is_literal, text)];
        cases.extend(
            may_be_iri.then(|| self.compute(Formula::TRUE, &value.term, "log#uri", Kind::String)),
        );
        cases
    }

    /// A cast to an integer, which cuts towards zero, or to a double.
    fn as_number(&mut self, value: &Value, datatype: TermId) -> Vec<Value> {
        let is_string = self.is(Kind::String, value);
        let read = self.compute(
            is_string,
            &list([&value.term, &datatype.into()]),
            "log#dtlit",
            Kind::Number,
        );
        let (zero, one) = (self.integer(0), self.context.terms.literal("1", datatype).into());
        let mut sources = vec![(read.premise, read.term), self.bit(value)];
        let mut cases = Vec::new();
        let is_number = self.is(Kind::Number, value);
        if datatype == XSD_INTEGER {
            for (sign, rounding) in
                [("math#lessThan", "math#ceiling"), ("math#notLessThan", "math#floor")]
            {
                let fits = all([is_number.clone(), self.builtin(&value.term, sign, &zero)]);
                cases.push(self.compute(fits, &value.term, rounding, Kind::Number));
            }
        } else {
            sources.push((is_number, value.term.clone()));
        }
        let convert =
            |(fits, term)| self.compute(fits, &list([&term, &one]), "math#product", Kind::Number);
        cases.extend(sources.into_iter().map(convert));
        cases
    }

    /// The built-in gives an integer. Adding the number's own zero gives it the number's type.
    fn whole(&mut self, number: &Value, builtin: &str) -> Vec<Value> {
        let is_number = self.is(Kind::Number, number);
        let integer = self.compute(is_number.clone(), &number.term, builtin, Kind::Number);
        let is_infinite = all([is_number, self.is_readable(number), not(integer.premise.clone())]);
        let twice = list([&number.term, &number.term]);
        let zero = self.compute(integer.premise, &twice, "math#difference", Kind::Number);
        let finite = self.compute(
            zero.premise,
            &list([&integer.term, &zero.term]),
            "math#sum",
            Kind::Number,
        );
        vec![
            finite,
            Value { premise: is_infinite, term: number.term.clone(), kind: Some(Kind::Number) },
        ]
    }

    /// A computed string, with the language of its sources if they all have the same.
    fn in_language_of(&mut self, sources: &[Value], text: Value) -> Vec<Value> {
        let (tests, languages): (Vec<_>, Vec<_>) =
            sources.iter().map(|source| self.language_of(source)).unzip();
        let Some(language) = languages.first() else { return vec![text] };
        let agree = languages[1..].iter().map(|other| same(language.clone(), other.clone()));
        let share_it = all(tests.into_iter().chain(agree));
        let premise = all([text.premise.clone(), share_it.clone()]);
        let tagged =
            self.compute(premise, &list([&text.term, language]), "log#langlit", Kind::Tagged);
        vec![tagged, text.provided(not(share_it))]
    }
}

/// For a function that is one built-in: the kind that it takes, that built-in, and the kind that
/// it gives. `None` stands for a string that may have a language.
fn as_builtin(function: &Function) -> Option<(Option<Kind>, &'static str, Option<Kind>)> {
    let (number, moment, string) = (Some(Kind::Number), Some(Kind::Temporal), Some(Kind::String));
    Some(match function {
        Function::Abs => (number, "math#absoluteValue", number),
        Function::Round => (number, "math#rounded", number),
        Function::StrLen => (None, "string#length", number),
        Function::UCase => (None, "string#upperCase", None),
        Function::LCase => (None, "string#lowerCase", None),
        Function::Year => (moment, "time#year", number),
        Function::Month => (moment, "time#month", number),
        Function::Day => (moment, "time#day", number),
        Function::Hours => (moment, "time#hour", number),
        Function::Minutes => (moment, "time#minute", number),
        Function::Seconds => (moment, "temporal#second", number),
        Function::Timezone => (moment, "temporal#offset", moment),
        Function::Md5 => (string, "crypto#md5", string),
        Function::Sha1 => (string, "crypto#sha", string),
        Function::Sha256 => (string, "crypto#sha256", string),
        Function::Sha512 => (string, "crypto#sha512", string),
        _ => return None,
    })
}

fn string(premise: Formula, term: Pattern) -> Value {
    Value { premise, term, kind: Some(Kind::String) }
}

fn terms_of(values: &[Value]) -> Pattern {
    Pattern::List(values.iter().map(|value| value.term.clone()).collect())
}
