//! The Basis view: a row for each marking and a column for each place.

use super::causes::Causes;
use super::roving::{Roving, use_roving};
use crate::components::size::use_size;
use crate::components::switches::basis_form_switch;
use crate::components::term::glossed;
use crate::components::widgets::{button, choice, flag};
use crate::components::wiring::{Dispatch, Wired, then_focus};
use crate::drawing::diagram::text_width;
use crate::drawing::shortened_apart;
use crate::state::{BackwardTab, BasisRow, Filter, Matrix, Search, ViewAction};
use petricover::internal::net::{Count, Net, PlaceId};
use petricover::internal::report::words;
use std::collections::BTreeSet;
use web_sys::Element;
use yew::prelude::*;

/// Finds the row that Tab stops at.
pub const ROW_STOP: &str = ".row[tabindex='0']";

/// In pixels: the height of a row, and the largest type that the style sheet gives it.
#[derive(Clone, Copy)]
struct RowSize {
    pitch: f64,
    em: f64,
}

const DESK: RowSize = RowSize { pitch: 22.0, em: 14.0 };
const PRESENTED: RowSize = RowSize { pitch: 30.0, em: 18.0 };
const ON_A_PHONE: RowSize = RowSize { pitch: 40.0, em: 12.0 };
const PHONE: f64 = 480.0;
/// In rows' heights: the room for a row's iteration, and the least and the usual width of a cell.
const LEAD: f64 = 2.2;
const CELL: [f64; 2] = [0.7, 2.4];
/// In em: the air beside the text of a cell.
const CELL_PADDING: f64 = 0.4;
/// Where not all columns fit, each row spells its marking in this share of the view.
const SPELLED_SHARE: f64 = 0.5;
/// Rows and columns that are drawn beyond the view.
const OVERSCAN: usize = 6;
/// The overview has at most so many rows and columns, in so many shades.
const OVERVIEW: [usize; 2] = [120, 40];
const SHADES: usize = 5;
const MOST_PLACES_OFFERED: usize = 1_000;

/// From 0 to 1. Most counts are small, and must still differ.
fn darkness(count: f64, most: f64) -> f64 {
    (count / most.max(2.0)).sqrt()
}

/// The whole matrix, shrunk. Each row stands for several, and shows their mean.
fn overview(matrix: &Matrix, column_of: &[usize]) -> Html {
    let [rows, columns] = [matrix.rows.len(), matrix.columns.len().max(1)];
    let [height, width] = [rows.min(OVERVIEW[0]), columns.min(OVERVIEW[1])];
    let mut sums = vec![0.0; height * width];
    for (index, row) in matrix.rows.iter().enumerate() {
        for &(place, count) in row.marking.iter() {
            let column = column_of[place.index()] * width / columns;
            sums[index * height / rows * width + column] += f64::from(count);
        }
    }
    let (most, mut paths) = (sums.iter().copied().fold(0.0, f64::max), vec![String::new(); SHADES]);
    for (at, &sum) in sums.iter().enumerate().filter(|it| *it.1 > 0.0) {
        let shade = ((darkness(sum, most) * SHADES as f64) as usize).min(SHADES - 1);
        paths[shade] += &format!("M{} {}h1v1h-1z", at % width, at / width);
    }
    let path = |(shade, d): (usize, String)| {
        html! { <path {d} opacity={format!("{:.2}", (shade + 1) as f64 / SHADES as f64)} /> }
    };
    html! {
        <svg viewBox={format!("0 0 {width} {height}")} preserveAspectRatio="none">
            { for paths.into_iter().enumerate().map(path) }
        </svg>
    }
}

/// What is worked out once for an iteration and a filter.
struct Contents {
    matrix: Matrix,
    /// By place.
    column_of: Vec<usize>,
    headings: Vec<String>,
    /// In em.
    widest_heading: f64,
    overview: Html,
}

impl Contents {
    fn new(matrix: Matrix, net: &Net) -> Self {
        let mut column_of = vec![0; net.places().len()];
        for (column, place) in matrix.columns.iter().enumerate() {
            column_of[place.index()] = column;
        }
        let names: Vec<&str> = matrix.columns.iter().map(|&it| net.place(it).shown()).collect();
        let headings = shortened_apart(&names);
        let widest_heading = headings.iter().map(|it| text_width(it)).fold(0.0, f64::max);
        Self {
            overview: overview(&matrix, &column_of),
            matrix,
            column_of,
            headings,
            widest_heading,
        }
    }
}

