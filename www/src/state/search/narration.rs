//! The sentences that tell what is asked, and how the search stands.

use super::{AlgorithmLine, Search};
use crate::state::document::PlainAnswer;
use petricover::internal::report::words;

impl Search {
    pub fn question(&self) -> Option<String> {
        let asked = self.input.current().and_then(|model| model.wording());
        let open =
            || self.scope().is_forward.then(|| "Where can the net go from its start?".into());
        asked.map(|wording| wording.question).or_else(open)
    }

    /// The answer, once the user has got to it or has asked for it.
    pub fn response(&self) -> Option<PlainAnswer> {
        self.input.asked()?.response(self.run.ending()?)
    }

    pub fn why_not_backward(&self) -> Option<&'static str> {
        self.input.current()?.why_not_backward()
    }

    /// What stands between the user and a verdict.
    pub fn waiting(&self) -> String {
        let Some(model) = self.input.current() else {
            return if self.input.is_reading() {
                "Reading the net…"
            } else {
                "No verdict: the text has an error."
            }
            .into();
        };
        match model.targets() {
            _ if model.size() == 0 => "Draw a net, type one, or paste or drop a file.".into(),
            _ if self.scope().is_forward && !self.can_run() => "It has no graph.".into(),
            _ if self.scope().is_forward && self.is_busy() => "Searching…".into(),
            _ if self.scope().is_forward && self.input.asked().is_none() => match self.can_step() {
                true => "Step forward to draw its graph.".into(),
                false => "Its graph is below.".into(),
            },
            _ if self.scope().is_forward && self.can_step() => "Step forward to find out.".into(),
            _ if self.scope().is_forward => "Run to find out.".into(),
            None if self.input.asked().is_some() => {
                if self.is_busy() { "Searching…" } else { "Run to find out." }.into()
            }
            None if model.document.format == Default::default() => {
                "Add a line such as “target: p >= 2”, or pick a place and set its target.".into()
            }
            None => "This file has no target: type one in the Target field.".into(),
            _ if self.is_busy() => match self.run.shown_trace().under_way {
                Some(under_way) => format!("Searching: {under_way}…"),
                None => {
                    format!("Searching: {} done…", words::count(self.run.main.reached, "iteration"))
                }
            },
            _ => "Step backward to find out.".into(),
        }
    }

    /// What the iteration shown did.
    pub fn narration(&self) -> Option<String> {
        if self.cursor() > self.iteration() {
            return Some(format!(
                "Iteration {} is under way. {}",
                self.cursor(),
                AlgorithmLine::outcome(self)?
            ));
        }
        let trace = self.run.shown_trace();
        let iteration = self.iteration().min(trace.last());
        let column = self.input.solvable().and(trace.columns.get(iteration))?;
        let fates = column.counts().to_array().into_iter().zip(["added", "deferred", "pruned"]);
        let fates: Vec<String> =
            fates.filter(|it| it.0 > 0).map(|(count, fate)| format!("{count} {fate}")).collect();
        let covered = self.input.model.as_ref().and_then(|model| {
            let initial = column
                .added
                .iter()
                .find(|element| model.system().starts_above(&element.marking))?;
            Some(format!(
                " The start has the tokens of {}, so the search is over.",
                self.spell(&initial.marking)
            ))
        });
        let story = match iteration {
            0 if self
                .input
                .current()?
                .net()
                .transitions()
                .iter()
                .any(|it| it.inhibitors().count() > 0) =>
            {
                "The search begins at the target and works backward. With inhibitors it can prove \
                 “safe”, but “unsafe” only by a run that really fires."
                    .into()
            }
            0 => "The search begins at the target and works backward.".into(),
            _ if fates.is_empty() => {
                format!(
                    "Iteration {iteration} looks one firing further back, and finds nothing new."
                )
            }
            _ => format!(
                "Iteration {iteration} looks one firing further back: {}.",
                words::list(fates.iter().map(String::as_str))
            ),
        };
        let end = match covered {
            Some(covered) => covered,
            None if column.added.is_empty() => {
                " No way back has led to the start, and none is left, so the search is over.".into()
            }
            None if column.pruned.is_empty() => " Select a marking to read its reason.".into(),
            None => String::new(),
        };
        Some(story + &end)
    }
}
