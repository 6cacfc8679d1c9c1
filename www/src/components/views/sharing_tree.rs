//! The Basis view as a sharing tree. Pointing at a path spells its marking.

use super::causes::Causes;
use super::chart::number;
use super::tree_bands;
use crate::components::size::use_size;
use crate::components::switches::basis_form_switch;
use crate::components::term::{glossed, prose};
use crate::components::viewer::{Same, Still};
use crate::components::widgets::paragraph;
use crate::components::wiring::{Wired, sometimes};
use crate::drawing::{Pointed, TreeFrame, TreePicture, plot_zoom};
use crate::state::{BackwardTab, Filter, Search, SharingTree, ViewAction};
use crate::worker::BigCount;
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

/// Finds what takes the focus.
pub const TREE_STOP: &str = ".tree-area";

const PATHS_HINT: &str = "Each path from left to right is a marking. Point at one to read it.";
const WIDTHS_HINT: &str =
    "This sharing tree is too large to draw. A bar counts its nodes at one place.";

fn caption(search: &Search, picture: &TreePicture, pointed: Option<&Pointed>) -> Html {
    match (pointed, pointed.and_then(|it| picture.marking(it)), search.input.net()) {
        (Some(Pointed::Path(band, _)), Some(marking), _) => {
            let status = picture.bands[*band].status;
            html! {
                <p class={status.class()}>
                    <span class="chip-sign">{ status.sign() }</span>
                    <strong>{ search.spell(&marking) }</strong>
                </p>
            }
        }
        (Some(Pointed::Bar(_, width)), _, Some(net)) => {
            let place = net.place(picture.places[width.column]).shown();
            let nodes = BigCount::from(width.nodes).of("node");
            html! { <p><strong>{ format!("{nodes} at {place}") }</strong></p> }
        }
        _ => prose("", if picture.has_paths() { PATHS_HINT } else { WIDTHS_HINT }),
    }
}

#[derive(PartialEq, Properties)]
struct DrawnProps {
    tab: Wired<BackwardTab>,
    picture: Same<TreePicture>,
    description: String,
}

