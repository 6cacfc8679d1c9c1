//! A diagram on the page. It scrolls, keeps in view what matters, and draws only what is near.

use super::store::{flag, use_size};
use super::term::{explained, glossed};
use crate::browser::host;
use crate::drawing::Vector;
use crate::drawing::diagram::{Arrow, Card, Diagram, HEADING_HEIGHT, Paint};
use web_sys::Element;
use yew::prelude::*;

/// The width of the hidden element that tells how large the type is, in em.
const RULER: f64 = 36.0;
/// Up to this many cards, all are drawn.
const MOST_UNWINDOWED: usize = 48;
/// The window moves in steps of this many em, and reaches as far beyond the view.
const OVERSCAN: f64 = 5.0;
/// What is kept clear around something that is brought into view, in em.
const CLEARANCE: f64 = 0.6;

/// The part of the page that a diagram has.
#[derive(Clone, PartialEq)]
pub struct Room {
    area: NodeRef,
    ruler: NodeRef,
    pixels_per_em: f64,
    /// Of the diagram's type, against the page's.
    scale: f64,
    /// In em.
    pub size: Vector,
}

#[hook]
pub fn use_room() -> Room {
    let ((area, size), (ruler, [length, _])) = (use_size(), use_size());
    let pixels_per_em = length.max(1.0) / RULER;
    Room { area, ruler, pixels_per_em, scale: 1.0, size: size.map(|pixels| pixels / pixels_per_em) }
}

impl Room {
    /// With smaller type, if `width` em then fit and it has at least `least_pixels`.
    pub fn widened_to(self, width: f64, least_pixels: f64) -> Self {
        let scale = self.size[0] / (width + CLEARANCE);
        let (pixels_per_em, size) = (self.pixels_per_em * scale, self.size.map(|em| em / scale));
        let helps = scale < 1.0 && pixels_per_em >= least_pixels;
        if helps { Self { pixels_per_em, scale, size, ..self } } else { self }
    }

    /// Scrolls as little as it takes. Of something too large, the top left is shown.
    fn reveal(&self, [start, end]: [Vector; 2]) {
        let Some(area) = self.area.cast::<Element>() else { return };
        let seen = [area.client_width(), area.client_height()];
        let now = [area.scroll_left(), area.scroll_top()];
        let [left, top] = [0, 1].map(|axis| {
            let pixels = |em: f64| (em * self.pixels_per_em) as i32;
            let before = CLEARANCE + [0.0, HEADING_HEIGHT][axis];
            let least = pixels(end[axis] + CLEARANCE) - seen[axis];
            now[axis].max(least).min(pixels(start[axis] - before))
        });
        area.scroll_to_with_x_and_y(left.into(), top.into());
    }
}

/// What a click on a card does.
#[derive(Clone, Copy, PartialEq)]
pub enum Click {
    Ignored,
    Selects,
    /// It makes way for the cards that it stood for.
    Opens,
}

pub struct Scenery<'a> {
    pub diagram: &'a Diagram,
    pub label: &'static str,
    pub room: &'a Room,
    pub selected: Option<usize>,
    /// The corners of what to bring into view whenever they change.
    pub followed: [Vector; 2],
    /// Counts the cards that were opened. The view stays where it is when one is.
    pub openings: usize,
    pub click: &'a dyn Fn(usize) -> Click,
    /// In a presentation the arrow keys belong to the clicker, and Tab visits each card.
    pub has_arrow_keys: bool,
    pub on_card: Callback<usize>,
    pub on_heading: Callback<usize>,
}

impl Scenery<'_> {
    fn is_new(&self, card: &Card) -> bool {
        card.at[0] >= self.followed[0][0]
    }
}

/// What the view last scrolled for.
#[derive(Clone, PartialEq)]
struct Attention {
    followed: [Vector; 2],
    selected: Option<String>,
    openings: usize,
    size: Vector,
}

