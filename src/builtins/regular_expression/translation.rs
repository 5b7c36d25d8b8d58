//! Rewrites a PCRE pattern in the syntax of `fancy_regex`, and refuses what would mean something
//! else there.

const DEEPEST: usize = 60;
const WORD: &str = "(?-i:[[:word:]])";

type Result<T> = std::result::Result<T, String>;

/// Anchors need the slower engine only for texts with a `final_newline`.
pub(super) fn translate(pattern: &str, final_newline: bool) -> Result<String> {
    let mut translator = Translator { rest: pattern, output: String::new(), final_newline };
    translator.alternatives(0)?;
    if translator.rest.is_empty() { Ok(translator.output) } else { Err("unmatched `)`".into()) }
}

/// The methods that return a `bool` say whether what they read can match the empty string.
struct Translator<'a> {
    rest: &'a str,
    output: String,
    final_newline: bool,
}

impl<'a> Translator<'a> {
    fn next(&mut self) -> Result<char> {
        let next = self.rest.chars().next().ok_or("it ends too soon")?;
        self.rest = &self.rest[next.len_utf8()..];
        Ok(next)
    }

    fn copy(&mut self, length: usize) -> &'a str {
        let (copied, rest) = self.rest.split_at(length);
        self.output.push_str(copied);
        self.rest = rest;
        copied
    }

    fn copy_if(&mut self, prefix: &str) -> bool {
        self.rest.starts_with(prefix) && !self.copy(prefix.len()).is_empty()
    }

    fn copy_through(&mut self, end: &str) -> Result<&'a str> {
        let position = self.rest.find(end).ok_or_else(|| format!("`{end}` is missing"))?;
        Ok(self.copy(position + end.len()))
    }

    fn literal(&mut self, character: char) {
        self.output.push_str(&format!("\\x{{{:x}}}", u32::from(character)));
    }

    fn alternatives(&mut self, depth: usize) -> Result<bool> {
        let (mut any_empty, mut all_empty) = (false, true);
        while !self.rest.is_empty() && !self.rest.starts_with(')') {
            if self.copy_if("|") {
                (any_empty, all_empty) = (any_empty || all_empty, true);
            } else {
                let is_group = self.rest.starts_with('(');
                let empty = self.atom(depth)?;
                // An anchor takes no repeat.
                all_empty &= (empty && !is_group) || self.quantifier(empty)?;
            }
        }
        Ok(any_empty || all_empty)
    }

    fn quantifier(&mut self, empty: bool) -> Result<bool> {
        let length = match self.rest.chars().next() {
            Some('*' | '+' | '?') => 1,
            _ => match self.counted_repeat()? {
                Some(length) => length,
                None => return Ok(empty),
            },
        };
        let quantifier = self.copy(length);
        if empty && quantifier != "?" {
            return Err("it repeats a part that can match the empty string".into());
        }
        let _ = self.copy_if("?") || self.copy_if("+");
        let fewest = quantifier.trim_start_matches(['{', '0']);
        Ok(fewest.starts_with(['*', '?', ',', '}']))
    }

    /// The length of the `{n}`, `{n,}` or `{n,m}` that comes next. Any other brace is a literal.
    fn counted_repeat(&self) -> Result<Option<usize>> {
        let Some(after) = self.rest.strip_prefix('{') else { return Ok(None) };
        let end =
            after.trim_start_matches(|next: char| next.is_ascii_digit() || ", ".contains(next));
        let counts = &after[..after.len() - end.len()];
        if !end.starts_with('}') || !counts.contains(|next: char| next.is_ascii_digit()) {
            Ok(None)
        } else if counts.starts_with(',') || counts.contains(' ') {
            Err("write a repeat as `{n}`, `{n,}` or `{n,m}`".into())
        } else {
            Ok(Some(counts.len() + 2))
        }
    }

    fn atom(&mut self, depth: usize) -> Result<bool> {
        if self.rest.starts_with(['*', '+', '?']) || self.counted_repeat()?.is_some() {
            return Err("a repeat has nothing to repeat".into());
        }
        match self.next()? {
            '(' => return self.group(depth),
            '\\' => return self.escape(),
            '[' => self.class()?,
            '.' => self.output.push('.'),
            anchor @ ('^' | '$') => {
                // In PCRE the text also ends before its final newline, and no line starts after it.
                match (anchor, self.final_newline) {
                    ('$', true) => self.output.push_str(r"(?:$|(?=\n\z))"),
                    ('^', true) => self.output.push_str(r"(?:\A|^(?!\z))"),
                    _ => self.output.push(anchor),
                }
                return Ok(true);
            }
            other => self.literal(other),
        }
        Ok(false)
    }

    fn group(&mut self, depth: usize) -> Result<bool> {
        if depth >= DEEPEST {
            return Err(format!("it nests more than {DEEPEST} groups"));
        }
        self.output.push('(');
        let looks_around = ["?=", "?!", "?<=", "?<!"].iter().any(|opening| self.copy_if(opening));
        if !looks_around && !self.copy_if("?>") {
            if self.copy_if("?<") || self.copy_if("?P<") {
                self.copy_through(">")?;
            } else if self.copy_if("?") {
                let after = self.rest.trim_start_matches(['i', 'm', 's', '-']);
                self.copy(self.rest.len() - after.len());
                if depth == 0 && self.copy_if(")") {
                    return Ok(true);
                } else if !self.copy_if(":") {
                    return Err("the flags are `i`, `m` and `s`, as `(?i:…)` inside a group".into());
                }
            }
        }
        let empty = self.alternatives(depth + 1)?;
        if self.copy_if(")") { Ok(empty || looks_around) } else { Err("`)` is missing".into()) }
    }

    fn escape(&mut self) -> Result<bool> {
        let (text, empty) = match self.rest.chars().next() {
            Some('b') => (format!("(?:(?<={WORD})(?!{WORD})|(?<!{WORD})(?={WORD}))"), true),
            Some('B') => (format!("(?:(?<={WORD})(?={WORD})|(?<!{WORD})(?!{WORD}))"), true),
            Some(anchor @ ('A' | 'z')) => (format!("\\{anchor}"), true),
            Some('Z') => (r"(?=\n?\z)".to_owned(), true),
            Some(group @ '1'..='9') if !self.rest[1..].starts_with(char::is_numeric) => {
                (format!("\\{group}"), false)
            }
            Some('d' | 'D' | 'w' | 'W' | 's' | 'S' | 'p' | 'P') => {
                self.output.push_str("(?-i:[");
                self.class_escape()?;
                self.output.push_str("])");
                return Ok(false);
            }
            _ => return self.class_escape().map(|()| false),
        };
        self.next()?;
        self.output.push_str(&text);
        Ok(empty)
    }

    /// An escape that stands for one character, or for one of a class.
    fn class_escape(&mut self) -> Result<()> {
        match self.next()? {
            letter @ ('d' | 'D' | 'w' | 'W' | 's' | 'S') => {
                let negation = if letter.is_uppercase() { "^" } else { "" };
                let name = match letter.to_ascii_lowercase() {
                    'd' => "digit",
                    'w' => "word",
                    _ => "space",
                };
                self.output.push_str(&format!("[:{negation}{name}:]"));
            }
            letter @ ('p' | 'P' | 'x') => {
                self.output.extend(['\\', letter]);
                if self.rest.starts_with('{') {
                    self.copy_through("}")?;
                } else {
                    for _ in 0..if letter == 'x' { 2 } else { 1 } {
                        let next = self.next()?;
                        self.output.push(next);
                    }
                }
            }
            letter @ ('n' | 'r' | 't' | 'f') => self.output.extend(['\\', letter]),
            other if other.is_ascii_alphanumeric() => {
                return Err(format!("`\\{other}` is not supported here"));
            }
            other => self.literal(other),
        }
        Ok(())
    }

    fn class(&mut self) -> Result<()> {
        self.output.push('[');
        self.copy_if("^");
        loop {
            self.class_member()?;
            if !self.rest.starts_with("-]") && self.copy_if("-") {
                self.class_member()?;
            }
            if self.copy_if("]") {
                return Ok(());
            }
        }
    }

    fn class_member(&mut self) -> Result<()> {
        if self.rest.starts_with("[:") {
            return self.copy_through(":]").map(drop);
        }
        match self.next().map_err(|_| "`]` is missing")? {
            '\\' => self.class_escape()?,
            other => self.literal(other),
        }
        Ok(())
    }
}
