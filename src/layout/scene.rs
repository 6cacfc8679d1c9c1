//! Where each arc runs and each text stands, given where the nodes are. The canvas, SVG and
//! TikZ all draw this.

use super::MOST_ARRANGED;
use super::arcs::{Route, border};
use super::figure::{Figure, MOST_AVOIDED_ARCS, Obstacles};
use super::geometry::{
    Area, Body, NODE_RADIUS, Silhouette, Vector, beside, distance, minus, plus, point, towards,
    vector,
};
use super::grounds::{DrawnLane, Ground, standing_apart};
use super::lettering::{Label, Lettering, TEXT_SIZE};
use super::room::{ILLEGIBLE, ON_A_LINE, Room, spots_around};
use crate::net::{ArcKey, Count, Net, Node, Point};

/// With more nodes than this, an enlarged text gives way even to a line.
const MOST_NODES_OF_A_SMALL_NET: usize = 40;
/// From a node's outline, best first. A badge sits on the rim if it can.
const NAME_GAPS: [f64; 3] = [5.0, 14.0, 1.0];
const BADGE_GAPS: [f64; 4] = [-5.0, 1.0, 8.0, 16.0];
/// Where along its arc a weight is tried.
const WEIGHT_SHARES: [f64; 5] = [0.5, 0.38, 0.62, 0.26, 0.74];
/// A badge's padding at each end, in ems, and how much wider its bold letters are.
const BADGE_PADDING: f64 = 0.25;
const BOLD: f64 = 1.12;
const STUB_LENGTH: f64 = 24.0;
/// The ring of a picked node, and some air.
const NODE_MARGIN: f64 = 8.0;
const EMPTY_BOUNDS: [Vector; 2] = [[0.0; 2], [400.0, 240.0]];

#[derive(Clone, Debug, PartialEq)]
pub struct NodeShape {
    pub node: Node,
    pub at: Point,
    pub label: Label,
    /// What the target asks of the place. The label's area has room for it.
    pub wanted: Option<Count>,
    pub silhouette: Silhouette,
}

impl NodeShape {
    /// It is a black bar, and its label is empty.
    pub fn is_silent(&self) -> bool {
        self.silhouette == Silhouette::Bar
    }

    fn body(&self) -> Body {
        Body { silhouette: self.silhouette, centre: vector(self.at) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct ArcShape {
    pub key: ArcKey,
    pub route: Route,
    /// None for the weight 1.
    pub weight: Option<Label>,
    /// It stands for its opposite too, and is drawn dashed. Its head has no size.
    pub is_test: bool,
    /// It does not stay within one lane, and is drawn fainter.
    pub is_between_lanes: bool,
}

/// Stands for the arcs into a node, or out of it, whose other ends are not drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct Stub {
    pub route: Route,
    pub count: Label,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    /// They lie under all the rest.
    pub grounds: Vec<Ground>,
    pub nodes: Vec<NodeShape>,
    pub arcs: Vec<ArcShape>,
    pub stubs: Vec<Stub>,
    pub bounds: [Vector; 2],
    pub lettering: Lettering,
    room: Room,
}

/// The last picture of the same net, and the nodes whose names and arcs cannot be taken from it.
#[derive(Clone, Copy)]
struct EarlierScene<'a> {
    scene: &'a Scene,
    held: &'a [Node],
    /// Its texts have the size that is wanted.
    has_texts: bool,
}

impl<'a> EarlierScene<'a> {
    fn arc(self, index: usize, key: ArcKey) -> Option<&'a ArcShape> {
        let is_still = !key.ends().iter().any(|end| self.held.contains(end));
        self.scene.arcs.get(index).filter(|arc| is_still && arc.key == key)
    }

    fn weight(self, index: usize, key: ArcKey) -> Option<&'a Label> {
        self.arc(index, key).filter(|_| self.has_texts)?.weight.as_ref()
    }

    fn name(self, index: usize, node: Node) -> Option<&'a Label> {
        let is_still = |shape: &&NodeShape| shape.node == node && !self.held.contains(&node);
        Some(&self.scene.nodes.get(index).filter(is_still).filter(|_| self.has_texts)?.label)
    }
}

impl Scene {
    pub fn new(figure: Figure, lettering: Lettering) -> Self {
        Self::default().relettered(figure, lettering)
    }

