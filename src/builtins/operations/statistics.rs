//! Statistics. All but the mean are doubles, whose sums run from the left on every engine.

use super::math::sum;
use super::trigonometry::{apply, defined};
use crate::builtins::number::{Integer, Number};
use crate::builtins::work::{PROLOGS, Work, operations};
use crate::logic::TermId;

operations! {
    MEAN = mean(work, list) -> 1 [numeric invents] on PROLOGS => {
        let members = work.terms.members(list)?;
        sum(work, &members)?.divide(&Number::Integer(Integer::Small(members.len() as i64)))
    };
    ROOT_MEAN_SQUARE = root_mean_square(work, list) -> 1 [numeric invents] on PROLOGS => {
        let values = sample(work, list)?;
        defined((dot_product(&values, &values)? / values.len() as f64).sqrt())
    };
    STANDARD_DEVIATION = standard_deviation(work, list) -> 1 [numeric invents] on PROLOGS =>
        defined(covariance(work, list, list)?.sqrt());
    COVARIANCE = covariance(work, left, right) -> 1 [numeric invents] on PROLOGS =>
        defined(covariance(work, left, right)?);
    CORRELATION = correlation(work, left, right) -> 1 [numeric invents] on PROLOGS => {
        let spread = covariance(work, left, left)? * covariance(work, right, right)?;
        defined(covariance(work, left, right)? / spread.sqrt())
    };

    SIGMOID = sigmoid(work, x) -> 1 [numeric invents] on PROLOGS =>
        apply(work, [x], |[x]| 1.0 / (1.0 + (-x).exp()));
    BINARY_ENTROPY = binary_entropy(work, p) -> 1 [numeric invents] on PROLOGS =>
        apply(work, [p], |[p]| {
            let nats = p * p.ln() + (1.0 - p) * (1.0 - p).ln();
            if p == 0.0 || p == 1.0 { 0.0 } else { -nats / 2.0_f64.ln() }
        });
    SENSITIVITY = sensitivity(work, strength, rate) -> 1 [numeric invents] on PROLOGS =>
        apply(work, [strength, rate], |[strength, rate]| curve(strength, rate));
    ASPECIFICITY = aspecificity(work, strength, rate) -> 1 [numeric invents] on PROLOGS =>
        apply(work, [strength, rate], |[strength, rate]| 1.0 - curve(strength, 1.0 - rate));
}

/// From (0, 0) to (1, 1), and the more bent the greater the strength.
fn curve(strength: f64, rate: f64) -> f64 {
    (strength * rate / 2.0).tanh() / (strength / 2.0).tanh()
}

fn sample(work: &Work<'_>, list: TermId) -> Option<Vec<f64>> {
    work.terms.members(list)?.into_iter().map(|it| Some(work.number(it)?.to_double())).collect()
}

fn dot_product(left: &[f64], right: &[f64]) -> Option<f64> {
    let products = left.iter().zip(right).map(|(x, y)| x * y);
    (left.len() == right.len()).then(|| products.fold(0.0, |sum, product| sum + product))
}

fn covariance(work: &Work<'_>, left: TermId, right: TermId) -> Option<f64> {
    let deviations = |list| {
        let values = sample(work, list).filter(|values| values.len() > 1)?;
        let mean = values.iter().fold(0.0, |sum, value| sum + value) / values.len() as f64;
        Some(values.iter().map(|value| value - mean).collect::<Vec<_>>())
    };
    let left = deviations(left)?;
    Some(dot_product(&left, &deviations(right)?)? / (left.len() - 1) as f64)
}
