//! One node and one arc. Each is a component, so that a drag redraws only what moved.

use crate::components::store::flag;
use crate::drawing::{ArcShape, Look, NODE_RADIUS, NodeShape, TRANSITION_HALF, Tokens};
use petricover::internal::net::Node;
use yew::prelude::*;

const DOTS: [&[[i32; 2]]; 6] = [
    &[],
    &[[0, 0]],
    &[[-6, 0], [6, 0]],
    &[[0, -6], [-6, 5], [6, 5]],
    &[[-6, -6], [6, -6], [-6, 6], [6, 6]],
    &[[-7, -7], [7, -7], [0, 0], [-7, 7], [7, 7]],
];

#[derive(PartialEq, Properties)]
pub struct NodeProps {
    pub shape: NodeShape,
    pub look: Look,
    pub is_picked: bool,
}

/// What `data-node` holds.
pub fn node_key(node: Node) -> String {
    match node {
        Node::Place(place) => format!("p{}", place.0),
        Node::Transition(transition) => format!("t{}", transition.0),
    }
}

#[component]
pub fn NodeView(NodeProps { shape, look, is_picked }: &NodeProps) -> Html {
    let (is_place, label) = (matches!(shape.node, Node::Place(_)), &shape.label);
    let outline = |class: &'static str, margin: f64| match is_place {
        true => html! { <circle {class} r={(NODE_RADIUS + margin).to_string()} /> },
        false => {
            let (corner, side) = (
                (-TRANSITION_HALF - margin).to_string(),
                (2.0 * (TRANSITION_HALF + margin)).to_string(),
            );
            html! {
                <rect
                    {class}
                    x={corner.clone()}
                    y={corner}
                    width={side.clone()}
                    height={side}
                    rx={(3.0 + margin).to_string()}
                />
            }
        }
    };
    let (tokens, count) = match &look.tokens {
        Tokens::Dots(count) => (
            DOTS[*count]
                .iter()
                .map(|[x, y]| {
                    html! {
                        <circle class="token" cx={x.to_string()} cy={y.to_string()} r="4" />
                    }
                })
                .collect(),
            count.to_string(),
        ),
        Tokens::Text(text) => {
            let size = (58 / text.chars().count()).clamp(5, 15).to_string();
            (
                html! { <text class="count" font-size={size}>{ text.to_string() }</text> },
                text.to_string(),
            )
        }
    };
    let badge = look.badge.as_ref().map(|text| {
        let width = 10 + 6 * text.chars().count() as i32;
        // It sits on the rim, on the side away from the name.
        let at = format!(
            "translate({} {})",
            if label.offset[0] > 0 { -16 } else { 16 },
            if label.offset[1] < 0 { 18 } else { -18 }
        );
        html! {
            <g class="badge" transform={at} data-tip={look.tip.clone()}>
                <rect
                    x={(-width / 2).to_string()}
                    y="-8"
                    width={width.to_string()}
                    height="16"
                    rx="8"
                />
                <text>{ text.to_string() }</text>
            </g>
        }
    });
    let name = if is_place {
        format!("Place {}, tokens: {count}", label.name)
    } else {
        format!("Transition {}", label.name)
    };
    html! {
        <g
            class={classes!("node", if is_place { "place" } else { "transition" }, look.class)}
            transform={format!("translate({} {})", shape.at[0], shape.at[1])}
        >
            <g
                data-node={node_key(shape.node)}
                tabindex="0"
                role="button"
                aria-label={name}
                aria-pressed={flag(*is_picked)}
                data-tip={look.tip.clone()}
            >
                { outline("glow", 5.0) }
                { outline("body", 0.0) }
            </g>
            { tokens }
            <text class="name" x={label.offset[0].to_string()} y={label.offset[1].to_string()}>
                { label.name.clone() }
                if let Some(count) = label.target {
                    <tspan class="target">{ format!(" ≥ {count}") }</tspan>
                }
            </text>
            { badge }
        </g>
    }
}

#[derive(PartialEq, Properties)]
pub struct ArcProps {
    pub shape: ArcShape,
    pub is_picked: bool,
}

#[component]
pub fn ArcView(ArcProps { shape, is_picked }: &ArcProps) -> Html {
    let [[start, control, end], [tip, left, right]] =
        [shape.curve, shape.head].map(|points| points.map(|[x, y]| format!("{x} {y}")));
    html! {
        <g class={classes!("arc", is_picked.then_some("picked"))}>
            <path class="shaft" d={format!("M{start}Q{control} {end}")} />
            <path class="head" d={format!("M{tip}L{left}L{right}Z")} />
            if shape.weight > 1 {
                <text
                    class="weight"
                    x={shape.weight_at[0].to_string()}
                    y={shape.weight_at[1].to_string()}
                >
                    { shape.weight }
                </text>
            }
        </g>
    }
}
