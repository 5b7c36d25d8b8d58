//! Media types, and choosing among them by `Accept`.

use axum::http::StatusCode;
use horncast::input::syntax_of_media_type;
use horncast::syntax::Syntax;

use super::reply::HttpError;

pub(super) const JSON: &str = "application/json";
pub(super) const PLAIN: &str = "text/plain";
pub(super) const FORM: &str = "application/x-www-form-urlencoded";

/// The syntaxes that a model is sent and returned in, the plainest first.
pub(super) const MODEL_SYNTAXES: [(&str, Syntax); 9] = [
    ("text/turtle", Syntax::Turtle),
    ("application/n-triples", Syntax::NTriples),
    ("application/rdf+xml", Syntax::RdfXml),
    ("application/trig", Syntax::TriG),
    ("application/n-quads", Syntax::NQuads),
    ("text/n3", Syntax::N3),
    ("text/x-triple", Syntax::Triple),
    ("text/x-metalog", Syntax::Metalog),
    ("application/ld+json", Syntax::JsonLd),
];

/// A media type without its parameters.
pub(super) fn essence(media_type: &str) -> String {
    media_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase()
}

/// The syntax of a body; `None` for plain text, whose syntax is guessed.
pub(super) fn syntax_of(content_type: &str) -> Result<Option<Syntax>, HttpError> {
    let essence = essence(content_type);
    let own = MODEL_SYNTAXES.iter().find(|(name, _)| *name == essence).map(|&(_, syntax)| syntax);
    match own.or_else(|| syntax_of_media_type(&essence)) {
        None if essence != PLAIN => {
            let known = MODEL_SYNTAXES.map(|(name, _)| name).join(", ");
            let message = format!("the Content-Type `{essence}` names no syntax");
            Err(HttpError::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, message).hint(format!(
                "send one of {known}, text/csv; or {PLAIN} to have the syntax guessed"
            )))
        }
        syntax => Ok(syntax),
    }
}

/// The offers that `accept` allows, the best first, or 406. Equally good ones keep their order.
pub(super) fn acceptable<T: Copy>(
    accept: &str,
    offers: &[(&'static str, T)],
) -> Result<Vec<(&'static str, T)>, HttpError> {
    let mut ranked: Vec<_> = offers.iter().map(|&it| (rank(accept, it.0), it)).collect();
    ranked.retain(|((quality, _), _)| *quality > 0);
    ranked.sort_by_key(|&(rank, _)| std::cmp::Reverse(rank));
    if ranked.is_empty() {
        let names: Vec<&str> = offers.iter().map(|(name, _)| *name).collect();
        return Err(HttpError::new(StatusCode::NOT_ACCEPTABLE, "no accepted format can hold this")
            .hint(format!("accept one of {}", names.join(", "))));
    }
    Ok(ranked.into_iter().map(|(_, offer)| offer).collect())
}

/// The quality, in thousandths, of the most specific range that matches, and how specific that is.
fn rank(accept: &str, offer: &str) -> (u16, u8) {
    let accept = if accept.trim().is_empty() { "*/*" } else { accept };
    let matches = accept.split(',').filter_map(|range| {
        let precision = match essence(range).as_str() {
            "*/*" => 0,
            name if name.strip_suffix('*').is_some_and(|kind| offer.starts_with(kind)) => 1,
            name if name == offer => 2,
            _ => return None,
        };
        let quality = range.split(';').find_map(|it| it.trim().strip_prefix("q=")?.parse().ok());
        Some((precision, (quality.unwrap_or(1.0_f32) * 1000.0) as u16))
    });
    matches.max().map_or((0, 0), |(precision, quality)| (quality, precision))
}

#[cfg(test)]
mod tests {
    use super::acceptable;

    #[test]
    fn quality_counts_first_and_then_precision() {
        let best = |accept| {
            let offers = [("text/csv", 1), ("text/turtle", 2), ("application/json", 3)];
            acceptable(accept, &offers).ok().map(|ranked| ranked[0].1)
        };
        assert_eq!(best(""), Some(1));
        assert_eq!(best("application/json, text/turtle"), Some(2));
        assert_eq!(best("*/*, Application/JSON"), Some(3));
        assert_eq!(best("text/*;q=0.5, application/json; q=0.9"), Some(3));
        assert_eq!(best("text/*, text/csv;q=0"), Some(2));
        assert_eq!(best("image/png"), None);
    }
}
