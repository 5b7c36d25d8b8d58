//! The library as its users see it: files, text or `oxrdf` quads in, and `oxrdf` terms out.

mod conclusions;
mod failure;
mod input;
mod loaded;
mod reasoner;

pub use conclusions::{Answers, Conclusions};
pub use failure::{Failure, Message, SourcePosition};
pub use input::Input;
pub use reasoner::{Reasoner, ReasonerBuilder};