/// Follows the newest cards, unless it is the selection or the size of the view that changed.
#[hook]
fn use_following(scenery: &Scenery<'_>) {
    let Scenery { diagram, room, followed, openings, .. } = *scenery;
    let card = scenery.selected.map(|index| &diagram.cards[index]);
    let (selected, size) = (card.map(|card| card.key.clone()), room.size);
    let (corners, room) = (card.map(|card| [card.at, card.end()]), room.clone());
    let is_as_wide = move |old: &Attention| (old.followed[1][0] - followed[1][0]).abs() < CLEARANCE;
    let last = use_mut_ref(|| None::<Attention>);
    use_effect_with(Attention { followed, selected, openings, size }, move |now| {
        match last.replace(Some(now.clone())) {
            Some(old) if old.openings < openings => {}
            // Letting go of a card moves nothing, but a step that leaves it behind does.
            Some(old) if old.selected.is_some() && now.selected.is_none() && is_as_wide(&old) => {}
            Some(old) if old.selected == now.selected && old.followed != followed => {
                room.reveal(followed)
            }
            _ => room.reveal(corners.unwrap_or(followed)),
        }
    });
}

fn focus(card: usize) {
    host::focus(&format!("[data-card='{card}']"));
}

fn card_style(card: &Card) -> String {
    let ([x, y], [width, height]) = (card.at, card.size);
    format!("left:{x:.2}em;top:{y:.2}em;width:{width:.2}em;height:{height:.2}em")
}

fn card(scenery: &Scenery, index: usize, is_tab_stop: bool) -> Html {
    let (card, click) = (&scenery.diagram.cards[index], (scenery.click)(index));
    let is_new = scenery.is_new(card);
    let pressed = (click == Click::Selects).then_some(flag(scenery.selected == Some(index)));
    let onclick = scenery.on_card.reform(move |_| {
        if click == Click::Opens {
            focus(index);
        }
        index
    });
    html! {
        <button
            key={card.key.as_str()}
            type="button"
            class={classes!("chip", card.paint.class, is_new.then_some("newest"))}
            style={card_style(card)}
            data-card={index.to_string()}
            tabindex={if is_tab_stop { "0" } else { "-1" }}
            title={card.description.clone()}
            aria-label={card.description.clone()}
            aria-pressed={pressed}
            aria-disabled={(click == Click::Ignored).then_some("true")}
            {onclick}
        >
            <span class="chip-sign">{ card.paint.sign }</span>
            <span class="lines">{ card.lines.join(" \n") + " " }</span>
            <span class="remark">{ card.note }</span>
        </button>
    }
}

fn arrow(scenery: &Scenery, arrow: &Arrow) -> (Html, Html) {
    let (card, [x, y]) = (&scenery.diagram.cards[arrow.from], arrow.label_end);
    let is_new = scenery.is_new(card);
    let class =
        classes!(card.paint.class, arrow.is_lit.then_some("lit"), is_new.then_some("newest"));
    let (key, style) =
        (format!("{} {}", card.key, arrow.label), format!("left:{x:.2}em;top:{y:.2}em"));
    let key = key.as_str();
    (
        html! { <path {key} class={class.clone()} d={arrow.path()} /> },
        html! { <span {key} {class} {style}>{ arrow.label.clone() }</span> },
    )
}

/// The card that a key leads to, from the one that has the focus.
fn next_card(event: &KeyboardEvent, cards: usize) -> Option<usize> {
    let from: usize =
        event.target_dyn_into::<Element>()?.get_attribute("data-card")?.parse().ok()?;
    match event.key().as_str() {
        "ArrowDown" => Some((from + 1).min(cards - 1)),
        "ArrowUp" => Some(from.saturating_sub(1)),
        "Home" => Some(0),
        "End" => Some(cards - 1),
        _ => None,
    }
}

