//! Rewrites the statements that list items: places, capacities, labels, the start and the layout.
//!
//! An item stays in the statement that holds it, so a comment stays beside what it is about.

use super::sketch::Sketch;
use super::splice::Splices;
use petricover::internal::format::Span;
use petricover::internal::format::petri::{self, Outline, StatementKind, spell};
use petricover::internal::net::{Adjustments, ArcKey, Layout, Node, PlaceId, TransitionId};
use std::collections::BTreeSet;

const ITEMS_PER_LINE: usize = 6;

pub fn lines(keyword: &str, items: &[String]) -> String {
    let each = items.chunks(ITEMS_PER_LINE).map(|items| line(keyword, items));
    each.collect::<Vec<_>>().join("\n")
}

fn line(keyword: &str, items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!("{keyword}: {}", items.join(", ")) }
}

/// The places that statements of a kind name, in their order.
pub fn places_named_by(outline: &Outline, kind: StatementKind) -> Vec<PlaceId> {
    let mut seen = BTreeSet::new();
    let all = outline.spans_of(kind).flat_map(|span| places_in(outline, span));
    all.filter(|&place| seen.insert(place)).collect()
}

pub fn places_in(outline: &Outline, span: &Span) -> Vec<PlaceId> {
    let place = |node| if let Node::Place(place) = node { Some(place) } else { None };
    outline.mentions_in(span).filter_map(|mention| place(mention.node)).collect()
}

/// An item as it is to be written, and what it is about.
struct ListItem<Key> {
    key: Key,
    text: String,
}

/// A statement of the old text.
struct OldList<Key> {
    span: Span,
    keys: Vec<Key>,
    /// What it says of them has changed. A new name alone does not count.
    is_stale: bool,
}

/// Makes the `old` statements hold just `items`. New ones fill the last, and then follow it.
fn rewrite<Key: Ord>(
    splices: &mut Splices,
    kind: StatementKind,
    keyword: &str,
    old: Vec<OldList<Key>>,
    mut items: Vec<ListItem<Key>>,
) {
    let count = old.len();
    for (OldList { span, keys, mut is_stale }, number) in old.into_iter().zip(1..) {
        let mut own: Vec<ListItem<Key>> = Vec::new();
        for key in keys {
            if let Some(at) = items.iter().position(|item| item.key == key) {
                own.push(items.remove(at));
            }
        }
        if number == count && !splices.has_comment_beside(&span) {
            let added = ITEMS_PER_LINE.saturating_sub(own.len()).min(items.len());
            own.extend(items.drain(..added));
            is_stale |= added > 0;
        }
        // In the other lists, the order can decide what a vector means.
        if kind == StatementKind::Layout {
            own.sort_by(|a, b| a.key.cmp(&b.key));
        }
        if is_stale {
            let own: Vec<String> = own.into_iter().map(|item| item.text).collect();
            splices.replace(&span, line(keyword, &own));
        }
    }
    let rest: Vec<String> = items.into_iter().map(|item| item.text).collect();
    if !rest.is_empty() {
        splices.add(kind, lines(keyword, &rest));
    }
}

