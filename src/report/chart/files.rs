//! A chart as a file that stands alone.

use super::{Chart, LinkKind, Step, Text};
use crate::report::diagram::{text_width, wrapped};
use crate::report::sheet::{
    ACCENT, Anchor, Backing, INK, LINE_HEIGHT, Mark, SOFT, Sheet, Stroke, Style, Words,
};

const MARGIN: f64 = 0.6;
const NARROWEST_CAPTION: f64 = 28.0;

const PROCESS: Style = Style::solid("process title", INK);
const VARIABLE: Style = Style::solid("variable title", SOFT);
const LIFELINE: Style = Style::solid("lifeline", 0xc5cad4);
const STEP: Style = Style::solid("firing", SOFT);
const CUTOFF: Style = Style::dashed("cutoff", 0x845a00);
const FLOW: Style = Style::solid("flow", INK);
const CROSSING: Style = Style::solid("crossing flow", 0x8b94a5);
const STATE: Style = Style::solid("marked", INK);
const WANTED: Style = Style::solid("wanted", ACCENT);
const WRITE: Style = Style::solid("writes", INK);
const READ: Style = Style::dashed("reads", SOFT);
const SEND: Style = Style::solid("sends", 0x845a00);
const FOLD: Style = Style::dashed("fold", ACCENT);
const LOOP: Style = Style::solid("for ever", ACCENT);
const STARVING: Style = Style::solid("starving", 0xbb2a2f);
const ASIDE: Style = Style::solid("aside", SOFT);

fn words(text: &Text, backing: Backing) -> Words {
    Words {
        area: text.area,
        backing,
        is_centred: true,
        lines: text.lines.clone(),
        ..Words::default()
    }
}

impl Chart {
    pub fn sheet(&self) -> Sheet {
        let wrap = self.size[0].max(NARROWEST_CAPTION) - 2.0 * MARGIN;
        let captions: Vec<String> = self.captions.iter().flat_map(|it| wrapped(it, wrap)).collect();
        let width =
            captions.iter().map(|it| text_width(it) + 2.0 * MARGIN).fold(self.size[0], f64::max);
        let row = |row: usize| self.size[1] + LINE_HEIGHT * (row as f64 + 0.5);
        let mut sheet = Sheet::new([width, row(captions.len())]);
        for column in &self.columns {
            let lifeline = Stroke { points: column.lifeline.into(), ..Stroke::default() };
            sheet.add(Mark::Stroke(lifeline), LIFELINE, false);
            let style = if column.is_variable { VARIABLE } else { PROCESS };
            sheet.add(Mark::Words(words(&column.title, Backing::None)), style, true);
        }
        for fold in &self.folds {
            let (mark, style) = match fold.way_back {
                Some(points) => {
                    let arrow =
                        Stroke { points: points.into(), has_head: true, ..Stroke::default() };
                    (Mark::Stroke(arrow), LOOP)
                }
                None => (Mark::Outline(fold.area), FOLD),
            };
            sheet.add(mark, style, fold.way_back.is_some());
            sheet.add(Mark::Words(words(&fold.label, Backing::Blank)), style, true);
        }
        for divider in &self.dividers {
            let line = Stroke { points: divider.line.into(), ..Stroke::default() };
            sheet.add(Mark::Stroke(line), LIFELINE, false);
            sheet.add(Mark::Words(words(&divider.label, Backing::Blank)), ASIDE, false);
        }
        for tag in &self.starving {
            sheet.add(Mark::Words(words(tag, Backing::Frame)), STARVING, true);
        }
        for flow in &self.flows {
            let arrow = Stroke { points: flow.line.clone(), has_head: true, ..Stroke::default() };
            sheet.add(Mark::Stroke(arrow), if flow.is_crossing { CROSSING } else { FLOW }, false);
        }
        for state in &self.states {
            let (backing, style) =
                if state.is_wanted { (Backing::Frame, WANTED) } else { (Backing::Blank, STATE) };
            sheet.add(Mark::Words(words(&state.text, backing)), style, state.is_wanted);
        }
        self.steps.iter().for_each(|step| add_step(&mut sheet, step));
        for (index, caption) in captions.iter().enumerate() {
            sheet.write([MARGIN, row(index)], caption, ASIDE);
        }
        sheet
    }
}

fn add_step(sheet: &mut Sheet, step: &Step) {
    let name = format!("step{}", step.index.saturating_add(1));
    let anchor = Anchor { name: name.clone(), centre: step.title.area.centre };
    let title =
        Words { name: Some(name), notes: step.notes.clone(), ..words(&step.title, Backing::Frame) };
    sheet.add(Mark::Words(title), if step.is_cutoff { CUTOFF } else { STEP }, false);
    if let Some(state) = &step.state {
        sheet.add(Mark::Words(words(state, Backing::Blank)), STATE, false);
    }
    for link in &step.links {
        let (style, backing) = match link.kind {
            LinkKind::Write => (WRITE, Backing::Blank),
            LinkKind::Read => (READ, Backing::Blank),
            LinkKind::Send => (SEND, Backing::Frame),
        };
        let (has_head, anchors) = (link.kind != LinkKind::Read, [Some(anchor.clone()), None]);
        sheet.add(
            Mark::Stroke(Stroke { points: link.line.into(), has_head, anchors }),
            style,
            false,
        );
        sheet.add(Mark::Words(words(&link.text, backing)), style, false);
    }
}