/// How the width of the view is shared out, in pixels.
struct Widths {
    lead: f64,
    cell: f64,
    /// The headings have room without being turned.
    is_upright: bool,
    /// Not all columns are in view, so the cells alone would not tell the rows apart.
    is_spelled: bool,
}

impl Widths {
    /// In large type a spelled marking would be cut short, so the cells get its room.
    fn new(contents: &Contents, width: f64, size: RowSize, is_presented: bool) -> Self {
        let RowSize { pitch, em } = size;
        let [count, heading] =
            [text_width(&contents.matrix.most.to_string()), contents.widest_heading]
                .map(|text| (text + CELL_PADDING) * em);
        let share = (width - LEAD * pitch - 2.0) / contents.headings.len().max(1) as f64;
        let usual = share.clamp(CELL[0] * pitch, CELL[1] * pitch).max(count);
        let cell = if heading <= share { usual.max(heading) } else { usual };
        let is_spelled = cell > share && !is_presented;
        let lead = if is_spelled { SPELLED_SHARE * width } else { LEAD * pitch };
        Self { lead, cell, is_upright: heading <= cell, is_spelled }
    }
}

struct Grid<'a> {
    tab: &'a Wired<BackwardTab>,
    column_of: &'a [usize],
    columns: std::ops::Range<usize>,
    most: Count,
    is_spelled: bool,
    roving: &'a Roving,
}

impl Grid<'_> {
    fn row(&self, index: usize, row: &BasisRow, opens_iteration: bool) -> Html {
        let cell = |&(place, count): &(PlaceId, Count)| {
            let column = self.column_of[place.index()];
            let dark = darkness(count.into(), self.most.into());
            let style = format!("--column:{column};--dark:{:.0}%", 45.0 * dark);
            self.columns
                .contains(&column)
                .then(|| html! { <i {style} aria-hidden="true">{ count }</i> })
        };
        let is_selected = self.tab.selection.element() == Some(&row.marking);
        let (marking, spelled) = (row.marking.clone(), self.tab.search.spell(&row.marking));
        let select = move || ViewAction::Select((!is_selected).then(|| (*marking).clone()));
        html! {
            <button
                key={index}
                type="button"
                class={classes!("row", row.status.class(), opens_iteration.then_some("opens"))}
                style={format!("--row:{index}")}
                data-row={index.to_string()}
                tabindex={self.roving.tabindex(index)}
                title={spelled.clone()}
                aria-pressed={flag(is_selected)}
                onclick={self.tab.on(select)}
            >
                <b class="unseen">{ format!("{spelled}: iteration {}", row.iteration) }</b>
                <span aria-hidden="true">
                    <span class="chip-sign">{ row.status.sign() }</span>
                    { row.iteration }
                    if self.is_spelled { <span class="spelled">{ spelled.clone() }</span> }
                </span>
                { for row.marking.iter().filter_map(cell) }
            </button>
        }
    }
}

fn head(search: &Wired<Search>, net: &Net, matrix: &Matrix) -> Html {
    let (dispatch, is_spared) = (&search.dispatch, search.run.is_refuted_up_front());
    let filter = matrix.filter;
    let mut places: Vec<PlaceId> =
        matrix.places.iter().copied().take(MOST_PLACES_OFFERED).collect();
    places.extend(filter.place.filter(|place| !places.contains(place)));
    let names = places.iter().map(|&place| net.place(place).shown().to_owned());
    let names = ["any place".to_owned()].into_iter().chain(names).collect();
    let chosen = places.iter().position(|&it| Some(it) == filter.place).map_or(0, |at| at + 1);
    let choose = dispatch.reform(move |index: usize| {
        let place = index.checked_sub(1).map(|at| places[at]);
        ViewAction::Filter(Filter { place, ..filter }).into()
    });
    let what = match filter.cause {
        Some(_) => "pruned for this reason",
        None if is_spared => "in the basis without pruning",
        None => "in the basis",
    };
    let back = dispatch.on(move || ViewAction::Filter(Filter { cause: None, ..filter }));
    html! {
        <div class="matrix-head">
            { basis_form_switch(search) }
            <h2>{ glossed(&format!("{} {what}", words::count(matrix.rows.len(), "marking"))) }</h2>
            if filter.cause.is_some() {
                { button("link", "Back to the basis", true, then_focus(ROW_STOP, back)) }
            }
            { choice("With tokens in", names, Some(chosen), choose) }
        </div>
    }
}

