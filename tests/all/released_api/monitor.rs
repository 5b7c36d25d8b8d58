//! `horncast::monitor`.

use std::fmt::Debug;
use std::sync::Arc;
use std::time::Duration;

use horncast::logic::Origin;
use horncast::monitor::{Monitor, Observer, RuleCost};

const _: fn(Observer) -> Arc<dyn Fn(&str, usize) + Send + Sync> = |same| same;

implements!(Monitor: Clone, Default, Send, Sync);
const _: fn(&mut Monitor, Observer) = Monitor::observe;
const _: fn(&mut Monitor) = Monitor::time_rules;
const _: fn(&mut Monitor, &'static str) = Monitor::enter;
const _: fn(&mut Monitor) -> &[(&'static str, Duration)] = Monitor::phases;
const _: fn(&Monitor) -> Vec<&RuleCost> = Monitor::costliest_rules;

implements!(RuleCost: Clone, Debug, Send, Sync);
has_fields!(RuleCost; origin: Origin, time: Duration, rows: Option<usize>);
