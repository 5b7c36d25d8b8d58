//! EYE's flags: those that mean something here are translated, and the others name their counterpart.

use std::ffi::OsString;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, Parser};

use super::Cli;

/// They ask for what horncast does anyway, or announce a file whose extension says as much.
const NEEDLESS: &[&str] =
    &["--nope", "--quiet", "--n3", "--turtle", "--trig", "--warn", "--no-distinct-input"];
const RENAMED: &[(&str, &str)] =
    &[("--sparql-query", "--query"), ("--pass-all", "--all"), ("--statistics", "--stats")];
/// Flags that horncast has too, for `run`.
const SHARED: [&str; 2] = ["--query", "--strings"];

const COUNTERPARTS: &[(&[&str], &str)] = &[
    (&["--pass-merged"], "use `horncast convert FILE… --to n3`"),
    (&["--rdf-list-output", "--rdf-trig-output"], "use `--format nt` or `--format trig`"),
    (
        &["--sparql-forward", "--sparql-backward"],
        "write the rule in N3; as a `--query`, CONSTRUCT runs once and adds nothing to the program",
    ),
    (&["--pass", "--pass-only-new"], "only `horncast run` takes it"),
    (
        &["--entail"],
        "use `horncast prove FILE… --goal FILE`, which exits with 0 if the goal follows",
    ),
    (
        &["--not-entail"],
        "use `horncast prove FILE… --goal FILE`, which exits with 1 if the goal does not follow",
    ),
    (&["--pass-all-ground"], "`--all` prints the rules too, with their variables"),
    (
        &["--tactic"],
        "every rule runs until nothing new follows; for fewer answers, use a SPARQL `--query` with LIMIT",
    ),
    (
        &["--max-inferences"],
        "use `--limit derived=N` or `--timeout SECONDS`, which end the run with status 6",
    ),
    (
        &["--ignore-inference-fuse"],
        "use `--keep-going`, which prints the conclusions and still exits with 7",
    ),
    (
        &["--proof", "--analytic-proof"],
        "proofs are not read; `horncast explain FILE… --goal FILE` writes a derivation",
    ),
    (
        &["--image", "--intermediate", "--n3p"],
        "`horncast compile FILE… --to swi -o DIR` writes a program that runs alone",
    ),
    (&["--multi-query"], "give `--query` several times, or use `horncast serve`"),
    (&["--profile", "--rule-histogram"], "use `--stats`"),
    (
        &["--debug", "--debug-cnt", "--debug-djiti", "--debug-implies", "--debug-pvm"],
        "use `--stats`, or `horncast compile FILE… --to plan`",
    ),
    (&["--no-qnames", "--no-numerals"], "`--format nt` writes every IRI and literal in full"),
    (
        &["--skolem-genid", "--quantify", "--no-qvars"],
        "new nodes are blank nodes, with the same labels in every run; `log:skolem` makes an IRI",
    ),
    (
        &["--csv-separator"],
        "a SPARQL `--query` with `--format csv` or `--format tsv` writes a table",
    ),
    (
        &["--restricted"],
        "leave it out: rules never run commands, and read the network only with `--allow-net`",
    ),
    (
        &["--random-seed", "--no-distinct-output"],
        "leave it out: the same input always gives the same triples, each once",
    ),
    (&["--source"], "let the shell read the arguments, as in `horncast run $(cat FILE)`"),
    (
        &["--blogic", "--no-erase"],
        "RDF Surfaces are not read; `horncast prove --engine vampire` takes first-order TRIPLE",
    ),
    (&["--wcache"], "give it an IRI and a file or folder, or use `--map IRI=PATH`"),
    (
        &["--hmac-key", "--no-ucall", "--no-call-residue-vars", "--prolog", "--license"],
        "it has no counterpart",
    ),
];

/// The command line, or an exit with the message about it.
pub fn parse() -> Cli {
    let given: Vec<OsString> = std::env::args_os().collect();
    Cli::try_parse_from(translate(given)).unwrap_or_else(|error| explain(error).exit())
}

fn translate(given: Vec<OsString>) -> Vec<OsString> {
    let is_eyes = |word: &OsString| {
        let renamed = RENAMED.iter().map(|(flag, _)| flag);
        let others = COUNTERPARTS.iter().flat_map(|(flags, _)| *flags);
        NEEDLESS.iter().chain(&SHARED).chain(renamed).chain(others).any(|flag| word == flag)
    };
    let has_eyes = given.iter().any(is_eyes);
    let (mut given, mut words) = (given.into_iter(), Vec::new());
    while let Some(word) = given.next() {
        if word == "--" {
            words.extend([word].into_iter().chain(&mut given));
        } else if let Some((_, ours)) = RENAMED.iter().find(|(flag, _)| word == *flag) {
            words.push(ours.into());
        } else if let (true, [iri, place, ..]) = (word == "--wcache", given.as_slice()) {
            words.extend(["--map".into(), [&**iri, place].join("=".as_ref())]);
            given.nth(1);
        } else if !NEEDLESS.iter().any(|flag| word == *flag) {
            words.push(word);
        }
    }
    // EYE has no commands. A plain word may be a mistyped one, for which clap has a suggestion.
    let is_no_command = |word: &OsString| {
        word.to_string_lossy().contains(['.', '/']) || word.as_encoded_bytes().starts_with(b"-")
    };
    if has_eyes && words.get(1).is_some_and(is_no_command) {
        words.insert(1, "run".into());
    }
    words
}

/// Puts the counterpart of one of EYE's flags in place of clap's guess.
fn explain(error: clap::Error) -> clap::Error {
    let Some(ContextValue::String(flag)) = error.get(ContextKind::InvalidArg) else { return error };
    let counterpart = COUNTERPARTS.iter().find(|(flags, _)| flags.contains(&flag.as_str()));
    match counterpart.filter(|_| error.kind() == ErrorKind::UnknownArgument) {
        Some((_, hint)) => {
            let message =
                format!("`{flag}` is a flag of EYE\nhint: {hint}\ndocs/eye.md compares the two\n");
            clap::Error::raw(ErrorKind::UnknownArgument, message).with_cmd(&Cli::command())
        }
        None => error,
    }
}
