//! Whether the newest event is a cut-off: a yes names its companion, and a no its marking.

use super::Stage;
use crate::practice::answer::{CutoffGuess, Wanted, read_cutoff_guess};
use crate::practice::setting::Setting;
use crate::practice::{Feedback, FeedbackLine, Grade, PosedTask, PrefixSoFar, Refusal, Task};
use petricover::internal::report::prefix::{companion_name, event_name};
use petricover::internal::search::prefix::{Companion, EventId};

const RULE: &str = "Fire the event and all that is before it. It is a cut-off if the start has \
                    that marking too, or an event with a lower number leads to it.";

struct Newest<'a, 'net> {
    stage: Stage<'a, 'net>,
    event: EventId,
}

pub fn pose<'a>(setting: &'a Setting, number: usize) -> Result<PosedTask<'a>, Refusal> {
    let count = Stage::last(setting)?.prefix.events().len();
    let number = if number < count { number } else { 0 };
    let newest =
        Newest { stage: Stage::after(setting, number + 1)?, event: EventId(number as u32) };
    Ok(PosedTask {
        task: Task { number, count, ..newest.task() },
        judge: Box::new(move |text| newest.judge(read_cutoff_guess(text)?)),
    })
}

impl Newest<'_, '_> {
    fn companion(&self) -> Option<Companion> {
        self.stage.prefix.event(self.event).companion
    }

    fn marking(&self) -> String {
        self.stage.setting.spell(&self.stage.marking(&[self.event]))
    }

    /// `text`, with the event's own marking on the net.
    fn remark(&self, text: String) -> FeedbackLine {
        self.stage.remark_after(&[self.event], text)
    }

    fn task(&self) -> Task {
        let name = event_name(self.event);
        let prefix = self.stage.prefix.clone().with_newest_undecided();
        let hints = [
            FeedbackLine::new(RULE),
            FeedbackLine::new(self.stage.local_configuration(self.event)),
            self.remark(format!("It leads to {}.", self.marking())),
        ];
        Task {
            title: format!("Event {name}"),
            prompt: FeedbackLine::new(format!("{name} is the newest event. Is it a cut-off?")),
            prefix: Some(PrefixSoFar { prefix, marked: vec![self.event] }),
            method: "the order of Esparza, Römer and Vogler".into(),
            wanted: Wanted::Cutoff,
            form: "Write “yes:” and its companion, as e1 or start; or “no:” and its marking."
                .into(),
            hints: hints.into(),
            solution: match self.companion() {
                Some(companion) => format!("yes: {}", companion_name(companion)),
                None => format!("no: {}", self.marking()),
            },
            ..Task::default()
        }
    }

    fn judge(&self, guess: CutoffGuess) -> Result<Feedback, Feedback> {
        let (name, marking) = (event_name(self.event), self.marking());
        let is_new =
            format!("{name} leads to {marking}. Neither the start nor an earlier event has that.");
        let (grade, remark) = match (guess, self.companion()) {
            (CutoffGuess::Yes(Some(other)), _) => return Ok(self.judge_companion(other)),
            (CutoffGuess::Yes(None), Some(_)) => {
                (Grade::Incomplete, FeedbackLine::new("Now add what had its marking first."))
            }
            (CutoffGuess::Yes(None), None) => (Grade::Wrong, self.remark(is_new)),
            (CutoffGuess::No(_), Some(_)) => {
                let text = format!("{name} leads to {marking}, and that is not new. What had it?");
                (Grade::Wrong, self.remark(text))
            }
            (CutoffGuess::No(None), None) => {
                (Grade::Incomplete, FeedbackLine::new("Now add the marking that it leads to."))
            }
            (CutoffGuess::No(Some(given)), None) => {
                let given = self.stage.setting.read_omega_marking(given)?;
                if given == self.stage.marking(&[self.event]) {
                    (Grade::Right, self.remark(is_new))
                } else {
                    let text = format!(
                        "It is none, but its marking is another. {} Fire just that.",
                        self.stage.local_configuration(self.event)
                    );
                    (Grade::Wrong, FeedbackLine::new(text))
                }
            }
        };
        Ok(Feedback::one(grade, remark))
    }

    /// The order is total, so any earlier event with the same marking will do.
    fn judge_companion(&self, other: Companion) -> Feedback {
        let (stage, name) = (&self.stage, event_name(self.event));
        let events = match other {
            Companion::Start => Vec::new(),
            Companion::Event(event) => vec![event],
        };
        if let Some(absence) = events.iter().find_map(|&event| stage.absence(event)) {
            return Feedback::one(Grade::Wrong, absence);
        }
        if events == [self.event] {
            let text = format!("A companion must come earlier than {name}.");
            return Feedback::one(Grade::Wrong, FeedbackLine::new(text));
        }
        let (marking, theirs) = (self.marking(), stage.marking(&events));
        let other = companion_name(other);
        if theirs == stage.marking(&[self.event]) {
            let text = format!("{name} leads to {marking}, which {other} had first.");
            return Feedback::one(Grade::Right, self.remark(text));
        }
        let theirs = stage.setting.spell(&theirs);
        let text = format!("{name} leads to {marking}, but the marking of {other} is {theirs}.");
        Feedback::one(Grade::Wrong, self.remark(text))
    }
}
