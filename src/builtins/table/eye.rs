//! `e:`, the namespace of the reasoner EYE.

use crate::builtins::operations::digest::{LABEL, NO_LABEL, NOT_LABEL, SHA1_NAME, SKOLEM};
use crate::builtins::operations::formula::*;
use crate::builtins::operations::list::*;
use crate::builtins::operations::math::{MAXIMUM, MINIMUM, NUMBER_VALUE};
use crate::builtins::operations::selection::*;
use crate::builtins::operations::statistics::*;
use crate::builtins::operations::string::*;
use crate::builtins::operations::term::COPY;

pub(super) const NAMESPACE: &str = "http://eulersharp.sourceforge.net/2003/03swap/log-rules#";

/// The names in the namespace that are not computed.
pub(super) const VOCABULARY: &str = "Builtin ComplexNumber Component Context F Fact Lemma Number \
    Numbers PairOfNumbers Polynomial Recursion Roots Scope ScopeOrFormula T Tuple TupleTypes \
    answer boolean clashesWith columns conditional epsilon inductivity listType possibility \
    tupleTypes valuation weight";

builtins! {
    "e" in NAMESPACE;
    "call" "Another name for `log:includes`" [];
    "fail" "Another name for `log:notIncludes`" [];
    "findall" "`log:collectAllIn`, with the scope as subject" [];
    "optional" "The object holds in the scope if it can" [];
    "ignore" "`e:optional`, for a formula that has one solution at most" [];
    "finalize" "Another name for `log:call`" [];
    "before" "Another name for `e:finalize`" [];
    "match" "Another name for `log:includesNotBind`" [];
    "firstRest" "Another name for `list:firstRest`" [ListIn (Out Out) UNCONS, Out (In ListIn) CONS];
    "length" "The number of members of a list, or of triples of a formula" [ListIn Out SIZE];
    "reverse" "Another name for `list:reverse`" [ListIn Out REVERSE, Out ListIn REVERSE];
    "sort" "`list:sort`, with each member once" [ListIn Out SORT_DISTINCT];
    "multisetEqualTo" "Another name for `list:multisetEqualTo`" [ListIn ListIn MULTISET_EQUAL];
    "multisetNotEqualTo" "Another name for `list:multisetNotEqualTo`"
        [ListIn ListIn MULTISET_NOT_EQUAL];
    "subsequence" "The object's members are in the subject, in that order"
        [ListIn ListIn SUBSEQUENCE];
    "transpose" "The columns of a list of rows" [ListIn Out TRANSPOSE];
    "cartesianProduct" "A list of all ways to take one member of each list"
        [ListIn Out CARTESIAN_PRODUCT];
    "numeral" "The number that `math:` takes the subject for" [In Out NUMBER_VALUE];
    "min" "Another name for `math:min`" [ListIn Out MINIMUM];
    "max" "Another name for `math:max`" [ListIn Out MAXIMUM];
    "avg" "The mean of a list" [ListIn Out MEAN];
    "std" "The standard deviation of a sample" [ListIn Out STANDARD_DEVIATION];
    "rms" "The root of the mean square" [ListIn Out ROOT_MEAN_SQUARE];
    "cov" "The covariance of two samples" [(ListIn ListIn) Out COVARIANCE];
    "pcc" "Pearson's correlation of two samples" [(ListIn ListIn) Out CORRELATION];
    "sigmoid" "The logistic function" [In Out SIGMOID];
    "binaryEntropy" "The entropy of a probability, in bits" [In Out BINARY_ENTROPY];
    "roc" "A point `(sensitivity aspecificity)` on the ROC curve of the subject's strength"
        [In (In Out) ASPECIFICITY, In (Out In) SENSITIVITY];
    "format" "`(template argument …)`: a template with `~w`, `~n` and `~~`, filled in"
        [ListIn Out TILDE_FORMAT];
    "stringSplit" "`(text separators)`: the words between those characters, or else each character"
        [(In In) Out WORDS];
    "stringReverse" "The characters, last first" [In Out STRING_REVERSE];
    "stringEscape" "The text as it is written between quotes" [In Out STRING_ESCAPE];
    "wwwFormEncode" "Percent-encoded, but for ASCII letters, digits and `-_.~`, and `+` for a space"
        [In Out ENCODE_FOR_FORM];
    "sha" "The SHA-1 hash in Base64, with `_` and `:` as its last digits" [In Out SHA1_NAME];
    "skolem" "Another name for `log:skolem`" [In Out SKOLEM];
    "tuple" "`log:skolem` from the object to the subject" [Out In SKOLEM];
    "label" "A string that stands for a blank node" [In Out LABEL];
    "notLabel" "The subject is no blank node with that `e:label`"
        [In In NOT_LABEL, In Out NO_LABEL];
    "graphMember" "Another name for `graph:member`" [In Out GRAPH_MEMBER];
    "graphList" "Another name for `graph:list`" [In Out GRAPH_LIST, Out ListIn GRAPH_UNION];
    "graphIntersection" "Another name for `graph:intersection`" [ListIn Out GRAPH_INTERSECTION];
    "graphDifference" "Another name for `graph:difference`" [ListIn Out GRAPH_DIFFERENCE];
    "graphPair" "Two formulas: the first triple of `graph:list`, and the others"
        [In (Out Out) GRAPH_PAIR, Out ListIn GRAPH_UNION];
    "tripleList" "A formula of one triple as `(subject predicate object)`"
        [In (Out Out Out) ONLY_STATEMENT, Out (In In In) SINGLE_TRIPLE];
    "graphCopy" "Another name for `log:copy`" [In Out COPY];
    "labelvars" "Another name for `log:copy`" [In Out COPY];
    "trace" "Another name for `log:trace`" [];
}
