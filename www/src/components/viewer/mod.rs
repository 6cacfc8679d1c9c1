//! The viewer that the Tree and the graph share. It fits its picture to the pane, pans and zooms,
//! and draws only what is near.

mod painter;
mod steering;

use super::term::{explained, glossed};
use crate::components::size::{UNMEASURED, use_size};
use crate::components::widgets::{button, sign_button};
use crate::components::wiring::Wired;
use crate::drawing::diagram::{Direction, Drawable, Medium, Paint, Picture, Shape, text_width};
use crate::drawing::{DetailLevel, Sight, Type, Vector, between};
use crate::state::{Search, ViewAction};
use painter::Painter;
use std::rc::Rc;
use steering::use_steering;
use yew::prelude::*;

/// Left free around the picture, in pixels.
const MARGIN: f64 = 4.0;
/// The room for the layers' names, in em of the least type: left of the picture, and above it.
const GUTTER: Vector = [3.7, 1.5];
/// By how much a button zooms, where cards are near and where they are far.
const ZOOM_STEPS: [f64; 2] = [1.35, 2.5];

pub struct Scenery<'a> {
    pub label: &'static str,
    pub drawable: &'a dyn Drawable,
    /// It changes whenever `drawable` does.
    pub revision: Rc<()>,
    /// The direction, the zoom and the focus hold for as long as this does.
    pub epoch: u64,
    /// Whether the picture's last step is known, so that it is small.
    pub is_known_whole: bool,
    /// The best shape for all of it, so that a step never turns it.
    pub shape_of_all: &'a dyn Fn(Shaper) -> Shape,
    /// Whether an arrow leads from a node to the one that it was found from.
    pub leads_back: bool,
    pub selected: Option<usize>,
    pub is_selectable: &'a dyn Fn(usize) -> bool,
    /// The cards of this layer are new.
    pub newest: Option<usize>,
    pub on_card: Callback<usize>,
}

/// Equal to another if both hold the very same value.
pub struct Same<T>(pub Rc<T>);

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(PartialEq, Properties)]
pub struct StillProps {
    pub content: Same<Html>,
}

/// Spares a pan the comparison of every card.
#[component]
pub fn Still(props: &StillProps) -> Html {
    (*props.content.0).clone()
}

fn gutter(direction: Direction, sizes: Type) -> Vector {
    direction.turn([0.0, GUTTER[direction as usize] * sizes.readable])
}

fn room(pane: Vector, direction: Direction, sizes: Type) -> Vector {
    [0, 1].map(|axis| pane[axis] - gutter(direction, sizes)[axis] - 2.0 * MARGIN)
}

#[hook]
fn use_picture(
    search: &Wired<Search>,
    scenery: &Scenery<'_>,
    pane: Vector,
    sizes: Type,
) -> Rc<Picture> {
    let (given, last) = (search.views.direction, use_mut_ref(|| None));
    let fitting = |drawable: &dyn Drawable, directions: [Option<Direction>; 2]| {
        let room = room(pane, directions[0].unwrap_or_default(), sizes);
        Shape::fitting(drawable, Medium::Page, room.map(|it| it / sizes.readable), directions)
    };
    let is_whole = scenery.is_known_whole;
    let direction = *use_memo((scenery.epoch, is_whole, search.notation(), pane, given), |_| {
        let kept = last.take().filter(|it: &(_, _)| it.0 == (scenery.epoch, sizes)).map(|it| it.1);
        let usual = if pane[0] > pane[1] { Direction::Across } else { Direction::Down };
        let direction = given.unwrap_or_else(|| match is_whole {
            true => (scenery.shape_of_all)(&|all| fitting(all, [None, kept])).direction,
            false => kept.unwrap_or(usual),
        });
        let is_seen = pane != UNMEASURED && (is_whole || scenery.drawable.count() > 1);
        last.replace(is_seen.then_some(((scenery.epoch, sizes), direction)));
        direction
    });
    let revision = || Same(Rc::clone(&scenery.revision));
    let shape = *use_memo((revision(), pane, direction), |_| {
        fitting(scenery.drawable, [Some(direction), None])
    });
    use_memo((revision(), shape), |_| Picture::new(scenery.drawable, shape))
}

/// The names of the layers. They keep to the pane's edge, and those without room are left out.
fn headings(scenery: &Scenery, picture: &Picture, sight: Sight, sizes: Type) -> Html {
    let direction = picture.bands.direction;
    let [[scale, _], [origin, side], [room, _]] =
        [sight.scale(), sight.origin(), sight.room].map(|it| direction.turn(it));
    let [first, _] = scenery.drawable.layer_words();
    let mut free = f64::MIN;
    let layers = picture.bands.layers();
    let pitch = direction.turn(picture.size)[0] * scale / layers.max(1) as f64;
    let extent = |text: &str| direction.turn([text_width(text) + 0.6, 1.3])[0] * sizes.readable;
    let strides = (0..7).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
    let stride = strides.into_iter().find(|&it| it as f64 * pitch >= extent(&layers.to_string()));
    let heading = |layer: usize| {
        let text = if layer == 0 { first.to_owned() } else { layer.to_string() };
        let [start, end] = picture.span(layer);
        let half = extent(&text) / 2.0;
        let middle = origin + scale * (start + end) / 2.0;
        let at = middle.clamp(half, (room - half).max(half));
        if !(0.0..=room).contains(&middle) || at - half < free {
            return None;
        }
        free = at + half;
        let [x, y] = direction.turn([at, side.max(0.0)]);
        Some(html! { <span style={format!("left:{x:.0}px;top:{y:.0}px")}>{ text }</span> })
    };
    (0..layers).step_by(stride.unwrap_or(usize::MAX)).filter_map(heading).collect()
}

