//! The database. It holds what clients sent, as they sent it, and none of horncast's own forms.
//!
//! Each write is one transaction, on disk before it is acknowledged, and makes a new version.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use horncast::ErrorKind;
use horncast::diagnostics::Diagnostic;
use redb::{Database, DatabaseError, ReadableTable, Table, TableDefinition, WriteTransaction};
use serde::{Deserialize, Serialize};

const FORMAT: u64 = 1;
const FILE: &str = "store.redb";
const CACHE_BYTES: usize = 64 << 20;
/// A server that has just been killed may hold its lock for a moment longer.
const ATTEMPTS_TO_LOCK: usize = 20;

/// `format` and `version`.
const META: TableDefinition<&str, u64> = TableDefinition::new("meta");
/// Each model, with the number of the document that was PUT to it.
const MODELS: TableDefinition<&str, Option<u64>> = TableDefinition::new("models");
/// Each [`StoredDocument`] as JSON. Its number is the version that added it.
const DOCUMENTS: TableDefinition<u64, &str> = TableDefinition::new("documents");
/// The models for which a document still counts, and the same pairs the other way round.
const MODELS_OF: TableDefinition<(u64, &str), ()> = TableDefinition::new("models_of_documents");
const DOCUMENTS_OF: TableDefinition<(&str, u64), ()> = TableDefinition::new("documents_of_models");
/// For a model and a triple in N-Triples, the last PATCH of it: its version, and whether it inserted.
const CHANGES: TableDefinition<(&str, &str), (u64, bool)> = TableDefinition::new("changes");

pub(super) type Outcome<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// A text with all that is needed to read it again. Its blank nodes are its own.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct StoredDocument {
    /// The model that it was sent to.
    pub(super) model: String,
    pub(super) syntax: String,
    pub(super) base: String,
    pub(super) text: String,
}

/// A SPARQL update.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Patch {
    /// In order: a model, a triple without blank nodes, and whether it is inserted.
    pub(super) changes: Vec<(String, String, bool)>,
    /// The insertions that have blank nodes, and their models.
    pub(super) document: Option<(StoredDocument, Vec<String>)>,
}

/// One state of the store.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Snapshot {
    pub(super) version: u64,
    /// By number, each with the models for which it counts.
    pub(super) documents: BTreeMap<u64, (StoredDocument, Vec<String>)>,
    pub(super) changes: BTreeMap<String, Changes>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Changes {
    pub(super) inserted: Vec<String>,
    /// Each is gone from the documents that are older than its version.
    pub(super) deleted: Vec<(String, u64)>,
}

pub(super) struct Store(Database);

impl Store {
    pub(super) fn open(folder: &Path) -> horncast::Result<Self> {
        Self::try_to_open(folder).map_err(|error| {
            let store = folder.display();
            match error.downcast_ref() {
                Some(DatabaseError::DatabaseAlreadyOpen) => {
                    Diagnostic::new(format!("the store {store} is in use by another server"))
                        .hint("stop that one, or choose another --store")
                        .into_error(ErrorKind::Usage)
                }
                _ => Diagnostic::new(format!("cannot open the store {store}: {error}"))
                    .into_error(ErrorKind::Input),
            }
        })
    }

    fn try_to_open(folder: &Path) -> Outcome<Self> {
        let (path, mut builder) = (folder.join(FILE), Database::builder());
        builder.create_with_file_format_v3(true).set_cache_size(CACHE_BYTES);
        if !path.exists() {
            create(&builder, folder)?;
        }
        let mut opened = builder.open(&path);
        for _ in 0..ATTEMPTS_TO_LOCK {
            if matches!(opened, Err(DatabaseError::DatabaseAlreadyOpen)) {
                std::thread::sleep(Duration::from_millis(50));
                opened = builder.open(&path);
            }
        }
        let database = opened?;
        match counter(&database.begin_read()?.open_table(META)?, "format")? {
            FORMAT => Ok(Self(database)),
            other => Err(format!("it has format {other}, and this horncast reads {FORMAT}").into()),
        }
    }

