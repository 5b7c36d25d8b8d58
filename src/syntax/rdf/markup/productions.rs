//! The productions of RDF/XML 1.2: which attributes and which content each element may have.
//! Text, prefixes, IRIs and the names of elements are left to oxrdfxml, which checks them rightly.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use foldhash::HashSet;
use oxiri::Iri;

use super::attributes::{Found, ITS, Role};
use super::has_content;
use super::tag::{Namespaces, Slip, Tag, XML, is_plain_name};
use crate::logic::vocabulary::RDF;
use crate::syntax::rdf::ScanError;
use crate::syntax::rdf::lenient::{Flaw, Mender, UNTAGGED_HINT};

const IDS: [Role; 3] = [Role::Id, Role::NodeId, Role::AnnotationNodeId];
const VERSIONS: [&str; 3] = ["1.1", "1.2-basic", "1.2"];
const VERSION_HINT: &str = "put `rdf:version=\"1.2\"` on the root element";
const NODE_HINT: &str =
    "name a node by `rdf:about`, and write its properties as elements within it";

/// What an element may still hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// For the document itself.
    Root,
    Nodes,
    Properties,
    /// A node, or else text.
    Node,
    Text,
    Xml,
    /// That of a triple term that is left out.
    Ignored,
    /// Its attributes or its node have given the value.
    Nothing,
}

/// What an element inherits.
#[derive(Clone)]
struct Scope<'a> {
    base: Rc<Iri<String>>,
    has_language: bool,
    direction: Option<Cow<'a, str>>,
    version: Option<Cow<'a, str>>,
}

