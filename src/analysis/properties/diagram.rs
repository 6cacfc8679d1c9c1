//! What can be read off the decision diagram of all reachable markings. It answers what the graph
//! would, with shortest runs too, on nets whose graph is far too large to build.

use super::Property::{self, Bounded, DeadlockFree, Live, OneSafe, Reversible, Sound};
use super::inquiry::Inquiry;
use super::runs::run;
use super::{Argument, Facts, Firability, Grounds, Judgement, PlaceBound};
use crate::certificate::Witness;
use crate::diagram::{Node, Reachable, Size};
use crate::engines::SharedSystem;
use crate::limits::{Coroutine, Meter, Pause, Resumable, Stop};
use crate::net::{Count, Formula, Marking, System, TransitionId, Workflow};

/// One thing that has been read off.
enum Reading {
    Overview { size: Size, bounds: Vec<Count>, dead: Vec<TransitionId> },
    Property(Property, Judgement),
}

/// A diagram with the system that it is of.
struct Reader {
    reachable: Reachable,
    system: System,
}

pub struct DiagramInquiry {
    shared: SharedSystem,
    /// The properties still to be read, last first. The overview comes before them.
    waiting: Vec<Property>,
    /// It hands the reader back when it is done.
    reading: Option<Coroutine<(Reader, Reading)>>,
    workflow: Option<Workflow>,
}

impl DiagramInquiry {
    /// For all properties but soundness. A deadlock, or that the net is reversible, settles liveness,
    /// which is the dearest.
    pub fn of_behaviour(shared: &SharedSystem) -> Option<Self> {
        let waiting = vec![Live, Reversible, OneSafe, DeadlockFree];
        Reachable::suits(shared.system()).then(|| Self {
            shared: shared.clone(),
            waiting,
            reading: None,
            workflow: None,
        })
    }

    pub fn of_one_case(workflow: Workflow, system: &System) -> Option<Self> {
        let case = SharedSystem::new(&workflow.one_case(system));
        Some(Self { waiting: Vec::new(), workflow: Some(workflow), ..Self::of_behaviour(&case)? })
    }
}

impl Inquiry for DiagramInquiry {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        loop {
            let reading = match &mut self.reading {
                Some(reading) => reading,
                None if facts.answer(Bounded) == Some(false) && self.workflow.is_none() => {
                    return Ok(());
                }
                none => {
                    let reachable = self.shared.reachable(meter)?;
                    let reader = Reader { reachable, system: self.shared.system().clone() };
                    none.insert(match self.workflow {
                        Some(workflow) => Coroutine::new(reader.read_soundness(workflow)),
                        None => Coroutine::new(reader.read_overview()),
                    })
                }
            };
            let (reader, found) = reading.resume(meter)?;
            tell(found, facts);
            facts.conclude()?;
            self.waiting.retain(|&property| facts.is_open(property));
            let Some(property) = self.waiting.pop() else { return Ok(()) };
            self.reading = Some(Coroutine::new(reader.read(property)));
        }
    }
}

fn tell(reading: Reading, facts: &mut Facts) {
    match reading {
        Reading::Property(property, Judgement { holds, reason }) => {
            facts.settle(property, holds, reason)
        }
        Reading::Overview { size, bounds, dead } => {
            facts.diagram_size = Some(size);
            facts.bounds = bounds.into_iter().map(PlaceBound::Exactly).collect();
            facts.settle(Bounded, true, Argument::Never(Grounds::Diagram));
            for id in facts.system.net.transition_ids() {
                if dead.binary_search(&id).is_err() {
                    facts.see_enabled(id);
                } else if facts.fates[id.index()] != Firability::Dead {
                    facts.see_dead(id, &Grounds::Diagram);
                }
            }
        }
    }
}

impl Reader {
    async fn read_overview(mut self) -> Result<(Self, Reading), Stop> {
        let reachable = &mut self.reachable;
        let overview = Reading::Overview {
            size: reachable.size().await,
            bounds: reachable.forest.most_tokens(reachable.all),
            dead: reachable.unused(reachable.all).await,
        };
        Ok((self, overview))
    }

