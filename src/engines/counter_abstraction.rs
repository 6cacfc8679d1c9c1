//! Counter abstraction: a finite graph that has exact counts below a threshold, and of larger ones only
//! the remainder by a modulus. Unlike an ω, such a count is known not to be small.
//!
//! The graph holds all that is reachable, under any arcs, and perhaps more. So it proves "safe" if it
//! misses the target, and else a finer one is tried.

use super::{Instance, Prover};
use crate::certificate::{Certificate, Classes, Invariant, Safety};
use crate::limits::{Meter, Pause, Resumable, Stop};
use crate::net::{Count, Entry, Marking, PlaceId};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The graph grows exponentially with the places.
const MOST_PLACES: usize = 16;
const MOST_CLASSES: usize = 100_000;
/// From the coarsest on.
const PRECISIONS: [Precision; 8] = [
    Precision { threshold: 2, modulus: 1 },
    Precision { threshold: 4, modulus: 1 },
    Precision { threshold: 4, modulus: 2 },
    Precision { threshold: 8, modulus: 1 },
    Precision { threshold: 4, modulus: 6 },
    Precision { threshold: 16, modulus: 2 },
    Precision { threshold: 8, modulus: 12 },
    Precision { threshold: 32, modulus: 6 },
];
/// Of firing one transition, and filing what it leads to.
const FIRING_WORK: u64 = 12;

#[derive(Clone, Copy)]
struct Precision {
    /// Counts below this are kept exactly.
    threshold: Count,
    /// Of the others, the remainder by this is kept.
    modulus: Count,
}

type SmallMarking = [Count; MOST_PLACES];

pub struct CounterAbstraction {
    instance: Arc<Instance>,
    precision: usize,
    /// The least marking of each class, in the order found.
    classes: Vec<SmallMarking>,
    known: FxHashSet<SmallMarking>,
    expanded: usize,
}

/// `base`, with each choice among the counts that `options` gives for each of `places`.
fn variants(
    base: SmallMarking,
    places: &[Entry],
    options: &dyn Fn(Entry) -> Vec<Count>,
) -> Result<Vec<SmallMarking>, Stop> {
    let mut all = vec![base];
    for &entry in places {
        let (options, earlier) = (options(entry), std::mem::take(&mut all));
        if options.len() * earlier.len() > MOST_CLASSES {
            return Err(Stop::Undecided);
        }
        for mut counts in earlier {
            for &count in &options {
                counts[entry.0.index()] = count;
                all.push(counts);
            }
        }
    }
    Ok(all)
}

impl CounterAbstraction {
    pub fn new(instance: &Arc<Instance>) -> Option<Self> {
        let (classes, known) = Default::default();
        let system = instance.shared.system();
        let weights =
            system.net.transitions().iter().flat_map(|it| it.pre().iter().map(|arc| arc.1));
        let mut numbers = system.initial.iter().map(|start| start.tokens).chain(weights);
        (system.initial.len() <= MOST_PLACES && numbers.all(|it| it < Count::MAX / 2)).then(|| {
            Self { instance: Arc::clone(instance), precision: 0, classes, known, expanded: 0 }
        })
    }

    fn add(&mut self, counts: [i64; MOST_PLACES]) {
        let Precision { threshold, modulus } = PRECISIONS[self.precision];
        let (threshold, modulus) = (i64::from(threshold), i64::from(modulus));
        let class = counts.map(|n| n.min(threshold + (n - threshold).rem_euclid(modulus)) as Count);
        if self.known.insert(class) {
            self.classes.push(class);
        }
    }

    /// From `least` on, so many counts that each class above it has one.
    fn span(&self, least: Count) -> std::ops::Range<Count> {
        let Precision { threshold, modulus } = PRECISIONS[self.precision];
        least..least + threshold + modulus
    }

    fn add_starts(&mut self) -> Result<(), Stop> {
        let system = self.instance.shared.system();
        let least: Vec<Entry> =
            system.net.place_ids().map(|p| (p, system.start(p).tokens)).collect();
        let options = |(place, tokens): Entry| match system.start(place).at_least {
            true => self.span(tokens).collect(),
            false => vec![tokens],
        };
        for start in variants([0; MOST_PLACES], &least, &options)? {
            self.add(start.map(i64::from));
        }
        Ok(())
    }

    fn expand(&mut self, class: SmallMarking, meter: &mut Meter) -> Result<(), Stop> {
        let instance = Arc::clone(&self.instance);
        let Precision { threshold, modulus } = PRECISIONS[self.precision];
        for transition in instance.shared.system().net.transitions() {
            // What an input leaves behind may lie in several classes.
            let options = |(place, weight): Entry| match class[place.index()] {
                exact if exact < threshold => vec![exact],
                least => self
                    .span(weight)
                    .filter(|&n| n >= least && (n - least) % modulus == 0)
                    .collect(),
            };
            for before in variants(class, transition.pre(), &options)? {
                meter.spend(FIRING_WORK);
                if transition.is_enabled(|place| before[place.index()]) {
                    let mut after = before.map(i64::from);
                    for &(place, by) in &*transition.effect_at(|it| before[it.index()].into()) {
                        after[place.index()] += by;
                    }
                    self.add(after);
                }
            }
        }
        Ok(())
    }

