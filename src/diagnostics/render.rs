//! Diagnostics as text for a terminal.

use std::fmt::Write;

use ariadne::{Color, Config, IndexType, Label, Report, ReportKind, Source};

use super::{Diagnostic, Error, Sources, Span};

/// A longer line is not shown: a dump may be one line of many megabytes.
const LONGEST_SHOWN: usize = 2_000;
const LAST_LINE_SHOWN: usize = 5_000_000;

impl Sources {
    /// Each of the error's diagnostics with its source lines.
    pub fn render_error(&self, error: &Error, colour: bool) -> String {
        let rendered = error.diagnostics.iter();
        rendered.map(|diagnostic| self.render(diagnostic, "error", Color::Red, colour)).collect()
    }

    /// A warning with its source lines.
    pub fn render_warning(&self, warning: &Diagnostic, colour: bool) -> String {
        self.render(warning, "warning", Color::Yellow, colour)
    }

    fn render(&self, diagnostic: &Diagnostic, severity: &str, tint: Color, colour: bool) -> String {
        let mut text = format!("{severity}: {}\n", printable(&diagnostic.message));
        for (span, remark) in &diagnostic.labels {
            if let Some(excerpt) = self.excerpt(*span, remark, tint, colour) {
                text.push_str(&excerpt);
            } else if let Some(location) = self.locate(*span) {
                let _ = writeln!(text, "   at {location} {remark}");
            }
        }
        if let Some(hint) = &diagnostic.hint {
            let _ = writeln!(text, "hint: {}", printable(hint));
        }
        text
    }

    /// Hands ariadne only the lines under the span, so that its cost is not the file's size.
    fn excerpt(&self, span: Span, remark: &str, tint: Color, colour: bool) -> Option<String> {
        let file = self.file(span.file)?;
        let start = file.boundary(span.start as usize);
        let end = file.boundary(span.end as usize).max(start);
        let (line, from) = file.line_at(start);
        let to = file.text[end..].find('\n').map_or(file.text.len(), |length| end + length);
        let lines_before = file.first_line + line - 1;
        if to - from > LONGEST_SHOWN || lines_before > LAST_LINE_SHOWN {
            return None;
        }
        // Empty lines stand in for those before, since ariadne's gutter ignores a line offset.
        let source =
            Source::from("\n".repeat(lines_before) + &printable(&file.text[from..to]) + " ");
        let place = (file.name.as_str(), lines_before + start - from..lines_before + end - from);
        let remark = if remark.is_empty() { "here" } else { remark };
        let mut bytes = Vec::new();
        Report::build(ReportKind::Error, place.clone())
            .with_config(Config::new().with_color(colour).with_index_type(IndexType::Byte))
            .with_label(Label::new(place).with_message(remark).with_color(tint))
            .finish()
            .write((file.name.as_str(), source), &mut bytes)
            .ok()?;
        let report = String::from_utf8(bytes).ok()?;
        report.split_once('\n').map(|(_heading, excerpt)| excerpt.to_owned())
    }
}

/// Keeps users' text from driving the terminal. Byte offsets stay as they are.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_ascii_control() && !matches!(c, '\n' | '\t'), " ")
}