    /// The same figure with texts of another size. The arcs keep their routes, which are the slow
    /// part of a dense net.
    pub fn relettered(&self, figure: Figure, lettering: Lettering) -> Self {
        Self::draw(figure, lettering, EarlierScene { scene: self, held: &[], has_texts: false })
    }

    /// The next frame of a drag. Only the names and arcs of the `held` nodes are placed anew, which
    /// is fast, and keeps the rest of the picture calm.
    pub fn dragged(&self, figure: Figure, held: &[Node]) -> Self {
        Self::draw(figure, self.lettering, EarlierScene { scene: self, held, has_texts: true })
    }

    fn draw(figure: Figure, lettering: Lettering, earlier: EarlierScene) -> Self {
        let (mut scene, figure) = (Self { lettering, ..Self::default() }, &figure);
        for (&node, &at) in figure.layout {
            let wanted = match (node, figure.wanted) {
                (Node::Place(place), Some(wanted)) => Some(wanted.count(place)).filter(|&n| n > 0),
                _ => None,
            };
            let body @ Body { silhouette, .. } = figure.body(node);
            scene.nodes.push(NodeShape { node, at, label: Label::default(), wanted, silhouette });
            if figure.layout.len() <= MOST_ARRANGED {
                scene.room.add_node(body);
            }
        }
        let lanes = figure.lanes.map_or(Vec::new(), |lanes| standing_apart(lanes, figure.layout));
        lanes.iter().for_each(|lane| scene.room.add_lane(lane.surroundings()));
        scene.route_arcs(figure, earlier);
        for index in 0..scene.arcs.len() {
            match earlier.weight(index, scene.arcs[index].key) {
                Some(weight) => scene.arcs[index].weight = Some(scene.keep(weight)),
                None => scene.place_weight(index, figure.net),
            }
        }
        scene.place_names(figure, earlier);
        for &node in figure.layout.keys() {
            scene.add_stubs(node, figure);
        }
        scene.grounds =
            lanes.iter().map(|lane| lane.ground(scene.names_in(lane), lettering)).collect();
        scene.bounds = scene.extent().map_or(EMPTY_BOUNDS, Area::corners);
        scene
    }

    fn route_arcs(&mut self, figure: &Figure, earlier: EarlierScene) {
        let (keys, none) = (figure.arcs(), Obstacles::default());
        let obstacles = figure.obstacles(&keys);
        for key in keys {
            let route = match earlier.arc(self.arcs.len(), key) {
                Some(arc) => arc.route.clone(),
                None => figure.route(key, obstacles.as_ref().unwrap_or(&none)),
            };
            let (is_test, is_between_lanes) =
                (figure.is_one_line(key), figure.is_between_lanes(key));
            if obstacles.is_some() {
                self.room.add_route(&route, is_between_lanes);
            }
            self.arcs.push(ArcShape { key, route, weight: None, is_test, is_between_lanes });
        }
    }

    /// The areas of the names that are shown.
    fn names_in(&self, lane: &DrawnLane) -> impl Iterator<Item = Area> {
        let shown = self.nodes.iter().filter(|it| lane.holds(it.at) && !it.label.is_crowded);
        shown.map(|shape| shape.label.area)
    }

    fn keep(&mut self, label: &Label) -> Label {
        if !label.is_crowded {
            self.room.add_text(label.area);
        }
        label.clone()
    }

    /// Takes the best of `spots`, unless the text is enlarged and even that one is taken.
    fn place(&mut self, text: String, spots: &[Area], owner: Option<Vector>) -> Label {
        let (index, cost) = self.room.best(spots, owner);
        let is_small = self.nodes.len() <= MOST_NODES_OF_A_SMALL_NET;
        let is_crowded = self.lettering.size() > TEXT_SIZE
            && cost >= if is_small { ILLEGIBLE } else { ON_A_LINE };
        if !is_crowded && self.nodes.len() <= MOST_ARRANGED && self.arcs.len() <= MOST_AVOIDED_ARCS
        {
            self.room.add_text(spots[index]);
        }
        Label { text, area: spots[index], is_crowded }
    }

