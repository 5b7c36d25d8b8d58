//! Many seeds on several engines. An external engine takes far longer to start than to run a
//! small program, so programs share its runs, and are only taken apart when something is amiss.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::Range;
use std::time::{Duration, Instant};

use horncast::{Engine, Optimisation};

use super::shrink;
use super::trial::{Case, Judgement, Setting, judge};

const SEEDS_AT_A_TIME: u64 = 200;
const PROGRAMS_IN_A_RUN: usize = 24;
/// A variable predicate may match any rule of any program in the run, which costs compile time.
/// With a backward rule it costs so much that the program runs alone.
const PROGRAMS_IN_AN_OPEN_RUN: usize = 10;
const SLOW: Duration = Duration::from_secs(10);
/// Further faults are listed by their seed alone.
const MOST_SHRUNK: usize = 12;

pub struct Campaign {
    pub seeds: Range<u64>,
    pub engines: Vec<Engine>,
    /// With `None`, each program runs with all optimisations and with none; and on the embedded
    /// engine also without the one that its seed picks.
    pub without: Option<Vec<Optimisation>>,
}

#[derive(Default)]
pub struct Tally {
    pub faults: Vec<String>,
    programs: usize,
    naively_evaluated: usize,
    engines: BTreeMap<Engine, EngineTally>,
}

#[derive(Default)]
struct EngineTally {
    /// The seeds that gave an answer under every setting, and those refused under some.
    compared: u64,
    refused: BTreeSet<u64>,
    reasons: BTreeMap<String, BTreeSet<u64>>,
    time: Duration,
}

impl Campaign {
    pub fn run(&self) -> Tally {
        let mut tally = Tally::default();
        for start in self.seeds.clone().step_by(SEEDS_AT_A_TIME as usize) {
            let cases: Vec<_> =
                (start..self.seeds.end.min(start + SEEDS_AT_A_TIME)).map(Case::of_seed).collect();
            tally.programs += cases.len();
            tally.naively_evaluated += cases.iter().filter(|case| case.expected.is_some()).count();
            for &engine in &self.engines {
                let started = Instant::now();
                horncast::with_deep_stack(|| self.run_on(engine, &cases, &mut tally));
                let own = tally.engines.entry(engine).or_default();
                own.compared +=
                    cases.iter().filter(|case| !own.refused.contains(&case.seed)).count() as u64;
                own.time += started.elapsed();
            }
            eprintln!("{} programs, {} faults", tally.programs, tally.faults.len());
        }
        tally
    }

    fn run_on(&self, engine: Engine, cases: &[Case], tally: &mut Tally) {
        let all = Optimisation::all();
        for batch in batches(cases, engine) {
            let mut choices =
                self.without.clone().map_or(vec![Vec::new(), all.into()], |given| vec![given]);
            if engine == Engine::Embedded && self.without.is_none() {
                choices.push(vec![all[batch[0].seed as usize % all.len()]]);
            }
            for without in choices {
                let (setting, started) = (Setting { engine, without }, Instant::now());
                tally.settle(&batch, &setting);
                if started.elapsed() > SLOW {
                    let seeds: Vec<_> = batch.iter().map(|case| case.seed).collect();
                    eprintln!("{:.0?} for {setting:?} on the seeds {seeds:?}", started.elapsed());
                }
            }
        }
    }
}

/// Programs share a run only if they are alike in what a run shows, and in being liable to a
/// negative cycle, which puts a Prolog in another mode.
fn batches(cases: &[Case], engine: Engine) -> Vec<Vec<&Case>> {
    let mut kinds = BTreeMap::<_, Vec<&Case>>::new();
    for case in cases {
        let size = match case.program.has_open_patterns() {
            _ if engine == Engine::Embedded || case.is_inconsistent() => 1,
            true if case.program.has_backward_rules() => 1,
            true => PROGRAMS_IN_AN_OPEN_RUN,
            false => PROGRAMS_IN_A_RUN,
        };
        let asks = case.program.queries().next().is_some();
        let kind = (size, asks, case.expected.is_some(), case.program.may_be_unstratified);
        kinds.entry(kind).or_default().push(case);
    }
    kinds.iter().flat_map(|((size, ..), cases)| cases.chunks(*size)).map(Vec::from).collect()
}

impl Tally {
    pub fn compared(&self, engine: Engine) -> u64 {
        self.engines[&engine].compared
    }

    /// Reaches a verdict on each case.
    fn settle(&mut self, cases: &[&Case], setting: &Setting) {
        if cases.is_empty() {
            return;
        }
        match (judge(cases, setting), cases) {
            (Judgement::Right, _) => {}
            (Judgement::Refused(reason, _), [case])
                if shrink::may_refuse(case, setting, &reason) =>
            {
                let own = self.engines.entry(setting.engine).or_default();
                own.refused.insert(case.seed);
                own.reasons
                    .entry(reason.replace(char::is_numeric, ""))
                    .or_default()
                    .insert(case.seed);
            }
            (judgement, [case]) => {
                self.fault(case.seed, setting, || shrink::report(case, setting, judgement))
            }
            (Judgement::Refused(_, seeds), _) if !seeds.is_empty() => {
                let (blamed, others): (Vec<_>, Vec<_>) =
                    cases.iter().partition(|it| seeds.contains(&it.seed));
                blamed.iter().for_each(|&case| self.settle(&[case], setting));
                self.settle(&others, setting);
            }
            (judgement, _) => self.settle_by_halves(cases, setting, &judgement),
        }
    }

    fn settle_by_halves(&mut self, cases: &[&Case], setting: &Setting, together: &Judgement) {
        let (before, (left, right)) = (self.faults.len(), cases.split_at(cases.len() / 2));
        self.settle(left, setting);
        self.settle(right, setting);
        if self.faults.len() == before && !matches!(together, Judgement::Refused(..)) {
            self.fault(cases[0].seed, setting, || shrink::report_together(cases, setting));
        }
    }

    fn fault(&mut self, seed: u64, setting: &Setting, report: impl FnOnce() -> String) {
        let details = if self.faults.len() < MOST_SHRUNK { report() } else { String::new() };
        self.faults.push(format!(
            "# seed {seed} on {} without {:?}\n{details}",
            setting.engine, setting.without
        ));
        self.faults.last().inspect(|fault| eprintln!("{fault}"));
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { programs, naively_evaluated, faults, .. } = self;
        writeln!(
            out,
            "{programs} programs, {naively_evaluated} of them naively evaluated; {} faults",
            faults.len()
        )?;
        for (engine, EngineTally { compared, refused, reasons, time }) in &self.engines {
            let each = time.as_secs_f64() * 1000.0 / *programs as f64;
            writeln!(
                out,
                "{engine}: {compared} compared, {} refused; {each:.1} ms a program",
                refused.len()
            )?;
            for (reason, seeds) in reasons {
                writeln!(
                    out,
                    "  {:5} {reason} (first: seed {})",
                    seeds.len(),
                    seeds.first().unwrap()
                )?;
            }
        }
        Ok(())
    }
}
