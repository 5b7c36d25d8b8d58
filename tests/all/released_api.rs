//! Every public item of the library at commit d869bff, by its released path. Losing one, or
//! changing its type, is a compile error here.
//!
//! Types may grow: no enum is matched, no struct is built, and no array's length is named. A
//! generic function is pinned at one choice of its parameters.

#![allow(clippy::type_complexity)]

macro_rules! implements {
    ($type:ty: $($trait:path),+) => {
        const _: fn() = || {
            fn check<T: $($trait +)+>() {}
            check::<$type>();
        };
    };
}

macro_rules! has_fields {
    ($type:ty; $($field:tt: $field_type:ty),+) => {
        const _: fn($type) = |it| {
            $(let _: *const $field_type = &raw const it.$field;)+
        };
    };
}

fn yields<T>(_: impl Iterator<Item = T>) {}

mod answers;
mod builtins;
mod bundle;
mod convert;
mod crosscheck;
mod diagnostics;
mod explain;
mod input;
mod limits;
mod logic;
mod monitor;
mod root;
mod syntax;
mod targets;
