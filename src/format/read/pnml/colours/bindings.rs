//! Lists the bindings of a transition that its guard allows, and whose inputs can arrive.

use super::guard::Guard;
use super::sorts::{Colour, Sort};
use super::terms::{Single, Term, UNBOUND};
use crate::format::{Diagnostic, Parsed, Span, limits};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Tries of a colour or of a comparison, which take a second or two.
const MOST_STEPS: u64 = 150_000_000;
/// A look in a table takes as long as so many of them.
pub const LOOKUP: u64 = 6;

/// The colours that can arrive in a place. Nothing stands for all.
pub type Arrivals = Option<FxHashSet<Colour>>;

pub struct Rule {
    pub variables: Vec<Rc<Sort>>,
    pub guard: Guard,
    /// Each with its place.
    pub inputs: Vec<(usize, Term)>,
    pub reads: Vec<(usize, Term)>,
    pub outputs: Vec<(usize, Term)>,
    pub span: Span,
}

/// The values that one input leaves for its variables, taken in their order.
#[derive(Default)]
struct Choices {
    slots: Vec<usize>,
    children: Vec<Vec<Colour>>,
    next: FxHashMap<(u32, Colour), u32>,
}

impl Choices {
    /// Nothing if no colour of the place fits.
    fn new(pattern: &Single, colours: &FxHashSet<Colour>, variables: usize) -> Option<Self> {
        let (mut choices, mut binding) = (None, vec![UNBOUND; variables]);
        for &colour in colours {
            binding.fill(UNBOUND);
            if !pattern.unify(colour, &mut binding) {
                continue;
            }
            let Self { slots, children, next } = choices.get_or_insert_with(|| Self {
                slots: (0..variables).filter(|&slot| binding[slot] != UNBOUND).collect(),
                children: vec![Vec::new()],
                ..Self::default()
            });
            slots.iter().fold(0, |node, &slot| {
                *next.entry((node, binding[slot])).or_insert_with(|| {
                    children[node as usize].push(binding[slot]);
                    children.push(Vec::new());
                    children.len() as u32 - 1
                })
            });
        }
        choices.as_mut()?.children.iter_mut().for_each(|values| values.sort_unstable());
        choices
    }
}

struct BindingSearch<'s> {
    rule: &'s Rule,
    inputs: Vec<Choices>,
    /// For each variable: an earlier one that it can change places with, and so need not undercut.
    twins: Vec<Option<usize>>,
    binding: Vec<Colour>,
    steps: &'s mut u64,
    visit: &'s mut dyn FnMut(&[Colour], &mut u64) -> Parsed<()>,
}

impl Rule {
    pub fn bindings_in_all(&self) -> u64 {
        self.variables.iter().map(|sort| sort.size).fold(1, u64::saturating_mul)
    }

    fn twins(&self) -> Vec<Option<usize>> {
        let shape = |pair: [usize; 2]| {
            let terms = self.inputs.iter().chain(&self.reads).chain(&self.outputs);
            (self.guard.swapped(pair), terms.map(|arc| arc.1.swapped(pair)).collect::<Vec<_>>())
        };
        let own = shape([0, 0]);
        let are_twins =
            |a: usize, b: usize| self.variables[a].fits(&self.variables[b]) && shape([a, b]) == own;
        (0..self.variables.len())
            .map(|slot| (0..slot).rfind(|&earlier| are_twins(earlier, slot)))
            .collect()
    }

    /// Of the bindings that only permute variables, `visit` sees one.
    pub fn for_each_binding(
        &self,
        arrivals: &[Arrivals],
        steps: &mut u64,
        visit: &mut dyn FnMut(&[Colour], &mut u64) -> Parsed<()>,
    ) -> Parsed<()> {
        let mut inputs = Vec::new();
        for (place, term) in self.inputs.iter().chain(&self.reads) {
            let (Some(colours), mut needs) = (&arrivals[*place], Vec::new()) else { continue };
            term.needs(&mut needs);
            for pattern in needs {
                *steps += 2 * LOOKUP * colours.len() as u64;
                let Some(choices) = Choices::new(pattern, colours, self.variables.len()) else {
                    return Ok(());
                };
                inputs.push(choices);
            }
        }
        let (binding, nodes) = (vec![UNBOUND; self.variables.len()], vec![0; inputs.len()]);
        BindingSearch { rule: self, inputs, twins: self.twins(), binding, steps, visit }
            .from(0, &nodes)
    }
}

impl BindingSearch<'_> {
    /// `nodes` tells how far the binding has led into the choices of each input.
    fn from(&mut self, slot: usize, nodes: &[u32]) -> Parsed<()> {
        *self.steps += LOOKUP;
        if *self.steps > MOST_STEPS {
            let error = Diagnostic::past_limit("this coloured net has too many bindings to unfold");
            return Err(error
                .at(&self.rule.span)
                .help(format!("the limit is {} transitions", limits::MOST_NODES)));
        }
        if self.rule.guard.holds(&self.binding, self.steps) == Some(false) {
            return Ok(());
        }
        let Some(sort) = self.rule.variables.get(slot) else {
            return (self.visit)(&self.binding, self.steps);
        };
        let binders: Vec<usize> =
            (0..nodes.len()).filter(|&at| self.inputs[at].slots.contains(&slot)).collect();
        let offered = binders.iter().map(|&at| &self.inputs[at].children[nodes[at] as usize]);
        let listed = match self.rule.guard.forces(slot, &self.binding) {
            Some(only) => Some(vec![only]),
            None => offered.min_by_key(|values| values.len()).cloned(),
        };
        let least = self.twins[slot].map_or(0, |twin| self.binding[twin]);
        let every = if listed.is_some() { 0..0 } else { least..sort.size };
        let mut deeper = nodes.to_vec();
        for colour in listed.into_iter().flatten().filter(|&colour| colour >= least).chain(every) {
            *self.steps += LOOKUP * binders.len() as u64;
            let mut enter = |&at: &usize| {
                self.inputs[at].next.get(&(nodes[at], colour)).map(|&node| deeper[at] = node)
            };
            if binders.iter().all(|at| enter(at).is_some()) {
                self.binding[slot] = colour;
                self.from(slot + 1, &deeper)?;
            }
        }
        self.binding[slot] = UNBOUND;
        Ok(())
    }
}
