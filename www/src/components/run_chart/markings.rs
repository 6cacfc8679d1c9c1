//! The rows of a run's table that are in a window. All rows have one height, so the rest is a gap.

use crate::components::widgets::flag;
use crate::drawing::Vector;
use crate::state::{ChartedRun, firings_by_moment};
use petricover::internal::report::chart::{MarkingTable, Timeline};
use yew::prelude::*;

/// In em.
const ROW_HEIGHT: f64 = 2.0;

pub struct Markings {
    table: MarkingTable,
    /// For each row, the number of firings that lead to it.
    firings: Vec<u64>,
}

impl Markings {
    pub fn new(charted: &ChartedRun, timeline: &Timeline) -> Self {
        let (table, by_moment) = (charted.table(timeline), firings_by_moment(timeline));
        Self { firings: table.rows.iter().map(|row| by_moment[row.moments]).collect(), table }
    }

    /// The row of the marking after so many firings, or else of the repeat that they end in.
    fn row_at(&self, fired: Option<u64>) -> Option<usize> {
        fired.map(|fired| self.firings.partition_point(|&own| own < fired))
    }

    pub fn frame_at(&self, em: f64, fired: Option<u64>) -> Option<[Vector; 2]> {
        let below_head = self.row_at(fired)? + 1;
        Some([below_head, below_head + 1].map(|row| [0.0, row as f64 * ROW_HEIGHT * em]))
    }

    fn row(&self, index: usize, is_current: bool, select: &Callback<u64>) -> Html {
        let (row, count) = (&self.table.rows[index], self.firings[index]);
        let above = &self.table.rows[index.saturating_sub(1)];
        let cell = |(now, before): (&String, &String)| {
            html! { <td class={(now != before).then_some("changed")}>{ now.clone() }</td> }
        };
        let name = match &*row.number {
            "" => row.event.clone(),
            number => format!("{number}. {}", row.event),
        };
        html! {
            <tr key={index} onclick={select.reform(move |_| count)}>
                <th scope="row">
                    <button type="button" aria-pressed={flag(is_current)}>{ name }</button>
                </th>
                { for row.cells.iter().zip(&above.cells).map(cell) }
            </tr>
        }
    }

    pub fn draw(
        &self,
        em: f64,
        window: Vector,
        fired: Option<u64>,
        select: &Callback<u64>,
    ) -> Html {
        let (height, count) = (ROW_HEIGHT * em, self.table.rows.len());
        let [first, end] = window.map(|at| ((at / height) as usize).min(count));
        let [above, below] = [first, count - end].map(|rows| rows as f64 * height);
        let heading = |heading: &String| html! { <th scope="col">{ heading.clone() }</th> };
        let current = self.row_at(fired);
        html! {
            <div style={format!("font-size:{em}px;--row:{height}px;padding:{above}px 0 {below}px")}>
                <table class="run-table" aria-label="Markings of the run">
                    <thead>
                        <tr>
                            <th scope="col">{ "Step" }</th>
                            { for self.table.headings.iter().map(heading) }
                        </tr>
                    </thead>
                    <tbody>
                        { for (first..end).map(|row| self.row(row, current == Some(row), select)) }
                    </tbody>
                </table>
            </div>
        }
    }
}
