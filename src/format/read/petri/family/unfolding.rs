//! Runs the loops of a text, and traces what they made back to it.

use super::blocks::{Block, FamilyStatement, FamilyText};
use super::expression::Expression;
use super::template::{Template, TemplateKind, TemplatePiece};
use crate::format::read::petri::lexer::is_name_char;
use crate::format::{Diagnostic, Parameter, Parsed, Span, limits};
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::fmt::Write;
use std::hash::BuildHasher;

/// Operations of arithmetic, which take about a second in a browser.
const MOST_STEPS: usize = 40_000_000;
/// A turn of a loop takes as long as so many of them.
const TURN: usize = 3;
/// Enough for a net at the limits on places and transitions.
const MOST_BYTES: usize = 96 << 20;
const MOST_STATEMENTS: usize = 3 * limits::MOST_NODES;

pub struct Unfolding<'a> {
    program: FamilyText<'a>,
    pub text: String,
    lines: Vec<UnfoldedLine>,
    /// The values of each line's indices, one line after another.
    indices: Vec<i64>,
}

struct UnfoldedLine {
    start: u32,
    statement: u32,
    first_index: u32,
}

struct LoopState<'w> {
    values: Vec<i64>,
    stack: Vec<Option<i64>>,
    steps_left: usize,
    visit: &'w mut dyn FnMut(usize, &[i64]) -> Parsed<()>,
}

impl LoopState<'_> {
    fn evaluate(&mut self, expression: &Expression) -> Parsed<i64> {
        self.spend(expression.size(), &expression.span)?;
        expression.evaluate(&self.values, &mut self.stack)
    }

    fn spend(&mut self, steps: usize, span: &Span) -> Parsed<()> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or_else(|| {
            let error =
                Diagnostic::past_limit("these loops run past the limit of ten million turns");
            error.at(span).help("make the ranges smaller, as in `for i in 1..N, j in i+1..N:`")
        })?;
        Ok(())
    }

    fn run(&mut self, blocks: &[Block]) -> Parsed<()> {
        for block in blocks {
            match block {
                Block::Statement(number) => (self.visit)(*number, &self.values)?,
                Block::If(condition, body) => {
                    if self.evaluate(condition)? != 0 {
                        self.run(body)?;
                    }
                }
                Block::For { from, to, body } => {
                    for value in self.evaluate(from)?..=self.evaluate(to)? {
                        self.spend(TURN + 1, &(from.span.start..to.span.end))?;
                        self.values.push(value);
                        self.run(body)?;
                        self.values.pop();
                    }
                }
            }
        }
        Ok(())
    }
}

fn walk(
    program: &FamilyText,
    steps: usize,
    visit: &mut dyn FnMut(usize, &[i64]) -> Parsed<()>,
) -> Parsed<()> {
    let values = program.parameters.iter().map(|it| it.value).collect();
    LoopState { values, stack: Vec::new(), steps_left: steps, visit }.run(&program.blocks)
}

/// Refuses what would be past a limit, without making it. Returns about how many indices and counts
/// it would hold.
pub fn measure(program: &FamilyText, most_bytes: usize) -> Parsed<usize> {
    let (mut bytes, mut statements, mut transitions, mut holes) = (0, 0, 0, 0);
    walk(program, MOST_STEPS.min(most_bytes.saturating_mul(TURN)), &mut |number, _| {
        let template = &program.statements[number].template;
        (bytes, statements) = (bytes + template.span.len(), statements + 1);
        holes += template.pieces.len() / 2;
        transitions += usize::from(template.kind == TemplateKind::Transition);
        limits::check_nodes(transitions, "transitions", &template.span)?;
        if bytes > most_bytes || statements > MOST_STATEMENTS {
            let message = "written out, this is past the limit of three million lines, or of 96 MB";
            return Err(Diagnostic::past_limit(message).at(&template.span));
        }
        Ok(())
    })?;
    Ok(holes)
}

/// Refuses too many places before the net is built, which takes ten times the memory.
#[derive(Default)]
struct PlaceCount {
    /// A shared hash only lets a net through to the reader, which counts exactly.
    seen: FxHashSet<u64>,
}

impl PlaceCount {
    fn add(&mut self, line: &str, template: &Template) -> Parsed<()> {
        if matches!(template.kind, TemplateKind::Transition | TemplateKind::Counts)
            && !line.contains(['"', '“', '#'])
        {
            let words = line.rsplit(':').next().unwrap_or(line).split(|c| !is_name_char(c));
            let members = words.filter(|word| word.ends_with(']') && word.contains('['));
            self.seen.extend(
                members
                    .map(|word| FxBuildHasher.hash_one(word.trim_start_matches(char::is_numeric))),
            );
        }
        limits::check_nodes(self.seen.len(), "places", &template.span)
    }
}

