//! Judges a run that is meant to break a claim. The checker of lassos decides, and following the
//! run only finds the words.

use super::{ClaimTask, decide};
use crate::practice::answer::{Leaning, TypedLasso, read_lasso};
use crate::practice::{Feedback, FeedbackLine, Grade};
use petricover::internal::certificate::{Firing, Invalid, Lasso};
use petricover::internal::logic::{Claim, Strength, Temporal};
use petricover::internal::net::{Marking, Node, TransitionId};
use petricover::internal::report::formula::wording;
use petricover::internal::report::words;
use petricover::internal::temporal::Question;
use std::collections::BTreeSet;

/// A longer run is not spelled back with its loop marked.
const LONGEST_SUGGESTED: usize = 30;

pub fn lighting_loop(remark: FeedbackLine, lasso: &Lasso) -> FeedbackLine {
    let fired = BTreeSet::from_iter(lasso.cycle.iter().flatten().copied());
    remark.lighting(fired.into_iter().map(|id| (Node::Transition(id), "loop".into())))
}

impl ClaimTask<'_, '_> {
    pub(super) fn judge_run(&self, text: &str) -> Result<Feedback, Feedback> {
        let setting = self.setting;
        let typed = read_lasso(text, &setting.names, Leaning::Likely)?;
        let steps = setting.unroll(&typed.steps)?;
        let cycle = typed.cycle.map(|it| setting.unroll(&it)).transpose()?;
        let start = setting.system.least_start();
        let initial = start.iter().map(|&(place, count)| (place, count.into())).collect();
        let whole = [&steps[..], cycle.as_deref().unwrap_or_default()].concat();
        let markings = setting.follow(start, &whole)?;
        let (entry, end) = (&markings[steps.len()], &markings[whole.len()]);
        let is_dead = setting.net().transition_ids().all(|id| setting.fire(end, id).is_err());
        let lasso = Lasso { initial, steps, cycle: cycle.or(is_dead.then(Vec::new)) };
        let ending = format!("Your run ends in {}", setting.spell(end));
        if let Some(part) = self.failing_part(entry) {
            let text =
                format!("Your run gets to {}, where `{part}` is false.", setting.spell(entry));
            return Ok(Feedback::one(Grade::Right, FeedbackLine::new(text).at(entry)));
        }
        let (grade, remark) = match (self.question.check(&lasso), lasso.cycle.as_deref()) {
            (Ok(()), None) => {
                (Grade::Right, format!("{ending}. The claim is broken, whatever follows."))
            }
            (Ok(()), Some([])) => {
                (Grade::Right, format!("{ending}, where nothing can fire. That breaks the claim."))
            }
            (Ok(()), Some(_)) => {
                return Ok(Feedback::one(Grade::Right, self.praise(&lasso, entry)));
            }
            (Err(_), None) if self.holds() == Some(true) => {
                (Grade::Wrong, format!("{ending}. You will find nothing that breaks the claim."))
            }
            (Err(_), None) => {
                let advice = self.loop_within(&whole, &markings).unwrap_or_default();
                (Grade::Incomplete, format!("{ending}, and has not broken the claim yet.{advice}"))
            }
            (Err(cause), Some([])) => {
                (Grade::Wrong, format!("{ending}, where nothing can fire. But {cause}."))
            }
            (Err(cause), Some(_)) => {
                let fault = self.fault_of_loop(&lasso, [entry, end], &cause);
                return Ok(Feedback::one(Grade::Wrong, fault));
            }
        };
        Ok(Feedback::one(grade, FeedbackLine::new(remark).at(end)))
    }

    fn praise(&self, lasso: &Lasso, entry: &Marking) -> FeedbackLine {
        let setting = self.setting;
        let starved = lasso.starved(setting.system).unwrap_or_default();
        let starved: Vec<TransitionId> = starved.into_iter().map(|it| it.0).collect();
        let mut text = format!(
            "From {}, your loop can go on for ever, and that breaks the claim.",
            setting.spell(entry)
        );
        if !starved.is_empty() {
            let names = words::transitions(setting.net(), &starved);
            text += &format!(" It enables {names}, which it never fires.");
        }
        lighting_loop(FeedbackLine::new(text).at(entry), lasso)
    }

    fn fault_of_loop(
        &self,
        lasso: &Lasso,
        [entry, end]: [&Marking; 2],
        cause: &Invalid,
    ) -> FeedbackLine {
        let setting = self.setting;
        let Ok(starved) = lasso.starved(setting.system) else {
            let text = format!(
                "Your loop does not return: it begins in {} and ends in {}.",
                setting.spell(entry),
                setting.spell(end)
            );
            return FeedbackLine::new(text).at(end);
        };
        let fairness = &self.question.fairness;
        let remark = match starved.into_iter().find(|&(id, least)| fairness.of(id) >= Some(least)) {
            Some((id, strength)) => {
                let when =
                    if strength == Strength::Weak { "all the time" } else { "again and again" };
                let name = setting.transition(id);
                let text = format!(
                    "Your loop is unfair to {name}, which is enabled {when} and never \
                     fires."
                );
                FeedbackLine::new(text).transition(id, "starves")
            }
            None => FeedbackLine::new(format!("Your loop can go on for ever, but {cause}.")),
        };
        lighting_loop(remark.at(entry), lasso)
    }

    /// No single run shows that `AG EF a` fails, but one can lead to where `EF a` does. So for a
    /// claim `AG b` that has no counterexample, this is `b`, if the solver finds it false at `end`.
    fn failing_part(&self, end: &Marking) -> Option<String> {
        let Temporal::ForAll(path) = self.question.claim.written() else { return None };
        let Temporal::Always(part) = &**path else { return None };
        if self.holds() != Some(false) || self.counterexample().is_some() {
            return None;
        }
        let from_end = self.setting.system.started_at(|place| end.count(place));
        let claim = Claim::new(String::new(), Temporal::clone(part)).ok()?;
        let onward = Question::new(&from_end, claim, self.setting.document.fairness.clone());
        (!decide(&onward)?.holds).then(|| wording(self.setting.net(), part))
    }

    /// A run that is fired on the net has no loop marked. If it has gone round one, this says how to.
    fn loop_within(&self, run: &[TransitionId], markings: &[Marking]) -> Option<String> {
        let (end, earlier) = markings.split_last().filter(|_| run.len() <= LONGEST_SUGGESTED)?;
        let (steps, cycle) = run.split_at(earlier.iter().position(|it| it == end)?);
        let lasso = TypedLasso { steps: Firing::each(steps), cycle: Some(Firing::each(cycle)) };
        let spelled = self.setting.spell_lasso(&lasso);
        Some(format!(" It has been there before. To go round for ever, write `{spelled}`."))
    }
}
