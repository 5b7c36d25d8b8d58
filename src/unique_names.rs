//! Distinct names for generated text.

use foldhash::{HashMap, HashSet};

/// Hands out names, each once.
#[derive(Clone, Default)]
pub(crate) struct UniqueNames {
    /// Each name that is taken, in lower case if case is ignored.
    taken: HashSet<String>,
    /// The last number that was tried after each wish.
    last_numbers: HashMap<String, usize>,
    ignores_case: bool,
}

impl UniqueNames {
    /// For names that must differ in more than the case of their ASCII letters.
    pub(crate) fn ignoring_case() -> Self {
        Self { ignores_case: true, ..Self::default() }
    }

    fn key(&self, name: &str) -> String {
        if self.ignores_case { name.to_ascii_lowercase() } else { name.to_owned() }
    }

    /// Takes exactly this name, if it is free.
    pub(crate) fn take(&mut self, name: &str) -> bool {
        self.taken.insert(self.key(name))
    }

    /// `wish` if it is free, or else `wish`, the separator and a number from 2 up.
    pub(crate) fn claim(&mut self, wish: &str, separator: &str) -> String {
        self.claim_where(wish, separator, |_| true)
    }

    /// Like [`claim`](Self::claim), where some names are barred for another reason.
    pub(crate) fn claim_where(
        &mut self,
        wish: &str,
        separator: &str,
        is_allowed: impl Fn(&str) -> bool,
    ) -> String {
        let mut name = wish.to_owned();
        while !(is_allowed(&name) && self.take(&name)) {
            let number = self.last_numbers.entry(self.key(wish)).or_insert(1);
            *number += 1;
            name = format!("{wish}{separator}{number}");
        }
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_numbered_name_never_meets_one_that_was_asked_for() {
        let mut names = UniqueNames::default();
        let claimed = ["x_2", "x", "x", "x_3", "X"].map(|wish| names.claim(wish, "_"));
        assert_eq!(claimed, ["x_2", "x", "x_3", "x_3_2", "X"]);
        assert_eq!(names.claim_where("y", "", |name| name.len() > 1), "y2");

        let mut names = UniqueNames::ignoring_case();
        assert_eq!(["aB", "ab", "AB"].map(|wish| names.claim(wish, "_")), ["aB", "ab_2", "AB_3"]);
    }
}
