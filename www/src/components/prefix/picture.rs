//! A prefix's chart as SVG: its events and candidates, and how they stand to a selected event.

use crate::components::run_chart::{Pen, on_press};
use crate::components::views::roving::Roving;
use crate::components::widgets::flag;
use crate::drawing::Vector;
use crate::state::ShownPrefix;
use petricover::internal::layout::Area;
use petricover::internal::report::chart::{Chart, ColumnState, Flow, Step};
use petricover::internal::report::diagram::text_width;
use petricover::internal::report::sheet::{LINE_HEIGHT, PADDING};
use petricover::internal::search::prefix::{Companion, Configuration, EventId, Relation};
use std::collections::BTreeSet;
use yew::prelude::*;

pub const EVENT_ATTRIBUTE: &str = "data-event";
/// Half the height of the sign on an event's corner, in em.
const BADGE: f64 = 0.55;
/// Between a companion and its frame, and between the frame of the start and the chart's edge.
const HALO: f64 = 0.2;
const MARGIN: f64 = 0.6;

/// How a relation is shown, by a sign as well as a colour.
pub struct Look {
    relation: Relation,
    pub class: &'static str,
    pub sign: &'static str,
    pub words: &'static str,
}

pub const RELATIONS: [Look; 4] = [
    Look { relation: Relation::Before, class: "before", sign: "<", words: "before" },
    Look { relation: Relation::After, class: "after", sign: ">", words: "after" },
    Look { relation: Relation::Conflict, class: "conflict", sign: "#", words: "in conflict" },
    Look { relation: Relation::Concurrent, class: "concurrent", sign: "co", words: "concurrent" },
];

pub struct PrefixPainter<'a> {
    chart: &'a Chart,
    pen: Pen,
    shown: &'a ShownPrefix,
    selected: Option<EventId>,
    select: &'a Callback<EventId>,
    roving: &'a Roving,
    candidates: BTreeSet<EventId>,
    /// By event, and the numbers of the conditions of its cut, if one is selected.
    relations: Vec<Relation>,
    cut: BTreeSet<usize>,
}

impl<'a> PrefixPainter<'a> {
    pub fn new(
        chart: &'a Chart,
        pen: Pen,
        shown: &'a ShownPrefix,
        selected: Option<EventId>,
        select: &'a Callback<EventId>,
        roving: &'a Roving,
    ) -> Self {
        let prefix = shown.prefix();
        let cut =
            |event| Configuration::local(prefix, event).cut(prefix).map(|it| it.index()).collect();
        Self {
            candidates: shown.listing.possible_events(shown.added).collect(),
            relations: selected.map_or(Vec::new(), |event| prefix.relations(event)),
            cut: selected.map_or(BTreeSet::new(), cut),
            chart,
            pen,
            shown,
            selected,
            select,
            roving,
        }
    }

    /// What the explanation is about.
    fn current(&self) -> Option<EventId> {
        self.selected.or(self.shown.newest())
    }

    fn companion(&self) -> Option<Companion> {
        self.shown.prefix().event(self.current()?).companion
    }

    /// Of an event that has been added.
    fn area(&self, event: EventId) -> Area {
        self.chart.steps[event.index()].title.area
    }

    /// At the start, that of the first candidate.
    pub fn current_frame(&self) -> Option<[Vector; 2]> {
        let step = self.chart.steps.get(self.current().map_or(0, EventId::index))?;
        Some(step.title.area.corners().map(|corner| self.pen.pixels(corner)))
    }

    fn is_added(&self, event: EventId) -> bool {
        event.index() < self.shown.added
    }

    fn flow(&self, flow: &Flow) -> Option<Html> {
        let is_own = self.current() == Some(flow.event)
            || self.relations.get(flow.event.index()) == Some(&Relation::Before);
        let class = match self.is_added(flow.event) {
            true => classes!(flow.is_crossing.then_some("crossing"), is_own.then_some("lit")),
            false if flow.is_input && self.candidates.contains(&flow.event) => classes!("possible"),
            false => return None,
        };
        Some(html! { <path {class} d={self.pen.arrow(&flow.line)} /> })
    }

