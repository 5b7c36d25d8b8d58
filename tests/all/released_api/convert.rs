//! `horncast::convert`.

use horncast::convert::convert;
use horncast::logic::Document;
use horncast::syntax::Syntax;
use horncast::{Context, Result};

const _: fn(Vec<Document>, Syntax, &mut Context) -> Result<String> = convert;
