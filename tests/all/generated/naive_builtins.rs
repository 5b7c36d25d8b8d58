//! The reference evaluator's own built-ins, on the inputs whose results are beyond dispute.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::naive::{Bindings, Judged, Unjudged, filled, matches};
use super::program::Term;

pub fn solve(name: &str, subject: &Term, object: &Term, given: &Bindings) -> Judged<Vec<Bindings>> {
    let only_if = |holds: bool| if holds { vec![given.clone()] } else { Vec::new() };
    let known = filled(object, given);
    if let Some(test) = test(name) {
        return Ok(only_if(test(subject, &known?)?));
    }
    if let Some(result) = arithmetic(name, subject)? {
        return Ok(match known {
            Ok(other) => only_if(result.order(&number(&other)?).is_eq()),
            Err(_) => matches(object, &result.term(), given),
        });
    }
    if let "math:min" | "math:max" = name {
        let Some(best) = extreme(name, list(subject)?)? else { return Ok(Vec::new()) };
        return Ok(match known {
            Ok(other) => only_if(number(best)?.order(&number(&other)?).is_eq()),
            Err(_) => matches(object, best, given),
        });
    }
    Ok(values(name, subject)?.iter().flat_map(|value| matches(object, value, given)).collect())
}

fn test(name: &str) -> Option<fn(&Term, &Term) -> Judged<bool>> {
    fn order(left: &Term, right: &Term) -> Judged<Ordering> {
        Ok(number(left)?.order(&number(right)?))
    }
    Some(match name {
        "math:lessThan" => |a, b| Ok(order(a, b)?.is_lt()),
        "math:greaterThan" => |a, b| Ok(order(a, b)?.is_gt()),
        "math:notLessThan" => |a, b| Ok(order(a, b)?.is_ge()),
        "math:notGreaterThan" => |a, b| Ok(order(a, b)?.is_le()),
        "math:equalTo" => |a, b| Ok(order(a, b)?.is_eq()),
        "math:notEqualTo" => |a, b| Ok(order(a, b)?.is_ne()),
        "string:contains" => |a, b| Ok(string(a)?.contains(string(b)?)),
        "string:startsWith" => |a, b| Ok(string(a)?.starts_with(string(b)?)),
        "string:endsWith" => |a, b| Ok(string(a)?.ends_with(string(b)?)),
        "string:lessThan" => |a, b| Ok(string(a)? < string(b)?),
        "string:greaterThan" => |a, b| Ok(string(a)? > string(b)?),
        "log:notEqualTo" => |a, b| Ok(a != b),
        _ => return None,
    })
}

fn arithmetic(name: &str, subject: &Term) -> Judged<Option<Number>> {
    let operands = || list(subject)?.iter().map(number).collect::<Judged<Vec<_>>>();
    Ok(Some(match name {
        "math:sum" => operands()?.iter().fold(Number::whole(0), |sum, next| sum.plus(next)),
        "math:product" => operands()?.iter().fold(Number::whole(1), |all, next| all.times(next)),
        "math:difference" => match &operands()?[..] {
            [left, right] => left.plus(&right.times(&Number::whole(-1))),
            _ => return Err(Unjudged::Unknown),
        },
        "math:negation" => number(subject)?.times(&Number::whole(-1)),
        "math:absoluteValue" => {
            let value = number(subject)?;
            Number { digits: value.digits.abs(), ..value }
        }
        "list:length" => Number::whole(list(subject)?.len()),
        "string:length" => Number::whole(string(subject)?.chars().count()),
        _ => return Ok(None),
    }))
}