#[component]
pub fn MatrixView(tab: &Wired<BackwardTab>) -> Html {
    let search = &tab.search;
    let (sheet, [width, height]) = use_size();
    let corner = use_state_eq(|| [0.0; 2]);
    let known =
        [&search.run.main, &search.run.baseline].map(|it| it.up_to(search.iteration()).len());
    let net = search.input.model.as_ref().expect("the view is made only for a search").net();
    let contents =
        use_memo((search.run.epoch, known, search.iteration(), search.views.filter), |_| {
            Contents::new(Matrix::new(search), net)
        });
    let Contents { matrix, column_of, headings, widest_heading, overview } = &*contents;
    let is_presented = tab.screen.has_large_type;
    let roving = use_roving("data-row", matrix.rows.len(), is_presented);
    let is_phone =
        crate::browser::window().inner_width().ok().and_then(|it| it.as_f64()) < Some(PHONE);
    let size = match is_presented {
        _ if is_phone => ON_A_PHONE,
        true => PRESENTED,
        false => DESK,
    };
    let Widths { lead, cell, is_upright, is_spelled } =
        Widths::new(&contents, width, size, is_presented);
    let (count, pitch) = (matrix.columns.len(), size.pitch);
    let seen = |start: f64, length: f64, step: f64, all: usize| {
        let (first, many) = ((start / step) as usize, (length / step) as usize);
        first.min(all.saturating_sub(many)).saturating_sub(OVERSCAN)
            ..all.min(first + many + OVERSCAN)
    };
    let (columns, rows) = (seen(corner[0], width, cell, count), matrix.rows.len());
    let name = |column: usize| {
        let name = net.place(matrix.columns[column]).shown();
        let style = format!("--column:{column}");
        html! { <span key={column} {style} title={name.to_owned()}>{ &*headings[column] }</span> }
    };
    let names: Html = columns.clone().map(name).collect();
    let mut drawn: BTreeSet<usize> = seen(corner[1], height, pitch, rows).collect();
    drawn.extend((rows > 0).then_some(roving.stop));
    let grid = Grid { tab, column_of, columns, most: matrix.most, is_spelled, roving: &roving };
    let row = |index: usize| {
        let before = index.checked_sub(1).map(|before| matrix.rows[before].iteration);
        grid.row(index, &matrix.rows[index], before != Some(matrix.rows[index].iteration))
    };
    let (scrolled, tall) = (sheet.clone(), rows as f64 * pitch);
    let jump = move |event: MouseEvent| {
        let frame = event.target_unchecked_into::<Element>().get_bounding_client_rect();
        let share = (f64::from(event.client_y()) - frame.y()) / frame.height();
        if let Some(sheet) = scrolled.cast::<Element>() {
            sheet.set_scroll_top((share * tall - height / 2.0) as i32);
        }
    };
    let thumb =
        format!("top:{:.1}%;height:{:.1}%", 100.0 * corner[1] / tall, 100.0 * height / tall);
    let onscroll = corner.setter().to_callback().reform(move |event: Event| {
        let sheet = event.target_unchecked_into::<Element>();
        [sheet.scroll_left(), sheet.scroll_top()].map(|at| (f64::from(at) / pitch).floor() * pitch)
    });
    let style = format!(
        "--pitch:{pitch}px;--lead:{lead}px;--cell:{cell:.1}px;--rows:{rows};\
         --columns:{count};--heading:{:.1}em",
        if is_upright { 1.3 } else { *widest_heading }
    );
    let turned = (!is_upright).then_some("turned");
    let is_short = tall < 2.0 * height;
    let tone = if matrix.filter.cause.is_some() { "pruned" } else { "basis" };
    html! {
        <div class="matrix-view">
            { head(&tab.with(search.clone()), net, matrix) }
            <div class={classes!("matrix-body", tone)}>
                <div class="overview" hidden={is_short} aria-hidden="true" onclick={jump}>
                    { overview.clone() }
                    <div style={thumb} />
                </div>
                <div class="grid" role="group" aria-label="Basis" ref={sheet} {style} {onscroll}>
                    <div class={classes!("names", turned)}>{ names }</div>
                    <div
                        class="rows"
                        onfocusin={roving.onfocusin.clone()}
                        onkeydown={roving.onkeydown.clone()}
                    >
                        { for drawn.into_iter().map(row) }
                    </div>
                </div>
            </div>
            if !matrix.causes.is_empty() {
                <Causes
                    causes={matrix.causes.clone()}
                    filter={matrix.filter}
                    {is_presented}
                    dispatch={tab.dispatch.clone()}
                />
            }
        </div>
    }
}
