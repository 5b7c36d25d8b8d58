//! Running oxjsonld, as often as need be on contexts that are loaded once.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};

use oxjsonld::{JsonLdParser, JsonLdRemoteDocument, JsonLdSyntaxError};
use oxrdf::Quad;

use super::definitions::Definitions;
use crate::diagnostics::{Error, Result};
use crate::syntax::rdf::MOST_FAULTS;

/// The text of a context, and the IRI at which it was found.
#[derive(Clone)]
pub(crate) struct RemoteContext {
    pub(crate) text: String,
    pub(crate) base: String,
}

/// Gets the context that an IRI names. Its errors have no place.
pub(crate) type LoadContext = Box<dyn Fn(&str) -> Result<RemoteContext> + Send>;

pub(super) struct Processor {
    parser: JsonLdParser,
    contexts: Arc<Mutex<Contexts>>,
    pub(super) definitions: Definitions,
    /// The unmapped keys that were met beside `@value`, `@list` or `@set`.
    pub(super) skipped_keys: RefCell<BTreeSet<String>>,
}

struct Contexts {
    load: LoadContext,
    loaded: BTreeMap<String, Result<RemoteContext>>,
    /// The texts that were loaded since they were last taken.
    fresh: Vec<String>,
    first_error: Option<Error>,
}

#[derive(PartialEq, Eq)]
pub(super) struct Fault {
    pub(super) message: String,
    /// Only for a text that is not JSON. Such a fault is the last.
    pub(super) range: Option<Range<usize>>,
}

impl From<JsonLdSyntaxError> for Fault {
    fn from(error: JsonLdSyntaxError) -> Self {
        let range = error.location().map(|it| it.start.offset as usize..it.end.offset as usize);
        let mut message = error.to_string();
        if let Some((_, reason)) = message.split_once(": ").filter(|_| range.is_some()) {
            message = reason.to_owned();
        }
        Self { message, range }
    }
}

impl Processor {
    pub(super) fn new(base: &str, load: LoadContext) -> Self {
        let parser = JsonLdParser::new().with_base_iri(base).unwrap_or_default();
        let contexts =
            Contexts { load, loaded: BTreeMap::new(), fresh: Vec::new(), first_error: None };
        Self {
            parser,
            contexts: Arc::new(Mutex::new(contexts)),
            definitions: Definitions::default(),
            skipped_keys: RefCell::default(),
        }
    }

    /// Calls `emit` with each quad. Gives the prefixes, sorted, or else at least one fault.
    pub(super) fn run(
        &self,
        text: &str,
        lenient: bool,
        mut emit: impl FnMut(Quad),
    ) -> Result<Vec<(String, String)>, Vec<Fault>> {
        self.take_loading_error();
        let (parser, contexts) = (self.parser.clone(), self.contexts.clone());
        let parser = if lenient { parser.lenient() } else { parser };
        let mut parser = parser.for_slice(text).with_load_document_callback(move |iri, _| {
            let Contexts { load, loaded, fresh, first_error } = &mut *locked(&contexts);
            let found = loaded
                .entry(iri.to_owned())
                .or_insert_with(|| load(iri).inspect(|it| fresh.push(it.text.clone())));
            let found =
                found.clone().inspect_err(|error| _ = first_error.get_or_insert(error.clone()))?;
            Ok(JsonLdRemoteDocument { document: found.text.into(), document_url: found.base })
        });
        let mut faults = Vec::new();
        loop {
            match without_panic(|| parser.next()) {
                Some(Some(Ok(quad))) => emit(quad),
                Some(Some(Err(error))) if self.skips_key(&error.to_string()) => {}
                Some(Some(Err(error)))
                    if faults.len() < MOST_FAULTS || error.location().is_some() =>
                {
                    faults.push(error.into());
                }
                Some(Some(Err(_))) => {}
                Some(None) => break,
                None => {
                    let message =
                        "a keyword is out of place, or has the wrong kind of value".into();
                    faults.push(Fault { message, range: None });
                    break;
                }
            }
        }
        if !faults.is_empty() {
            return Err(faults);
        }
        let mut prefixes: Vec<_> =
            parser.prefixes().map(|(name, iri)| (name.to_owned(), iri.to_owned())).collect();
        prefixes.sort_unstable();
        Ok(prefixes)
    }

    /// Whether an error is about a key that JSON-LD ignores. oxjsonld goes on rightly after it.
    fn skips_key(&self, message: &str) -> bool {
        let after = |start: &str| message.strip_prefix(start)?.strip_suffix(" found");
        let beside_value = after("Objects with @value cannot contain properties, ");
        let beside_list = after("@list must be the only key of an object, ");
        let key = beside_value.filter(|expanded| !expanded.contains(':'));
        let key = key.or(beside_list.filter(|key| !self.definitions.may_map(key)));
        self.skipped_keys.borrow_mut().extend(key.map(str::to_owned));
        key.is_some()
    }

    pub(super) fn take_loaded(&self) -> Vec<String> {
        std::mem::take(&mut locked(&self.contexts).fresh)
    }

    /// Why a context was not loaded, if the latest run asked for such a one. What oxjsonld reports
    /// after that may be only its echo.
    pub(super) fn take_loading_error(&self) -> Option<Error> {
        locked(&self.contexts).first_error.take()
    }
}

fn locked(contexts: &Mutex<Contexts>) -> MutexGuard<'_, Contexts> {
    contexts.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `None` if the step panics, as oxjsonld does on some invalid documents. Nothing is printed.
fn without_panic<T>(step: impl FnOnce() -> T) -> Option<T> {
    thread_local!(static IS_GUARDED: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_GUARDED.get() {
                earlier(panic);
            }
        }));
    });
    IS_GUARDED.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(step));
    IS_GUARDED.set(false);
    result.ok()
}