    fn condition(&self, number: usize, ColumnState { text, .. }: &ColumnState) -> Html {
        let is_in_cut = self.cut.contains(&number);
        let backing = if is_in_cut { "framed" } else { "blank" };
        let words = self.pen.words(backing, text.area, &text.lines, &[]);
        html! { <g class={is_in_cut.then_some("cut")}>{ words }</g> }
    }

    fn badge(&self, area: Area, sign: &str) -> Html {
        let half = [BADGE.max(text_width(sign) / 2.0 + 0.1), BADGE];
        let [x, y] = area.corners()[0];
        let badge = Area { centre: [x + half[0] / 2.0, y - BADGE / 3.0], half };
        html! { <g class="badge">{ self.pen.words("disc", badge, &[sign.into()], &[]) }</g> }
    }

    fn event(&self, event: EventId, step: &Step) -> Html {
        let relation = self.relations.get(event.index());
        let look = RELATIONS.iter().find(|look| Some(&look.relation) == relation);
        let class = classes!(
            "event",
            look.map(|look| look.class),
            step.is_cutoff.then_some("cutoff"),
            (self.current() == Some(event)).then_some("current"),
        );
        let said = step.title.lines.iter().chain(&step.notes).map(String::as_str);
        let label = said.chain(look.map(|look| look.words)).collect::<Vec<_>>().join(", ");
        html! {
            <g
                key={event.0}
                {class}
                role="button"
                data-event={event.0.to_string()}
                tabindex={self.roving.tabindex(event.index())}
                aria-label={label}
                aria-pressed={flag(self.selected == Some(event))}
                onclick={self.select.reform(move |_| event)}
                onkeydown={on_press(self.select, event)}
            >
                { self.pen.words("framed", step.title.area, &step.title.lines, &step.notes) }
                { look.map(|look| self.badge(step.title.area, look.sign)) }
            </g>
        }
    }

    /// It has no number yet, and does not give away whether it will be a cut-off.
    fn candidate(&self, event: EventId, step: &Step) -> Html {
        let class = classes!("candidate", (event.index() == self.shown.added).then_some("next"));
        let name = self.shown.model.net().transition(step.transition).name.charted().to_owned();
        let half = [text_width(&name) / 2.0 + PADDING[0], LINE_HEIGHT / 2.0 + PADDING[1]];
        let [x, top] = [step.title.area.centre[0], step.title.area.corners()[0][1]];
        let area = Area { centre: [x, top + half[1]], half };
        html! { <g key={event.0} {class}>{ self.pen.words("framed", area, &[name], &[]) }</g> }
    }

    fn step(&self, step: &Step) -> Option<Html> {
        match EventId(step.index as u32) {
            event if self.is_added(event) => Some(self.event(event, step)),
            event => self.candidates.contains(&event).then(|| self.candidate(event, step)),
        }
    }

    /// From a cut-off to its companion. For the start, that is a frame round its conditions.
    fn pointer(&self) -> Option<Html> {
        let from = self.area(self.current()?);
        let (frame, to) = match self.companion()? {
            Companion::Event(event) => (self.area(event), self.area(event)),
            Companion::Start => {
                let first = self.chart.states[..self.shown.prefix().initial().len()].first()?;
                let [top, bottom] = first.text.area.corners().map(|corner| corner[1]);
                let row = Area::around([[MARGIN, top], [self.chart.size[0] - MARGIN, bottom]]);
                // The arrow ends on its lower edge, above the side of the cut-off.
                (row, Area { centre: [from.centre[0], bottom + HALO], half: [from.half[0], 0.0] })
            }
        };
        let frame = Area { half: frame.half.map(|half| half + HALO), ..frame };
        Some(html! {
            <g class="companion">
                { self.pen.frame("outline", frame) }
                <path d={self.pen.arrow(&self.chart.pointer(from, to))} />
            </g>
        })
    }

    pub fn draw(&self) -> Html {
        let chart = self.chart;
        let conditions = &chart.states[..self.shown.prefix().conditions_after(self.shown.added)];
        let content = html! {
            <>
                <g class="flows">{ for chart.flows.iter().filter_map(|flow| self.flow(flow)) }</g>
                <g>{ for conditions.iter().enumerate().map(|(n, it)| self.condition(n, it)) }</g>
                <g>{ for chart.steps.iter().filter_map(|step| self.step(step)) }</g>
                <g>{ self.pointer() }</g>
            </>
        };
        self.pen.picture(chart, content)
    }
}