pub(super) struct Grammar<'a, 'm> {
    text: &'a str,
    reads_triple_terms: bool,
    /// The document and each open element.
    open: Vec<(Content, Rc<Scope<'a>>)>,
    ids: HashSet<(Rc<Iri<String>>, Cow<'a, str>)>,
    mender: Option<&'m mut Mender>,
    pub(super) has_triple_terms: bool,
    /// The first of each.
    ignored_triple: Option<Range<usize>>,
    ignored_direction: Option<Range<usize>>,
}

impl<'a, 'm> Grammar<'a, 'm> {
    pub(super) fn new(
        text: &'a str,
        base: &str,
        mender: Option<&'m mut Mender>,
        reads_triple_terms: bool,
    ) -> Self {
        let base = Rc::new(Iri::parse_unchecked(base.to_owned()));
        let scope = Scope { base, has_language: false, direction: None, version: None };
        let (open, ids) = (vec![(Content::Root, Rc::new(scope))], HashSet::default());
        Self {
            text,
            reads_triple_terms,
            open,
            ids,
            mender,
            has_triple_terms: false,
            ignored_triple: None,
            ignored_direction: None,
        }
    }

    /// Checks an element's start, and marks in the tag what oxrdfxml must be told otherwise.
    pub(super) fn open(
        &mut self,
        tag: &mut Tag<'a>,
        namespaces: &Namespaces<'a>,
    ) -> Result<Content, ScanError> {
        self.check_names(tag)?;
        let mut found = Found::among(tag, namespaces)?;
        self.forgive_all(tag.slips.drain(..))?;
        if found.has(Role::BagId) {
            self.forgive_all([found.reject(
                Role::BagId,
                tag,
                "in RDF/XML since 2004",
                "remove it",
            )])?;
        }
        let parent = self.open.len() - 1;
        let (place, mut scope) = self.open[parent].clone();
        if found.has_any(&Role::INHERITED) || scope.direction.is_some() {
            scope = Rc::new(self.scope(Scope::clone(&scope), tag, &mut found)?);
        }
        if found.has_any(&IDS) {
            self.check_ids(tag, &found, &scope)?;
        }
        let content = match place {
            Content::Properties => self.property(tag, &mut found, &scope)?,
            _ if parent == 0 => self.root(place, tag, &mut found, namespaces)?,
            Content::Nodes | Content::Node => self.node(tag, &mut found)?,
            Content::Text => {
                let message = "a property with `rdf:datatype` holds only text";
                let remedy = "write `<` as `&lt;`, use `rdf:parseType=\"Literal\"` for markup";
                let fault = ScanError::new(tag.range.clone(), message);
                self.forgive((Flaw::Attribute, "rdf:datatype"), fault, remedy)?;
                self.node(tag, &mut found)?
            }
            _ => return Err(needless_node(tag)),
        };
        if matches!(place, Content::Root | Content::Node | Content::Text) {
            self.open[parent].0 = Content::Nothing;
        }
        self.open.push((content, scope));
        Ok(content)
    }

    pub(super) fn close(&mut self) {
        self.open.truncate((self.open.len() - 1).max(1));
    }

    /// What RDF/XML says is ignored unless the document says that it is of version 1.2.
    pub(super) fn warnings(self) -> Vec<ScanError> {
        let triple =
            "this triple term is left out with its property, like any other outside RDF 1.2";
        let direction = "this text direction is left out, like any other outside RDF 1.2";
        let all = [(self.ignored_triple, triple), (self.ignored_direction, direction)];
        let warning = |(range, message)| Some(ScanError::new(range?, message).hint(VERSION_HINT));
        all.into_iter().filter_map(warning).collect()
    }

    /// The mender, which has counted the flaw; or else the fault.
    fn forgive(
        &mut self,
        (flaw, example): (Flaw, &str),
        fault: ScanError,
        remedy: &str,
    ) -> Result<&mut Mender, ScanError> {
        let mender = self.mender.as_deref_mut();
        let mender = mender.ok_or_else(|| fault.hint(format!("{remedy}, or pass `--lenient`")))?;
        mender.note(flaw, example);
        Ok(mender)
    }

    #[inline]
    pub(super) fn forgive_all(
        &mut self,
        slips: impl IntoIterator<Item = Slip<'a>>,
    ) -> Result<(), ScanError> {
        slips.into_iter().try_for_each(|Slip { flaw, example, fault, remedy }| {
            self.forgive((flaw, example), fault, remedy).map(drop)
        })
    }

    /// Refuses the attributes of any other role, or leniently ignores them.
    #[inline]
    fn allow_only(
        &mut self,
        allowed: &[Role],
        tag: &mut Tag<'a>,
        found: &mut Found,
        (place, remedy): (&str, &'static str),
    ) -> Result<(), ScanError> {
        while let Some(role) = found.other_than(allowed) {
            self.forgive_all([found.reject(role, tag, place, remedy)])?;
        }
        Ok(())
    }

    fn check_names(&mut self, tag: &Tag<'a>) -> Result<(), ScanError> {
        let names = std::iter::once(tag.name).chain(tag.attributes.iter().map(|it| it.name));
        for name in names.filter(|name| !is_plain_name(name.local)) {
            let message = format!("`{}` is not an XML name", name.written);
            let fault = ScanError::new(tag.range.clone(), message);
            self.forgive((Flaw::Name, name.written), fault, "start it with a letter or `_`")?;
        }
        Ok(())
    }

    fn scope(
        &mut self,
        mut scope: Scope<'a>,
        tag: &mut Tag<'a>,
        found: &mut Found,
    ) -> Result<Scope<'a>, ScanError> {
        if let Some(base) = found.value(Role::Base, tag)? {
            scope.base = Rc::new(Iri::parse(base.to_string()).unwrap_or_else(|_| {
                // oxrdfxml takes every base for absolute.
                let resolved = scope.base.resolve_unchecked(&base);
                found.remove(Role::Base, tag);
                tag.add(XML, "base", &resolved);
                resolved
            }));
        }
        if let Some(language) = found.value(Role::Language, tag)? {
            scope.has_language = !language.is_empty();
        }
        if found.value(Role::Version, tag)?.is_some_and(|it| !VERSIONS.contains(&&*it)) {
            let remedy = "write `1.1`, `1.2-basic` or `1.2`";
            self.forgive_all([found.reject(Role::Version, tag, "with this value", remedy)])?;
        }
        scope.version = found.value(Role::Version, tag)?.or(scope.version);
        if scope.version.as_ref().is_some_and(|version| version != "1.1")
            && found.value(Role::Direction, tag)?.is_some_and(|it| it != "ltr" && it != "rtl")
        {
            let remedy = "write `ltr` or `rtl`";
            self.forgive_all([found.reject(Role::Direction, tag, "with this value", remedy)])?;
        }
        scope.direction = found.value(Role::Direction, tag)?.or(scope.direction);
        if let Some(direction) = &scope.direction {
            if scope.version.as_ref().is_none_or(|version| version == "1.1") {
                let own = found.range(Role::Direction, tag);
                self.ignored_direction = self.ignored_direction.take().or(own);
            } else if !found.has(Role::Direction) && matches!(&**direction, "ltr" | "rtl") {
                // oxrdfxml does not hand it down to an element's text.
                tag.add(ITS, "dir", direction);
            }
        }
        Ok(scope)
    }

    fn check_ids(
        &mut self,
        tag: &mut Tag<'a>,
        found: &Found,
        scope: &Scope<'a>,
    ) -> Result<(), ScanError> {
        for role in IDS {
            let Some(id) = found.value(role, tag)? else { continue };
            let range = found.range(role, tag).unwrap_or_default();
            if !is_plain_name(&id) {
                let message = format!("`{id}` is not an XML name, as `rdf:{}` needs", role.local());
                let remedy = "start it with a letter or `_`, and use no space, `:`, `/` or `#`";
                let fault = ScanError::new(range.clone(), message);
                let stand_in = self.forgive((Flaw::Id, &id), fault, remedy)?.stand_in(&id);
                found.replace(role, &stand_in, tag);
            }
            if role == Role::Id && !self.ids.insert((scope.base.clone(), id.clone())) {
                let fault = ScanError::new(range, format!("`rdf:ID=\"{id}\"` is used twice"));
                let remedy = format!("write `rdf:about=\"#{id}\"` to say more of the same thing");
                self.forgive((Flaw::RepeatedId, &id), fault, &remedy)?;
            }
        }
        Ok(())
    }

    fn root(
        &mut self,
        place: Content,
        tag: &mut Tag<'a>,
        found: &mut Found,
        namespaces: &Namespaces<'a>,
    ) -> Result<Content, ScanError> {
        if place != Content::Root {
            let fault = ScanError::new(tag.range.clone(), "this is a second root element");
            let remedy = "put all nodes in one `<rdf:RDF>`, or give joined files one by one";
            self.forgive((Flaw::Root, tag.name.written), fault, remedy)?;
        }
        if tag.name.local != "RDF" || namespaces.get(tag.name.prefix) != Some(RDF) {
            return self.node(tag, found);
        }
        self.allow_only(&[], tag, found, ("on `rdf:RDF`", "move it to the element of a node"))?;
        Ok(Content::Nodes)
    }

    fn node(&mut self, tag: &mut Tag<'a>, found: &mut Found) -> Result<Content, ScanError> {
        use Role::{About, Id, NodeId, Property, Type};
        let allowed = [Id, NodeId, About, Type, Property];
        self.allow_only(&allowed, tag, found, ("on a node's element", NODE_HINT))?;
        found.allow_one(&[Id, NodeId, About], tag)?;
        Ok(Content::Properties)
    }

    /// Of attributes that exclude each other, leniency keeps the one that oxrdfxml heeds.
    fn property(
        &mut self,
        tag: &mut Tag<'a>,
        found: &mut Found,
        scope: &Scope<'a>,
    ) -> Result<Content, ScanError> {
        use Role::{Annotation, AnnotationNodeId, Datatype, Id, NodeId, ParseType, Resource};
        let remedy = "remove one of them";
        if found.has(Annotation) && found.has(AnnotationNodeId) {
            self.forgive_all([found.reject(
                Annotation,
                tag,
                "beside `rdf:annotationNodeID`",
                remedy,
            )])?;
        }
        if let Some(parse_type) = found.value(ParseType, tag)? {
            let allowed = [Id, Annotation, AnnotationNodeId, ParseType];
            self.allow_only(&allowed, tag, found, ("beside `rdf:parseType`", remedy))?;
            return Ok(self.parse_type(&parse_type, tag, found, scope));
        }
        found.allow_one(&[Resource, NodeId], tag)?;
        let has_node = found.has_any(&[Resource, NodeId, Role::Property]);
        if has_node && found.has(Datatype) {
            self.forgive_all([found.reject(
                Datatype,
                tag,
                "where the value is a node",
                "remove it",
            )])?;
        }
        if let Some(datatype) = found.value(Datatype, tag)? {
            let allowed = [Id, Annotation, AnnotationNodeId, Datatype];
            self.allow_only(&allowed, tag, found, ("beside `rdf:datatype`", remedy))?;
            self.check_datatype(&datatype, tag, found, scope)?;
            return Ok(Content::Text);
        }
        let allowed =
            [Id, Annotation, AnnotationNodeId, Resource, NodeId, Role::Type, Role::Property];
        let remedy = "name a property's value by `rdf:resource`, or put a node's element in it";
        self.allow_only(&allowed, tag, found, ("on a property's element", remedy))?;
        if !has_node && found.has(Role::Type) && has_content(self.text, &tag.range) {
            let (place, remedy) =
                ("on a property that has content", "give a literal's type by `rdf:datatype`");
            self.forgive_all([found.reject(Role::Type, tag, place, remedy)])?;
        }
        if !has_node && found.has(Role::Type) {
            // oxrdfxml would drop the type, and make the value an empty string.
            let label = format!("{}-{}", super::OWN_PREFIX, tag.range.start);
            tag.add(RDF, "nodeID", &label);
        }
        Ok(if has_node || found.has(Role::Type) { Content::Nothing } else { Content::Node })
    }

    fn parse_type(
        &mut self,
        name: &str,
        tag: &mut Tag<'a>,
        found: &Found,
        scope: &Scope<'a>,
    ) -> Content {
        match name {
            "Resource" => Content::Properties,
            "Collection" => Content::Nodes,
            "Triple" if scope.version.as_deref() != Some("1.2") => {
                self.ignored_triple.get_or_insert(tag.range.clone());
                Content::Ignored
            }
            "Triple" if self.reads_triple_terms => {
                self.has_triple_terms = true;
                Content::Node
            }
            "Triple" => {
                // oxrdfxml leaves out a property of an unknown type.
                found.replace(Role::ParseType, "Ignored", tag);
                self.mender.iter_mut().for_each(|it| it.note(Flaw::TripleTerm, tag.name.written));
                Content::Ignored
            }
            _ => {
                found.remove(Role::ParseType, tag);
                tag.add(RDF, "datatype", &format!("{RDF}XMLLiteral"));
                Content::Xml
            }
        }
    }

    /// The datatypes of tagged strings say what the tag says, and oxrdfxml would drop the tag.
    fn check_datatype(
        &self,
        datatype: &str,
        tag: &mut Tag<'a>,
        found: &Found,
        scope: &Scope<'a>,
    ) -> Result<(), ScanError> {
        if !datatype.ends_with("angString") {
            return Ok(());
        }
        let (is_tagged, needed) = match scope.base.resolve_unchecked(datatype).strip_prefix(RDF) {
            Some("langString") => (scope.has_language, "`xml:lang`"),
            Some("dirLangString") => {
                (scope.has_language && scope.direction.is_some(), "`xml:lang` and `its:dir`")
            }
            _ => return Ok(()),
        };
        if is_tagged {
            found.remove(Role::Datatype, tag);
        } else if self.mender.is_none() {
            let message = format!("a literal of this datatype needs {needed}");
            return Err(ScanError::new(
                found.range(Role::Datatype, tag).unwrap_or_default(),
                message,
            )
            .hint(UNTAGGED_HINT));
        }
        Ok(())
    }
}

fn needless_node(tag: &Tag<'_>) -> ScanError {
    ScanError::new(tag.range.clone(), "the property around this element already has its value")
        .hint(
            "repeat the property for each value; `rdf:parseType` lets it hold a `Collection`, \
         the properties of a `Resource`, or a `Literal` of markup",
        )
}
