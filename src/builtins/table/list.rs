//! `list:`, on lists.

use crate::builtins::Fold;
use crate::builtins::operations::list::*;
use crate::builtins::operations::selection::*;
use crate::logic::vocabulary::RDF_NIL;

builtins! {
    "list";
    "first" "The first member" [ListIn Out FIRST];
    "rest" "All but the first member" [ListIn Out REST];
    "last" "The last member" [ListIn Out LAST];
    "firstRest" "A list as `(first rest)`" [ListIn (Out Out) UNCONS, Out (In ListIn) CONS];
    "length" "The number of members" [ListIn Out LENGTH];
    "isList" "`true` for a list, `false` for any other term" [In Out IS_LIST];
    "member" "Each member" [ListIn Out MEMBER];
    "in" "Each member of the object" [Out ListIn MEMBER];
    "notMember" "The object is not a member" [ListIn In NOT_MEMBER];
    "memberAt" "`(list index)`: the member there, counted from 0"
        [(ListIn In) Out MEMBER_AT, (ListIn Out) Out ITERATE];
    "iterate" "Each `(index member)`" [ListIn (Out Out) ITERATE];
    "select" "Each `(member others)`" [ListIn (Out Out) SELECT];
    "permutation" "The members in each order" [ListIn ListIn MULTISET_EQUAL, ListIn Out PERMUTATION];
    "intersection" "The members of the first list that the second has too"
        [(ListIn ListIn) Out INTERSECTION];
    "map" "`(list predicate)`: the objects that each member has" [];
    "append" "A list of lists as one; also each way to split the object" [ListIn Out APPEND_ALL]
        Fold { step: &APPEND, start: |_| RDF_NIL, split: Some(&SPLIT) };
    "remove" "`(list term)`: the list without that term" [(ListIn In) Out REMOVE];
    "removeAt" "`(list index)`: the list without the member there" [(ListIn In) Out REMOVE_AT];
    "removeDuplicates" "Each member once, where it first occurs" [ListIn Out REMOVE_DUPLICATES];
    "unique" "Another name for `list:removeDuplicates`" [ListIn Out REMOVE_DUPLICATES];
    "reverse" "The members, last first" [ListIn Out REVERSE, Out ListIn REVERSE];
    "sort" "Numbers by value, then other terms by text, then lists member by member; `(list \">=\")` sorts downwards"
        [ListIn Out SORT];
    "setEqualTo" "The same members" [ListIn ListIn SET_EQUAL];
    "setNotEqualTo" "Not the same members" [ListIn ListIn SET_NOT_EQUAL];
    "multisetEqualTo" "The same members, each as often" [ListIn ListIn MULTISET_EQUAL];
    "multisetNotEqualTo" "Not the same members, or not as often" [ListIn ListIn MULTISET_NOT_EQUAL];
}