    fn place_weight(&mut self, index: usize, net: &Net) {
        let ArcShape { key, route, .. } = &self.arcs[index];
        let Some(weight) = key.inscription(net) else { return };
        let (half, mut spots) = (self.lettering.half(&weight), Vec::new());
        for share in WEIGHT_SHARES {
            let tangent = [route.at(share - 0.05), route.at(share + 0.05)];
            let [x, y] = beside([0.0; 2], tangent, 1.0);
            let clear = x.abs() * half[0] + y.abs() * half[1] + 2.0;
            let spot = |by: f64| Area { centre: beside(route.at(share), tangent, by), half };
            spots.extend([spot(clear), spot(-clear)]);
        }
        let mut label = self.place(weight, &spots, None);
        // An arc without its weight would be read as another arc.
        label.is_crowded &= self.nodes.len() > MOST_NODES_OF_A_SMALL_NET;
        self.arcs[index].weight = Some(label);
    }

    /// Those that matter most choose first: the ones that stay from the last picture, then those
    /// that the user has moved, and then those of the target.
    fn place_names(&mut self, figure: &Figure, earlier: EarlierScene) {
        let mut unplaced = Vec::new();
        for index in 0..self.nodes.len() {
            match earlier.name(index, self.nodes[index].node) {
                Some(name) => self.nodes[index].label = self.keep(name),
                None => unplaced.push(index),
            }
        }
        unplaced.sort_by_key(|&index| {
            let NodeShape { node, wanted, .. } = &self.nodes[index];
            (!figure.adjustments.labels.contains_key(node), wanted.is_none())
        });
        unplaced.into_iter().for_each(|index| self.place_name(index, figure));
    }

    fn place_name(&mut self, index: usize, figure: &Figure) {
        let NodeShape { node, at, wanted, silhouette, .. } = self.nodes[index];
        if silhouette == Silhouette::Bar {
            self.nodes[index].label.area = Area::square(vector(at), 0.0);
            return;
        }
        let (at, mut name) = (vector(at), self.lettering.name(node.name(figure.net).drawn()));
        if let Node::Place(place) = node
            && let Some(capacity) = figure.net.capacity(place)
        {
            name += &format!(" (max {})", capacity.tokens);
        }
        let half = self.lettering.half(&wanted.map_or(name.clone(), |n| format!("{name} ≥ {n} ")));
        self.nodes[index].label = match figure.adjustments.labels.get(&node) {
            None => {
                let spots = self.spots_for_name(figure, node, half);
                self.place(name, &spots, Some(at))
            }
            Some(&offset) => {
                // Enlarged, it grows away from its node.
                let mut area = Area { centre: plus(at, vector(offset)), half };
                let is_enlarged = self.lettering.size() > TEXT_SIZE && offset != [0, 0];
                while is_enlarged && area.gap_to(at) < silhouette.reach(vector(offset)) {
                    area.centre = towards(area.centre, at, -half[1] / 4.0);
                }
                self.room.add_text(area);
                Label { text: name, area, is_crowded: false }
            }
        };
    }

    /// Among the many faint lines between lanes, a name that fled from them would lose its node.
    fn spots_for_name(&self, figure: &Figure, node: Node, half: Vector) -> Vec<Area> {
        let body = figure.body(node);
        if figure.lanes.is_some() {
            let close = spots_around(body, half, &NAME_GAPS[..1]);
            let (_, cost) = self.room.best(&close, Some(body.centre));
            if cost < ON_A_LINE {
                return close;
            }
        }
        spots_around(body, half, &NAME_GAPS)
    }