    /// The version, and the names of the models.
    pub(super) fn models(&self) -> Outcome<(u64, Vec<String>)> {
        let state = self.0.begin_read()?;
        let models = state.open_table(MODELS)?;
        let names = models.iter()?.map(|entry| Ok(entry?.0.value().to_owned()));
        Ok((counter(&state.open_table(META)?, "version")?, names.collect::<Outcome<_>>()?))
    }

    /// The current state of all models, or of `only` one.
    pub(super) fn snapshot(&self, only: Option<&str>) -> Outcome<Snapshot> {
        let state = self.0.begin_read()?;
        let version = counter(&state.open_table(META)?, "version")?;
        let mut snapshot = Snapshot { version, ..Snapshot::default() };
        let (documents, changes) = (state.open_table(DOCUMENTS)?, state.open_table(CHANGES)?);
        let documents_of = state.open_table(DOCUMENTS_OF)?;
        for entry in state.open_table(MODELS)?.iter()? {
            let model = entry?.0.value().to_owned();
            if only.is_some_and(|only| only != model) {
                continue;
            }
            for number in numbers(&documents_of, &model)? {
                if let Some((_, models)) = snapshot.documents.get_mut(&number) {
                    models.push(model.clone());
                    continue;
                }
                let json = documents.get(number)?.ok_or("a document is missing")?;
                let document = serde_json::from_str(json.value())?;
                snapshot.documents.insert(number, (document, vec![model.clone()]));
            }
            let mut own = Changes::default();
            for change in changes.range((&*model, "")..(&*after(&model), ""))? {
                let (key, value) = change?;
                match (key.value().1.to_owned(), value.value()) {
                    (triple, (_, true)) => own.inserted.push(triple),
                    (triple, (version, false)) => own.deleted.push((triple, version)),
                }
            }
            snapshot.changes.insert(model, own);
        }
        Ok(snapshot)
    }

    /// Makes a change as a whole or not at all. `None` from it leaves the store as it was.
    pub(super) fn write<T>(
        &self,
        change: impl FnOnce(&mut Writer<'_>) -> Outcome<Option<T>>,
    ) -> Outcome<Option<(u64, T)>> {
        let transaction = self.0.begin_write()?;
        let version = counter(&transaction.open_table(META)?, "version")? + 1;
        let Some(result) = change(&mut Writer::new(&transaction, version)?)? else {
            return Ok(None);
        };
        transaction.open_table(META)?.insert("version", version)?;
        transaction.commit()?;
        Ok(Some((version, result)))
    }
}

/// The file gets its name only when it is whole, so a kill at the first start leaves no ruin.
fn create(builder: &redb::Builder, folder: &Path) -> Outcome<()> {
    std::fs::create_dir_all(folder)?;
    let draft = tempfile::NamedTempFile::new_in(folder)?;
    let database = builder.create(draft.path())?;
    let transaction = database.begin_write()?;
    transaction.open_table(META)?.insert("format", FORMAT)?;
    Writer::new(&transaction, 0)?;
    transaction.commit()?;
    drop(database);
    match draft.persist_noclobber(folder.join(FILE)) {
        Err(failed) if failed.error.kind() != std::io::ErrorKind::AlreadyExists => {
            Err(failed.error.into())
        }
        _ => Ok(std::fs::File::open(folder)?.sync_all()?),
    }
}

fn counter(meta: &impl ReadableTable<&'static str, u64>, name: &str) -> Outcome<u64> {
    Ok(meta.get(name)?.map_or(0, |value| value.value()))
}

/// The numbers of a model's documents.
fn numbers(table: &impl ReadableTable<(&'static str, u64), ()>, model: &str) -> Outcome<Vec<u64>> {
    table.range((model, 0)..=(model, u64::MAX))?.map(|entry| Ok(entry?.0.value().1)).collect()
}

/// The first name that sorts after this one.
fn after(model: &str) -> String {
    format!("{model}\0")
}

/// The tables during a write.
pub(super) struct Writer<'a> {
    version: u64,
    models: Table<'a, &'static str, Option<u64>>,
    documents: Table<'a, u64, &'static str>,
    models_of: Table<'a, (u64, &'static str), ()>,
    documents_of: Table<'a, (&'static str, u64), ()>,
    changes: Table<'a, (&'static str, &'static str), (u64, bool)>,
}

