//! The Tree view: where each marking came from, and what became of it.

use crate::components::store::{Store, sometimes};
use crate::components::viewer::{Same, Scenery, use_viewer};

use crate::drawing::diagram::MOST_PLACED;
use crate::state::{Beat, HeldDrawing, Redundancy, ViewAction};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties)]
struct DrawnProps {
    store: Store,
    drawing: Rc<(HeldDrawing, Rc<()>)>,
}

impl PartialEq for DrawnProps {
    fn eq(&self, other: &Self) -> bool {
        self.store == other.store
    }
}

#[component]
fn Drawn(DrawnProps { store, drawing }: &DrawnProps) -> Html {
    let (own, (drawing, revision)) = (Rc::clone(drawing), &**drawing);
    let chosen = (store.selection.element().cloned(), Same(Rc::clone(revision)));
    let selected = *use_memo(chosen, |chosen| drawing.node_of(chosen.0.as_ref()?));
    let on_card = sometimes(&store.dispatch, move |node: usize| {
        let marking = own.0.selectable(node)?.clone();
        Some(ViewAction::Select((selected != Some(node)).then_some(marking)).into())
    });
    let scenery = Scenery {
        label: "Tree",
        drawable: drawing,
        revision: Rc::clone(revision),
        epoch: store.run.epoch,
        is_known_whole: store.shown_trace().ending.is_some(),
        shape_of_all: &|fit| {
            fit(store.drawing_of(store.foreseen_tree(4 * MOST_PLACED)).as_ref().unwrap_or(drawing))
        },
        leads_back: true,
        selected,
        is_selectable: &|node| drawing.selectable(node).is_some(),
        newest: Some(store.cursor()),
        on_card,
    };
    use_viewer(store, &scenery)
}

#[component]
pub fn TreeView(store: &Store) -> Html {
    let redundancy =
        if store.beat() == Beat::Find { Redundancy::Shown } else { Redundancy::Hidden };
    // Dragging a node of the net redraws the page in each frame, and must not lay out a tree.
    let known = [&store.run.main, &store.run.baseline].map(|it| it.up_to(store.cursor()).len());
    let search = (store.run.epoch, known, store.cursor(), store.beat());
    let drawing = use_memo((search, store.views.tree.shows_spared, store.notation()), |_| {
        store.drawing_of(store.tree(redundancy)).map(|it| Rc::new((it, Rc::new(()))))
    });
    let Some(drawing) = (*drawing).clone() else { return Html::default() };
    html! { <Drawn store={store.clone()} {drawing} /> }
}
