//! The search as it is done by hand: each new element's predecessor under each transition.

use crate::browser::host;
use crate::components::term::{glossed, prose};
use crate::components::widgets::{button, flag, marking_text, paragraph};
use crate::components::wiring::Wired;
use crate::glossary;
use crate::state::{BackwardTab, RunAction, SearchTable, ViewAction};
use petricover::internal::net::{Marking, Net};
use petricover::internal::report::table::{LineFate, TableLine, TableRow};
use petricover::internal::report::tree::Status;
use petricover::internal::report::words;
use web_sys::Element;
use yew::prelude::*;

/// With more transitions than this, those that are of no help to an element share one line.
const MOST_UNFOLDED: usize = 6;
/// Drawing more at once would hold the page up.
const MOST_OF_BASIS: usize = 40;
const GROUPS_AT_ONCE: usize = 10;

const HEADINGS: [&str; 4] = ["Element", "Transition", "Predecessor", "Result"];
const KNOWN: &str = "The search has this very marking already.";
const ABOVE: &str = "It has all the tokens of that marking and more, so it tells nothing new.";

struct Rows<'a> {
    tab: &'a Wired<BackwardTab>,
    net: &'a Net,
    folds: bool,
    /// How many elements an iteration shows, and what asks for more.
    groups: usize,
    more: Callback<MouseEvent>,
}

impl Rows<'_> {
    fn text(&self, marking: &Marking) -> Html {
        marking_text(&self.tab.search.spell(marking))
    }

    /// A marking that the search has met, and so can explain.
    fn element(&self, status: Status, marking: &Marking) -> Html {
        let is_selected = self.tab.selection.element() == Some(marking);
        let chosen = Some(marking.clone()).filter(|_| !is_selected);
        html! {
            <button
                type="button"
                class={classes!("entry", status.class())}
                aria-pressed={flag(is_selected)}
                onclick={self.tab.on(move || ViewAction::Select(chosen.clone()))}
            >
                { self.text(marking) }
            </button>
        }
    }

    fn cells(&self, line: &TableLine) -> Html {
        let status = match line.fate {
            LineFate::New => Some(Status::Added),
            LineFate::Deferred => Some(Status::Deferred),
            LineFate::Pruned => Some(Status::Pruned),
            LineFate::Known | LineFate::Above(_) | LineFate::AbovePruned(_) | LineFate::Blocked => {
                None
            }
        };
        let (words, lower) = line.fate.words();
        let (marking, result) = match status {
            Some(status) => {
                (self.element(status, &line.marking), format!("{} {words}", status.sign()))
            }
            None => (self.text(&line.marking), format!("{words} ")),
        };
        let tip = match line.fate {
            LineFate::New => glossary::tip("added"),
            LineFate::Known => Some(KNOWN),
            LineFate::Blocked => {
                Some("An inhibitor stops the transition here, and above this too.")
            }
            LineFate::Above(_) => Some(ABOVE),
            LineFate::Deferred | LineFate::Pruned | LineFate::AbovePruned(_) => {
                glossary::tip(words)
            }
        };
        let tone = status.map_or("idle", Status::class);
        html! {
            <>
                <td>{ line.via(self.net).to_owned() }</td>
                <td class={tone}>{ marking }</td>
                <td class={classes!("result", tone)}>
                    <span data-tip={tip}>{ result }</span>
                    { lower.map(|m| self.text(m)) }
                </td>
            </>
        }
    }

    fn group(&self, lines: &[TableLine]) -> Html {
        let shown = lines.iter().filter(|line| !(self.folds && line.is_idle()));
        let mut rows: Vec<Html> = shown.map(|line| self.cells(line)).collect();
        if rows.len() < lines.len() {
            let others = words::count(lines.len() - rows.len(), "transition");
            let note = format!("{others} of no help: at or above the element itself");
            rows.push(html! { <td class="idle" colspan="3">{ note }</td> });
        }
        let span = rows.len().to_string();
        let element = lines[0].element().map(|marking| self.element(Status::InBasis, marking));
        let mut first = Some(html! { <td class="element" rowspan={span}>{ element }</td> });
        rows.into_iter().map(|cells| html! { <tr>{ first.take() }{ cells }</tr> }).collect()
    }

    fn row(&self, number: usize, row: &TableRow) -> Html {
        let is_new = |marking: &Marking| {
            row.lines.iter().any(|line| line.fate == LineFate::New && line.marking == *marking)
        };
        let member = |marking| {
            self.element(if is_new(marking) { Status::Added } else { Status::InBasis }, marking)
        };
        let current = (number == self.tab.search.iteration()).then_some("current");
        html! {
            <tbody key={number} class={classes!(current)}>
                <tr>
                    <th scope="rowgroup" colspan="4">{ format!("Iteration {number}") }</th>
                </tr>
                { row.groups().take(self.groups).map(|it| self.group(it)).collect::<Html>() }
                if let more @ 1.. = row.groups().count().saturating_sub(self.groups) {
                    <tr>
                        <td class="after" colspan="4">
                            { button("link", &format!("{more} more"), true, self.more.clone()) }
                        </td>
                    </tr>
                }
                <tr>
                    <td class="after" colspan="4">
                        { if row.basis.is_empty() { "The basis is empty." } else { "Basis " } }
                        { row.basis.iter().take(MOST_OF_BASIS).map(member).collect::<Html>() }
                        if let more @ 1.. = row.basis.len().saturating_sub(MOST_OF_BASIS) {
                            { format!(" and {more} more, which Basis lists.") }
                        }
                        if !row.removed.is_empty() { { " Removed " } }
                        { for row.removed.iter().map(|m| self.element(Status::Removed, m)) }
                    </td>
                </tr>
            </tbody>
        }
    }
}

