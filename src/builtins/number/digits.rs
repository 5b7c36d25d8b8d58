//! Arithmetic on the text of long natural numbers. A term holds a number as text, and converting
//! that takes far longer than adding to it.

const CHUNK: usize = 9;
const BASE: u64 = 1_000_000_000;
/// A shorter number is converted quickly enough.
pub(crate) const FEWEST_DIGITS: usize = 100;

/// The digits in groups, the lowest first.
fn chunks(text: &str) -> Option<impl Iterator<Item = u64>> {
    let value =
        |chunk: &[u8]| chunk.iter().fold(0, |high, digit| high * 10 + u64::from(digit - b'0'));
    let is_natural =
        !text.is_empty() && text.bytes().fold(true, |all, byte| all & byte.is_ascii_digit());
    is_natural.then(|| text.as_bytes().rchunks(CHUNK).map(value))
}

/// The canonical text of a number that has at most so many digits, from groups without their carries.
fn text(mut groups: impl Iterator<Item = u64>, most_digits: usize) -> Option<String> {
    let (mut digits, mut carry) = (vec![b'0'; most_digits.next_multiple_of(CHUNK)], 0);
    for place in digits.rchunks_exact_mut(CHUNK) {
        let total = carry + groups.next().unwrap_or(0);
        carry = total / BASE;
        // The leading one keeps the group's zeros.
        place.copy_from_slice(&itoa::Buffer::new().format(BASE + total % BASE).as_bytes()[1..]);
    }
    digits.drain(..digits.iter().position(|&digit| digit != b'0').unwrap_or(digits.len() - 1));
    String::from_utf8(digits).ok()
}

pub(crate) fn sum(long: &str, short: &str) -> Option<String> {
    let groups = chunks(long)?.zip(chunks(short)?.chain(std::iter::repeat(0)));
    text(groups.map(|(left, right)| left + right), long.len() + 1)
}

/// Only for a small factor.
pub(crate) fn product(long: &str, short: &str) -> Option<String> {
    let factor = chunks(short).filter(|_| short.len() <= CHUNK)?.next()?;
    text(chunks(long)?.map(|group| group * factor), long.len() + CHUNK)
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn it_agrees_with_big_integers(long in "[09]{30,60}|[0-9]{30,60}", short in "[09]{1,9}|[0-9]{1,30}") {
            let [left, right] = [&long, &short].map(|text| text.parse::<BigInt>().unwrap());
            prop_assert_eq!(sum(&long, &short), Some((&left + &right).to_string()));
            prop_assert_eq!(product(&long, &short), (short.len() <= CHUNK).then(|| (left * right).to_string()));
        }
    }

    #[test]
    fn other_numbers_are_left_alone() {
        assert_eq!(
            [sum("12", "-1"), sum("1.5", "1"), product("12", ""), product("+2", "3")],
            [None, None, None, None]
        );
    }
}