#[component]
fn Drawn(DrawnProps { tab, picture, description }: &DrawnProps) -> Html {
    let picture = &picture.0;
    let same = || Same(Rc::clone(picture));
    let ((area, room), svg) = (use_size(), use_node_ref());
    let is_presented = tab.screen.has_large_type;
    let zoom = plot_zoom(room, is_presented);
    let frame: Rc<TreeFrame> =
        use_memo((same(), room, zoom), |_| picture.frame(room.map(|it| (it / zoom).floor() - 1.0)));
    let still = use_memo(Same(Rc::clone(&frame)), |_| tree_bands::still(picture, &frame));
    // A path means nothing in the next iteration's picture, so it is kept with its own.
    let aim = use_state_eq(|| None::<(Same<TreePicture>, Pointed)>);
    let pointed = aim.as_ref().filter(|(of, _)| *of == same()).map(|(_, it)| it.clone());
    let selected = tab.selection.element().and_then(|marking| picture.find(marking));
    let lit = pointed.or(selected.clone());

    let point = {
        let picture = Rc::clone(picture);
        aim.setter()
            .to_callback()
            .reform(move |it: Option<Pointed>| it.map(|it| (Same(Rc::clone(&picture)), it)))
    };
    let select = {
        let picture = Rc::clone(picture);
        tab.dispatch.reform(move |it: Option<Pointed>| {
            let fresh = it.filter(|it| Some(it) != selected.as_ref());
            ViewAction::Select(fresh.and_then(|it| picture.marking(&it))).into()
        })
    };
    let under = {
        let (picture, frame) = (Rc::clone(picture), Rc::clone(&frame));
        let (svg, lit) = (svg.clone(), lit.clone());
        move |event: MouseEvent| {
            let corner = svg.cast::<Element>()?.get_bounding_client_rect();
            let at = [
                f64::from(event.client_x()) - corner.x(),
                f64::from(event.client_y()) - corner.y(),
            ];
            picture.at(&frame, at.map(|pixels| pixels / zoom), lit.as_ref())
        }
    };
    let on_key = {
        let (picture, lit) = (Rc::clone(picture), lit.clone());
        let (point, select) = (point.clone(), select.clone());
        Callback::from(move |event: KeyboardEvent| {
            let next = match event.key().as_str() {
                "ArrowDown" => picture.step(lit.as_ref(), true),
                "ArrowUp" => picture.step(lit.as_ref(), false),
                "Home" => picture.step(None, true),
                "End" => picture.step(None, false),
                "Enter" => {
                    select.emit(lit.clone());
                    None
                }
                _ => return,
            };
            event.prevent_default();
            point.emit(next.or(lit.clone()));
        })
    };
    let on_path = {
        let under = under.clone();
        sometimes(&select, move |event| {
            under(event).filter(|it| matches!(it, Pointed::Path(..))).map(Some)
        })
    };
    let [width, height] = frame.size;
    let highlight = lit.as_ref().and_then(|it| tree_bands::lit(picture, &frame, it));
    let is_tracing = matches!(lit, Some(Pointed::Path(..)));
    // In a presentation the arrow keys belong to the clicker.
    html! {
        <div class="tree-body">
            <div
                class="tree-area"
                role="group"
                aria-label="Sharing tree"
                aria-keyshortcuts="ArrowUp ArrowDown Enter"
                tabindex="0"
                ref={area}
                onkeydown={(picture.has_paths() && !is_presented).then_some(on_key)}
                onblur={point.reform(|_| None)}
            >
                <svg
                    class={classes!("plot", is_tracing.then_some("tracing"))}
                    data-plot="sharing"
                    role="img"
                    aria-label={description.clone()}
                    ref={svg}
                    width={number(width * zoom)}
                    height={number(height * zoom)}
                    viewBox={format!("0 0 {width} {height}")}
                    onmousemove={point.reform(under)}
                    onmouseleave={point.reform(|_| None)}
                    onclick={on_path}
                >
                    <Still content={Same(still)} />
                    { highlight.unwrap_or_default() }
                </svg>
            </div>
            <div class="plot-caption" aria-live="polite">
                { caption(&tab.search, picture, lit.as_ref()) }
            </div>
        </div>
    }
}

#[component]
pub fn SharingTreeView(tab: &Wired<BackwardTab>) -> Html {
    let search = &tab.search;
    let net = search.input.net().expect("the view is made only for a search");
    let known =
        [&search.run.main, &search.run.baseline].map(|it| it.up_to(search.iteration()).len());
    let is_spared = search.run.is_refuted_up_front();
    let position =
        (search.run.epoch, known, search.iteration(), search.run.is_running(), is_spared);
    let tree = use_memo(position, |_| SharingTree::new(search));
    let cause =
        (*tree).as_ref().and_then(|it| it.cut_by(search.views.filter.cause)).map(|it| it.cause);
    let picture = use_memo((Same(Rc::clone(&tree)), cause), |_| {
        (*tree).as_ref().map(|tree| Rc::new(TreePicture::new(tree, cause, net)))
    });
    let heading = (*tree).as_ref().map(SharingTree::heading).unwrap_or_default();
    let content = match (*picture).clone() {
        None => paragraph("placeholder", "The tree is drawn when the search rests."),
        Some(picture) if picture.bands.is_empty() => {
            paragraph("placeholder", "The basis is empty.")
        }
        Some(picture) => {
            let description = heading.clone();
            html! { <Drawn tab={tab.clone()} picture={Same(picture)} {description} /> }
        }
    };
    html! {
        <div class="matrix-view">
            <div class="matrix-head">
                { basis_form_switch(&tab.with(search.clone())) }
                <h2>{ glossed(&heading) }</h2>
            </div>
            { content }
            if let Some(tree) = (*tree).as_ref().filter(|tree| !tree.causes.is_empty()) {
                <Causes
                    causes={tree.causes.clone()}
                    filter={Filter { cause, ..search.views.filter }}
                    is_of_one_iteration=true
                    is_presented={tab.screen.has_large_type}
                    dispatch={tab.dispatch.clone()}
                />
            }
        </div>
    }
}
