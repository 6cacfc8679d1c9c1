//! Where each arc runs and each text stands, given where the nodes are. The canvas and TikZ both
//! draw this.

use super::MOST_ARRANGED;
use super::arcs::{Route, border};
use super::geometry::{
    Area, NODE_RADIUS, Vector, beside, distance, minus, plus, point, reach, towards, vector,
};
use super::lettering::{Lettering, TEXT_SIZE};
use super::room::{ILLEGIBLE, ON_A_LINE, Room, spots_around};
use crate::net::{Adjustments, ArcKey, Count, Layout, Marking, Net, Node, Point};

/// Among more arcs than this nothing finds a free spot, and looking for one is slow.
const MOST_AVOIDED_ARCS: usize = 1500;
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

/// What is to be drawn: the nodes that `layout` places, and the arcs among them.
#[derive(Clone)]
pub struct Figure<'a> {
    pub net: &'a Net,
    pub layout: &'a Layout,
    pub adjustments: &'a Adjustments,
    /// The tokens that the target asks for, if it is one marking.
    pub wanted: Option<&'a Marking>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub text: String,
    pub area: Area,
    /// It found no room, and is shown only on request.
    pub is_crowded: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NodeShape {
    pub node: Node,
    pub at: Point,
    pub label: Label,
    /// What the target asks of the place. The label's area has room for it.
    pub wanted: Option<Count>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ArcShape {
    pub key: ArcKey,
    pub route: Route,
    /// None for the weight 1.
    pub weight: Option<Label>,
}

/// Stands for the arcs into a node, or out of it, whose other ends are not drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct Stub {
    pub route: Route,
    pub count: Label,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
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
            scene.nodes.push(NodeShape { node, at, label: Label::default(), wanted });
            if figure.layout.len() <= MOST_ARRANGED {
                scene.room.add_node(node, vector(at));
            }
        }
        scene.route_arcs(figure, earlier);
        for index in 0..scene.arcs.len() {
            match earlier.weight(index, scene.arcs[index].key) {
                Some(weight) => scene.arcs[index].weight = Some(scene.keep(weight)),
                None => scene.place_weight(index, figure.net),
            }
        }
        // Those that matter most choose first.
        let turn = |shape: &NodeShape| match shape.node {
            node if figure.adjustments.labels.contains_key(&node) => 0,
            _ if shape.wanted.is_some() => 1,
            _ => 2,
        };
        for now in 0..3 {
            for index in 0..scene.nodes.len() {
                match earlier.name(index, scene.nodes[index].node) {
                    Some(name) if now == 0 => scene.nodes[index].label = scene.keep(name),
                    None if now == turn(&scene.nodes[index]) => scene.place_name(index, figure),
                    _ => {}
                }
            }
        }
        for (&node, &at) in figure.layout {
            scene.add_stubs(node, vector(at), figure);
        }
        scene.bounds = scene.extent().map_or(EMPTY_BOUNDS, Area::corners);
        scene
    }

    fn route_arcs(
        &mut self,
        &Figure { net, layout, adjustments, .. }: &Figure,
        earlier: EarlierScene,
    ) {
        let (mut keys, mut lines) = (Vec::new(), Vec::new());
        for node in layout.keys() {
            let Node::Transition(transition) = *node else { continue };
            for key in ArcKey::all_of(net, transition) {
                if let [Some(&from), Some(&to)] = key.ends().map(|end| layout.get(&end)) {
                    keys.push(key);
                    lines.push([vector(from), vector(to)]);
                }
            }
        }
        let avoids = keys.len() <= MOST_AVOIDED_ARCS && layout.len() <= MOST_ARRANGED;
        let nodes: Vec<Vector> = layout.values().filter(|_| avoids).map(|&at| vector(at)).collect();
        for (&key, line) in keys.iter().zip(&lines) {
            let ends = [0, 1].map(|end| (key.ends()[end], line[end]));
            let transition = net.transition(key.transition);
            let twins = || transition.arcs(key.transition).filter(|it| it.line() == key.line());
            let (lane, has_twin) = match transition.special() {
                [] => (0, false),
                _ => (twins().take_while(|&it| it != key).count(), twins().count() > 1),
            };
            let bends =
                adjustments.bends.get(&key.line()).filter(|_| lane == 0).zip(key.middle(layout));
            let route = match (earlier.arc(self.arcs.len(), key), bends) {
                (Some(arc), _) => arc.route.clone(),
                (None, Some((bends, middle))) => {
                    let via = bends.iter().map(|&bend| plus(vector(middle), vector(bend)));
                    Route::through(ends, &via.collect::<Vec<_>>())
                }
                (None, None) => {
                    let is_shared = has_twin || transition.has_line(key.opposite());
                    Route::automatic(ends, is_shared.then_some(lane), &nodes, &lines)
                }
            };
            if avoids {
                self.room.add_route(&route);
            }
            self.arcs.push(ArcShape { key, route, weight: None });
        }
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

    fn place_name(&mut self, index: usize, figure: &Figure) {
        let NodeShape { node, at, wanted, .. } = self.nodes[index];
        let (at, mut name) = (vector(at), self.lettering.name(node.name(figure.net).drawn()));
        if let Node::Place(place) = node
            && let Some(capacity) = figure.net.capacity(place)
        {
            name += &format!(" (max {})", capacity.tokens);
        }
        let half = self.lettering.half(&wanted.map_or(name.clone(), |n| format!("{name} ≥ {n} ")));
        self.nodes[index].label = match figure.adjustments.labels.get(&node) {
            None => self.place(name, &spots_around(node, at, half, &NAME_GAPS), Some(at)),
            Some(&offset) => {
                // Enlarged, it grows away from its node.
                let mut area = Area { centre: plus(at, vector(offset)), half };
                let is_enlarged = self.lettering.size() > TEXT_SIZE && offset != [0, 0];
                while is_enlarged && area.gap_to(at) < reach(node, vector(offset)) {
                    area.centre = towards(area.centre, at, -half[1] / 4.0);
                }
                self.room.add_text(area);
                Label { text: name, area, is_crowded: false }
            }
        };
    }

    fn add_stubs(&mut self, node: Node, at: Vector, figure: &Figure) {
        let (net, layout) = (figure.net, figure.layout);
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
            let drawn = self.arcs.iter().filter(|arc| arc.key.ends()[end] == node).count();
            if drawn >= arcs {
                continue;
            }
            let text = format!("+{}", arcs - drawn);
            let counts = spots_around(node, at, self.lettering.half(&text), &[STUB_LENGTH]);
            let line = |count: &Area| {
                let start = border((node, at), count.centre);
                [start, towards(start, count.centre, STUB_LENGTH - 2.0)]
            };
            let whole = |count: &Area| count.joined(Area::around(line(count)));
            let (index, _) =
                self.room.best(&counts.iter().map(whole).collect::<Vec<_>>(), Some(at));
            let line = line(&counts[index]);
            let route = Route::line(line[end], line[1 - end]);
            let count = self.place(text, &counts[index..=index], Some(at));
            self.room.add_route(&route);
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
            let mut spots = spots_around(shape.node, at, half, &BADGE_GAPS);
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
    gaps.filter(|gap| gap.0 <= within).min_by(|a, b| a.0.total_cmp(&b.0)).map(|gap| gap.1)
}
