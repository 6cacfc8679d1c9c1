//! The nodes and the arcs. Each is a component, so that a drag redraws only what moved.

use crate::components::widgets::flag;
use crate::components::wiring::Wired;
use crate::drawing::{CanvasContext, Decoration, Look, Tokens};
use crate::state::Board;
use petricover::internal::layout::{
    ArcShape, Area, DOTS, Ground, Label, NODE_RADIUS, NodeShape, Route, Scene, Vector, minus,
    vector,
};
use petricover::internal::net::{ArcKind, Node};
use yew::prelude::*;

/// A count grows with the names while it fits its place: its size times its length, with a
/// character to spare at each end, stays within this.
const COUNT_ROOM: usize = 80;
const LEAST_COUNT_SIZE: usize = 5;

pub fn layers(board: &Wired<Board>, scene: &Scene, text_size: f64, pointed: Option<Node>) -> Html {
    let Some(model) = &board.input.model else { return Html::default() };
    let decoration = Decoration::new(board, model);
    let looks: Vec<Look> = scene.nodes.iter().map(|shape| decoration.look(shape.node)).collect();
    let badges = scene.badges(&looks.iter().map(|look| look.badge.as_deref()).collect::<Vec<_>>());
    let nodes = scene.nodes.iter().zip(looks).zip(badges).map(|((shape, look), badge)| {
        let is_picked = board.selection.nodes().contains(&shape.node);
        // The back row must be able to read a count, even if it then spills over its place.
        let size = text_size.ceil() as usize;
        let is_presented = board.screen.has_large_type;
        let count_size = [if is_presented { size } else { LEAST_COUNT_SIZE }, size + 2];
        let own = shape.node.name(model.net()).shown();
        let name = if shape.is_silent() { own } else { &shape.label.text }.to_owned();
        html! { <NodeView shape={shape.clone()} {name} {look} {badge} {count_size} {is_picked} /> }
    });
    let game = board.canvas.game.as_ref();
    let last_fired = game.and_then(|game| game.moves[..game.position].last()?.transition);
    let is_in_focus = |node: &Node| {
        [pointed, last_fired.map(Node::Transition)].contains(&Some(*node))
            || board.selection.nodes().contains(node)
    };
    let arcs = scene.arcs.iter().map(|shape| {
        let is_faint = shape.is_between_lanes && !shape.key.ends().iter().any(is_in_focus);
        let is_picked = board.selection.arc() == Some(shape.key);
        html! { <ArcView shape={shape.clone()} {is_picked} {is_faint} /> }
    });
    // Where names are enlarged, those of the nodes matter more. Titles that run into each other
    // are all left out, since the few that would fit look like chance.
    let has_room_for_titles = scene.grounds.iter().enumerate().all(|(index, ground)| {
        !scene.grounds[..index].iter().any(|other| other.title.area.overlaps(ground.title.area))
    });
    let title = |Ground { title, .. }: &Ground| {
        let is_in_the_way = |name: &Label| !name.is_crowded && name.area.overlaps(title.area);
        let is_clear =
            has_room_for_titles && !scene.nodes.iter().any(|shape| is_in_the_way(&shape.label));
        is_clear.then(|| text("lane-name", title, [0.0; 2], Html::default()))
    };
    let stubs = scene.stubs.iter().map(|stub| {
        arrow(classes!("arc", "stub"), ArcKind::Ordinary, &stub.route, Some(&stub.count))
    });
    html! {
        <g font-size={format!("{:.2}", text_size + 0.005)}>
            <g>{ for scene.grounds.iter().map(ground) }</g>
            <g>{ for arcs }</g>
            <g>{ for scene.grounds.iter().filter_map(title) }</g>
            <g>{ for stubs }</g>
            <g>{ for nodes }</g>
        </g>
    }
}

fn ground(Ground { area, is_variable, .. }: &Ground) -> Html {
    let [x, y] = area.corners()[0].map(number);
    let [width, height] = area.half.map(|half| number(2.0 * half));
    let class = classes!("ground", is_variable.then_some("variable"));
    html! { <rect {class} {x} {y} {width} {height} rx="12" /> }
}

/// They are for the pointer. The keyboard has the inspector's button.
pub fn triggers(context: &CanvasContext) -> Html {
    let trigger = |(_, Area { centre, half }): (_, Area)| {
        let transform = format!("translate({}) scale({})", pair(centre), number(half[0]));
        html! {
            <g class="trigger" {transform} data-tip="It can fire. Click here to fire it.">
                <circle r="1" />
                <path d="M-.32-.5L.56 0L-.32.5Z" />
            </g>
        }
    };
    html! { <g aria-hidden="true">{ for context.triggers().into_iter().map(trigger) }</g> }
}

