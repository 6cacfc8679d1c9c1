//! The sentences that tell how the search stands.

use super::State;
use super::trace::percent;
use petricover::internal::report::words;

impl State {
    /// What stands between the user and a verdict.
    pub fn waiting(&self) -> String {
        let Some(model) = self.current() else {
            return if self.input.is_reading() {
                "Reading the net…"
            } else {
                "No verdict: the text has an error."
            }
            .into();
        };
        match model.targets() {
        _ if model.size() == 0 => "Draw a net, type one, or paste or drop a file.".into(),
        None if model.document.format == Default::default() => {
            "What should be covered? Add a line such as “target: p >= 2”, or pick a place and set its target.".into()
        }
        None => "What should be covered? This file has no target: type one under the text.".into(),
        _ if self.is_busy() => format!("Searching: {} done…", words::count(self.run.main.reached, "iteration")),
        Some([only]) => format!("Can {} be covered?", words::short_sum(model.net(), only)),
        Some(all) => format!("Can any of the {} target markings be covered?", all.len()),
    }
    }

    /// What the iteration shown did.
    pub fn narration(&self) -> Option<String> {
        if self.cursor() > self.iteration() {
            return Some(format!(
                "Iteration {} is under way. {}",
                self.cursor(),
                self.line_outcome()?
            ));
        }
        let trace = self.shown_trace();
        let iteration = self.iteration().min(trace.last());
        let column = self.solvable().and(trace.columns.get(iteration))?;
        let fates = [
            (&column.added, "added"),
            (&column.deferred, "deferred by minbottle"),
            (&column.pruned, "pruned as not Q-coverable"),
        ];
        let fates: Vec<String> = fates
            .iter()
            .filter(|fate| !fate.0.is_empty())
            .map(|(elements, fate)| format!("{} {fate}", elements.len()))
            .collect();
        let covered = self.input.model.as_ref().and_then(|model| {
            let initial = column
                .added
                .iter()
                .find(|element| model.system().starts_above(&element.marking))?;
            Some(format!(
                " The initial marking covers {}, so the search is over.",
                self.spell(&initial.marking)
            ))
        });
        let story = match iteration {
            0 => "The search starts at the target and works backward.".into(),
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
        let end = covered.or_else(|| column.added.is_empty().then(|| " Nothing was added and the initial marking covers no element, so the search is over.".into()));
        Some(story + &end.unwrap_or(" Select a marking to see why it is kept or pruned.".into()))
    }

    pub fn pruning_summary(&self) -> String {
        let (trace, iteration) = (self.shown_trace(), self.iteration());
        let shown = trace.up_to(iteration);
        let pruned = trace.pruned_up_to(iteration);
        let met = pruned
            + trace.added_up_to(iteration)
            + shown.last().map_or(0, |column| column.deferred.len());

        format!("So far {pruned} of {met} candidates were pruned: {}%.", percent(pruned, met))
    }
}
