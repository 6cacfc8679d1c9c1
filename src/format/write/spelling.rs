//! Names for the nodes that a format can hold, and the transitions that stand for "at least".

use super::Written;
use crate::format::diagnostic::quoted;
use crate::format::read::petri;
use crate::format::text::normalise;
use crate::format::{Document, complement_name};
use crate::net::{Helper, Net, Node, PlaceId, System, Target, TransitionId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

pub struct Rules<'a> {
    /// Whether a character may stand in a name; others become `_`.
    pub allows: fn(char) -> bool,
    pub allows_first: fn(char) -> bool,
    pub keywords: &'a [&'a str],
    pub has_one_namespace: bool,
    pub has_at_least: bool,
    /// Complements are then not written, and the reader makes them anew.
    pub has_capacities: bool,
}

pub struct Spelling<'a> {
    /// With supply transitions last, if the format has no "at least".
    pub system: Cow<'a, System>,
    document: &'a Document,
    places: Vec<String>,
    transitions: Vec<String>,
}

impl<'a> Spelling<'a> {
    pub fn new(document: &'a Document, rules: &Rules, out: &mut Written) -> Self {
        let original = &document.system;
        let needs_supplies = !rules.has_at_least && !original.has_one_start();
        // A comment names each supply, and would lose a space at its end.
        let supply = |place: PlaceId| format!("more_{}", original.net.place(place).id.trim_end());
        let system = if needs_supplies {
            Cow::Owned(original.supplied(supply))
        } else {
            Cow::Borrowed(original)
        };
        out.remark_if(needs_supplies, "each \"at least\" place is fed by an added transition `more_…`, which Petricover reads back as \"at least\"; other tools will reach the same markings, but find no deadlock");
        out.remarks.extend(remark_on_helpers(&original.net, rules));
        if let Some(place) = &document.interval {
            out.remarks.push(format!(
                "{} and any other place that starts in an interval are written with their largest count",
                quoted(place)
            ));
        }

        let ids: Vec<&str> =
            Node::all(&system.net).map(|node| node.name(&system.net).id.as_str()).collect();
        let mut names = match ids.split_at(system.initial.len()) {
            _ if rules.has_capacities => rules.with_complements_renamed(&system.net, &ids),
            _ if rules.has_one_namespace => rules.distinct(&ids),
            (places, transitions) => [rules.distinct(places), rules.distinct(transitions)].concat(),
        };
        let own = Node::all(&original.net).count();
        let mut renamed = ids.iter().zip(&names).take(own).filter(|(id, name)| *id != name);
        if let Some((id, name)) = renamed.next() {
            let count = 1 + renamed.count();
            out.remarks.push(format!(
                "names that this format cannot hold were changed ({count}), such as {} to {}",
                quoted(id),
                quoted(name)
            ));
        }
        let transitions = names.split_off(system.initial.len());
        Self { system, document, places: names, transitions }
    }

    pub fn place(&self, place: PlaceId) -> &str {
        &self.places[place.index()]
    }

    pub fn transition(&self, transition: TransitionId) -> &str {
        &self.transitions[transition.index()]
    }

    pub fn node(&self, node: Node) -> &str {
        match node {
            Node::Place(place) => self.place(place),
            Node::Transition(transition) => self.transition(transition),
        }
    }

    pub fn supplies(&self) -> impl Iterator<Item = &str> {
        let net = &self.system.net;
        net.transition_ids().filter(|&id| net.is_supply(id)).map(|id| self.transition(id))
    }

    /// The target in the `.petri` notation.
    pub fn target(&self) -> Option<String> {
        Some(self.spell_target(self.document.target.as_ref()?))
    }

    pub fn spell_target(&self, target: &Target) -> String {
        match petri::spell_any_target(&self.document.system.net, target, |place| self.place(place))
        {
            // A constant would be ambiguous beside a place of its name.
            word if word == "true" && self.places.contains(&word) => "\"true\" >= 0".into(),
            word if word == "false" && self.places.contains(&word) => "\"false\" < 0".into(),
            spelt => spelt,
        }
    }

