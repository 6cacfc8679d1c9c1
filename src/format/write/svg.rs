//! The picture of the canvas as a file that stands alone. Names are escaped, so they stay text.

use super::Written;
use super::drawing::printed;
use crate::format::Document;
use crate::layout::{DOTS, Label, NODE_RADIUS, TEXT_SIZE, TRANSITION_HALF, Vector, minus, vector};
use crate::net::{ArcKind, Initial, Node};

const INK: &str = "#1c2230";
const SOFT: &str = "#565f70";
const ACCENT: &str = "#3451c6";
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
    for arc in &scene.arcs {
        let (kind, ([x, y], radius)) = (arc.key.kind, arc.route.ring());
        let line = |width| format!(r#"fill="none" stroke="{SOFT}" stroke-width="{width}""#);
        let width = if kind == ArcKind::Move { 3.2 } else { 1.4 };
        out.line(format!(r#"<path d="{}" {}/>"#, arc.route.shaft_path(), line(width)));
        out.line(match kind {
            ArcKind::Inhibitor => format!(r##"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="#fff" stroke="{SOFT}" stroke-width="1.4"/>"##),
            _ => format!(r#"<path d="{}" fill="{SOFT}"/>"#, arc.route.head_path(kind)),
        });
        if let Some(Label { text: weight, area, .. }) = &arc.weight {
            out.line(text(area.centre, INK, &xml(weight)));
        }
    }
    for shape in &scene.nodes {
        let (at @ [x, y], outline) =
            (vector(shape.at), format!(r#"stroke="{INK}" stroke-width="1.6""#));
        let ([left, top], side) = (at.map(|it| it - TRANSITION_HALF), 2.0 * TRANSITION_HALF);
        let (body, colour) = match shape.node {
            Node::Place(place) => {
                let tokens = tokens(document.system.start(place), at);
                (
                    format!(
                        r##"<circle cx="{x}" cy="{y}" r="{NODE_RADIUS}" fill="#fff" {outline}/>{tokens}"##
                    ),
                    INK,
                )
            }
            Node::Transition(_) => (
                format!(
                    r##"<rect x="{left}" y="{top}" width="{side}" height="{side}" rx="3" fill="#dfe2e8" {outline}/>"##
                ),
                SOFT,
            ),
        };
        let mut name = xml(&shape.label.text);
        name.extend(shape.wanted.map(|count| {
            format!(r#"<tspan fill="{ACCENT}" font-weight="700"> ≥ {count}</tspan>"#)
        }));
        out.line(body + &text(shape.label.area.centre, colour, &name));
    }
    let is_drawn = document.markings().is_some_and(|all| all.len() == 1);
    out.remark_if(document.target.is_some() && !is_drawn, "only a target of one marking is drawn");
    out.line("</svg>");
    out
}