/// The statements of a kind whose items are about places.
fn old_lists(
    outline: &Outline,
    kind: StatementKind,
    has_changed: impl Fn(PlaceId) -> bool,
) -> Vec<OldList<PlaceId>> {
    let list = |span: &Span| {
        let keys = places_in(outline, span);
        OldList { span: span.clone(), is_stale: keys.iter().any(|&it| has_changed(it)), keys }
    };
    outline.spans_of(kind).map(list).collect()
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum LayoutKey {
    Node(Node),
    Bend(ArcKey),
}

impl Sketch<'_> {
    pub fn rewrite_places(&self, splices: &mut Splices, declared: &[PlaceId]) {
        let kind = StatementKind::Places;
        let item = |&key| ListItem { key, text: spell(self.name(Node::Place(key))).into_owned() };
        let old = old_lists(splices.outline, kind, |place| !declared.contains(&place));
        rewrite(splices, kind, "places", old, declared.iter().map(item).collect());
    }

    pub fn rewrite_capacities(&self, splices: &mut Splices) {
        let (kind, net) = (StatementKind::Capacity, &self.before.system.net);
        let item = |(&key, most)| ListItem {
            key,
            text: format!("{} = {most}", spell(self.name(Node::Place(key)))),
        };
        let has_changed =
            |place| net.capacity(place).map(|it| it.tokens) != self.capacities.get(&place).copied();
        let old = old_lists(splices.outline, kind, has_changed);
        rewrite(splices, kind, "capacity", old, self.capacities.iter().map(item).collect());
    }

    /// A renamed node loses its label, which would hide the new name. It stays silent if it was.
    pub fn rewrite_labels(&self, splices: &mut Splices) {
        let (net, outline) = (&self.before.system.net, splices.outline);
        let label = |key: Node| {
            let old = key.name(net);
            let is_kept = !self.deleted.contains(&key) && self.name(key) == old.id;
            let text = petri::spell_label(&old.id, old).filter(|_| is_kept)?;
            Some(ListItem { key, text })
        };
        let labels: Vec<_> = Node::all(net).filter_map(label).collect();
        let numbered = self.transitions.iter().zip((0..).map(TransitionId).map(Node::Transition));
        let silent = numbered
            .filter(|(transition, key)| transition.name.is_silent && !self.deleted.contains(key))
            .map(|(transition, key)| ListItem {
                key,
                text: spell(&transition.name.id).into_owned(),
            });
        for (kind, keyword, items) in [
            (StatementKind::Label, "label", labels),
            (StatementKind::Silent, "silent", silent.collect()),
        ] {
            let list = |span: &Span| {
                let keys: Vec<Node> = outline.mentions_in(span).map(|it| it.node).collect();
                let is_stale = keys.iter().any(|&key| items.iter().all(|item| item.key != key));
                OldList { span: span.clone(), keys, is_stale }
            };
            let old = outline.spans_of(kind).map(list).collect();
            rewrite(splices, kind, keyword, old, items);
        }
    }

    /// The places that `init:` lines are to name: the marked ones, and those that a line gives 0.
    pub fn started_places(&self, outline: &Outline) -> Vec<PlaceId> {
        let named = places_named_by(outline, StatementKind::Init);
        let is_started = |place: &PlaceId| {
            self.start(*place).is_marked() || named.contains(place) && !self.has_new_start(*place)
        };
        self.written_places().filter(is_started).collect()
    }

    fn has_new_start(&self, place: PlaceId) -> bool {
        let old = self.before.system.initial.get(place.index()).copied().unwrap_or_default();
        !self.is_written(place) || old != self.start(place)
    }

    pub fn rewrite_start(&self, splices: &mut Splices, keeps_vectors: bool) {
        let (kind, outline) = (StatementKind::Init, splices.outline);
        let item = |key| {
            let name = self.name(Node::Place(key));
            let text = petri::spell_initial(name, self.start(key));
            ListItem { key, text: text.unwrap_or_else(|| format!("{} = 0", spell(name))) }
        };
        let mut old = old_lists(outline, kind, |place| self.has_new_start(place));
        // A vector speaks of every place.
        for list in old.iter_mut().filter(|list| outline.has_vector_in(&list.span)) {
            list.keys = self.written_places().collect();
            list.is_stale = !keeps_vectors || list.keys.iter().any(|&it| self.has_new_start(it));
        }
        let items = self.started_places(outline).into_iter().map(item).collect();
        rewrite(splices, kind, "init", old, items);
    }

    /// Each line is written anew, which also drops the items about nodes that the net lacks.
    pub fn rewrite_layout(&self, splices: &mut Splices) {
        let (kind, outline) = (StatementKind::Layout, splices.outline);
        let list = |span: &Span| {
            let key = |mention: &petri::Mention| {
                let bend = outline.bends.iter().find(|(_, at)| at.contains(&mention.span.start));
                bend.map_or(LayoutKey::Node(mention.node), |(arc, _)| LayoutKey::Bend(*arc))
            };
            let keys = outline.mentions_in(span).map(key).collect();
            OldList { span: span.clone(), keys, is_stale: true }
        };
        let old = outline.spans_of(kind).map(list).collect();
        rewrite(splices, kind, "layout", old, self.layout_items());
    }

    fn layout_items(&self) -> Vec<ListItem<LayoutKey>> {
        let Adjustments { labels, bends } = self.adjustments();
        let item = |key, layout: Layout, adjustments: Adjustments| {
            let text = petri::spell_layout(&layout, &adjustments, &|node| self.name(node)).concat();
            ListItem { key, text }
        };
        let nodes: BTreeSet<Node> = self.layout.keys().chain(labels.keys()).copied().collect();
        let of_node = |node| {
            let layout = self.layout.get(&node).map(|&at| (node, at)).into_iter().collect();
            let labels = labels.get(&node).map(|&offset| (node, offset)).into_iter().collect();
            item(LayoutKey::Node(node), layout, Adjustments { labels, ..Adjustments::default() })
        };
        let of_bend = |(arc, via)| {
            let only = Adjustments { bends: [(arc, via)].into(), ..Adjustments::default() };
            item(LayoutKey::Bend(arc), Layout::new(), only)
        };
        nodes.into_iter().map(of_node).chain(bends.into_iter().map(of_bend)).collect()
    }
}
