//! `graph:`, on formulas as sets of triples.

use crate::builtins::operations::formula::*;

builtins! {
    "graph";
    "statement" "Each named graph, with its triples as a formula" [];
    "length" "The number of triples" [In Out FORMULA_SIZE];
    "member" "Each triple, as a formula" [In Out GRAPH_MEMBER];
    "list" "A list of the triples, each as a formula" [In Out GRAPH_LIST, Out ListIn GRAPH_UNION];
    "union" "The triples of any formula of a list" [ListIn Out GRAPH_UNION];
    "intersection" "The triples of every formula of a list" [ListIn Out GRAPH_INTERSECTION];
    "difference" "The triples of the first formula of a list and of no other"
        [ListIn Out GRAPH_DIFFERENCE];
}