    /// For formats with one name to a node: a comment for each label.
    pub fn label_comments(&self, out: &mut Written, comment: impl Fn(String) -> String) {
        let net = &self.document.system.net;
        let labels: Vec<_> = Node::all(net)
            .filter_map(|node| Some((node, node.name(net).label.as_ref()?)))
            .collect();
        out.remark_if(
            !labels.is_empty(),
            "nodes go by their ids; their names are kept in comments",
        );
        labels.into_iter().for_each(|(node, label)| {
            out.line(comment(format!("{} is named {label}", petri::spell(self.node(node)))))
        });
    }
}

/// A helper that is written as an ordinary place is read back as one of the user's.
fn remark_on_helpers(net: &Net, rules: &Rules) -> Option<String> {
    let is_written = |helper: &&Helper| !rules.has_capacities || helper.capacity().is_none();
    let mut written = net.helpers().iter().filter(is_written);
    let (first, name) = (written.next()?, |place| quoted(&net.place(place).id));
    let purpose = match first {
        Helper::Complement(capacity) => format!("keeps the capacity of {}", name(capacity.place)),
        Helper::Total { parts, .. } if parts.is_empty() => "blocks what can never fire".into(),
        Helper::Total { .. } => "counts all colours of a place for an inhibitor".into(),
    };
    let others = match written.count() {
        0 => String::new(),
        count => format!(" (and {count} more were added)"),
    };
    Some(format!(
        "the added place {} {purpose}{others}; in this file it is an ordinary place, which an exact marking or a new start must name, and which counts against being 1-safe",
        name(first.place())
    ))
}

impl Rules<'_> {
    /// A format with no rule for names, and none of the features.
    pub const ANY_NAME: Self = Self {
        allows: |_| true,
        allows_first: |_| true,
        keywords: &[],
        has_one_namespace: false,
        has_at_least: false,
        has_capacities: false,
    };

    /// Distinct names, with those for the complements that a reader will give them.
    fn with_complements_renamed(&self, net: &Net, ids: &[&str]) -> Vec<String> {
        let (places, transitions) = ids.split_at(net.places().len());
        let places = &places[..places.len() - net.capacities().count()];
        let mut names = self.distinct(&[places, transitions].concat());
        let mut taken: FxHashSet<String> = names.iter().cloned().collect();
        let transitions = names.split_off(places.len());
        for capacity in net.capacities() {
            let name = complement_name(&names[capacity.place.index()], |name| taken.contains(name));
            taken.insert(name.clone());
            names.push(name);
        }
        [names, transitions].concat()
    }

    fn legal(&self, name: &str) -> String {
        let legal: String = name
            .chars()
            .map(|c| if (self.allows)(c) && !c.is_control() { c } else { '_' })
            .collect();
        let is_keyword = self.keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(&legal));
        let legal = if is_keyword || !legal.starts_with(self.allows_first) {
            format!("_{legal}")
        } else {
            legal
        };
        normalise(&legal).into_owned()
    }

    /// Names that are legal already are kept, so the others have to avoid them.
    fn distinct(&self, ids: &[&str]) -> Vec<String> {
        let legal: Vec<String> = ids.iter().map(|id| self.legal(id)).collect();
        let mut taken = FxHashSet::default();
        let keeps: Vec<bool> = ids
            .iter()
            .zip(&legal)
            .map(|(id, name)| id == name && taken.insert(name.clone()))
            .collect();
        let mut next_number = FxHashMap::<&str, u32>::default();
        let names = legal.iter().zip(keeps).map(|(wanted, is_kept)| {
            let mut name = wanted.clone();
            while !is_kept && !taken.insert(name.clone()) {
                let number = next_number.entry(wanted).and_modify(|n| *n += 1).or_insert(2);
                name = format!("{wanted}_{number}");
            }
            name
        });
        names.collect()
    }
}