#[hook]
pub fn use_diagram(scenery: &Scenery<'_>) -> Html {
    let Scenery { diagram, room, selected, followed, .. } = *scenery;
    let (corner, visited) = (use_state_eq(|| [0.0; 2]), use_state_eq(|| None::<usize>));
    use_following(scenery);
    let count = diagram.cards.len();
    let newest = || diagram.cards.iter().position(|card| card.at == followed[0]);
    let tab_stop = visited.filter(|&index| index < count).or(selected).or_else(newest);
    let is_near = |from: Vector, to: Vector| {
        let is_within = |axis: usize| {
            let end = corner[axis] + room.size[axis] + 2.0 * OVERSCAN;
            to[axis] >= corner[axis] - OVERSCAN && from[axis] <= end
        };
        // The view is about to scroll to what is new.
        count <= MOST_UNWINDOWED || (is_within(1) && (is_within(0) || from[0] >= followed[0][0]))
    };
    let mut cards = Vec::new();
    for (index, it) in diagram.cards.iter().enumerate() {
        if is_near(it.at, it.end()) || tab_stop == Some(index) {
            cards.push(card(scenery, index, tab_stop == Some(index) || !scenery.has_arrow_keys));
        }
    }
    let (mut lines, mut labels) = (Vec::new(), Vec::new());
    // Arrows share their heads, so the lit ones are drawn last.
    let arrows = |is_lit| diagram.arrows.iter().filter(move |arrow| arrow.is_lit == is_lit);
    for it in arrows(false).chain(arrows(true)) {
        let along = |axis: usize| it.points.iter().map(move |point| point[axis]);
        let from = [0, 1].map(|axis| along(axis).fold(f64::MAX, f64::min));
        if is_near(from, [0, 1].map(|axis| along(axis).fold(0.0, f64::max))) {
            let (line, label) = arrow(scenery, it);
            lines.push(line);
            labels.push(label);
        }
    }
    let headings = diagram.headings.iter().enumerate().map(|(index, heading)| {
        let style = format!("left:{:.2}em", heading.left);
        let onclick = scenery.on_heading.reform(move |_| index);
        let text = heading.text.clone();
        html! {
            <button key={&*text} type="button" tabindex="-1" {style} {onclick}>{ &text }</button>
        }
    });

    let pixels_per_em = room.pixels_per_em;
    let onscroll = corner.setter().to_callback().reform(move |event: Event| {
        let area = event.target_unchecked_into::<Element>();
        let em = [area.scroll_left(), area.scroll_top()].map(|at| f64::from(at) / pixels_per_em);
        em.map(|at| (at / OVERSCAN).floor() * OVERSCAN)
    });
    let has_arrow_keys = scenery.has_arrow_keys;
    let onkeydown = move |event: KeyboardEvent| {
        if let Some(next) = next_card(&event, count).filter(|_| has_arrow_keys) {
            event.prevent_default();
            visited.set(Some(next));
            focus(next);
        }
    };
    let ([width, height], scale) = (diagram.size, room.scale);
    let style = format!("width:{width:.2}em;height:{height:.2}em;font-size:{scale:.2}em");
    html! {
        <div class="diagram" role="group" aria-label={scenery.label} ref={&room.area} {onscroll}>
            <div class="ruler"><div style={format!("width:{RULER}em")} ref={&room.ruler} /></div>
            <div class="board" {style}>
                <div class="headings">{ for headings }</div>
                <svg viewBox="0 0 100 100" aria-hidden="true">{ for lines }</svg>
                <div class="labels" aria-hidden="true">{ for labels }</div>
                <div {onkeydown}>{ for cards }</div>
            </div>
        </div>
    }
}

/// One entry of a diagram's key.
pub fn key_entry(paint: &'static Paint) -> Html {
    let word = match paint.meaning {
        Some(meaning) => explained(paint.word, meaning),
        None => glossed(paint.word),
    };
    html! {
        <li class={paint.class}><span class="chip-sign">{ paint.sign }</span>{ word }</li>
    }
}
