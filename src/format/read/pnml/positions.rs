//! Reads where the nodes are drawn, how the arcs bend, and where the names stand.

use crate::format::read::collection::{self, Waypoints, measured_from};
use crate::format::xml::XmlElement;
use crate::net::{Point, halfway};

/// WoPeD gives the corner of a node, which is this far from its middle.
const WOPED_HALF: i32 = 20;

fn point(element: XmlElement, axes: [&str; 2]) -> Option<Point> {
    let [x, y] = axes.map(|axis| element.attribute(axis));
    Some([coordinate(&x?)?, coordinate(&y?)?])
}

fn coordinate(text: &str) -> Option<i32> {
    collection::coordinate(text.parse().ok()?)
}

/// Looks without reading, since the parts of a drawing need no accounting.
fn part<'t, 'a>(element: XmlElement<'t, 'a>, name: &str) -> Option<XmlElement<'t, 'a>> {
    element.children().find(|child| child.is(name))
}

pub fn position(node: XmlElement) -> Option<Point> {
    let by_attributes = point(node, ["positionX", "positionY"]);
    let Some(position) = part(node, "graphics").and_then(|all| all.child("position")) else {
        return by_attributes;
    };
    let [x, y] =
        ["x", "y"].map(|axis| position.attribute(axis).map_or(Some(0), |v| coordinate(&v)));
    Some([x?, y?])
}

pub fn name_offset(node: XmlElement) -> Option<Point> {
    point(part(part(part(node, "name")?, "graphics")?, "offset")?, ["x", "y"])
}

pub fn waypoints(arc: XmlElement) -> Option<Waypoints> {
    let points = |holder: XmlElement, name: &str| -> Vec<Point> {
        let all = holder.children().filter(|child| child.is(name));
        all.filter_map(|at| point(at, ["x", "y"]).or(point(at, ["xCoord", "yCoord"]))).collect()
    };
    // PIPE and TAPAAL list the ends too.
    if let [first, inner @ .., last] = &points(arc, "arcpath")[..] {
        let bends = measured_from(halfway(*first, *last), inner);
        return (!bends.is_empty()).then_some(Waypoints::FromTheMiddle(bends));
    }
    let via = Some(points(part(arc, "graphics")?, "position")).filter(|via| !via.is_empty())?;
    let tool = part(arc, "toolspecific").and_then(|data| data.attribute("tool"));
    let shift = if tool.is_some_and(|tool| tool == "WoPeD") { WOPED_HALF } else { 0 };
    Some(Waypoints::OnThePage(measured_from([shift; 2], &via)))
}
