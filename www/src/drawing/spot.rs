//! What the canvas shows of a remark in "Your turn".

use super::{Look, Tokens};
use crate::practice::Spot;
use petricover::internal::net::Node;
use petricover::internal::upward::OMEGA;

/// `plain` is how the node looks otherwise.
pub fn spotted(spot: &Spot, node: Node, plain: Look) -> Look {
    let tokens = match (node, &spot.marking) {
        (Node::Place(place), Some(marking)) => match marking.count(place) {
            OMEGA => Tokens::Text("ω".into()),
            count => Tokens::of(count.to_string()),
        },
        _ => plain.tokens,
    };
    let Some((_, badge)) = spot.nodes.iter().rfind(|entry| entry.0 == node) else {
        return Look { tokens, ..plain };
    };
    let badge = (!badge.is_empty()).then(|| badge.as_str().into());
    Look { tokens, class: "remarked", badge, tip: None }
}
