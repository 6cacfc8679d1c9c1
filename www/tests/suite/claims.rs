//! A drawn edit neither loses nor changes a claim.

use crate::Page;
use petricover::internal::net::{Node, PlaceId, TransitionId};
use playground::state::{CanvasAction, Edit};

const TEXT: &str =
    "t: a -> p[1]\nu: p[1] -> p[2]\ninit: a\nclaim ends: a leads to p[*] = 1\nfair: t\n";

/// The new text, or why the text is as it was.
fn after(edit: Edit) -> Result<String, String> {
    let mut page = Page::with_text(TEXT);
    let state = page.act(CanvasAction::Draw(edit));
    match &*state.input.source.text {
        TEXT => Err(format!("{:?}", state.shell.notice)),
        changed => Ok(changed.into()),
    }
}

#[test]
fn a_rename_is_carried_into_claims_and_fairness() {
    let place = after(Edit::Rename(Node::Place(PlaceId(0)), "always".into())).unwrap();
    assert!(place.contains("claim ends: always leads to p[*] = 1"), "{place}");
    let transition = after(Edit::Rename(Node::Transition(TransitionId(0)), "go".into())).unwrap();
    assert!(transition.contains("fair: go"), "{transition}");
}

#[test]
fn an_edit_that_would_change_a_claim_is_refused() {
    let delete = |node| Edit::Delete([node].into());
    let leaves_family = Edit::Rename(Node::Place(PlaceId(2)), "q".into());
    for edit in
        [delete(Node::Place(PlaceId(0))), delete(Node::Transition(TransitionId(0))), leaves_family]
    {
        assert!(after(edit).unwrap_err().contains("would alter"));
    }
}