impl<'a> Writer<'a> {
    fn new(transaction: &'a WriteTransaction, version: u64) -> Outcome<Self> {
        Ok(Self {
            version,
            models: transaction.open_table(MODELS)?,
            documents: transaction.open_table(DOCUMENTS)?,
            models_of: transaction.open_table(MODELS_OF)?,
            documents_of: transaction.open_table(DOCUMENTS_OF)?,
            changes: transaction.open_table(CHANGES)?,
        })
    }

    pub(super) fn has(&self, model: &str) -> Outcome<bool> {
        Ok(self.models.get(model)?.is_some())
    }

    /// Adds a document, of which a write has at most one, for these models.
    pub(super) fn add(&mut self, document: &StoredDocument, models: &[String]) -> Outcome<()> {
        self.documents.insert(self.version, &*serde_json::to_string(document)?)?;
        for model in models {
            self.create_model(model)?;
            self.models_of.insert((self.version, &**model), ())?;
            self.documents_of.insert((&**model, self.version), ())?;
        }
        Ok(())
    }

    /// Puts a document in the place of the model that it was sent to.
    pub(super) fn replace(&mut self, document: &StoredDocument, models: &[String]) -> Outcome<()> {
        self.remove(&document.model)?;
        self.add(document, &[models, std::slice::from_ref(&document.model)].concat())?;
        self.models.insert(&*document.model, Some(self.version))?;
        Ok(())
    }

    /// Removes what holds in a model, and the whole of a document that was PUT to it.
    pub(super) fn remove(&mut self, model: &str) -> Outcome<()> {
        let put = self.models.remove(model)?.and_then(|number| number.value());
        self.changes.retain_in((model, "")..(&*after(model), ""), |_, _| false)?;
        for number in numbers(&self.documents_of, model)? {
            self.detach(number, model)?;
        }
        let Some(number) = put else { return Ok(()) };
        for other in self.models_of(number)? {
            self.detach(number, &other)?;
            if !self.has_documents(&other)? && !self.has_insertions(&other)? {
                self.remove(&other)?;
            }
        }
        Ok(())
    }

    pub(super) fn apply(&mut self, patch: &Patch) -> Outcome<()> {
        for (model, triple, is_inserted) in &patch.changes {
            if *is_inserted {
                self.create_model(model)?;
            }
            if *is_inserted || self.has_documents(model)? {
                self.changes.insert((&**model, &**triple), (self.version, *is_inserted))?;
            } else {
                self.changes.remove((&**model, &**triple))?;
            }
        }
        patch.document.iter().try_for_each(|(document, models)| self.add(document, models))
    }

    fn create_model(&mut self, model: &str) -> Outcome<()> {
        if !self.has(model)? {
            self.models.insert(model, None)?;
        }
        Ok(())
    }

    fn detach(&mut self, number: u64, model: &str) -> Outcome<()> {
        self.documents_of.remove((model, number))?;
        self.models_of.remove((number, model))?;
        if self.models_of.range((number, "")..(number + 1, ""))?.next().is_none() {
            self.documents.remove(number)?;
        }
        Ok(())
    }

    fn models_of(&self, number: u64) -> Outcome<Vec<String>> {
        let entries = self.models_of.range((number, "")..(number + 1, ""))?;
        entries.map(|entry| Ok(entry?.0.value().1.to_owned())).collect()
    }

    fn has_documents(&self, model: &str) -> Outcome<bool> {
        Ok(self.documents_of.range((model, 0)..=(model, u64::MAX))?.next().is_some())
    }

    fn has_insertions(&self, model: &str) -> Outcome<bool> {
        for change in self.changes.range((model, "")..(&*after(model), ""))? {
            if change?.1.value().1 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
