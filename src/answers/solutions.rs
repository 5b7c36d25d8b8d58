//! Writing the answers to queries.

use std::io::{self, BufWriter, Write};

use clap::ValueEnum;
use foldhash::HashMap;
use oxrdf::{BlankNode, Literal, Variable};
use sparesults::{QueryResultsFormat, QueryResultsSerializer};
use unicode_width::UnicodeWidthStr;

use super::oxrdf_terms::rdf_term;
use crate::Context;
use crate::logic::vocabulary::UNBOUND;
use crate::logic::{AnswerStyle, Rows, TermId, Terms};
use crate::syntax::term_text::TermTexts;

/// A longer cell does not widen its column.
const WIDEST_COLUMN: usize = 120;

/// The answers to one query.
#[derive(Clone, Debug)]
pub struct Solutions {
    /// The name of each column, without `?`. With none, any row means yes.
    pub variables: Vec<String>,
    /// The rows, in the order to show them.
    pub rows: Rows,
    /// The language that asked.
    pub style: AnswerStyle,
    /// For a Metalog question: the answers as sentences.
    pub sentences: Option<Vec<String>>,
}

/// A format for [`Solutions`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum AnswerFormat {
    /// The style of the language that asked.
    #[default]
    Native,
    /// An aligned table.
    Table,
    /// SPARQL results in CSV.
    Csv,
    /// SPARQL results in TSV.
    Tsv,
    /// SPARQL results in JSON.
    Json,
    /// SPARQL results in XML.
    Xml,
}

/// Writes the answers to each query, with a blank line between them; in JSON, one a line.
pub fn write_solutions(
    queries: &[Solutions],
    format: AnswerFormat,
    context: &Context,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut writer = Writer {
        terms: &context.terms,
        texts: TermTexts::new(context),
        labels: HashMap::default(),
        out: BufWriter::with_capacity(1 << 16, out),
    };
    for (position, solutions) in queries.iter().enumerate() {
        if position > 0 && format != AnswerFormat::Json {
            writer.out.write_all(if format == AnswerFormat::Csv { b"\r\n" } else { b"\n" })?;
        }
        match format {
            AnswerFormat::Native => writer.native(solutions),
            AnswerFormat::Table => writer.table(solutions),
            AnswerFormat::Csv => writer.results(solutions, QueryResultsFormat::Csv),
            AnswerFormat::Tsv => writer.results(solutions, QueryResultsFormat::Tsv),
            AnswerFormat::Json => writer.results(solutions, QueryResultsFormat::Json),
            AnswerFormat::Xml => writer.results(solutions, QueryResultsFormat::Xml),
        }?;
    }
    writer.out.flush()
}

struct Writer<'a> {
    terms: &'a Terms,
    texts: TermTexts<'a>,
    /// The number of each blank node and Skolem term shown so far.
    labels: HashMap<TermId, usize>,
    out: BufWriter<&'a mut dyn Write>,
}

impl Writer<'_> {
    fn native(&mut self, solutions: &Solutions) -> io::Result<()> {
        match (solutions.style, &solutions.sentences) {
            (_, Some(sentences)) if !sentences.is_empty() => {
                sentences.iter().try_for_each(|sentence| writeln!(self.out, "{sentence}"))
            }
            (AnswerStyle::Table, _) => self.table(solutions),
            _ if solutions.variables.is_empty() || solutions.rows.is_empty() => {
                self.verdict(solutions)
            }
            _ => solutions.rows.iter().try_for_each(|row| self.bindings(&solutions.variables, row)),
        }
    }

    fn verdict(&mut self, solutions: &Solutions) -> io::Result<()> {
        writeln!(self.out, "{}", if solutions.rows.is_empty() { "no" } else { "yes" })
    }

    fn bindings(&mut self, variables: &[String], row: &[TermId]) -> io::Result<()> {
        let bound = variables.iter().zip(row).filter(|(_, id)| **id != UNBOUND);
        let pairs: Vec<_> =
            bound.map(|(name, &id)| format!("{name} = {}", self.text(id))).collect();
        writeln!(self.out, "{}", if pairs.is_empty() { "yes".to_owned() } else { pairs.join(", ") })
    }

    fn table(&mut self, solutions: &Solutions) -> io::Result<()> {
        let Solutions { variables, rows, .. } = solutions;
        if variables.is_empty() {
            return self.verdict(solutions);
        }
        let cells: Vec<String> = rows.cells().iter().map(|&id| self.text(id)).collect();
        let width = |column| {
            let cells = cells.iter().skip(column).step_by(variables.len()).map(|cell| cell.width());
            let fitting = cells.filter(|&width| width <= WIDEST_COLUMN);
            fitting.fold(variables[column].width(), usize::max)
        };
        let widths: Vec<usize> = (0..variables.len()).map(width).collect();
        let rules: Vec<String> = widths.iter().map(|&width| "-".repeat(width)).collect();
        for row in [variables.as_slice(), &rules].into_iter().chain(cells.chunks(variables.len())) {
            let mut line = String::new();
            for (cell, width) in row.iter().zip(&widths) {
                line.push_str(cell);
                line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + 2));
            }
            writeln!(self.out, "{}", line.trim_end_matches(' '))?;
        }
        Ok(())
    }

    fn results(&mut self, solutions: &Solutions, format: QueryResultsFormat) -> io::Result<()> {
        let serializer = QueryResultsSerializer::from_format(format);
        if solutions.variables.is_empty() {
            serializer.serialize_boolean_to_writer(&mut self.out, !solutions.rows.is_empty())?;
            return writeln!(self.out);
        }
        let variables: Vec<_> = solutions.variables.iter().map(Variable::new_unchecked).collect();
        let mut converted = HashMap::default();
        for &id in solutions.rows.cells().iter().filter(|&&id| id != UNBOUND) {
            converted.entry(id).or_insert_with(|| self.rdf_term(id));
        }
        let mut rows =
            serializer.serialize_solutions_to_writer(&mut self.out, variables.clone())?;
        for row in solutions.rows.iter() {
            let cells = variables.iter().zip(row);
            rows.serialize(cells.filter_map(|(name, id)| Some((name, converted.get(id)?))))?;
        }
        let out = rows.finish()?;
        if format == QueryResultsFormat::Json { writeln!(out) } else { Ok(()) }
    }

    fn label(&mut self, id: TermId) -> String {
        let next = self.labels.len() + 1;
        format!("b{}", self.labels.entry(id).or_insert(next))
    }

    fn text(&mut self, id: TermId) -> String {
        match id {
            UNBOUND => String::new(),
            _ if self.terms.is_blank(id) => format!("_:{}", self.label(id)),
            _ => match self.terms.as_triple(id) {
                Some(parts) => format!("<<( {} )>>", parts.map(|part| self.text(part)).join(" ")),
                None => self.texts.text(id),
            },
        }
    }

    fn rdf_term(&mut self, id: TermId) -> oxrdf::Term {
        let terms = self.terms;
        let mut blank = |id| terms.is_blank(id).then(|| BlankNode::new_unchecked(self.label(id)));
        rdf_term(id, terms, &mut blank)
            .unwrap_or_else(|| Literal::new_simple_literal(self.text(id)).into())
    }
}
