//! How each built-in operation is computed on Soufflé.

use super::runtime::Component;
use crate::builtins::Operation;

/// What a call becomes.
#[derive(Clone, Copy)]
pub(super) enum Emission {
    /// A constraint, and its negation. `%0` and `%1` stand for the inputs.
    Test([&'static str; 2]),
    Component(Component),
}

const fn numerals(name: &'static str) -> Component {
    Component::new("numerals.dl", name).faulting()
}

const fn arithmetic(name: &'static str) -> Component {
    Component::new("arithmetic.dl", name).faulting()
}

const fn temporal(name: &'static str) -> Component {
    Component::new("temporal.dl", name)
}

const fn strings(name: &'static str) -> Component {
    Component::new("strings.dl", name).faulting()
}

const fn lists(name: &'static str) -> Component {
    Component::new("lists.dl", name)
}

const fn formulas(name: &'static str) -> Component {
    Component::new("formulas.dl", name)
}

const fn kinds(name: &'static str) -> Component {
    Component::new("kinds.dl", name)
}

/// Each is named for its operation: `NumberEqual` for `number_equal`.
const COMPONENTS: &[Component] = &[
    numerals("NumberEqual").failing(),
    numerals("NumberNotEqual").failing(),
    numerals("LessThan").failing(),
    numerals("GreaterThan").failing(),
    numerals("NotLessThan").failing(),
    numerals("NotGreaterThan").failing(),
    numerals("NumberKey"),
    arithmetic("NumberValue"),
    arithmetic("Add"),
    arithmetic("Subtract"),
    arithmetic("Multiply"),
    arithmetic("Quotient"),
    arithmetic("IntegerQuotient"),
    arithmetic("Remainder"),
    arithmetic("Power"),
    arithmetic("Negation"),
    arithmetic("AbsoluteValue"),
    arithmetic("Rounded"),
    arithmetic("Floor"),
    arithmetic("Ceiling"),
    arithmetic("Sum"),
    arithmetic("Product"),
    arithmetic("Minimum"),
    arithmetic("Maximum"),
    temporal("TemporalSum").faulting(),
    temporal("TemporalDifference").faulting(),
    temporal("TemporalText").faulting(),
    temporal("AsMoment"),
    temporal("Elapsed"),
    strings("Contains").failing(),
    strings("StartsWith").failing(),
    strings("EndsWith").failing(),
    strings("StringLessThan").failing(),
    strings("StringGreaterThan").failing(),
    strings("StringNotLessThan").failing(),
    strings("StringNotGreaterThan").failing(),
    strings("ContainsIgnoringCase").failing(),
    strings("EqualIgnoringCase").failing(),
    strings("NotEqualIgnoringCase").failing(),
    strings("Matches").failing(),
    strings("NotMatches").failing(),
    strings("LowerCase"),
    strings("UpperCase"),
    strings("StringLength"),
    strings("Concatenate").growing(),
    strings("ConcatenateAll").growing(),
    Component::new("terms.dl", "DirectPart"),
    lists("Cons").growing(),
    lists("Uncons"),
    lists("First"),
    lists("Rest"),
    lists("Last"),
    lists("Length"),
    lists("IsList"),
    lists("Member"),
    lists("NotMember").failing(),
    lists("MemberAt"),
    lists("Iterate"),
    lists("Append").growing(),
    lists("AppendAll").growing(),
    lists("Rests"),
    lists("Split"),
    lists("Remove"),
    lists("RemoveAt"),
    lists("Reverse"),
    formulas("Statement"),
    formulas("Formula").growing(),
    formulas("FormulaSize"),
    formulas("Set").growing(),
    formulas("Bag").growing(),
    formulas("SetArrangement"),
    formulas("BagArrangement"),
    kinds("RawType"),
    kinds("TypedLiteral").faulting(),
    kinds("TypedLiteralParts"),
    kinds("TaggedLiteral").faulting(),
    kinds("TaggedLiteralParts").faulting(),
    kinds("DirectedLiteralParts").faulting(),
    kinds("IriText").faulting(),
    kinds("TextIri").faulting(),
    kinds("Namespace").faulting(),
    kinds("LocalName").faulting(),
];

/// What a call of the operation becomes, if Soufflé can compute it.
pub(super) fn emission(operation: &Operation) -> Option<Emission> {
    Some(match operation.name {
        "different" => Emission::Test(["%0 != %1", "%0 = %1"]),
        "is_blank" => Emission::Test([
            r#"match("(\\[\\d+:)?_.*", substr(%0, 0, 12))"#,
            r#"!match("(\\[\\d+:)?_.*", substr(%0, 0, 12))"#,
        ]),
        name => {
            let name = name.replace('_', "");
            Emission::Component(*COMPONENTS.iter().find(|it| it.name.eq_ignore_ascii_case(&name))?)
        }
    })
}

/// A component that is called with the operation's inputs and outputs, and whose relation `fails`
/// has those that are no solution. It uses no negation, so it can be part of a recursion.
pub(super) fn complement(operation: &Operation) -> Option<Component> {
    match (operation.name, emission(operation)?) {
        ("member", _) => Some(lists("HasMember")),
        ("statement", _) => Some(formulas("HasStatement")),
        (_, Emission::Component(component)) if component.fails => Some(component),
        _ => None,
    }
}

/// Whether a call can be negated without a helper relation.
pub(super) fn negates(operation: &Operation) -> bool {
    matches!(emission(operation), Some(Emission::Test(_))) || complement(operation).is_some()
}

#[cfg(test)]
mod tests;
