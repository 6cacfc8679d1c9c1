//! Whether two events are concurrent; and if not, whether they are in conflict or one is before the
//! other.

use super::{Stage, listed, pairs};
use crate::practice::answer::{RelationGuess, Wanted, read_relation_guess};
use crate::practice::setting::Setting;
use crate::practice::{Feedback, FeedbackLine, Grade, PosedTask, Refusal, Task};
use petricover::internal::report::prefix::event_name;
use petricover::internal::search::prefix::{EventId, Relation};

/// How an event can stand to a later one.
pub const ASKED: [Relation; 3] = [Relation::Before, Relation::Conflict, Relation::Concurrent];
const PAIRS_OF_A_KIND: usize = 3;
const RULE: &str = "Collect all that is before each. Is one among the other's? Do two of those \
                    events take the same condition? If neither, they are concurrent.";

struct Pair<'a, 'net> {
    stage: Stage<'a, 'net>,
    events: [EventId; 2],
    relation: Relation,
}

pub fn pose<'a>(setting: &'a Setting, number: usize) -> Result<PosedTask<'a>, Refusal> {
    let stage = Stage::last(setting)?;
    // Of each kind a few, evenly spread. They are asked in the picture's order, which hides the kind.
    let some = |relation| {
        let all = pairs(&stage.prefix, relation);
        let gap = all.len().div_ceil(PAIRS_OF_A_KIND).max(1);
        all.into_iter().rev().step_by(gap).map(move |events| (events, relation))
    };
    let mut asked: Vec<([EventId; 2], Relation)> = ASKED.into_iter().flat_map(some).collect();
    asked.sort_by_key(|&([earlier, later], _)| (later, earlier));
    let number = if number < asked.len() { number } else { 0 };
    let &(events, relation) = asked.get(number).ok_or("The prefix has only one event.")?;
    let pair = Pair { stage, events, relation };
    Ok(PosedTask {
        task: Task { number, count: asked.len(), ..pair.task() },
        judge: Box::new(move |text| Ok(pair.judge(read_relation_guess(text)?))),
    })
}

/// So that it reads back.
pub fn spell(guess: RelationGuess) -> &'static str {
    match guess {
        RelationGuess::Concurrent => "yes",
        RelationGuess::Conflict => "no: conflict",
        RelationGuess::Causal => "no: before",
        RelationGuess::No => "no",
    }
}

impl Pair<'_, '_> {
    fn solution(&self) -> RelationGuess {
        match self.relation {
            Relation::Concurrent => RelationGuess::Concurrent,
            Relation::Conflict => RelationGuess::Conflict,
            Relation::Before | Relation::After | Relation::Same => RelationGuess::Causal,
        }
    }

    fn task(&self) -> Task {
        let both = listed(self.events);
        let locals = self.events.map(|event| self.stage.local_configuration(event)).join(" ");
        Task {
            title: format!("Events {both}"),
            prompt: FeedbackLine::new(format!("Are {both} concurrent?")),
            prefix: self.stage.picture(&self.events),
            wanted: Wanted::Relation,
            form: "Write “yes”, “no: conflict”, or “no: before” if one must come first.".into(),
            hints: vec![FeedbackLine::new(RULE), FeedbackLine::new(locals)],
            solution: spell(self.solution()).into(),
            ..Task::default()
        }
    }

    /// From the earlier event to the later, of which each gives a token to the next.
    fn chain(&self) -> Vec<EventId> {
        let (prefix, [earlier, later]) = (&self.stage.prefix, self.events);
        let cause_on_the_way = |&event: &EventId| {
            let mut causes = prefix.causes(event).iter().copied();
            causes.find(|&cause| self.stage.past(&[cause]).contains(&earlier))
        };
        let mut chain: Vec<_> = std::iter::successors(Some(later), cause_on_the_way).collect();
        chain.reverse();
        chain
    }

    fn reason(&self) -> FeedbackLine {
        self.stage.conflict(self.events).unwrap_or_else(|| {
            let [earlier, later] = self.events.map(event_name);
            let text = if self.relation == Relation::Concurrent {
                format!(
                    "Neither needs the other, and no token is needed twice on the way to them. So a \
                     run can have {earlier} and {later} in either order."
                )
            } else {
                let chain: Vec<String> = self.chain().into_iter().map(event_name).collect();
                format!("{earlier} is before {later}: tokens pass along {}.", chain.join(" → "))
            };
            self.stage.remark_after(&self.events, text)
        })
    }

    fn judge(&self, guess: RelationGuess) -> Feedback {
        match guess {
            _ if guess == self.solution() => Feedback::one(Grade::Right, self.reason()),
            RelationGuess::No if self.relation != Relation::Concurrent => {
                let text = "Now add why: “conflict”, or “before”.";
                Feedback::one(Grade::Incomplete, FeedbackLine::new(text))
            }
            _ => Feedback::one(Grade::Wrong, self.reason()),
        }
    }
}