impl FamilyStatement {
    /// Shows `written` each piece, with where it ends in `out`.
    fn write(
        &self,
        (source, values): (&str, &[i64]),
        out: &mut String,
        written: &mut dyn FnMut(&TemplatePiece, usize),
    ) -> Parsed<()> {
        let mut stack = Vec::new();
        if let Some(family) = &self.family {
            *out += family;
            let own = &values[values.len() - self.indices.len()..];
            own.iter().for_each(|value| _ = write!(out, "[{value}]"));
            *out += ": ";
        }
        for piece in &self.template.pieces {
            match piece {
                TemplatePiece::Text(span) => *out += &source[span.clone()],
                TemplatePiece::Number(expression) | TemplatePiece::Count(expression) => {
                    let value = expression.evaluate(values, &mut stack)?;
                    if value < 0 && matches!(piece, TemplatePiece::Count(_)) {
                        let error =
                            Diagnostic::error(format!("this count is {value}, which is below 0"));
                        return Err(error.at(&expression.span));
                    }
                    // `2 (N)` must not become one number.
                    let is_touching = out.ends_with(|c: char| c.is_alphanumeric() || c == ']');
                    _ = write!(out, "{}{value}", if is_touching { " " } else { "" });
                }
            }
            written(piece, out.len());
        }
        Ok(())
    }

    fn with_indices(&self, mut diagnostic: Diagnostic, values: &[i64]) -> Diagnostic {
        let pairs = self.indices.iter().zip(&values[values.len() - self.indices.len()..]);
        let pairs: Vec<String> = pairs.map(|(name, value)| format!("{name} = {value}")).collect();
        if let Some(index) = self.indices.last() {
            if diagnostic.message.starts_with("there is already a transition") {
                diagnostic.help = Some(format!("give each its own name, as in `t[{index}]:`"));
            }
            diagnostic.message += &format!(" (where {})", pairs.join(", "));
        }
        diagnostic
    }
}

impl<'a> Unfolding<'a> {
    pub fn read(text: &'a str) -> Parsed<Self> {
        Self::of(FamilyText::read(text)?)
    }

    pub(super) fn of(program: FamilyText<'a>) -> Parsed<Self> {
        let is_large = measure(&program, MOST_BYTES)? > limits::MOST_NODES;
        let mut places = is_large.then(PlaceCount::default);
        let (mut text, mut lines, mut indices) = (String::new(), Vec::new(), Vec::new());
        walk(&program, MOST_STEPS, &mut |number, values| {
            let statement = &program.statements[number];
            text += if lines.is_empty() { "" } else { "\n" };
            let [start, first_index] = [text.len(), indices.len()].map(|it| it as u32);
            lines.push(UnfoldedLine { start, statement: number as u32, first_index });
            indices.extend(&values[program.parameters.len()..]);
            let written = statement.write((program.text, values), &mut text, &mut |_, _| {});
            let count = |it: &mut PlaceCount| it.add(&text[start as usize..], &statement.template);
            let counted = written.and_then(|()| places.as_mut().map_or(Ok(()), count));
            counted.map_err(|error| statement.with_indices(error, values))?;
            limits::check_size(text.len())
        })?;
        Ok(Self { program, text, lines, indices })
    }

    pub fn parameters(&self) -> &[Parameter] {
        &self.program.parameters
    }

    /// Whether an index is taken modulo something, as in a ring.
    pub fn wraps_round(&self) -> bool {
        let mut pieces = self.program.statements.iter().flat_map(|it| &it.template.pieces);
        pieces.any(|piece| matches!(piece, TemplatePiece::Number(index) if index.wraps_round()))
    }

    /// Each statement that was made: where its pattern stands in the source, and its text.
    pub(super) fn statements(&self) -> impl Iterator<Item = (&Span, &str)> {
        let ends = self.lines.iter().skip(1).map(|next| next.start as usize - 1);
        self.lines.iter().zip(ends.chain([self.text.len()])).map(|(line, end)| {
            let template = &self.program.statements[line.statement as usize].template;
            (&template.span, &self.text[line.start as usize..end])
        })
    }

    fn line_at(&self, offset: usize) -> Option<(&UnfoldedLine, &FamilyStatement)> {
        let line =
            self.lines[..self.lines.partition_point(|it| it.start as usize <= offset)].last()?;
        Some((line, &self.program.statements[line.statement as usize]))
    }

    /// Where the statement stands that made this part of the unfolded text.
    pub fn origin(&self, offset: usize) -> Span {
        self.line_at(offset).map_or(0..0, |(_, statement)| statement.template.span.clone())
    }

    /// Moves what is said of the unfolded text to the text that made it.
    pub fn trace(&self, diagnostic: Diagnostic) -> Diagnostic {
        let Some(span) = &diagnostic.span else { return diagnostic };
        let Some((line, statement)) = self.line_at(span.start) else { return diagnostic };
        let own = &self.indices[line.first_index as usize..][..statement.indices.len()];
        let values: Vec<i64> =
            self.parameters().iter().map(|it| it.value).chain(own.iter().copied()).collect();
        let mut ends = Vec::new();
        let mut note = |piece: &TemplatePiece, end| {
            ends.push((piece.span().clone(), matches!(piece, TemplatePiece::Text(_)), end))
        };
        if statement.write((self.program.text, &values), &mut String::new(), &mut note).is_err() {
            return diagnostic.at(&statement.template.span);
        }
        let trace = |offset: usize, is_end: bool| {
            let offset = offset - line.start as usize;
            match ends.iter().find(|it| offset < it.2 + usize::from(is_end)) {
                Some((span, true, end)) => span.end.saturating_sub(end - offset).max(span.start),
                Some((span, false, _)) if is_end => span.end,
                Some((span, false, _)) => span.start,
                None => statement.template.span.end,
            }
        };
        let start = trace(span.start, false);
        let span = start..trace(span.end, true).max(start);
        statement.with_indices(diagnostic.at(&span), &values)
    }
}
