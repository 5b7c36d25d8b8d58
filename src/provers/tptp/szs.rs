//! What Vampire and E print: a status, the axioms of a proof, and answers.

/// A prover's verdict on one problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Theorem,
    /// The axioms have a model, in which the conjecture fails if there is one.
    Model,
    Inconsistent,
    /// With the prover's word for why.
    Unknown(String),
}

/// The text after `SZS kind` on a comment line of the prover's own.
fn szs_line<'a>(output: &'a str, kind: &str) -> Option<&'a str> {
    output
        .lines()
        .find_map(|line| line.strip_prefix(['%', '#'])?.strip_prefix(" SZS ")?.strip_prefix(kind))
}

/// `None` if the prover has failed.
pub(super) fn status(output: &str) -> Option<Status> {
    let Some(word) = szs_line(output, "status ").and_then(|line| line.split_whitespace().next())
    else {
        // Vampire says no more than this unless it runs a portfolio.
        let mut reasons =
            output.lines().filter_map(|line| line.strip_prefix("% Termination reason: "));
        let is_a_limit = |reason: &&str| reason.contains("limit") || reason.contains("not found");
        return reasons.find(is_a_limit).map(|reason| Status::Unknown(reason.to_owned()));
    };
    Some(match word {
        "Theorem" => Status::Theorem,
        "CounterSatisfiable" | "Satisfiable" => Status::Model,
        "Unsatisfiable" | "ContradictoryAxioms" => Status::Inconsistent,
        _ if word.ends_with("Error") => return None,
        _ => Status::Unknown(word.to_owned()),
    })
}

/// The names of the input formulas in a proof.
pub(super) fn used_names<'a>(output: &'a str, file: &str) -> Vec<&'a str> {
    let name = |rest: &'a str| Some(rest.split_once(')')?.0.trim_matches([' ', '\'']));
    output.split(&format!("file('{file}',")).skip(1).filter_map(name).collect()
}

/// The first answer: one tuple, or several of which one holds. `decode` gives the text of a term
/// from its symbol and the texts of its arguments.
pub(super) fn answer(
    output: &str,
    decode: &mut dyn FnMut(&str, &[String]) -> String,
) -> Vec<Vec<String>> {
    let tuples = szs_line(output, "answers Tuple [").unwrap_or_default();
    let (mut found, mut symbol) = (Vec::new(), None);
    // The terms that are open, each with its arguments so far; the first is the tuple.
    let mut open: Vec<(&str, Vec<String>)> = Vec::new();
    for token in tokens(tuples) {
        match token {
            "[" => open = vec![("", Vec::new())],
            _ if open.is_empty() => {}
            ":=" => symbol = None,
            "(" => open.push((symbol.take().unwrap_or_default(), Vec::new())),
            "," | ")" | "]" => {
                if let Some((symbol, (_, args))) = symbol.take().zip(open.last_mut()) {
                    args.push(decode(symbol, &[]));
                }
                match (open.pop_if(|_| token != ","), open.last_mut()) {
                    (Some((closed, args)), Some((_, outer))) => outer.push(decode(closed, &args)),
                    (Some((_, tuple)), None) => found.push(tuple),
                    (None, _) => {}
                }
            }
            _ => symbol = Some(token),
        }
    }
    found
}

fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        let first = text.chars().next()?;
        let is_in_word = |c: char| c.is_ascii_alphanumeric() || "_-$".contains(c);
        let length = match first {
            '\'' | '"' => text[1..].find(first)? + 2,
            ':' if text.starts_with(":=") => 2,
            _ if is_in_word(first) => text.find(|c| !is_in_word(c)).unwrap_or(text.len()),
            _ => first.len_utf8(),
        };
        let token;
        (token, text) = text.split_at(length);
        Some(token)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn statuses_are_read_with_either_comment_sign() {
        let gave_up = |word: &str| Some(Status::Unknown(word.to_owned()));
        let cases = [
            ("# SZS status Theorem\n", Some(Status::Theorem)),
            ("% SZS status CounterSatisfiable for p\n", Some(Status::Model)),
            ("% SZS status ContradictoryAxioms for p\n", Some(Status::Inconsistent)),
            ("# SZS status ResourceOut\n", gave_up("ResourceOut")),
            ("% Termination reason: Time limit\n", gave_up("Time limit")),
            ("fof(a, axiom, p('% SZS status Theorem')).\n", None),
            ("% SZS status InputError\n", None),
        ];
        for (output, expected) in cases {
            assert_eq!(status(output), expected, "{output}");
        }
    }

    #[test]
    fn answers_of_both_provers_are_read() {
        let read = |tuples: &str| {
            let output = format!("% SZS answers Tuple {tuples}\n");
            answer(&output, &mut |symbol, args| format!("{symbol}{}", args.concat()))
        };
        assert_eq!(read("[[f(a,g(-4)), '],']|_]"), [["fag-4", "'],'"]]);
        assert_eq!(read("[([X:=b]|[X:=a])|_] for p"), [["b"], ["a"]]);
        assert_eq!(read("[∀X0.[X:=X0,Y:=a]|_] for p"), [["X0", "a"]]);
    }
}
