//! Finds room for a script. Each step rises as far as it can: it stays below all that is already in
//! the columns that it and its lines span, and below the steps whose tokens it needs. So whatever
//! caused a step stands above it, and no line meets a box or a text.

use super::cast::{Cast, ColumnId, Role};
use super::script::{Action, Cue, Holding, Reach, Script};
use super::{Chart, Column, ColumnState, Divider, Fold, Link, Step, Text};
use crate::layout::Area;
use crate::net::PlaceId;
use crate::report::diagram::{text_width, wrapped};
use crate::report::sheet::{LINE_HEIGHT, PADDING};
use std::collections::BTreeMap;

pub const MARGIN: f64 = 0.6;
/// A sum breaks into lines of about this width, or of the second if the chart has one column.
const WRAP: f64 = 11.0;
const WIDE_WRAP: f64 = 30.0;
/// Between two columns, which leaves room for an arrow, and between two things in one.
const COLUMN_GAP: f64 = 1.3;
const ROW_GAP: f64 = 0.4;
/// Between a step and the state that it leads to, and between a line's end and its text.
const CLOSE: f64 = 0.1;
/// How far a fold's frame lies outside the one within it.
const FOLD_INSET: f64 = 0.4;
/// The arrow by which a loop comes back to its label.
const LOOP_ARM: f64 = 1.6;
/// The longest label of a loop or a divider has room in this.
const NARROWEST: f64 = 13.0;
const FOR_EVER: &str = "repeats for ever";
const STARVES: &str = "starves";

/// A fold whose end has not come yet.
struct OpenFold {
    top: f64,
    first_step: usize,
}

struct Placer {
    chart: Chart,
    wrap: f64,
    /// By column: its middle, and how far down it is filled.
    middles: Vec<f64>,
    filled: Vec<f64>,
    /// For each channel or resource: the bottom of the last step that gave to it.
    fed: BTreeMap<PlaceId, f64>,
    open: Vec<OpenFold>,
}

pub fn place(cast: &Cast, script: Script) -> Chart {
    let wrap = if cast.members.len() == 1 { WIDE_WRAP } else { WRAP };
    let widths = column_widths(cast, &script, wrap);
    let all_columns = widths.iter().map(|width| width + COLUMN_GAP).sum::<f64>() - COLUMN_GAP;
    let side = MARGIN + FOLD_INSET * deepest_fold(&script) as f64;
    let side = side.max((NARROWEST - all_columns) / 2.0);
    let (mut middles, mut left) = (Vec::new(), side);
    for width in widths {
        middles.push(left + width / 2.0);
        left += width + COLUMN_GAP;
    }
    let chart = Chart { size: [left - COLUMN_GAP + side, 0.0], ..Chart::default() };
    let filled = vec![MARGIN + LINE_HEIGHT + 2.0 * PADDING[1] + ROW_GAP; middles.len()];
    let mut placer =
        Placer { chart, wrap, middles, filled, fed: BTreeMap::new(), open: Vec::new() };
    let mut last_row = 0.0;
    for cue in script.cues {
        match cue {
            Cue::Step(action) => placer.step(action),
            Cue::States(holdings) => last_row = placer.states(holdings),
            Cue::OpenFold => placer.open_fold(),
            Cue::CloseFold(label) => placer.close_fold(label, false),
            Cue::CloseLoop => placer.close_fold(FOR_EVER.into(), true),
            Cue::Starves(column) => placer.starves(column),
            Cue::Divider(label) => placer.divider(label),
        }
    }
    let (bottom, mut chart) = (placer.level(0.0), placer.chart);
    for (member, &x) in cast.members.iter().zip(&placer.middles) {
        let title = text(vec![member.title.clone()], x, MARGIN, PADDING[1]);
        let lifeline = [[x, title.area.corners()[1][1]], [x, last_row]];
        chart.columns.push(Column {
            lane: if let Role::Lane(lane) = member.role { Some(lane) } else { None },
            is_variable: member.is_variable,
            title,
            lifeline,
        });
    }
    chart.size[1] = bottom;
    chart.captions = script.captions;
    chart
}

