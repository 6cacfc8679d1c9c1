//! Lists the bindings of a transition that its guard allows, and whose inputs can arrive.
//!
//! It binds one variable after another, and turns back as soon as the guard fails or some input
//! has no colour that fits. That is a join of the inputs, one variable at a time, as in
//! Veldhuizen's leapfrog triejoin (ICDT 2014).

use super::expression::{Single, Slot, UNBOUND, undefined};
use super::rule::Rule;
use super::sorts::Colour;
use super::symmetry::Swap;
use crate::format::{Diagnostic, Parsed, limits};
use rustc_hash::{FxHashMap, FxHashSet};

/// Tries of a colour or of a comparison, which take a second or two.
const MOST_STEPS: u64 = 150_000_000;
/// A look in a table takes as long as so many of them.
pub const LOOKUP: u64 = 6;

/// The colours that can arrive in a place.
#[derive(Clone)]
pub enum Arrivals {
    All,
    Only(FxHashSet<Colour>),
}

/// Gets each binding, and the count of steps, to which it adds its own work.
pub type BindingVisitor<'v> = dyn FnMut(&[Colour], &mut u64) -> Parsed<()> + 'v;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ChoiceNode(u32);

/// The values that one input leaves for its variables, as a trie with a level for each variable.
struct Choices {
    slots: Vec<Slot>,
    /// For each node, the colours that lead on from it, in order.
    offers: Vec<Vec<Colour>>,
    children: FxHashMap<(ChoiceNode, Colour), ChoiceNode>,
}

impl Choices {
    const ROOT: ChoiceNode = ChoiceNode(0);

    /// Nothing if no colour of the place fits the pattern.
    fn new(pattern: &Single, colours: &FxHashSet<Colour>, variables: usize) -> Option<Self> {
        let (mut choices, mut binding) = (None, vec![UNBOUND; variables]);
        for &colour in colours {
            binding.fill(UNBOUND);
            if pattern.unify(colour, &mut binding) {
                choices.get_or_insert_with(|| Self::for_slots_of(&binding)).insert(&binding);
            }
        }
        choices.as_mut()?.offers.iter_mut().for_each(|colours| colours.sort_unstable());
        choices
    }

    /// A pattern binds the same variables whichever colour it meets.
    fn for_slots_of(binding: &[Colour]) -> Self {
        let slots = (0..binding.len()).filter(|&slot| binding[slot] != UNBOUND).collect();
        Self { slots, offers: vec![Vec::new()], children: FxHashMap::default() }
    }

    fn insert(&mut self, binding: &[Colour]) {
        let mut node = Self::ROOT;
        for &slot in &self.slots {
            node = *self.children.entry((node, binding[slot])).or_insert_with(|| {
                self.offers[node.0 as usize].push(binding[slot]);
                self.offers.push(Vec::new());
                ChoiceNode(self.offers.len() as u32 - 1)
            });
        }
    }

    fn offered(&self, node: ChoiceNode) -> &Vec<Colour> {
        &self.offers[node.0 as usize]
    }
}

struct BindingSearch<'s, 'v> {
    rule: &'s Rule,
    inputs: Vec<Choices>,
    /// For each variable: an earlier one that it can change places with, and so need not undercut.
    twins: Vec<Option<Slot>>,
    binding: Vec<Colour>,
    steps: &'s mut u64,
    visit: &'s mut BindingVisitor<'v>,
}

impl Rule {
    fn twins(&self) -> Vec<Option<Slot>> {
        let shape = |swap: Swap| {
            let arcs = self.needs().chain(&self.outputs).chain(&self.inhibitors);
            (swap.guard(&self.guard), arcs.map(|arc| swap.term(&arc.term)).collect::<Vec<_>>())
        };
        let own = shape(Swap::IDENTITY);
        let are_twins = |a: Slot, b: Slot| {
            self.variables[a].fits(&self.variables[b]) && shape(Swap(a, b)) == own
        };
        (0..self.variables.len())
            .map(|slot| (0..slot).rfind(|&earlier| are_twins(earlier, slot)))
            .collect()
    }

    /// Of the bindings that only permute variables, `visit` sees one.
    pub fn for_each_binding(
        &self,
        arrivals: &[Arrivals],
        steps: &mut u64,
        visit: &mut BindingVisitor,
    ) -> Parsed<()> {
        let mut inputs = Vec::new();
        for arc in self.needs() {
            let Arrivals::Only(colours) = &arrivals[arc.place.index()] else { continue };
            let mut patterns = Vec::new();
            arc.term.needs(&mut patterns);
            for pattern in patterns {
                *steps += 2 * LOOKUP * colours.len() as u64;
                match Choices::new(pattern, colours, self.variables.len()) {
                    Some(choices) => inputs.push(choices),
                    None => return Ok(()),
                }
            }
        }
        let roots = vec![Choices::ROOT; inputs.len()];
        let binding = vec![UNBOUND; self.variables.len()];
        BindingSearch { rule: self, inputs, twins: self.twins(), binding, steps, visit }
            .bind_from(0, &roots)
    }
}

impl BindingSearch<'_, '_> {
    /// `nodes` tells how far the binding has led into the choices of each input.
    fn bind_from(&mut self, slot: Slot, nodes: &[ChoiceNode]) -> Parsed<()> {
        let rule = self.rule;
        *self.steps += LOOKUP + rule.inner_width;
        if *self.steps > MOST_STEPS {
            let error = Diagnostic::past_limit("this coloured net has too many bindings to unfold");
            let help = format!("the limit is {} transitions", limits::MOST_NODES);
            return Err(error.at(&rule.span).help(help));
        }
        let sort = match (rule.guard.holds(&self.binding, self.steps), rule.variables.get(slot)) {
            (Some(false), _) => return Ok(()),
            (Some(true), None) => return (self.visit)(&self.binding, self.steps),
            (None, None) => return Err(undefined(&rule.span)),
            (_, Some(sort)) => sort,
        };
        let binders: Vec<usize> =
            (0..nodes.len()).filter(|&input| self.inputs[input].slots.contains(&slot)).collect();
        let offers = binders.iter().map(|&input| self.inputs[input].offered(nodes[input]));
        let shortlist = match rule.guard.forces(slot, &self.binding) {
            Some(only) => Some(vec![only]),
            None => offers.min_by_key(|colours| colours.len()).cloned(),
        };
        let least = self.twins[slot].map_or(0, |twin| self.binding[twin]);
        let whole_sort = if shortlist.is_some() { 0..0 } else { least..sort.size };
        let listed = shortlist.into_iter().flatten().filter(|&colour| colour >= least);
        let mut deeper = nodes.to_vec();
        'colours: for colour in listed.chain(whole_sort) {
            *self.steps += LOOKUP * binders.len() as u64;
            for &input in &binders {
                match self.inputs[input].children.get(&(nodes[input], colour)) {
                    Some(&child) => deeper[input] = child,
                    None => continue 'colours,
                }
            }
            self.binding[slot] = colour;
            self.bind_from(slot + 1, &deeper)?;
        }
        self.binding[slot] = UNBOUND;
        Ok(())
    }
}
