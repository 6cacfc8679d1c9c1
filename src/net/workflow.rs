//! Workflow nets (van der Aalst, 1998), in which a case runs from a source to a sink.

use super::{Marking, Net, Node, PlaceId, System, Transition, TransitionId};

/// One place has no arc in, another has no arc out, and each node is on a path between them.
/// No place but the first starts with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Workflow {
    pub source: PlaceId,
    pub sink: PlaceId,
}

/// Why a net is no workflow net.
#[derive(Clone, Debug, PartialEq)]
pub enum Unlike {
    /// It is nothing like one.
    Far,
    Sources(Vec<PlaceId>),
    Sinks(Vec<PlaceId>),
    /// These lie on no path from the source to the sink.
    Strays(Vec<Node>),
    /// These start with tokens, beside the source.
    Marked(Vec<PlaceId>),
}

type Adjacent = for<'a> fn(&'a Net, PlaceId) -> &'a [TransitionId];

/// For each node, in the order of [`Node::all`]: whether a path leads there from `origin`. The path
/// goes from a place to the transitions `ahead`, and from each to the places `beyond` it.
fn met_from(
    net: &Net,
    origin: PlaceId,
    ahead: Adjacent,
    beyond: fn(&Transition) -> &Marking,
) -> Vec<bool> {
    let (places, mut open) = (net.places().len(), vec![origin]);
    let mut is_met = vec![false; places + net.transitions().len()];
    while let Some(place) = open.pop() {
        if std::mem::replace(&mut is_met[place.index()], true) {
            continue;
        }
        for &id in ahead(net, place) {
            if !std::mem::replace(&mut is_met[places + id.index()], true) {
                open.extend(beyond(net.transition(id)).places());
            }
        }
    }
    is_met
}

impl Workflow {
    pub fn of(system: &System) -> Result<Self, Unlike> {
        let net = &system.net;
        let [sources, sinks] = [Net::givers, Net::takers].map(|side: Adjacent| {
            net.place_ids().filter(|&p| side(net, p).is_empty()).collect::<Vec<_>>()
        });
        let is_late =
            |&place: &PlaceId| system.start(place).is_marked() && !net.givers(place).is_empty();
        let marked: Vec<PlaceId> = net.place_ids().filter(is_late).collect();
        let is_one_case =
            marked.is_empty() && sources.iter().all(|&place| system.start(place).tokens <= 1);
        let (source, sink) = match (&sources[..], &sinks[..]) {
            (&[source], &[sink]) if source != sink => (source, sink),
            ([_], [_, _, ..]) if is_one_case => return Err(Unlike::Sinks(sinks)),
            ([_, _, ..], [_]) if is_one_case => return Err(Unlike::Sources(sources)),
            _ => return Err(Unlike::Far),
        };
        let forward = met_from(net, source, Net::takers, Transition::post);
        let backward = met_from(net, sink, Net::givers, Transition::pre);
        let is_on_path = forward.into_iter().zip(backward).map(|(after, before)| after && before);
        let strays: Vec<Node> = Node::all(net)
            .zip(is_on_path)
            .filter_map(|(node, is_on_path)| (!is_on_path).then_some(node))
            .collect();
        // A net with more than one fault was hardly meant as a workflow.
        match (strays.is_empty(), marked.is_empty()) {
            (true, true) => Ok(Self { source, sink }),
            (true, false) if system.start(source).tokens <= 1 => Err(Unlike::Marked(marked)),
            (false, true) if is_one_case => Err(Unlike::Strays(strays)),
            _ => Err(Unlike::Far),
        }
    }

    /// The net with one token in the source, however many it starts with.
    pub fn one_case(self, system: &System) -> System {
        system.started_at(|place| (place == self.source).into())
    }
}