fn key_entry((paint, count): (&'static Paint, usize), is_counted: bool) -> Html {
    let word = match paint.meaning {
        Some(meaning) => explained(paint.word, meaning),
        None => glossed(paint.word),
    };
    html! {
        <li class={paint.class}>
            <span class="chip-sign">{ paint.sign }</span>
            if is_counted { { format!("{count} ") } }
            { word }
        </li>
    }
}

#[hook]
pub fn use_viewer(search: &Wired<Search>, scenery: &Scenery<'_>) -> Html {
    let is_presented = search.screen.has_large_type;
    let (area, pane) = use_size();
    let sizes = if is_presented { Type::PRESENTED } else { Type::DESK };
    let picture = use_picture(search, scenery, pane, sizes);
    let direction = picture.bands.direction;
    let steering = use_steering(scenery, &picture, &area, room(pane, direction, sizes), sizes);
    let (sight, count) = (steering.sight, scenery.drawable.count());
    let (detail, tab_stop) = (sight.detail(&picture), steering.visited.or(scenery.selected));
    let window = if steering.is_fitted { [[0.0; 2], picture.size] } else { sight.window() };
    let marked = (scenery.selected, tab_stop, scenery.newest, is_presented);
    let board = use_memo((Same(Rc::clone(&picture)), sight.scale(), window, marked), |_| {
        // In a presentation the arrow keys belong to the clicker, and Tab visits each card.
        let tab_stop = (!is_presented).then_some(tab_stop.unwrap_or(0));
        let (scale, least_type) = (sight.scale(), sizes.readable);
        Painter { scenery, picture: &picture, scale, window, detail, least_type, tab_stop }.draw()
    });
    let zoom = |power: i32| {
        let factor = ZOOM_STEPS[usize::from(detail == DetailLevel::Bands)].powi(power);
        // The middle of a picture in bands may be empty.
        let aim = scenery.selected.or((picture.diagram.is_none()).then_some(count / 2));
        let aim = aim.filter(|_| steering.is_fitted).map(|node| picture.frame(node));
        let mut camera = sight.zoomed(factor, sight.room.map(|length| length / 2.0));
        if let Some((camera, [start, end])) = camera.as_mut().zip(aim) {
            camera.centre = between(start, end, 0.5);
        }
        steering.aim.reform(move |_| camera)
    };
    let (turn_sign, turn_name) = match direction {
        Direction::Down => ("→", "Draw it across"),
        Direction::Across => ("↓", "Draw it downward"),
    };
    let turn = search.on(move || ViewAction::Turn(direction.other()));
    let [left, top] = gutter(direction, sizes).map(|it| it + MARGIN);
    let [x, y] = sight.origin();
    let [width, height] = sight.room;
    let hint = match detail {
        DetailLevel::Bands => "Click a band to read it.",
        DetailLevel::Signs => "Point at a sign, or zoom in, to read it.",
        DetailLevel::Cards if picture.diagram.is_none() => "Select a marking to see its arrows.",
        DetailLevel::Cards => "",
    };
    let way = if direction == Direction::Down { "down" } else { "across" };
    html! {
        <div class="viewer">
            <div
                class={classes!("diagram", way, steering.is_fitted.then_some("fitted"))}
                role="group"
                aria-label={scenery.label}
                ref={area}
                onkeydown={(!is_presented).then(|| steering.on_key.clone())}
            >
                <div
                    class="stage"
                    style={format!("left:{left}px;top:{top}px;width:{width}px;height:{height}px")}
                >
                    <div class="board" style={format!("translate:{x:.0}px {y:.0}px")}>
                        <Still content={Same(board)} />
                    </div>
                    <div class="headings" aria-hidden="true">
                        { headings(scenery, &picture, sight, sizes) }
                    </div>
                </div>
            </div>
            <ul class="key" aria-label="Key">
                { for picture.key().into_iter().map(|it| {
                    key_entry(it, detail != DetailLevel::Cards)
                }) }
                if picture.run.len() > 1 { <li class="on-run">{ "the run" }</li> }
                if !hint.is_empty() { <li class="hint">{ hint }</li> }
            </ul>
            if count > 1 {
                <div class="viewer-tools" role="group" aria-label="Picture">
                    { sign_button(turn_sign, turn_name, true, turn) }
                    { sign_button("−", "Zoom the picture out", true, zoom(-1)) }
                    { sign_button("+", "Zoom the picture in", true, zoom(1)) }
                    { button("quiet", "Fit", true, steering.aim.reform(|_| None)) }
                </div>
            }
        </div>
    }
}

/// Finds the best shape for one picture.
type Shaper<'a> = &'a dyn Fn(&dyn Drawable) -> Shape;