fn number(value: f64) -> String {
    format!("{value:.1}")
}

fn pair([x, y]: Vector) -> String {
    format!("{x:.1} {y:.1}")
}

fn text(class: &'static str, label: &Label, origin: Vector, more: Html) -> Html {
    let [x, y] = minus(label.area.centre, origin).map(number);
    html! {
        <text class={classes!(class, label.is_crowded.then_some("crowded"))} {x} {y}>
            { label.text.clone() }
            { more }
        </text>
    }
}

#[derive(PartialEq, Properties)]
struct NodeProps {
    shape: NodeShape,
    /// For screen readers. A silent transition shows none.
    name: String,
    look: Look,
    badge: Option<Label>,
    /// The least and the largest.
    count_size: [usize; 2],
    is_picked: bool,
}

/// What `data-node` holds.
pub fn node_key(node: Node) -> String {
    match node {
        Node::Place(place) => format!("p{}", place.0),
        Node::Transition(transition) => format!("t{}", transition.0),
    }
}

#[component]
fn NodeView(NodeProps { shape, name, look, badge, count_size, is_picked }: &NodeProps) -> Html {
    let (is_place, label) = (matches!(shape.node, Node::Place(_)), &shape.label);
    let outline = |class: &'static str, margin: f64| match is_place {
        true => html! { <circle {class} r={(NODE_RADIUS + margin).to_string()} /> },
        false => {
            let half = shape.silhouette.half().map(|half| half + margin);
            let [x, y] = half.map(|half| (-half).to_string());
            let [width, height] = half.map(|half| (2.0 * half).to_string());
            html! {
                <rect
                    {class}
                    {x}
                    {y}
                    {width}
                    {height}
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
            let size = COUNT_ROOM / (text.chars().count() + 2);
            let size = size.min(count_size[1]).max(count_size[0]).to_string();
            (
                html! { <text class="count" font-size={size}>{ text.to_string() }</text> },
                text.to_string(),
            )
        }
    };
    let badge = badge.as_ref().map(|Label { text, area, is_crowded }| {
        let Area { centre, half } = *area;
        let class = classes!("badge", is_crowded.then_some("crowded"));
        let at = format!("translate({})", pair(minus(centre, vector(shape.at))));
        html! {
            <g {class} transform={at} data-tip={look.tip.clone()}>
                <rect
                    x={number(-half[0])}
                    y={number(-half[1])}
                    width={number(2.0 * half[0])}
                    height={number(2.0 * half[1])}
                    rx={number(half[1])}
                />
                <text>{ text.to_string() }</text>
            </g>
        }
    });
    let wanted = shape.wanted.map(|count| {
        html! { <tspan class="target">{ format!(" ≥ {count}") }</tspan> }
    });
    let name = if is_place {
        format!("Place {name}, tokens: {count}")
    } else {
        format!("Transition {name}")
    };
    let kind = if is_place { "place" } else { "transition" };
    html! {
        <g
            class={classes!("node", kind, shape.is_silent().then_some("silent"), look.class)}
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
            { text("name", label, vector(shape.at), wanted.unwrap_or_default()) }
            // An absent child would shift the others, and the node would lose the focus.
            { badge.unwrap_or_default() }
        </g>
    }
}

fn arrow(class: Classes, kind: ArcKind, route: &Route, label: Option<&Label>) -> Html {
    let ([x, y], radius) = route.ring();
    let (look, tip) = match kind {
        ArcKind::Ordinary => (None, None),
        ArcKind::Inhibitor => (Some("inhibitor"), Some("Inhibitor: tokens here block it.")),
        ArcKind::Reset => (Some("reset"), Some("Reset: firing empties this place.")),
        ArcKind::Move => (Some("transfer"), Some("Move: all the tokens go along at once.")),
    };
    html! {
        <g class={classes!(class, look)} data-tip={tip}>
            <path class="shaft" d={route.shaft_path()} />
            if kind == ArcKind::Inhibitor {
                <circle class="shaft" cx={number(x)} cy={number(y)} r={number(radius)} />
            } else {
                <path class="head" d={route.head_path(kind)} />
            }
            { label.map(|label| text("weight", label, [0.0; 2], Html::default())) }
        </g>
    }
}

#[derive(PartialEq, Properties)]
struct ArcProps {
    shape: ArcShape,
    is_picked: bool,
    is_faint: bool,
}

#[component]
fn ArcView(ArcProps { shape, is_picked, is_faint }: &ArcProps) -> Html {
    arrow(
        classes!(
            "arc",
            is_picked.then_some("picked"),
            is_faint.then_some("faint"),
            shape.is_test.then_some("test")
        ),
        shape.key.kind,
        &shape.route,
        shape.weight.as_ref(),
    )
}
