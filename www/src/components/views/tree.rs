//! The Tree view: where each marking came from, and what became of it.

use crate::components::viewer::{Same, Scenery, use_viewer};
use crate::components::wiring::{Wired, sometimes};
use crate::drawing::diagram::MOST_PLACED;
use crate::state::{BackwardTab, Beat, HeldDrawing, Redundancy, Trees, ViewAction};
use std::rc::Rc;
use yew::prelude::*;

/// A tree, and a token that is another for each new one.
struct Revised {
    drawing: HeldDrawing,
    revision: Rc<()>,
}

#[derive(Properties)]
struct DrawnProps {
    tab: Wired<BackwardTab>,
    tree: Rc<Revised>,
}

impl PartialEq for DrawnProps {
    fn eq(&self, other: &Self) -> bool {
        self.tab == other.tab
    }
}

#[component]
fn Drawn(DrawnProps { tab, tree }: &DrawnProps) -> Html {
    let search = &tab.search;
    let Revised { drawing, revision } = &**tree;
    let own = Rc::clone(tree);
    let chosen = (tab.selection.element().cloned(), Same(Rc::clone(revision)));
    let selected = *use_memo(chosen, |chosen| drawing.node_of(chosen.0.as_ref()?));
    let on_card = sometimes(&tab.dispatch, move |node: usize| {
        let marking = own.drawing.selectable(node)?.clone();
        Some(ViewAction::Select((selected != Some(node)).then_some(marking)).into())
    });
    let trees = Trees { search };
    let scenery = Scenery {
        label: "Tree",
        drawable: drawing,
        revision: Rc::clone(revision),
        epoch: search.run.epoch,
        is_known_whole: search.run.shown_trace().ending.is_some(),
        shape_of_all: &|fit| {
            fit(trees.drawing_of(trees.foreseen_tree(4 * MOST_PLACED)).as_ref().unwrap_or(drawing))
        },
        leads_back: true,
        selected,
        is_selectable: &|node| drawing.selectable(node).is_some(),
        newest: Some(search.cursor()),
        on_card,
    };
    use_viewer(&tab.with(search.clone()), &scenery)
}

#[component]
pub fn TreeView(tab: &Wired<BackwardTab>) -> Html {
    let search = &tab.search;
    let redundancy =
        if search.beat() == Beat::Find { Redundancy::Shown } else { Redundancy::Hidden };
    // Dragging a node of the net redraws the page in each frame, and must not lay out a tree.
    let known = [&search.run.main, &search.run.baseline].map(|it| it.up_to(search.cursor()).len());
    let position = (search.run.epoch, known, search.cursor(), search.beat());
    let tree = use_memo((position, search.views.tree, search.notation()), |_| {
        let trees = Trees { search };
        trees
            .drawing_of(trees.tree(redundancy))
            .map(|drawing| Rc::new(Revised { drawing, revision: Rc::new(()) }))
    });
    let Some(tree) = (*tree).clone() else { return Html::default() };
    html! { <Drawn tab={tab.clone()} {tree} /> }
}