    fn proof(&self) -> Certificate {
        let Precision { threshold, modulus } = PRECISIONS[self.precision];
        let marking =
            |class: &SmallMarking| Marking::join((0..).map(PlaceId).zip(*class).collect());
        let members = self.classes.iter().map(marking).collect();
        Certificate::Safe(Safety::of(Invariant::Classes(Classes { threshold, modulus, members })))
    }
}

impl Resumable for CounterAbstraction {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        loop {
            let Precision { threshold, .. } =
                *PRECISIONS.get(self.precision).ok_or(Stop::Undecided)?;
            if self.classes.is_empty() {
                self.add_starts()?;
            }
            let Some(&class) = self.classes.get(self.expanded) else { return Ok(self.proof()) };
            let range =
                |place: PlaceId| (class[place.index()].into(), class[place.index()] >= threshold);
            if self.classes.len() > MOST_CLASSES {
                return Err(Stop::Undecided.into());
            } else if self.instance.formula().holds_from(range) == Some(false) {
                self.expand(class, meter)?;
                self.expanded += 1;
            } else {
                self.classes.clear();
                self.known.clear();
                self.expanded = 0;
                self.precision += 1;
            }
            meter.spend(1 + self.instance.formula().circuit.gates().len() as u64);
            meter.checkpoint()?;
        }
    }

    fn bytes(&self) -> usize {
        3 * size_of::<SmallMarking>() * self.classes.len()
    }
}

impl Prover for CounterAbstraction {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::SharedSystem;
    use crate::limits::Limits;
    use crate::net::{System, Target};
    use fastrand::Rng;

    fn random_system(random: &mut Rng) -> System {
        let mut text = "places: a, b, c\n".to_owned();
        for _ in 0..4 {
            let [[w, x], [y, z]] = [(); 2].map(|()| [random.u8(1..4), random.u8(..2)]);
            let mut places = ["a", "b", "c"];
            random.shuffle(&mut places);
            let [p, q, r] = places;
            let clause = match random.u8(..8) {
                0 => format!("unless {} {p}", random.u8(2..9)),
                1 => format!("reset {q}"),
                2 => format!("move {p} to {r}"),
                _ => String::new(),
            };
            text += &format!("{w} {p} + {x} {q} -> {y} {q} + {z} {r} + {p}  {clause}\n");
        }
        let relation = random.choice(["=", "=", ">="]).unwrap();
        text += &format!("init: a {relation} {}, b = 3, c = 2\ntarget: a", random.u8(..7));
        crate::format::problem(&text).system
    }

    /// The markings of a random run from a random start.
    fn random_run(system: &System, random: &mut Rng) -> Vec<[Count; 3]> {
        let mut tokens = [0, 1, 2].map(|place| system.initial[place].tokens);
        tokens[0] += if system.initial[0].at_least { random.u32(..50) } else { 0 };
        let mut run = vec![tokens];
        for _ in 0..300 {
            let transition = random.choice(system.net.transitions()).unwrap();
            if transition.is_enabled(|place| tokens[place.index()]) {
                for &(place, by) in &*transition.effect_at(|it| tokens[it.index()].into()) {
                    tokens[place.index()] = (i64::from(tokens[place.index()]) + by) as Count;
                }
                run.push(tokens);
            }
        }
        run
    }

    #[test]
    fn the_classes_hold_every_run_and_the_checker_misses_the_loss_of_none() {
        let mut precisions = FxHashSet::default();
        for seed in 0..600 {
            let random = &mut Rng::with_seed(seed);
            let system = random_system(random);
            let goal = Marking::join((0..3).map(|it| (PlaceId(it), random.u32(..5))).collect());
            let target = if seed % 2 == 0 { Target::Deadlock } else { Target::Exactly(goal) };
            let instance = Arc::new(Instance::new(&SharedSystem::new(&system), target));
            let mut engine = CounterAbstraction::new(&instance).unwrap();
            engine.precision = random.usize(..PRECISIONS.len());
            let Ok(proof) = engine.resume(&mut Meter::new(200_000, Limits::default())) else {
                continue;
            };
            assert_eq!(instance.check(&proof), Ok(()), "{seed}");
            precisions.insert(engine.precision);

            let Precision { threshold, modulus } = PRECISIONS[engine.precision];
            let least =
                |n: Count| if n < threshold { n } else { threshold + (n - threshold) % modulus };
            for tokens in random_run(&system, random) {
                assert!(engine.classes.iter().any(|it| it[..3] == tokens.map(least)), "{seed}");
                let marking = Marking::join((0..).map(PlaceId).zip(tokens).collect());
                let reached = Instance::new(&instance.shared, Target::Exactly(marking));
                assert!(random.u8(..20) > 0 || reached.check(&proof).is_err(), "{seed}");
            }
            engine.classes.swap_remove(random.usize(..engine.classes.len()));
            assert!(instance.check(&engine.proof()).is_err(), "{seed}");
        }
        assert_eq!(precisions.len(), PRECISIONS.len());
    }
}
