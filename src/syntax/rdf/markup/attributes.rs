//! What each attribute of a tag is to RDF/XML.

use std::borrow::Cow;
use std::ops::Range;

use super::tag::{Attribute, Namespaces, Slip, Tag, XML, repeated};
use crate::logic::vocabulary::RDF;
use crate::syntax::rdf::ScanError;
use crate::syntax::rdf::lenient::Flaw;

pub(super) const ITS: &str = "http://www.w3.org/2005/11/its";
const SCHEMA_INSTANCE: &str = "http://www.w3.org/2001/XMLSchema-instance";
/// The attributes that RDF/XML from before 2004 writes without a prefix.
const UNQUALIFIED: [&str; 5] = ["ID", "about", "resource", "parseType", "type"];
const FORBIDDEN: [&str; 4] = ["RDF", "li", "aboutEach", "aboutEachPrefix"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Id,
    NodeId,
    About,
    Resource,
    Datatype,
    ParseType,
    Annotation,
    AnnotationNodeId,
    Type,
    Version,
    BagId,
    /// An element's name, which no attribute may have.
    Description,
    /// Any other that states a triple.
    Property,
    Base,
    Language,
    Direction,
}

const IN_RDF: [(Role, &str); 12] = [
    (Role::About, "about"),
    (Role::Resource, "resource"),
    (Role::Datatype, "datatype"),
    (Role::Id, "ID"),
    (Role::NodeId, "nodeID"),
    (Role::ParseType, "parseType"),
    (Role::Annotation, "annotation"),
    (Role::AnnotationNodeId, "annotationNodeID"),
    (Role::Type, "type"),
    (Role::Version, "version"),
    (Role::BagId, "bagID"),
    (Role::Description, "Description"),
];

impl Role {
    /// Those that any element may have, and that hold for all within it.
    pub(super) const INHERITED: [Self; 4] =
        [Self::Version, Self::Base, Self::Language, Self::Direction];

    /// Its name in RDF's namespace.
    pub(super) fn local(self) -> &'static str {
        IN_RDF.iter().find(|(role, _)| *role == self).map_or("", |(_, local)| local)
    }

    fn bit(self) -> u16 {
        1 << self as u16
    }
}

/// The roles among a tag's attributes.
#[derive(Default)]
pub(super) struct Found {
    roles: u16,
    /// By role, the position of an attribute that has it.
    positions: [usize; Role::Direction as usize + 1],
}

impl Found {
    /// Also gives old attributes their prefix, and removes those that XML reserves.
    #[inline]
    pub(super) fn among(tag: &mut Tag<'_>, namespaces: &Namespaces<'_>) -> Result<Self, ScanError> {
        let mut found = Self::default();
        for position in 0..tag.attributes.len() {
            let Some(role) = role(&mut tag.attributes[position], tag.name.local, namespaces)?
            else {
                continue;
            };
            if found.has(role) && role != Role::Property {
                tag.slips.push(repeated(&tag.attributes[position]));
                found.remove(role, tag);
            }
            (found.roles, found.positions[role as usize]) = (found.roles | role.bit(), position);
        }
        Ok(found)
    }

    #[inline]
    pub(super) fn has(&self, role: Role) -> bool {
        self.roles & role.bit() != 0
    }

    #[inline]
    pub(super) fn has_any(&self, roles: &[Role]) -> bool {
        self.roles & bits(roles) != 0
    }

    #[inline]
    fn get<'t, 'a>(&self, role: Role, tag: &'t Tag<'a>) -> Option<&'t Attribute<'a>> {
        self.has(role).then(|| &tag.attributes[self.positions[role as usize]])
    }