    async fn read(mut self, property: Property) -> Result<(Self, Reading), Stop> {
        let refutation = match property {
            OneSafe => self.crowding().await?,
            DeadlockFree => {
                let deadlocks = self.reachable.deadlocks().await;
                self.run_to(deadlocks).await?.map(Argument::Deadlock)
            }
            Reversible => {
                let lost = self.unable_to_reach(&self.system.least_start()).await;
                self.run_to(lost).await?.map(|run| Argument::NoReturn(run, Grounds::Diagram))
            }
            _ => self.starving().await?,
        };
        let holds = refutation.is_none();
        let reason = refutation.unwrap_or(Argument::Never(Grounds::Diagram));
        Ok((self, Reading::Property(property, Judgement { holds, reason })))
    }

    async fn read_soundness(mut self, workflow: Workflow) -> Result<(Self, Reading), Stop> {
        let judgement = match self.workflow_fault(workflow).await? {
            Some(fault) => Judgement { holds: false, reason: fault },
            None => Judgement {
                holds: true,
                reason: Argument::CompletesInDiagram(self.reachable.size().await),
            },
        };
        Ok((self, Reading::Property(Sound, judgement)))
    }

    /// A checked run into the set, or nothing if that is empty.
    async fn run_to(&mut self, set: Node) -> Result<Option<Witness>, Stop> {
        if set.is_empty() {
            return Ok(None);
        }
        let lost = || Stop::Internal("the diagram has no run to a marking of its own".into());
        run(&self.system, &self.reachable.run_to(set).await.ok_or_else(lost)?).map(Some)
    }

    /// The reachable markings from which no run leads to this one.
    async fn unable_to_reach(&mut self, marking: &Marking) -> Node {
        let all = self.reachable.all;
        let goal = self.reachable.forest.singleton(marking);
        let able = self.reachable.ancestors(goal, all).await;
        self.reachable.forest.difference(all, able).await
    }

    async fn crowding(&mut self) -> Result<Option<Argument>, Stop> {
        let Reachable { forest, all, .. } = &mut self.reachable;
        let bounds = self.system.net.place_ids().zip(forest.most_tokens(*all));
        let mut own = bounds.take(self.system.net.own_place_count());
        let Some((place, _)) = own.find(|&(_, most)| most > 1) else { return Ok(None) };
        let crowded =
            forest.select(*all, &Formula::new(|circuit| circuit.holds_at_least(place, 2))).await;
        Ok(self.run_to(crowded).await?.map(|run| Argument::Crowds(run, place)))
    }

    /// Every run can go on into a bottom component, and stays there. So the net is live exactly if
    /// each of those uses each transition.
    async fn starving(&mut self) -> Result<Option<Argument>, Stop> {
        // What cannot reach a component that has been looked at. No firing leaves it.
        let mut left = self.reachable.all;
        while !left.is_empty() {
            let bottom = self.reachable.bottom_component(left).await;
            let starved = self.reachable.unused(bottom).await;
            if !starved.is_empty() {
                let run = self.run_to(bottom).await?;
                return Ok(run.map(|run| Argument::Starves(run, starved, Grounds::Diagram)));
            }
            let leading_there = self.reachable.ancestors(bottom, left).await;
            left = self.reachable.forest.difference(left, leading_there).await;
        }
        Ok(None)
    }

    async fn workflow_fault(&mut self, workflow: Workflow) -> Result<Option<Argument>, Stop> {
        let end = Marking::from_sorted(&[(workflow.sink, 1)]);
        let Reachable { forest, all, .. } = &mut self.reachable;
        let ended = forest.select(*all, &Formula::new(|circuit| circuit.covers(&end))).await;
        let proper = forest.singleton(&end);
        let improper = forest.difference(ended, proper).await;
        if let Some(run) = self.run_to(improper).await? {
            return Ok(Some(Argument::LeavesBehind(run)));
        }
        let stuck = self.unable_to_reach(&end).await;
        if let Some(run) = self.run_to(stuck).await? {
            return Ok(Some(Argument::CannotEnd(run)));
        }
        let dead = self.reachable.unused(self.reachable.all).await;
        Ok((!dead.is_empty()).then_some(Argument::Unused(dead, Grounds::Diagram)))
    }
}
