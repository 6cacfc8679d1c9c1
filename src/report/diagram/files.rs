//! A diagram as a file that stands alone.

use super::{Diagram, Direction, FIRST_LINE, MARGIN};
use crate::layout::Area;
use crate::report::sheet::{
    ACCENT, Anchor, Backing, LINE_HEIGHT, Mark, SOFT, Sheet, Stroke, Style, Words,
};

const ARROW: Style = Style::solid("arrow", SOFT);
const ON_THE_RUN: Style = Style::solid("on the run", ACCENT);
const ASIDE: Style = Style::solid("aside", SOFT);

impl Diagram {
    pub fn sheet(&self) -> Sheet {
        let mut sheet = Sheet::new(self.size);
        for (heading, [start, _]) in self.headings.iter().zip(&self.layers) {
            let at = match self.direction {
                Direction::Down => [MARGIN, start + FIRST_LINE],
                Direction::Across => [*start, FIRST_LINE],
            };
            sheet.write(at, heading, ASIDE);
        }
        let mut anchors = Vec::new();
        for (node, card) in self.cards.iter().enumerate() {
            let (name, area) = (format!("m{node}"), Area::around([card.at, card.end()]));
            anchors.push(Anchor { name: name.clone(), centre: area.centre });
            let words = Words {
                name: Some(name),
                area,
                backing: Backing::Frame,
                is_centred: false,
                sign: Some(card.paint.sign),
                lines: card.lines.clone(),
                notes: Vec::from_iter(card.note.clone()),
            };
            sheet.add(Mark::Words(words), card.paint.style(), card.is_on_run);
        }
        for arrow in &self.arrows {
            let anchors = arrow.ends.map(|end| Some(anchors[end].clone()));
            let stroke = Stroke { points: arrow.points.clone(), has_head: true, anchors };
            let [line, label] = if arrow.is_on_run { [ON_THE_RUN; 2] } else { [ARROW, ASIDE] };
            sheet.add(Mark::Stroke(stroke), line, arrow.is_on_run);
            sheet.write(arrow.label_at, &arrow.label, label);
        }
        for (row, caption) in self.captions.iter().rev().enumerate() {
            sheet.write([MARGIN, self.size[1] - (row as f64 + 1.0) * LINE_HEIGHT], caption, ASIDE);
        }
        sheet
    }

    pub fn svg(&self) -> String {
        self.sheet().svg()
    }

    pub fn tikz(&self) -> String {
        self.sheet().tikz()
    }

    pub fn tikz_remark(&self) -> Option<String> {
        self.sheet().tikz_remark()
    }
}
