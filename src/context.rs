//! The state that every stage of one run shares.

use std::collections::{BTreeMap, HashSet};

use crate::diagnostics::{Diagnostic, FileId, Sources};
use crate::limits::Limits;
use crate::logic::{TermId, Terms};
use crate::monitor::Monitor;

/// Terms, source texts, limits and warnings. Ids and spans mean something only in their context.
#[derive(Clone, Default)]
pub struct Context {
    /// Every term seen or made.
    pub terms: Terms,
    /// The texts that diagnostics quote.
    pub sources: Sources,
    /// What the run may use.
    pub limits: Limits,
    /// Each prefix that the inputs declare, with its IRI; the first declaration of a name counts.
    pub prefixes: Vec<(String, String)>,
    /// If it is set, each Metalog sentence that is read is added, with the formula that it is read as.
    pub readings: Option<String>,
    /// What comes before a column's name in the predicates of CSV and TSV. If it is not set, the
    /// table's base IRI and `#` do.
    pub column_namespace: Option<String>,
    /// Whether each statement of a named graph is one of the default model too, in the documents
    /// that are added from now on.
    pub union_graphs: bool,
    /// Whether data is put in named models on purpose, so that rules which miss it get no warning.
    pub keeps_models_apart: bool,
    /// Whether an outcome has every clash, and not only the first few of each rule.
    pub lists_all_clashes: bool,
    /// The words that TRIPLE's `:=` and Metalog's `represents` define, for questions to use.
    pub(crate) abbreviations: Vec<(String, TermId)>,
    /// The blank nodes to which N3 texts give an `rdf:first`. There a chain is a list term.
    pub(crate) cells_of_terms: HashSet<TermId>,
    /// The SPARQL texts. Their queries construct what their templates say, and no more.
    pub(crate) sparql_files: Vec<FileId>,
    /// By the name of each table that was read, the namespace of its columns.
    pub(crate) table_namespaces: BTreeMap<String, String>,
    /// Progress and timing.
    pub monitor: Monitor,
    warnings: Vec<Diagnostic>,
    reported: usize,
    blank_scopes: usize,
}

impl Context {
    /// Records a warning, unless the same one was among the last few hundred.
    pub fn warn(&mut self, warning: Diagnostic) {
        if !self.warnings.iter().rev().take(500).any(|earlier| *earlier == warning) {
            self.warnings.push(warning);
        }
    }

    /// Does something that the user did not ask for, and so should hear no warnings of.
    pub(crate) fn without_warnings<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        let count = self.warnings.len();
        let result = action(self);
        self.warnings.truncate(count);
        result
    }

    /// The warnings since this was last called.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        let fresh = self.warnings[self.reported..].to_vec();
        self.reported = self.warnings.len();
        fresh
    }

    /// Adds the prefixes whose names are new.
    pub(crate) fn declare_prefixes(&mut self, declared: &[(String, String)]) {
        let mut known: HashSet<String> =
            self.prefixes.iter().map(|(name, _)| name.clone()).collect();
        self.prefixes
            .extend(declared.iter().filter(|(name, _)| known.insert(name.clone())).cloned());
    }

    pub(crate) fn blank_scopes_taken(&self) -> usize {
        self.blank_scopes
    }

    /// Keeps the first `count` scopes for the blank nodes of an earlier run.
    pub(crate) fn take_blank_scopes(&mut self, count: usize) {
        self.blank_scopes = self.blank_scopes.max(count.min(usize::MAX / 2));
    }

    /// A prefix for blank node labels, such as `b3_`, that no other document has.
    pub fn blank_scope(&mut self) -> String {
        self.blank_scopes += 1;
        format!("b{}_", self.blank_scopes)
    }
}
