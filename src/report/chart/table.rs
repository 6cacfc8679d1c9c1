//! A run as a table of its markings, with a column for each lane.

use super::cast::{Cast, OTHER_PLACES};
use super::timeline::{Happening, Sequel, Timeline, Tokens};
use crate::net::Net;
use crate::report::table::markdown_text;
use crate::structure::Processes;

#[derive(Clone, Debug, PartialEq)]
pub struct MarkingTable {
    /// Of the chart's columns, and last of the other places if the run has any.
    pub headings: Vec<String>,
    pub rows: Vec<MarkingRow>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct MarkingRow {
    /// How many moments of the timeline lead to it. The start has none.
    pub moments: usize,
    /// The number of its step, or nothing for the start and for the rounds of a repeat.
    pub number: String,
    pub event: String,
    /// One under each heading.
    pub cells: Vec<String>,
}

impl MarkingTable {
    pub fn new(net: &Net, processes: &Processes, timeline: &Timeline) -> Self {
        let cast = Cast::new(net, processes, timeline, &[]);
        let columns: Vec<_> =
            cast.columns().filter(|it| !cast.members[it.0].places.is_empty()).collect();
        let changed = timeline.moments.iter().flat_map(|moment| moment.changed.keys());
        let has_loose = timeline.start.keys().chain(changed).any(|&place| cast.is_loose(place));
        let mut headings: Vec<String> =
            columns.iter().map(|it| cast.members[it.0].title.clone()).collect();
        headings.extend(has_loose.then(|| OTHER_PLACES.into()));
        let cells = |tokens: &Tokens| {
            let lanes = columns.iter().map(|&column| cast.state(column, tokens));
            lanes.chain(has_loose.then(|| cast.loose_state(tokens))).collect()
        };
        let mut tokens = timeline.start.clone();
        let start = MarkingRow {
            moments: 0,
            number: String::new(),
            event: "start".into(),
            cells: cells(&tokens),
        };
        let mut rows = vec![start];
        // For each repeat that is under way, the row with which it began.
        let mut open = Vec::new();
        for (before, moment) in timeline.moments.iter().enumerate() {
            tokens.extend(moment.changed.clone());
            let (number, event) = match moment.happening {
                Happening::Step { index, transition } => (
                    index.saturating_add(1).to_string(),
                    net.transition(transition).name.shown().to_owned(),
                ),
                Happening::FirstRound => {
                    open.push(rows.len());
                    continue;
                }
                Happening::OtherRounds(rounds) => {
                    let first =
                        open.pop().and_then(|row| rows.get(row)).map_or("", |row| &row.number);
                    (String::new(), format!("again from step {first}, {rounds} times in all"))
                }
                Happening::Omitted(steps) => (String::new(), format!("{steps} more steps")),
            };
            rows.push(MarkingRow { moments: before + 1, number, event, cells: cells(&tokens) });
        }
        if let Sequel::Loop { first_moment } = timeline.sequel {
            let first = rows.iter().find(|row| row.moments > first_moment);
            let event = format!("again from step {}, for ever", first.map_or("", |it| &it.number));
            let (moments, cells) = (timeline.moments.len(), vec![String::new(); headings.len()]);
            rows.push(MarkingRow { moments, number: String::new(), event, cells });
        }
        Self { headings, rows }
    }

    /// What a row has changed is in bold.
    pub fn markdown(&self) -> String {
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let headings =
            ["Step", "Fires"].into_iter().chain(self.headings.iter().map(String::as_str));
        let mut text = line(headings.map(markdown_text).collect());
        text += &format!("{}|\n", "|---".repeat(2 + self.headings.len()));
        let mut above = &self.rows[0];
        for row in &self.rows {
            let cell = |(now, before): (&String, &String)| match markdown_text(now) {
                cell if now == before || cell.is_empty() => cell,
                cell => format!("**{cell}**"),
            };
            let lead = [row.number.clone(), markdown_text(&row.event)];
            text += &line(
                lead.into_iter().chain(row.cells.iter().zip(&above.cells).map(cell)).collect(),
            );
            above = row;
        }
        text
    }
}
