//! The picture of the canvas as a file that stands alone. Names are escaped, so they stay text.

use super::Written;
use super::drawing::printed;
use crate::format::Document;
use crate::layout::{
    ArcShape, Area, DOTS, Label, NODE_RADIUS, NodeShape, TEXT_SIZE, Vector, minus, vector,
};
use crate::net::{ArcKind, Initial, Node};

const INK: &str = "#1c2230";
const SOFT: &str = "#565f70";
const ACCENT: &str = "#3451c6";
const FAINT: &str = "#a3aab9";
const PROCESS_GROUND: &str = "#eff2fa";
const VARIABLE_GROUND: &str = "#f8f5ec";
const MARGIN: f64 = 8.0;

/// A text for the inside of an XML element.
pub fn xml(text: &str) -> String {
    let is_illegal = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(is_illegal, " ")
}

fn text([x, y]: Vector, colour: &str, markup: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" dy="0.35em" fill="{colour}">{markup}</text>"#)
}

fn tokens(start: Initial, [x, y]: Vector) -> String {
    let dot = |&[dx, dy]: &[i32; 2]| {
        format!(
            r#"<circle cx="{}" cy="{}" r="4" fill="{INK}"/>"#,
            x + f64::from(dx),
            y + f64::from(dy)
        )
    };
    match (DOTS.get(start.tokens as usize), start.at_least) {
        (_, true) => text([x, y], INK, &format!("≥{}", start.tokens)),
        (Some(dots), _) => dots.iter().map(dot).collect(),
        (None, _) => text([x, y], INK, &start.tokens.to_string()),
    }
}

pub fn write(document: &Document) -> Written {
    let (mut out, scene) = (Written::default(), printed(document));
    let [left, top] = scene.bounds[0].map(|it| (it - MARGIN).floor());
    let [width, height] = minus(scene.bounds[1], [left, top]).map(|it| (it + MARGIN).ceil());
    out.line(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{left} {top} {width} {height}" font-family="sans-serif" font-size="{TEXT_SIZE}" text-anchor="middle">
<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="#fff"/>"##
    ));
    for ground in &scene.grounds {
        let fill = if ground.is_variable { VARIABLE_GROUND } else { PROCESS_GROUND };
        out.line(rectangle(ground.area, &format!(r#"rx="12" fill="{fill}""#)));
    }
    // The arcs within the lanes lie over those between them.
    let (between, within): (Vec<_>, Vec<_>) = scene.arcs.iter().partition(|it| it.is_between_lanes);
    between.into_iter().chain(within).for_each(|shape| out.line(arc(shape)));
    for Label { text: title, area, .. } in scene.grounds.iter().map(|ground| &ground.title) {
        out.line(text(
            area.centre,
            INK,
            &format!(r#"<tspan font-weight="700">{}</tspan>"#, xml(title)),
        ));
    }
    scene.nodes.iter().for_each(|shape| out.line(node(document, shape)));
    let is_drawn = document.markings().is_some_and(|all| all.len() == 1);
    out.remark_if(document.target.is_some() && !is_drawn, "only a target of one marking is drawn");
    out.line("</svg>");
    out
}

fn rectangle(area: Area, looks: &str) -> String {
    let ([x, y], [width, height]) = (area.corners()[0], area.half.map(|half| 2.0 * half));
    format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" {looks}/>"#)
}

fn arc(ArcShape { key, route, weight, is_test, is_between_lanes }: &ArcShape) -> String {
    let (colour, usual_width) = if *is_between_lanes { (FAINT, 1.0) } else { (SOFT, 1.4) };
    let width = if key.kind == ArcKind::Move { 3.2 } else { usual_width };
    let dashes = if *is_test { r#" stroke-dasharray="5 4""# } else { "" };
    let shaft = route.shaft_path();
    let mut svg = format!(
        r#"<path d="{shaft}" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>"#
    );
    if key.kind == ArcKind::Inhibitor {
        let ([x, y], radius) = route.ring();
        svg += &format!(
            r##"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="#fff" stroke="{colour}" stroke-width="1.4"/>"##
        );
    } else if !is_test {
        svg += &format!(r#"<path d="{}" fill="{colour}"/>"#, route.head_path(key.kind));
    }
    svg.extend(weight.iter().map(|weight| text(weight.area.centre, INK, &xml(&weight.text))));
    svg
}

fn node(document: &Document, shape: &NodeShape) -> String {
    let (at @ [x, y], outline) =
        (vector(shape.at), format!(r#"stroke="{INK}" stroke-width="1.6""#));
    let area = Area { centre: at, half: shape.silhouette.half() };
    let (body, colour) = match shape.node {
        Node::Place(place) => {
            let circle =
                format!(r##"<circle cx="{x}" cy="{y}" r="{NODE_RADIUS}" fill="#fff" {outline}/>"##);
            (circle + &tokens(document.system.start(place), at), INK)
        }
        Node::Transition(_) if shape.is_silent() => {
            return rectangle(area, &format!(r#"fill="{INK}""#));
        }
        Node::Transition(_) => {
            (rectangle(area, &format!(r##"rx="3" fill="#dfe2e8" {outline}"##)), SOFT)
        }
    };
    let mut name = xml(&shape.label.text);
    let wanted =
        |count| format!(r#"<tspan dx="4" fill="{ACCENT}" font-weight="700">≥ {count}</tspan>"#);
    name.extend(shape.wanted.map(wanted));
    body + &text(shape.label.area.centre, colour, &name)
}
