//! A siphon or a trap. A trap is a siphon of the net with its arcs turned round.

use super::answer::{Over, Wanted};
use super::setting::Setting;
use super::{Feedback, FeedbackLine, Given, Grade, PosedTask, Refusal, Task};
use petricover::internal::net::{Marking, Net, Node, PlaceId, TransitionId};
use petricover::internal::report::words;

#[derive(Clone, Copy, PartialEq)]
pub enum SetKind {
    Siphon,
    Trap,
}

impl SetKind {
    fn noun(self) -> &'static str {
        if self == Self::Siphon { "siphon" } else { "trap" }
    }

    /// A transition that breaks the rule, and a place of the set at which it does.
    fn breach(self, net: &Net, set: &[PlaceId], id: TransitionId) -> Option<PlaceId> {
        let (pre, post) = (net.transition(id).pre(), net.transition(id).post());
        let (cause, duty) = if self == Self::Siphon { (post, pre) } else { (pre, post) };
        let inside = |side: &Marking| side.places().find(|place| set.contains(place));
        inside(cause).filter(|_| inside(duty).is_none())
    }

    /// The union of all within `set`.
    fn largest(self, net: &Net, mut set: Vec<PlaceId>) -> Vec<PlaceId> {
        while let Some(place) = net.transition_ids().find_map(|id| self.breach(net, &set, id)) {
            set.retain(|&other| other != place);
        }
        set
    }

    /// A minimal one within `set`, or no place if there is none.
    fn minimal(self, net: &Net, set: Vec<PlaceId>) -> Vec<PlaceId> {
        let mut set = self.largest(net, set);
        for place in net.place_ids().rev() {
            let rest = self.largest(net, set.iter().copied().filter(|&p| p != place).collect());
            if !rest.is_empty() {
                set = rest;
            }
        }
        set
    }
}

/// Neither a single place nor all places will do.
pub fn is_worth_doing(setting: &Setting, kind: SetKind) -> bool {
    let net = setting.net();
    let largest = kind.largest(net, net.place_ids().collect()).len();
    (1..net.places().len()).contains(&largest)
        && net.place_ids().all(|place| kind.largest(net, vec![place]).is_empty())
}

fn lit(text: String, set: &[PlaceId], badge: &str) -> FeedbackLine {
    FeedbackLine::new(text).lighting(set.iter().map(|&place| (Node::Place(place), badge.into())))
}

pub fn pose<'a>(setting: &'a Setting, kind: SetKind) -> Result<PosedTask<'a>, Refusal> {
    let (net, noun) = (setting.net(), kind.noun());
    let solution = kind.minimal(net, net.place_ids().collect());
    let Some(&first) = solution.first() else {
        return Err(Refusal(format!("This net has no {noun}, except for the empty set.")));
    };
    let (rule, advice) = match kind {
        SetKind::Siphon => (
            "puts a token into them also takes one from them",
            "fills it, add a place that the transition takes from",
        ),
        SetKind::Trap => (
            "takes a token from them also puts one into them",
            "takes from it, add a place that the transition fills",
        ),
    };
    let typed = |place| setting.typed(Node::Place(place));
    let items = net
        .vector_order()
        .places
        .into_iter()
        .map(|place| FeedbackLine::new(typed(place)).place(place, ""));
    let size = words::count(solution.len(), "place");
    let task = Task {
        number: 0,
        count: 1,
        title: format!("A {noun}"),
        prompt: FeedbackLine::new(format!("Find places such that every transition that {rule}.")),
        givens: vec![Given { label: "Places".into(), items: items.collect(), is_choice: true }],
        form: "Places separated by commas, or a vector of 0 and 1.".into(),
        hints: vec![
            FeedbackLine::new(format!("Start with one place. For each transition that {advice}.")),
            lit(format!("One {noun} has {size}, with {}.", setting.place(first)), &[first], ""),
        ],
        solution: solution.iter().map(|&place| typed(place)).collect::<Vec<_>>().join("; "),
        wanted: Wanted::Places,
        ..Task::default()
    };
    let judge = move |text: &str| {
        let named = setting.read_weighting(text, Over::Places)?;
        let is_named = |place: &PlaceId| named.iter().any(|it| it.0 == Node::Place(*place));
        Ok(judge(setting, kind, &net.place_ids().filter(is_named).collect::<Vec<_>>()))
    };
    Ok(PosedTask { task, judge: Box::new(judge) })
}

fn judge(setting: &Setting, kind: SetKind, set: &[PlaceId]) -> Feedback {
    let (net, noun) = (setting.net(), kind.noun());
    if set.is_empty() {
        return Feedback::one(Grade::Wrong, FeedbackLine::new("Name at least one place."));
    }
    let fault = |id| {
        let (name, place) = (setting.transition(id), setting.place(kind.breach(net, set, id)?));
        let (text, badge) = match kind {
            SetKind::Siphon => (
                format!("{name} puts a token into {place}, but takes none from your places."),
                "fills",
            ),
            SetKind::Trap => (
                format!("{name} takes a token from {place}, but puts none into your places."),
                "drains",
            ),
        };
        Some(lit(text, set, "").transition(id, badge))
    };
    let is_marked = set.iter().any(|&place| setting.system.start(place).tokens > 0);
    let is_empty = set.iter().all(|&place| !setting.system.start(place).is_marked());
    let moral = match kind {
        SetKind::Siphon if is_empty => "It starts empty, so it stays empty for ever.",
        SetKind::Siphon => "If it is ever empty, it stays empty.",
        SetKind::Trap if is_marked => "It starts with a token, so it always holds one.",
        SetKind::Trap => "Once it holds a token, it always does.",
    };
    let least = kind.minimal(net, set.to_vec());
    let size = if least == set { "minimal " } else { "" };
    let mut praise = vec![lit(format!("That is a {size}{noun}. {moral}"), set, noun)];
    if least != set {
        let text = format!("A smaller one lies inside it: {}.", words::places(net, &least));
        praise.push(lit(text, &least, noun));
    }
    Feedback::of(net.transition_ids().filter_map(fault).collect(), Vec::new(), praise)
}