    fn add_stubs(&mut self, node: Node, figure: &Figure) {
        let (net, layout, body) = (figure.net, figure.layout, figure.body(node));
        let at = body.centre;
        if layout.len() + net.capacities().count() >= net.places().len() + net.transitions().len() {
            return;
        }
        let arcs = match node {
            Node::Place(place) => [net.givers(place).len(), net.takers(place).len()],
            Node::Transition(id) => {
                [net.transition(id).pre().len(), net.transition(id).post().len()]
            }
        };
        for (arcs, end) in arcs.into_iter().zip([1, 0]) {
            let ends_here = |arc: &&ArcShape| {
                arc.key.ends()[end] == node || arc.is_test && arc.key.ends().contains(&node)
            };
            let drawn = self.arcs.iter().filter(ends_here).count();
            if drawn >= arcs {
                continue;
            }
            let text = format!("+{}", arcs - drawn);
            let counts = spots_around(body, self.lettering.half(&text), &[STUB_LENGTH]);
            let line = |count: &Area| {
                let start = border(body, count.centre);
                [start, towards(start, count.centre, STUB_LENGTH - 2.0)]
            };
            let whole = |count: &Area| count.joined(Area::around(line(count)));
            let (index, _) =
                self.room.best(&counts.iter().map(whole).collect::<Vec<_>>(), Some(at));
            let line = line(&counts[index]);
            let route = Route::line(line[end], line[1 - end]);
            let count = self.place(text, &counts[index..=index], Some(at));
            self.room.add_route(&route, false);
            self.stubs.push(Stub { route, count });
        }
    }

    fn extent(&self) -> Option<Area> {
        let mut areas = Vec::new();
        let shown = |label: &Label| (!label.is_crowded).then_some(label.area);
        for shape in &self.nodes {
            areas.push(Area::square(vector(shape.at), NODE_RADIUS + NODE_MARGIN));
            areas.extend(shown(&shape.label));
        }
        for arc in &self.arcs {
            areas.extend(arc.route.lines().map(Area::around).reduce(Area::joined));
            areas.extend(arc.weight.as_ref().and_then(shown));
        }
        areas.extend(self.grounds.iter().map(|ground| ground.area));
        areas.extend(self.stubs.iter().map(|stub| stub.count.area));
        areas.into_iter().reduce(Area::joined)
    }

    /// Where each node's badge goes, if it has one with this text. Badges come and go, so nothing
    /// else moves for them.
    pub fn badges(&self, texts: &[Option<&str>]) -> Vec<Option<Label>> {
        let mut room = self.room.clone();
        let badge = |(shape, text): (&NodeShape, &Option<&str>)| {
            let (text, at, em) = ((*text)?, vector(shape.at), self.lettering.size());
            let [width, height] = self.lettering.half(text);
            let half = [BOLD * width + BADGE_PADDING * em, height];
            let mut spots = spots_around(shape.body(), half, &BADGE_GAPS);
            // A fitted view shows about an em beyond the bounds.
            let is_in_view = |spot: &Area| {
                spot.corners().iter().all(|&corner| Area::around(self.bounds).gap_to(corner) < em)
            };
            if spots.iter().any(is_in_view) {
                spots.retain(is_in_view);
            }
            // Names are mostly below, so the upper right corner is tried first.
            let corner = |spot: &Area| point(minus(spot.centre, at)).map(i32::signum) == [1, -1];
            let first = spots.iter().position(corner).unwrap_or(0);
            spots.swap(0, first);
            let (index, cost) = room.best(&spots, Some(at));
            let (area, is_crowded) = (spots[index], em > TEXT_SIZE && cost >= ILLEGIBLE);
            if !is_crowded {
                room.add_text(area);
            }
            Some(Label { text: text.into(), area, is_crowded })
        };
        self.nodes.iter().zip(texts).map(badge).collect()
    }

    pub fn node_at(&self, at: Vector, slack: f64) -> Option<Node> {
        let gaps = self.nodes.iter().map(|shape| (distance(vector(shape.at), at), shape.node));
        nearest(gaps, NODE_RADIUS + slack)
    }

    /// The node whose name is shown at `at`.
    pub fn label_at(&self, at: Vector) -> Option<Node> {
        let shown = self.nodes.iter().filter(|shape| !shape.label.is_crowded);
        nearest(shown.map(|shape| (shape.label.area.gap_to(at), shape.node)), 0.0)
    }

    pub fn arc_at(&self, at: Vector) -> Option<ArcKey> {
        const SLACK: f64 = 9.0;
        let gap = |route: &Route| route.gap_to(at).min(distance(route.head[0], at));
        nearest(self.arcs.iter().map(|arc| (gap(&arc.route), arc.key)), SLACK)
    }
}

fn nearest<T>(gaps: impl Iterator<Item = (f64, T)>, within: f64) -> Option<T> {
    let near = gaps.filter(|&(gap, _)| gap <= within);
    near.min_by(|(a, _), (b, _)| a.total_cmp(b)).map(|(_, thing)| thing)
}
