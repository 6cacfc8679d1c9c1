//! An unfolded net with one node for each family.

use petricover::internal::format::{Document, Format};
use petricover::internal::layout::{self, Effort};
use petricover::internal::net::{
    Initial, Layout, Marking, Name, Net, Node, PlaceId, SpecialArc, System, Transition,
    TransitionId, family_of,
};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

/// A larger net is shown a neighbourhood at a time.
pub const MOST_DRAWN: usize = 400;
/// A text is read on the page's own thread, which cannot wait for a good layout of more.
const MOST_ARRANGED_WELL: usize = 12;

#[derive(Debug, Serialize, Deserialize)]
pub struct Folded {
    /// With no tokens, and a position for each node.
    pub document: Document,
    /// The family of each place, and of each transition.
    pub places: Vec<PlaceId>,
    transitions: Vec<TransitionId>,
}

/// The name of each family, and the family of each node.
fn families<'a>(names: impl Iterator<Item = &'a Name>, sign: &str) -> (Vec<Name>, Vec<u32>) {
    let (mut families, mut numbers) = (Vec::new(), HashMap::new());
    let stem = |name: &'a str| family_of(name).map(|it| it.0);
    let number = |name: &'a Name| {
        *numbers
            .entry((stem(&name.id).unwrap_or(&name.id), stem(&name.id).is_some()))
            .or_insert_with(|| {
                families.push(match stem(name.shown()) {
                    Some(stem) => Name::new(format!("{stem}{sign}")),
                    None => Name::new(name.shown()),
                });
                families.len() as u32 - 1
            })
    };
    let members = names.map(number).collect();
    (families, members)
}

impl Folded {
    /// Nothing unless some family has several members.
    pub fn of(whole: &Document) -> Option<Self> {
        let (unfolded, net) = (whole.unfolded.as_ref()?, whole.drawn_net());
        let sign = if whole.format == Format::Petri { "[*]" } else { "" };
        let (place_names, places) = families(net.places().iter(), sign);
        let (names, transitions) = families(net.transitions().iter().map(|it| &it.name), sign);
        if place_names.len() + names.len() == places.len() + transitions.len() {
            return None;
        }
        let places: Vec<PlaceId> = places.into_iter().map(PlaceId).collect();
        let family = |place: PlaceId| places[place.index()];
        let mut arcs = vec![(Marking::default(), Marking::default(), Vec::new()); names.len()];
        for (member, &number) in net.transitions().iter().zip(&transitions) {
            let (pre, post, special) = &mut arcs[number as usize];
            for (most, side) in [(pre, member.pre()), (post, member.post())] {
                let own =
                    Marking::sum(side.iter().map(|it| (family(it.0), it.1)).collect()).ok()?;
                *most = Marking::join([&most[..], &own[..]].concat());
            }
            for arc in member.special() {
                let arc = match *arc {
                    SpecialArc::Inhibitor(place, weight) => {
                        SpecialArc::Inhibitor(family(place), weight)
                    }
                    SpecialArc::Move(from, to) if family(from) != family(to) => {
                        SpecialArc::Move(family(from), family(to))
                    }
                    SpecialArc::Move(..) => continue,
                    SpecialArc::Reset(place) => SpecialArc::Reset(family(place)),
                };
                special.extend((!special.contains(&arc)).then_some(arc));
            }
        }
        let joined = names.into_iter().zip(arcs).map(|(name, (pre, post, special))| {
            Transition::new(name, pre, post).with_special(special)
        });
        let initial = vec![Initial::default(); place_names.len()];
        let system = System { net: Net::new(place_names, joined.collect()), initial };
        let document = Document { system, format: whole.format, ..Document::default() };
        let mut folded = Self {
            document,
            places,
            transitions: transitions.into_iter().map(TransitionId).collect(),
        };
        let drawn: HashMap<usize, _> =
            unfolded.positions.iter().map(|&(origin, at)| (origin as usize, at)).collect();
        let position = |node| Some((folded.family(node), *drawn.get(&whole.origin(node)?)?));
        folded.document.layout = Node::all(&net).filter_map(position).collect();
        folded.document.make_room();
        // A file is read in a worker. A text is read in the page, at each move of a slider.
        if whole.format != Format::Petri {
            folded.document.layout = folded.arranged();
        }
        Some(folded)
    }

    pub fn arranged(&self) -> Layout {
        let Document { system: System { net, .. }, layout, format, .. } = &self.document;
        let nodes: Vec<Node> = Node::all(net).collect();
        match format {
            _ if nodes.len() > MOST_DRAWN => Layout::new(),
            Format::Petri if nodes.len() > MOST_ARRANGED_WELL => {
                layout::arrange_nodes(net, &nodes, Effort::Quick)
            }
            _ => layout::complete(net, layout),
        }
    }

    pub fn family(&self, node: Node) -> Node {
        match node {
            Node::Place(place) => Node::Place(self.places[place.index()]),
            Node::Transition(id) => Node::Transition(self.transitions[id.index()]),
        }
    }
}