/// Which of two spellings of one number wins depends on an order that is not known here.
fn extreme<'a>(name: &str, members: &'a [Term]) -> Judged<Option<&'a Term>> {
    let mut numbers = members.iter().map(|it| Ok((number(it)?, it))).collect::<Judged<Vec<_>>>()?;
    numbers.sort_by(|(left, _), (right, _)| left.order(right));
    let best = if name == "math:min" { numbers.first() } else { numbers.last() };
    let Some((value, best)) = best else { return Ok(None) };
    let ties = numbers.iter().any(|(other, term)| term != best && other.order(value).is_eq());
    if ties { Err(Unjudged::Unknown) } else { Ok(Some(best)) }
}

fn values(name: &str, subject: &Term) -> Judged<Vec<Term>> {
    if name == "log:equalTo" {
        return Ok(vec![subject.clone()]);
    }
    let members = list(subject)?;
    Ok(match name {
        "list:member" => members.to_vec(),
        "list:first" | "rdf:first" => members.first().into_iter().cloned().collect(),
        "list:last" => members.last().into_iter().cloned().collect(),
        "rdf:rest" => members.get(1..).map(|rest| Term::List(rest.to_vec())).into_iter().collect(),
        "list:iterate" => {
            let pair = |(at, member): (usize, &Term)| vec![Term::integer(at), member.clone()];
            members.iter().enumerate().map(pair).map(Term::List).collect()
        }
        "list:removeDuplicates" => {
            let firsts = members.iter().enumerate().filter(|(at, it)| !members[..*at].contains(it));
            vec![Term::List(firsts.map(|(_, member)| member.clone()).collect())]
        }
        "list:append" => {
            vec![Term::List(members.iter().map(list).collect::<Judged<Vec<_>>>()?.concat())]
        }
        "string:concatenation" => {
            vec![Term::string(&members.iter().map(string).collect::<Judged<String>>()?)]
        }
        _ => return Err(Unjudged::Unknown),
    })
}

fn list(term: &Term) -> Judged<&[Term]> {
    if let Term::List(members) = term { Ok(members) } else { Err(Unjudged::Unknown) }
}

fn string(term: &Term) -> Judged<&str> {
    if let Term::Literal(text, "string") = term { Ok(text) } else { Err(Unjudged::Unknown) }
}

/// `digits` divided by ten to the power `places`. An integer has no places; a decimal has some.
struct Number {
    digits: BigInt,
    places: u32,
}

fn number(term: &Term) -> Judged<Number> {
    let (whole, fraction) = match term {
        Term::Literal(text, "integer") => (text.as_str(), ""),
        Term::Literal(text, "decimal") => text.split_once('.').ok_or(Unjudged::Unknown)?,
        _ => return Err(Unjudged::Unknown),
    };
    let digits = format!("{whole}{fraction}").parse().map_err(|_| Unjudged::Unknown)?;
    Ok(Number { digits, places: fraction.len() as u32 })
}

impl Number {
    fn whole(value: impl Into<BigInt>) -> Self {
        Self { digits: value.into(), places: 0 }
    }

    fn scaled_to(&self, places: u32) -> BigInt {
        &self.digits * BigInt::from(10).pow(places - self.places)
    }

    fn plus(&self, other: &Self) -> Self {
        let places = self.places.max(other.places);
        Self { digits: self.scaled_to(places) + other.scaled_to(places), places }
    }

    fn times(&self, other: &Self) -> Self {
        Self { digits: &self.digits * &other.digits, places: self.places + other.places }
    }

    fn order(&self, other: &Self) -> Ordering {
        self.plus(&other.times(&Self::whole(-1))).digits.cmp(&BigInt::zero())
    }

    fn term(&self) -> Term {
        if self.places == 0 {
            return Term::integer(&self.digits);
        }
        let places = self.places as usize;
        let padded = format!("{:0>width$}", self.digits.abs().to_string(), width = places + 1);
        let (whole, fraction) = padded.split_at(padded.len() - places);
        let sign = if self.digits.is_negative() { "-" } else { "" };
        Term::Literal(format!("{sign}{whole}.{:0<1}", fraction.trim_end_matches('0')), "decimal")
    }
}