fn deepest_fold(script: &Script) -> usize {
    let (mut depth, mut deepest) = (0, 0);
    for cue in &script.cues {
        match cue {
            Cue::OpenFold => depth += 1,
            Cue::CloseFold(_) | Cue::CloseLoop => depth -= 1,
            Cue::Step(_) | Cue::States(_) | Cue::Starves(_) | Cue::Divider(_) => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

fn width_of<'a>(lines: impl IntoIterator<Item = &'a String>) -> f64 {
    lines.into_iter().map(|line| text_width(line)).fold(0.0, f64::max) + 2.0 * PADDING[0]
}

fn column_widths(cast: &Cast, script: &Script, wrap: f64) -> Vec<f64> {
    let mut widths: Vec<f64> = cast.members.iter().map(|it| width_of([&it.title])).collect();
    let mut widen = |column: ColumnId, sum: &str| {
        widths[column.0] = widths[column.0].max(width_of(&wrapped(sum, wrap)));
    };
    for cue in &script.cues {
        match cue {
            Cue::Step(action) => {
                let own = [&action.title].into_iter().chain(&action.notes).chain(&action.state);
                own.for_each(|text| widen(action.column, text));
                action.reaches.iter().for_each(|reach| widen(reach.column, &reach.text));
            }
            Cue::States(holdings) => holdings.iter().for_each(|it| widen(it.column, &it.text)),
            Cue::Starves(column) => widen(*column, STARVES),
            Cue::OpenFold | Cue::CloseFold(_) | Cue::CloseLoop | Cue::Divider(_) => {}
        }
    }
    widths
}

/// Centred on `x`, from `top` down, with `padding` above and below.
pub fn text(lines: Vec<String>, x: f64, top: f64, padding: f64) -> Text {
    let half = [width_of(&lines) / 2.0, LINE_HEIGHT * lines.len() as f64 / 2.0 + padding];
    Text { area: Area { centre: [x, top + half[1]], half }, lines }
}

fn bottom_of(text: &Text) -> f64 {
    text.area.corners()[1][1]
}

impl Placer {
    fn sum(&self, sum: &str, column: ColumnId, top: f64, padding: f64) -> Text {
        text(wrapped(sum, self.wrap), self.middles[column.0], top, padding)
    }

    /// Fills all columns down to `gap` below the fullest, and returns that height.
    fn level(&mut self, gap: f64) -> f64 {
        let level = self.filled.iter().copied().fold(0.0, f64::max) + gap;
        self.filled.fill(level);
        level
    }

    /// Returns the top of their row.
    fn states(&mut self, holdings: Vec<Holding>) -> f64 {
        let top = self.level(0.0);
        for Holding { column, text, is_wanted } in holdings {
            let text = self.sum(&text, column, top, PADDING[1]);
            self.filled[column.0] = bottom_of(&text) + ROW_GAP;
            self.chart.states.push(ColumnState { column, text, is_wanted });
        }
        self.level(0.0);
        top
    }

    fn starves(&mut self, column: ColumnId) {
        let text = self.sum(STARVES, column, self.filled[column.0], PADDING[1]);
        self.filled[column.0] = bottom_of(&text) + ROW_GAP;
        self.chart.starving.push(text);
    }

    /// Makes room for a line across the chart with a label on it, and returns its height.
    fn labelled_line(&mut self) -> f64 {
        let height = self.level(LINE_HEIGHT / 2.0);
        self.level(LINE_HEIGHT / 2.0 + ROW_GAP);
        height
    }

    fn divider(&mut self, label: &str) {
        let (y, label) = (self.labelled_line(), label.to_owned());
        let x = MARGIN / 2.0 + width_of([&label]) / 2.0;
        let label = text(vec![label], x, y - LINE_HEIGHT / 2.0, 0.0);
        let line = [[label.area.corners()[1][0], y], [self.chart.size[0] - MARGIN / 2.0, y]];
        self.chart.dividers.push(Divider { line, label });
    }

    fn open_fold(&mut self) {
        let top = self.labelled_line();
        self.open.push(OpenFold { top, first_step: self.chart.steps.len() });
    }

    fn close_fold(&mut self, label: String, is_endless: bool) {
        let OpenFold { top, first_step } = self.open.pop().expect("a fold opens before it closes");
        let (bottom, left) = (self.level(0.0), MARGIN / 2.0 + FOLD_INSET * self.open.len() as f64);
        self.level(ROW_GAP);
        let area = Area::around([[left, top], [self.chart.size[0] - left, bottom]]);
        let indent = left + if is_endless { LOOP_ARM } else { FOLD_INSET };
        let x = indent + width_of([&label]) / 2.0;
        let label = text(vec![label], x, top - LINE_HEIGHT / 2.0, 0.0);
        let way_back = is_endless.then(|| {
            let tip = indent - PADDING[0];
            [[self.chart.size[0] - left, bottom], [left, bottom], [left, top], [tip, top]]
        });
        let steps = first_step..self.chart.steps.len();
        self.chart.folds.push(Fold { area, steps, label, way_back });
    }

    fn step(&mut self, action: Action) {
        let Action { index, moment, transition, column, .. } = action;
        let reached = action.reaches.iter().map(|reach| reach.column.0);
        let span = reached.clone().fold(column.0, usize::min)..=reached.fold(column.0, usize::max);
        let causes = action.needs.iter().filter_map(|place| self.fed.get(place));
        let top = self.filled[span.clone()].iter().chain(causes).copied().fold(0.0, f64::max);

        let lines = wrapped(&action.title, self.wrap);
        let notes: Vec<String> =
            action.notes.iter().flat_map(|it| wrapped(it, self.wrap)).collect();
        let mut area =
            text([&lines[..], &notes].concat(), self.middles[column.0], top, PADDING[1]).area;
        let (left, right) = action.reaches.into_iter().partition(|reach| reach.column < column);
        let mut links = self.links(left, column, area);
        links.extend(self.links(right, column, area));
        // The box grows to hold the starts of all its lines.
        let bottom =
            links.iter().map(|link| bottom_of(&link.text)).fold(area.corners()[1][1], f64::max);
        area.half[1] = (bottom - top) / 2.0;
        area.centre[1] = top + area.half[1];

        self.filled[span].fill(bottom + ROW_GAP);
        self.fed.extend(action.feeds.iter().map(|&place| (place, bottom + ROW_GAP)));
        let state = action.state.map(|state| self.sum(&state, column, bottom + CLOSE, 0.0));
        if let Some(state) = &state {
            self.filled[column.0] = bottom_of(state) + ROW_GAP;
        }
        let title = Text { area, lines };
        self.chart.steps.push(Step {
            index,
            moment,
            transition,
            column,
            title,
            notes,
            links,
            state,
            is_cutoff: false,
        });
    }

    /// The lines on one side of a step's box, one below the other and the shortest first.
    fn links(&self, mut reaches: Vec<Reach>, from: ColumnId, step: Area) -> Vec<Link> {
        reaches.sort_by_key(|reach| reach.column.0.abs_diff(from.0));
        let mut top = step.corners()[0][1];
        let link = |Reach { kind, column, text }| {
            let text = self.sum(&text, column, top, PADDING[1]);
            top = bottom_of(&text) + CLOSE;
            let (side, [x, y]) = (if column < from { -1.0 } else { 1.0 }, text.area.centre);
            let start = step.centre[0] + side * step.half[0];
            let end = x - side * (text.area.half[0] + CLOSE);
            Link { kind, column, line: [[start, y], [end, y]], text }
        };
        reaches.into_iter().map(link).collect()
    }
}
