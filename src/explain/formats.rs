//! An explanation as a tree, as JSON, or as a Graphviz graph.

use std::collections::VecDeque;
use std::fmt;
use std::io::{self, Write};

use clap::ValueEnum;

use super::explanation::{Explanation, Kind, Node, Source};

/// A branch that is deeper than this continues as a tree of its own, so that lines stay short.
const DEEPEST_BRANCH: usize = 16;

/// How an explanation is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// An indented tree
    #[default]
    Tree,
    /// A list of steps, each after its premises
    Json,
    /// A graph for Graphviz
    Dot,
}

impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.iter().try_for_each(|name| write!(formatter, " {name}"))?;
        let file = self.file.as_ref().map(|file| file.replace(char::is_control, " "));
        file.iter().try_for_each(|file| write!(formatter, " at {file}"))?;
        self.line.iter().try_for_each(|line| write!(formatter, ":{line}"))
    }
}

impl Node {
    fn reason(&self) -> String {
        let word = match self.by {
            Kind::Stated => "stated",
            Kind::Rule => "rule",
            Kind::Supposed => "supposed",
            Kind::Computed => "computed",
            Kind::Negation => "not derivable",
            Kind::Aggregate => "collected",
            Kind::List if self.premises.is_empty() => "cell of a list",
            Kind::List => "chain as a list",
        };
        format!("{word}{}", self.source)
    }
}

/// Prints each derived step once. One that is needed again has a number to be found by.
struct Trees<'a> {
    steps: &'a [Node],
    uses: Vec<usize>,
    labels: Vec<Option<usize>>,
    labels_given: usize,
    deferred: VecDeque<usize>,
}

impl Trees<'_> {
    fn label(&mut self, step: usize) -> usize {
        *self.labels[step].get_or_insert_with(|| {
            self.labels_given += 1;
            self.labels_given
        })
    }

    /// `lead` starts the step's own line, and `indent` those under it.
    fn branch(
        &mut self,
        step: usize,
        [lead, indent]: [&str; 2],
        depth: usize,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let Node { statement, premises, .. } = &self.steps[step];
        if let Some(label) = self.labels[step] {
            return writeln!(out, "{lead}{statement}  [see #{label}]");
        }
        if depth > DEEPEST_BRANCH && !premises.is_empty() {
            self.deferred.push_back(step);
            return writeln!(out, "{lead}{statement}  [see #{}]", self.label(step));
        }
        if self.uses[step] > 1 && !premises.is_empty() {
            self.label(step);
        }
        self.expand(step, [lead, indent], depth, out)
    }

    fn expand(
        &mut self,
        step: usize,
        [lead, indent]: [&str; 2],
        depth: usize,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let node = &self.steps[step];
        let label = self.labels[step].map_or(String::new(), |label| format!("#{label} "));
        writeln!(out, "{lead}{label}{}  [{}]", node.statement, node.reason())?;
        for (position, &premise) in node.premises.iter().enumerate() {
            let marks = if position + 1 < node.premises.len() {
                ["├─ ", "│  "]
            } else {
                ["└─ ", "   "]
            };
            let [lead, indent] = marks.map(|mark| format!("{indent}{mark}"));
            self.branch(premise, [&lead, &indent], depth + 1, out)?;
        }
        Ok(())
    }
}

impl Explanation {
    /// Writes the explanation.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        match format {
            Format::Tree => {
                self.write_trees(&mut out).and_then(|()| self.write_unproved(&mut out))?
            }
            Format::Dot => self.write_dot(&mut out)?,
            Format::Json => {
                serde_json::to_writer_pretty(&mut out, self)?;
                writeln!(out)?;
            }
        }
        out.flush()
    }

    fn write_trees(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut uses = vec![0; self.steps.len()];
        let premises = self.steps.iter().flat_map(|step| &step.premises);
        premises.chain(&self.conclusions).for_each(|&step| uses[step] += 1);
        let (steps, labels) = (&self.steps[..], vec![None; uses.len()]);
        let mut trees = Trees { steps, uses, labels, labels_given: 0, deferred: VecDeque::new() };
        self.conclusions.iter().try_for_each(|&root| trees.branch(root, ["", ""], 0, out))?;
        while let Some(step) = trees.deferred.pop_front() {
            writeln!(out)?;
            trees.expand(step, ["", ""], 0, out)?;
        }
        Ok(())
    }

    fn write_unproved(&self, out: &mut dyn Write) -> io::Result<()> {
        for (position, part) in self.unproved.iter().enumerate() {
            let gap = if position > 0 || !self.conclusions.is_empty() { "\n" } else { "" };
            writeln!(out, "{gap}does not follow: {}", part.lacks)?;
            part.holds.iter().try_for_each(|statement| writeln!(out, "  given {statement}"))?;
            if part.rules.is_empty() {
                writeln!(out, "  no rule comes near it")?;
            }
            for rule in &part.rules {
                writeln!(out, "  rule{}", rule.source)?;
                rule.holds
                    .iter()
                    .try_for_each(|statement| writeln!(out, "    has   {statement}"))?;
                writeln!(out, "    lacks {}", rule.lacks)?;
            }
        }
        if self.unexamined > 0 {
            writeln!(out, "\nnor do {} more parts of the goal", self.unexamined)?;
        }
        Ok(())
    }

    fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        let label = |statement: &str, reason: &str| {
            let [statement, reason] = [statement, reason]
                .map(|text| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"));
            format!("label=\"{statement}\\n{reason}\"")
        };
        writeln!(out, "digraph derivation {{\n  rankdir=BT;\n  node [shape=box];")?;
        for step @ Node { id, statement, premises, .. } in &self.steps {
            let style = if step.by == Kind::Rule { "" } else { ", style=rounded" };
            writeln!(out, "  step{id} [{}{style}];", label(statement, &step.reason()))?;
            premises
                .iter()
                .try_for_each(|premise| writeln!(out, "  step{premise} -> step{id};"))?;
        }
        self.conclusions.iter().try_for_each(|id| writeln!(out, "  step{id} [penwidth=2];"))?;
        for (id, part) in self.unproved.iter().enumerate() {
            writeln!(out, "  goal{id} [{}, style=dashed];", label(&part.lacks, "does not follow"))?;
            for (number, rule) in part.rules.iter().enumerate() {
                let lacks = label(&rule.lacks, &format!("lacked by the rule{}", rule.source));
                writeln!(out, "  goal{id}_{number} [{lacks}, style=dashed];")?;
                writeln!(out, "  goal{id}_{number} -> goal{id} [style=dashed];")?;
            }
        }
        writeln!(out, "}}")
    }
}
