//! Standard error: diagnostics, progress and statistics.

use std::io::{IsTerminal, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use horncast::diagnostics::Diagnostic;
use horncast::{Context, Error};
use indicatif::{ProgressBar, ProgressStyle};

const WARNINGS_SHOWN: usize = 25;
const RULES_SHOWN: usize = 10;
/// A run shorter than this shows no progress.
const PATIENCE: Duration = Duration::from_secs(1);

static PROGRESS: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn has_colour() -> bool {
    std::io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Writes to standard error, which may be closed.
pub fn say(text: &str) {
    end_progress();
    let _ = std::io::stderr().write_all(text.as_bytes());
}

pub fn report_warnings(context: &mut Context) {
    let warnings = context.take_warnings();
    warnings.iter().take(WARNINGS_SHOWN).for_each(|warning| warn(warning, context));
    if warnings.len() > WARNINGS_SHOWN {
        say(&format!("warning: and {} more warnings\n", warnings.len() - WARNINGS_SHOWN));
    }
}

pub fn warn(warning: &Diagnostic, context: &Context) {
    say(&context.sources.render_warning(warning, has_colour()));
}

/// Shows an error and returns its exit status.
pub fn report_error(error: &Error, context: &Context) -> u8 {
    say(&context.sources.render_error(error, has_colour()));
    error.kind.exit_status()
}

/// Shows the phase and the rows derived so far on a terminal, once the run has taken a while.
pub fn show_progress(context: &mut Context) {
    if !std::io::stderr().is_terminal() {
        return;
    }
    let style = ProgressStyle::with_template("{spinner} {elapsed} {msg}");
    let bar = ProgressBar::hidden()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
    *PROGRESS.lock().unwrap_or_else(PoisonError::into_inner) = Some(bar.clone());
    context.monitor.observe(Arc::new(move |phase, rows| {
        bar.set_message(if rows == 0 {
            phase.to_owned()
        } else {
            format!("{phase}: {rows} rows derived")
        });
    }));
    std::thread::spawn(|| {
        std::thread::sleep(PATIENCE);
        if let Some(bar) = &*PROGRESS.lock().unwrap_or_else(PoisonError::into_inner) {
            bar.set_draw_target(indicatif::ProgressDrawTarget::stderr());
            bar.enable_steady_tick(Duration::from_millis(120));
        }
    });
}

pub fn end_progress() {
    if let Some(bar) = PROGRESS.lock().unwrap_or_else(PoisonError::into_inner).take() {
        bar.finish_and_clear();
    }
}

pub fn report_statistics(context: &mut Context) {
    let mut text = String::from("seconds  phase\n");
    let phases = context.monitor.phases();
    let total: Duration = phases.iter().map(|(_, time)| *time).sum();
    for (phase, time) in phases.iter().chain([&("total", total)]) {
        text += &format!("{:7.3}  {phase}\n", time.as_secs_f64());
    }
    let rules = context.monitor.costliest_rules();
    if !rules.is_empty() {
        text += "\nseconds       rows  rule\n";
    }
    for cost in rules.into_iter().take(RULES_SHOWN) {
        let rule = if cost.origin.span == horncast::diagnostics::Span::NONE {
            "the compiler's own clauses".to_owned()
        } else {
            horncast::describe(&cost.origin, context)
        };
        text += &format!(
            "{:7.3} {:>10}  {}\n",
            cost.time.as_secs_f64(),
            cost.rows.map_or("-".to_owned(), |rows| rows.to_string()),
            rule.chars().take(100).collect::<String>()
        );
    }
    say(&text);
}
