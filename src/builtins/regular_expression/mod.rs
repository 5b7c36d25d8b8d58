//! Regular expressions with the meaning that PCRE gives them.

mod translation;

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use fancy_regex::Regex;

use super::Fault;

const MOST_CACHED: usize = 1_000;

thread_local! {
    /// By pattern; the second is for texts that end with a newline.
    static CACHES: RefCell<[HashMap<String, Rc<RegularExpression>>; 2]> = RefCell::default();
}

/// A compiled pattern.
pub(super) struct RegularExpression {
    pattern: String,
    compiled: Regex,
}

/// Where the whole match and then each group are. A group that took no part is empty.
pub(super) type Groups = Vec<Range<usize>>;

impl RegularExpression {
    /// Compiles a pattern for use on `text`, or finds it compiled.
    pub fn get(pattern: &str, text: &str) -> Result<Rc<Self>, Fault> {
        let final_newline = text.ends_with('\n');
        CACHES.with_borrow_mut(|caches| {
            let cache = &mut caches[usize::from(final_newline)];
            if let Some(known) = cache.get(pattern) {
                return Ok(Rc::clone(known));
            }
            let translated =
                translation::translate(pattern, final_newline).map_err(|why| bad(pattern, why))?;
            let compiled = Regex::new(&translated).map_err(|why| bad(pattern, why))?;
            let expression = Rc::new(Self { pattern: pattern.to_owned(), compiled });
            if cache.len() >= MOST_CACHED {
                cache.clear();
            }
            cache.insert(pattern.to_owned(), Rc::clone(&expression));
            Ok(expression)
        })
    }

    pub fn is_match(&self, text: &str) -> Result<bool, Fault> {
        self.compiled.is_match(text).map_err(|why| bad(&self.pattern, why))
    }

    /// The first match that starts at `start` or later.
    pub fn find(&self, text: &str, start: usize) -> Result<Option<Groups>, Fault> {
        let found = self.compiled.captures_from_pos(text, start);
        Ok(found.map_err(|why| bad(&self.pattern, why))?.map(|captures| {
            let group = |index| captures.get(index).map_or(0..0, |group| group.range());
            (0..self.compiled.captures_len()).map(group).collect()
        }))
    }

    /// Each match, from the left. After an empty one the search moves on by a character.
    pub fn find_all(&self, text: &str) -> Result<Vec<Groups>, Fault> {
        let (mut matches, mut start) = (Vec::new(), 0);
        while start <= text.len() {
            let Some(groups) = self.find(text, start)? else { break };
            start = groups[0].end;
            if groups[0].is_empty() {
                start += text[start..].chars().next().map_or(1, char::len_utf8);
            }
            matches.push(groups);
        }
        Ok(matches)
    }
}

fn bad(pattern: &str, why: impl std::fmt::Display) -> Fault {
    Fault::Input(format!("cannot use the regular expression \"{pattern}\": {why}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matches(pattern: &str, text: &str) -> Result<bool, Fault> {
        RegularExpression::get(pattern, text)?.is_match(text)
    }

    #[test]
    fn patterns_mean_what_they_do_in_pcre() {
        for (pattern, text) in
            [("a{", "a{"), ("[[a]]", "[]"), (r"\<", "<"), (r"a\b", "aé"), ("a$", "a\n")]
        {
            assert_eq!(matches(pattern, text), Ok(true), "{pattern}");
        }
        for (pattern, text) in [(r"\d", "٣"), ("(?m)^$", "a\n"), (r"(?i)\w", "ſ"), (r"(a)\1", "ab")]
        {
            assert_eq!(matches(pattern, text), Ok(false), "{pattern}");
        }
    }

    #[test]
    fn what_could_mean_something_else_is_refused() {
        let deep = "(".repeat(100_000);
        for pattern in ["(a*)*", "a{,2}", r"\h", "(?x)a b", "[a", "a)", "\\", "*", "(?<", &deep] {
            assert!(matches!(matches(pattern, "a"), Err(Fault::Input(_))), "{pattern:.20}");
        }
    }
}
