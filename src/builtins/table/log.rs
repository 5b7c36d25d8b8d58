//! `log:`, on formulas, documents and terms.

use crate::builtins::operations::digest::SKOLEM;
use crate::builtins::operations::includes::{ISOMORPHIC, NOT_ISOMORPHIC};
use crate::builtins::operations::list::REPEAT;
use crate::builtins::operations::term::*;
use crate::builtins::operations::{
    CONCLUSION, CONJUNCTION, CONTENT, N3_STRING, PARSED_AS_N3, SATISFIABLE, SEMANTICS,
    SEMANTICS_OR_ERROR,
};

/// The names in the namespace that are not computed.
pub(super) const VOCABULARY: &[&str] = &[
    "implies",
    "impliesAnswer",
    "query",
    "table",
    "impliedBy",
    "isImpliedBy",
    "outputString",
    "Chaff",
    "Formula",
    "List",
    "Literal",
    "N3Document",
    "Other",
    "Set",
    "Truth",
];

builtins! {
    "log";
    "equalTo" "The same term; either side may be unknown" [];
    "notEqualTo" "Not the same term" [In In DIFFERENT];
    "includes" "The subject, a formula or the running program, has the object's triples" [];
    "notIncludes" "The subject does not have the object's triples" [];
    "supports" "The subject's conclusion has the object's triples" [];
    "collectAllIn" "`(template pattern list)`: the template for each match of the pattern" [];
    "forAllIn" "`(condition consequence)`: each match of the first is a match of the second" [];
    "includesNotBind" "`log:includes`, as a test that binds nothing" [];
    "ifThenElseIn" "`(condition then else)`: the second if the first holds, else the third" [];
    "call" "Both formulas hold in the running program" [];
    "callWithCleanup" "Another name for `log:call`" [];
    "callNotBind" "`log:call`, as a test that binds nothing" [];
    "callWithDisjunction" "One of the two formulas holds" [];
    "callWithOptional" "The subject holds, and the object too if it can" [];
    "callWithCut" "The subject holds, and no later rule is tried" [];
    "bound" "Whether the subject has a value at this place" [];
    "conjunction" "The merge of a list of formulas" [ListIn Out CONJUNCTION];
    "conclusion" "A formula with all that its rules derive" [In Out CONCLUSION];
    "satisfiable" "Whether a formula's rules do not conclude `false`" [In Out SATISFIABLE];
    "inferences" "Another name for `log:conclusion`" [In Out CONCLUSION];
    "isomorphic" "The same but for the names of the blank nodes and variables of formulas"
        [In In ISOMORPHIC];
    "notIsomorphic" "Different in more than those names" [In In NOT_ISOMORPHIC];
    "semantics" "The formula of a document" [In Out SEMANTICS];
    "semanticsOrError" "The formula of a document, or a string that says why there is none"
        [In Out SEMANTICS_OR_ERROR];
    "content" "The text of a document" [In Out CONTENT];
    "parsedAsN3" "The formula that a string says" [In Out PARSED_AS_N3];
    "n3String" "A formula as N3 text" [In Out N3_STRING];
    "N3String" "Another spelling of `log:n3String`" [In Out N3_STRING];
    "uri" "An IRI as a string" [In Out IRI_TEXT, Out In TEXT_IRI];
    "namespace" "An IRI's text up to its last `#` or `/`, or else its last `:`" [In Out NAMESPACE];
    "localName" "An IRI's text after its `log:namespace`" [In Out LOCAL_NAME];
    "racine" "An IRI without its fragment" [In Out RACINE];
    "dtlit" "`(text datatype)` as a literal"
        [(In In) Out TYPED_LITERAL, (Out Out) In TYPED_LITERAL_PARTS];
    "langlit" "`(text tag)` as a literal; `(text language direction)` takes `ar--rtl` apart too"
        [(In In) Out TAGGED_LITERAL, (Out Out) In TAGGED_LITERAL_PARTS,
         (Out Out Out) In DIRECTED_LITERAL_PARTS];
    "rawType" "`log:Literal`, `log:Formula`, `rdf:List` or `log:Other`" [In Out RAW_TYPE];
    "skolem" "An IRI that stands for the subject alone" [In Out SKOLEM];
    "repeat" "Each integer from 0 to one less than the subject" [In Out REPEAT];
    "copy" "The subject itself" [In Out COPY];
    "trace" "Always holds, and prints nothing" [];
}