#[component]
pub fn TableView(tab: &Wired<BackwardTab>) -> Html {
    let search = &tab.search;
    let (sheet, shows_all) = (use_node_ref(), use_state(|| false));
    let groups = use_state(|| GROUPS_AT_ONCE);
    let known =
        (search.run.epoch, search.run.main.columns.len(), search.run.shown_trace().columns.len());
    let table = use_memo(known, |_| SearchTable::new(search));
    let scrolled = sheet.clone();
    use_effect_with((search.iteration(), search.run.epoch), move |_| {
        if let Some(sheet) = scrolled.cast::<Element>() {
            host::scroll_to_end(&sheet);
        }
    });
    let (table, net) = match (&*table, &search.input.model) {
        (Ok(table), Some(model)) => (table, model.net()),
        (Err(why), _) => return paragraph("placeholder", format!("There is no table: {why}.")),
        (_, None) => return Html::default(),
    };
    let can_fold = net.transitions().len() > MOST_UNFOLDED;
    let (more, groups) = (groups.setter().to_callback(), *groups);
    let more = more.reform(move |_| groups + GROUPS_AT_ONCE);
    let rows = Rows { tab, net, folds: can_fold && !*shows_all, groups, more };
    let window = table.window(search);
    let earlier = window.start.checked_sub(1).map(|last| {
        let label = words::count(last + 1, "earlier iteration");
        button("link", &label, true, tab.on(move || RunAction::GoTo(last)))
    });
    let closing = match table.conclusion(search) {
        Some(sentence) => prose("conclusion", &sentence),
        None => paragraph("note", "Step finds the predecessors of what is new."),
    };
    let row = |number| rows.row(number, &table.table.rows[number]);
    let heading = |name: &'static str| html! { <th scope="col">{ glossed(name) }</th> };
    let unfold = if rows.folds { "Show every transition" } else { "Fold those of no help" };
    let toggle = Callback::from(move |_| shows_all.set(!*shows_all));
    html! {
        <div class="table-view">
            <div class="sheet" ref={sheet} tabindex="0" role="group" aria-label="Table">
                { earlier }
                <table>
                    <thead>
                        <tr>{ for HEADINGS.map(heading) }</tr>
                    </thead>
                    { window.map(row).collect::<Html>() }
                </table>
                { closing }
            </div>
            if can_fold { { button("link table-tools", unfold, true, toggle) } }
        </div>
    }
}
