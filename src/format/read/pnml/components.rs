//! TAPAAL's composed nets. Each active `<net>` is a component with ids of its own. A node whose name
//! the file declares as shared is the same node in every component that draws it.

use crate::format::read::collection::{Collection, ListedNode, ListedPlace, Symbol};
use crate::format::read::colours::Syntax;
use crate::format::xml::{self, XmlElement};
use crate::format::{Parsed, Span};
use crate::net::Name;
use rustc_hash::{FxHashMap, FxHashSet};

/// Beside the nets, these show a file to be TAPAAL's.
const SIGNS: [&str; 5] = ["shared-place", "shared-transition", "query", "k-bound", "feature"];

pub struct Components {
    shared: FxHashSet<String>,
    active: Vec<Component>,
}

pub struct Component {
    id: String,
    span: Span,
    /// For the id of each of its nodes, what the composed net calls that node.
    by_id: FxHashMap<String, Name>,
    /// Queries call a node by its name. This has its id.
    by_name: FxHashMap<String, String>,
}

/// A node as its component has it.
struct LocalNode {
    id: String,
    name: String,
}

fn local_nodes(net: XmlElement) -> Vec<LocalNode> {
    let local = |node: XmlElement| {
        let id = node.attribute("id")?.into_owned();
        Some(LocalNode { name: node.attribute("name").map_or_else(|| id.clone(), Into::into), id })
    };
    net.descendants().filter(|it| it.is("place") || it.is("transition")).filter_map(local).collect()
}

impl Components {
    /// Nothing if the file is not TAPAAL's.
    pub fn of(text: &str) -> Parsed<Option<Self>> {
        // This spares other files a second pass of the parser.
        if !SIGNS.iter().any(|sign| text.contains(&format!("<{sign}"))) {
            return Ok(None);
        }
        let tree = xml::load(text)?;
        let file = tree.root();
        if file.is("net") || !file.children().any(|child| SIGNS.iter().any(|sign| child.is(sign))) {
            return Ok(None);
        }
        let declarations = file.all("shared-place").chain(file.all("shared-transition"));
        let shared = declarations.filter_map(|it| Some(it.attribute("name")?.into())).collect();
        let is_active = |net: &XmlElement| net.attribute("active").is_none_or(|it| it != "false");
        Ok(Some(Self::compose(shared, &file.all("net").filter(is_active).collect::<Vec<_>>())))
    }

    /// A node keeps its id if no other has it, and is otherwise called `Component.id`.
    fn compose(shared: FxHashSet<String>, nets: &[XmlElement]) -> Self {
        let nodes: Vec<_> = nets.iter().copied().map(local_nodes).collect();
        let mut users = FxHashMap::<&str, usize>::default();
        for own in &nodes {
            let own = own.iter().filter(|node| !shared.contains(&node.name));
            for id in own.map(|node| &node.id).collect::<FxHashSet<_>>() {
                *users.entry(id).or_default() += 1;
            }
        }
        let mut active: Vec<Component> = Vec::new();
        for (net, own) in nets.iter().zip(&nodes) {
            let component = net.attribute("id").unwrap_or_default().into_owned();
            // Of nets that share nothing, earlier releases read the first. Stored targets use its ids.
            let keeps_ids = shared.is_empty() && active.is_empty();
            let composed = |LocalNode { id, name }: &LocalNode| {
                if shared.contains(name) {
                    Name::new(name)
                } else if users[id.as_str()] == 1 && !shared.contains(id) {
                    Name::new(id)
                } else {
                    let id = if keeps_ids { id.clone() } else { format!("{component}.{id}") };
                    Name { label: Some(format!("{component}.{name}")), ..Name::new(id) }
                }
            };
            active.push(Component {
                by_id: own.iter().map(|node| (node.id.clone(), composed(node))).collect(),
                by_name: own.iter().map(|node| (node.name.clone(), node.id.clone())).collect(),
                span: net.span(),
                id: component,
            });
        }
        Self { shared, active }
    }

    /// Whether one component means something else without the others.
    pub(super) fn are_joined(&self) -> bool {
        !self.shared.is_empty() && self.active.len() > 1
    }

    pub(super) fn starting_at(&self, span: &Span) -> Option<&Component> {
        let at = self.active.binary_search_by_key(&span.start, |it| it.span.start);
        Some(&self.active[at.ok()?])
    }

    /// What the composed net shows for the node that a query calls `name` or `Component.name`.
    pub fn find<'c>(&'c self, written: &'c str) -> Option<&'c str> {
        let Some((component, name)) = written.split_once('.') else { return Some(written) };
        match self.active.iter().find(|it| it.id == component) {
            Some(component) => Some(component.node(component.by_name.get(name)?)?.shown()),
            None => (component == "Shared" && self.shared.contains(name)).then_some(name),
        }
    }

    /// Makes one node of all the copies of a shared one. It is drawn where the first is. A place
    /// gets its tokens from its declaration, and a transition the guards of all its copies.
    pub(super) fn join<'a>(&self, found: &mut Collection<'a>, declared: Vec<ListedPlace<'a>>) {
        let Collection { symbols, places, transitions, high_level, .. } = found;
        let is_shared = |node: &ListedNode| self.shared.contains(symbols.text(node.id));
        let mut first_copies = FxHashMap::<Symbol, usize>::default();
        for place in std::mem::take(places) {
            if !is_shared(&place.node)
                || *first_copies.entry(place.node.id).or_insert(places.len()) == places.len()
            {
                places.push(place);
            }
        }
        for mut place in declared {
            match first_copies.get(&place.node.id).map(|&at| &mut places[at]) {
                Some(copy) => {
                    // A declaration without a sort says nothing of colours.
                    if place.node.colours.is_some() || copy.tokens.term.is_none() {
                        copy.tokens = place.tokens;
                    }
                    copy.node.colours = place.node.colours.or(copy.node.colours);
                }
                None => {
                    place.node.page = places.last().map_or(place.node.page, |last| last.node.page);
                    places.push(place);
                }
            }
        }
        first_copies.clear();
        for node in std::mem::take(transitions) {
            let Some(&first) = first_copies.get(&node.id) else {
                first_copies.extend(is_shared(&node).then_some((node.id, transitions.len())));
                transitions.push(node);
                continue;
            };
            let guard = &mut transitions[first].colours;
            *guard = match (*guard, node.colours) {
                (Some(own), Some(other)) => {
                    let both = [own, other].map(|it| high_level.syntax(it).clone());
                    Some(high_level.keep(conjunction(both, &node.span)))
                }
                (own, other) => own.or(other),
            };
        }
    }
}

/// It is kept flat, however many guards are joined one after another.
fn conjunction(guards: [Syntax; 2], span: &Span) -> Syntax {
    let parts = guards.into_iter().flat_map(|it| if it.tag == "and" { it.parts } else { vec![it] });
    Syntax::operator("and", parts.collect(), span)
}

impl Component {
    /// What the composed net calls the node with this id.
    pub(super) fn node(&self, id: &str) -> Option<&Name> {
        self.by_id.get(id)
    }
}
