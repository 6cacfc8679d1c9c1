//! The Basis view: a row for each marking and a column for each place, and the reasons for pruning.

use crate::components::store::{Dispatch, Store, choice, flag, paragraph, use_size};
use crate::components::term::glossed;
use crate::state::{Action, BasisRow, Cause, Filter, Matrix, ViewAction};
use petricover::internal::net::{Count, Net, PlaceId};
use petricover::internal::report::words;
use web_sys::Element;
use yew::prelude::*;

/// In pixels: the height of a row at a desk, in a presentation and on a phone.
const ROW_HEIGHTS: [f64; 3] = [22.0, 30.0, 40.0];
const PHONE: f64 = 480.0;
/// In rows' heights: the room for a row's iteration, and the least and the largest width of a cell.
const LEAD: f64 = 2.2;
const CELL: [f64; 2] = [0.7, 2.4];
/// Rows and columns that are drawn beyond the view.
const OVERSCAN: usize = 6;
/// The overview has at most so many rows and columns, in so many shades.
const OVERVIEW: [usize; 2] = [120, 40];
const SHADES: usize = 5;
const MOST_CAUSES: usize = 50;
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

struct Grid<'a> {
    store: &'a Store,
    column_of: &'a [usize],
    columns: std::ops::Range<usize>,
    most: Count,
}

impl Grid<'_> {
    fn row(&self, index: usize, row: &BasisRow, opens_iteration: bool) -> Html {
        let cell = |&(place, count): &(PlaceId, Count)| {
            let (column, dark) =
                (self.column_of[place.index()], darkness(count.into(), self.most.into()));
            let style = format!("--column:{column};--dark:{:.0}%", 45.0 * dark);
            let text = if count < 1000 { count.to_string() } else { "…".into() };
            self.columns
                .contains(&column)
                .then(|| html! { <i {style} aria-hidden="true">{ text }</i> })
        };
        let is_selected = self.store.selection.element() == Some(&row.marking);
        let (marking, spelled) = (row.marking.clone(), self.store.spell(&row.marking));
        let select = move || ViewAction::Select((!is_selected).then(|| (*marking).clone()));
        html! {
            <button
                key={index}
                type="button"
                class={classes!("row", row.status.class(), opens_iteration.then_some("opens"))}
                style={format!("--row:{index}")}
                title={spelled.clone()}
                aria-pressed={flag(is_selected)}
                onclick={self.store.on(select)}
            >
                <b class="unseen">{ format!("{spelled}: iteration {}", row.iteration) }</b>
                <span aria-hidden="true">
                    <span class="chip-sign">{ row.status.sign() }</span>
                    { row.iteration }
                </span>
                { for row.marking.iter().filter_map(cell) }
            </button>
        }
    }
}

fn causes(dispatch: &Callback<Action>, filter: Filter, causes: &[Cause]) -> Html {
    let most = causes.first().map_or(1, |it| it.count.max(1));
    let item = |&Cause { id, ref text, count }: &Cause| {
        let cause = Some(id).filter(|_| filter.cause != Some(id));
        html! {
            <li>
                <button
                    type="button"
                    style={format!("--share:{}%", 100 * count / most)}
                    aria-pressed={flag(cause.is_none())}
                    onclick={dispatch.on(move || ViewAction::Filter(Filter { cause, ..filter }))}
                >
                    <strong>{ format!("✕ {}", words::count(count, "marking")) }</strong>
                    { format!(" {text}") }
                </button>
            </li>
        }
    };
    let rest = causes.get(MOST_CAUSES..).filter(|rest| !rest.is_empty()).map(|rest| {
        let markings: usize = rest.iter().map(|it| it.count).sum();
        let reasons = words::count(rest.len(), "more reason");
        paragraph("note", format!("{reasons} pruned {markings} in all. A filter brings them up."))
    });
    let total: usize = causes.iter().map(|it| it.count).sum();
    html! {
        <div class="causes pruned">
            <h2>{ glossed(&format!("{total} pruned, because")) }</h2>
            <ul aria-label="Reasons for pruning">
                { for causes.iter().take(MOST_CAUSES).map(item) }
            </ul>
            { rest }
        </div>
    }
}

fn head(dispatch: &Callback<Action>, filter: Filter, net: &Net, matrix: &Matrix) -> Html {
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
    let what = if filter.cause.is_some() { "pruned for this reason" } else { "in the basis" };
    html! {
        <div class="matrix-head">
            <h2>{ glossed(&format!("{} {what}", words::count(matrix.rows.len(), "marking"))) }</h2>
            { choice("With tokens in", names, Some(chosen), choose) }
        </div>
    }
}

#[component]
pub fn MatrixView(store: &Store) -> Html {
    let ((sheet, [width, height]), corner) = (use_size(), use_state_eq(|| [0.0; 2]));
    let known = [&store.run.main, &store.run.baseline].map(|it| it.up_to(store.iteration()).len());
    let places = store.input.model.as_ref().map_or(0, |model| model.net().places().len());
    let drawn = use_memo((store.run.epoch, known, store.iteration(), store.views.filter), |_| {
        let (matrix, mut column_of) = (store.matrix(), vec![0; places]);
        for (column, place) in matrix.columns.iter().enumerate() {
            column_of[place.index()] = column;
        }
        (overview(&matrix, &column_of), matrix, column_of)
    });
    let ((overview, matrix, column_of), Some(model)) = (&*drawn, &store.input.model) else {
        return Html::default();
    };
    let is_phone =
        crate::browser::window().inner_width().ok().and_then(|it| it.as_f64()) < Some(PHONE);
    let pitch = ROW_HEIGHTS[if is_phone { 2 } else { (store.shell.has_large_type()).into() }];
    let (count, lead) = (matrix.columns.len(), LEAD * pitch);
    let cell = ((width - lead - 2.0) / count.max(1) as f64).clamp(CELL[0] * pitch, CELL[1] * pitch);
    let seen = |start: f64, length: f64, step: f64, all: usize| {
        let (first, many) = ((start / step) as usize, (length / step) as usize);
        first.min(all.saturating_sub(many)).saturating_sub(OVERSCAN)
            ..all.min(first + many + OVERSCAN)
    };
    let (columns, rows) = (seen(corner[0], width, cell, count), matrix.rows.len());
    let name = |column: usize| {
        let (name, style) =
            (model.net().place(matrix.columns[column]).shown(), format!("--column:{column}"));
        html! { <span key={column} {style} title={name.to_owned()}>{ name }</span> }
    };
    let names: Html = columns.clone().map(name).collect();
    let longest =
        matrix.columns.iter().map(|&it| model.net().place(it).shown().chars().count()).max();
    let grid = Grid { store, column_of, columns, most: matrix.most };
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
         --columns:{count};--name:{}",
        longest.unwrap_or(0)
    );
    let is_short = tall < 2.0 * height;
    let tone = if store.views.filter.cause.is_some() { "pruned" } else { "basis" };
    html! {
        <div class="matrix-view">
            { head(&store.dispatch, store.views.filter, model.net(), matrix) }
            <div class={classes!("matrix-body", tone)}>
                <div class="overview" hidden={is_short} aria-hidden="true" onclick={jump}>
                    { overview.clone() }
                    <div style={thumb} />
                </div>
                <div class="grid" role="group" aria-label="Basis" ref={sheet} {style} {onscroll}>
                    <div class="names">{ names }</div>
                    <div class="rows">{ for seen(corner[1], height, pitch, rows).map(row) }</div>
                </div>
            </div>
            if !matrix.causes.is_empty() {
                { causes(&store.dispatch, store.views.filter, &matrix.causes) }
            }
        </div>
    }
}