    #[inline]
    pub(super) fn value<'a>(
        &self,
        role: Role,
        tag: &Tag<'a>,
    ) -> Result<Option<Cow<'a, str>>, ScanError> {
        self.get(role, tag).map(Attribute::value).transpose()
    }

    pub(super) fn range(&self, role: Role, tag: &Tag<'_>) -> Option<Range<usize>> {
        self.get(role, tag).map(|attribute| attribute.range.clone())
    }

    pub(super) fn remove(&self, role: Role, tag: &mut Tag<'_>) {
        tag.attributes[self.positions[role as usize]].is_removed = true;
    }

    /// As if the tag did not have it.
    fn forget(&mut self, role: Role, tag: &mut Tag<'_>) {
        self.remove(role, tag);
        self.roles &= !role.bit();
    }

    pub(super) fn replace(&self, role: Role, value: &str, tag: &mut Tag<'_>) {
        self.remove(role, tag);
        tag.add(RDF, role.local(), value);
    }

    /// A role that is neither allowed nor inherited.
    #[inline]
    pub(super) fn other_than(&self, allowed: &[Role]) -> Option<Role> {
        let others = self.roles & !(bits(allowed) | bits(&Role::INHERITED));
        let mut roles = IN_RDF.iter().map(|it| it.0).chain([Role::Property]);
        (others != 0).then(|| roles.find(|role| others & role.bit() != 0))?
    }

    /// Forgets an attribute that may not be there; `place` says where, as in "on a node's element".
    #[cold]
    pub(super) fn reject<'a>(
        &mut self,
        role: Role,
        tag: &mut Tag<'a>,
        place: &str,
        remedy: &'static str,
    ) -> Slip<'a> {
        self.forget(role, tag);
        let attribute = &tag.attributes[self.positions[role as usize]];
        let fault = misplaced(attribute, place);
        Slip { flaw: Flaw::Attribute, example: attribute.name.written, fault, remedy }
    }

    /// Refuses two of these roles together.
    #[inline]
    pub(super) fn allow_one(&self, rivals: &[Role], tag: &Tag<'_>) -> Result<(), ScanError> {
        let present = self.roles & bits(rivals);
        if present.count_ones() < 2 {
            return Ok(());
        }
        let [one, other] =
            [present, present & (present - 1)].map(|it| &tag.attributes[self.first_of(it)]);
        Err(misplaced(other, &format!("beside `{}`", one.name.written)).hint("remove one of them"))
    }

    fn first_of(&self, roles: u16) -> usize {
        self.positions[roles.trailing_zeros() as usize]
    }
}

#[cold]
fn misplaced(Attribute { name, range, .. }: &Attribute<'_>, place: &str) -> ScanError {
    ScanError::new(range.clone(), format!("`{}` is not allowed {place}", name.written))
}

#[inline]
fn bits(roles: &[Role]) -> u16 {
    roles.iter().fold(0, |bits, role| bits | role.bit())
}

/// `None` if it states nothing, or if its name has no namespace, which oxrdfxml reports.
fn role(
    attribute: &mut Attribute<'_>,
    element: &str,
    namespaces: &Namespaces<'_>,
) -> Result<Option<Role>, ScanError> {
    let name = attribute.name;
    let namespace = match namespaces.of_attribute(name) {
        Some("") if UNQUALIFIED.contains(&name.written) => {
            attribute.needs_prefix = true;
            Some(RDF)
        }
        namespace => namespace,
    };
    Ok(match (namespace, name.local) {
        _ if attribute.declared_prefix().is_some() => None,
        (Some(XML), "base") => Some(Role::Base),
        (Some(XML), "lang") => Some(Role::Language),
        _ if name.written.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("xml")) => {
            attribute.is_removed = true;
            None
        }
        (Some(RDF), local) => match IN_RDF.iter().find(|(_, known)| *known == local) {
            Some(&(role, _)) => Some(role),
            None if FORBIDDEN.contains(&local) => {
                let message = format!("`{}` is not an attribute of RDF/XML", name.written);
                return Err(ScanError::new(attribute.range.clone(), message).hint("remove it"));
            }
            None => Some(Role::Property),
        },
        (Some(ITS), "dir") => Some(Role::Direction),
        // Editors tell validators of a schema there.
        (Some(SCHEMA_INSTANCE), _) if element == "RDF" => None,
        (Some(ITS), "version") | (None | Some(""), _) => None,
        _ => Some(Role::Property),
    })
}
