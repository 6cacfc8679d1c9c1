//! The sentences that tell what is asked, and how the search stands.

use super::{AlgorithmLine, Asked, Search};
use crate::state::document::PlainAnswer;
use crate::worker::TreeColumn;
use petricover::internal::net::Net;
use petricover::internal::report::words;
use petricover::{Format, Verdict};

const NO_WAY_BACK: &str =
    " No way back has led to the start, and none is left, so the search is over.";
const TOO_MANY: &str = "Its smallest markings are too many to list, so a sharing tree holds them.";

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
        let scope = self.scope();
        let sentence = match self.input.current() {
            None if self.input.is_reading() => "Reading the net…",
            None => "No verdict: the text has an error.",
            Some(model) if model.size() == 0 => "Draw a net, type one, or paste or drop a file.",
            Some(_) if scope.is_forward => self.waiting_forward(),
            Some(model) => match (scope.asked, self.is_busy()) {
                (Asked::Cover, true) => return format!("Searching: {}…", self.progress()),
                (Asked::Cover, false) => "Step backward to find out.",
                (Asked::Other, true) => "Searching…",
                (Asked::Other, false) => "Run to find out.",
                _ if !model.document.claims.is_empty() => "It has no target, but it makes claims.",
                _ if model.document.format == Format::Petri => {
                    "Add a line such as “target: p >= 2”, or pick a place and set its target."
                }
                _ => "This file has no target: type one in the Target field.",
            },
        };
        sentence.into()
    }

    fn waiting_forward(&self) -> &'static str {
        let is_prefix = self.scope().is_prefix;
        match (self.scope().has_target(), self.can_step()) {
            _ if !self.can_run() && is_prefix => "It has no prefix.",
            _ if !self.can_run() => "It has no graph.",
            _ if self.is_busy() => "Searching…",
            (false, true) if is_prefix => "Step forward to draw its prefix.",
            (false, false) if is_prefix => "Its prefix is below.",
            (true, _) if is_prefix => "Run to find out.",
            (false, true) => "Step forward to draw its graph.",
            (false, false) if self.run.forward.is_beyond_drawing() => {
                "Its graph is too large to draw whole."
            }
            (false, false) => "Its graph is below.",
            (true, true) => "Step forward to find out.",
            (true, false) => "Run to find out.",
        }
    }

    fn progress(&self) -> String {
        match self.run.shown_trace().under_way {
            Some(under_way) => under_way.to_string(),
            None => format!("{} done", words::count(self.run.main.reached, "iteration")),
        }
    }

    /// What the iteration shown did.
    pub fn narration(&self) -> Option<String> {
        if let Some(tree) = self.run.shown_trace().tree_at(self.cursor()) {
            return self.narration_on(tree);
        }
        if self.cursor() > self.iteration() {
            let outcome = AlgorithmLine::outcome(self)?;
            return Some(format!("Iteration {} is under way. {outcome}", self.cursor()));
        }
        let model = self.input.searchable()?;
        let trace = self.run.shown_trace();
        let iteration = self.iteration().min(trace.last());
        let column = trace.columns.get(iteration)?;
        let story = match iteration {
            0 => beginning(model.net()).into(),
            _ => step_back(
                iteration,
                column.counts().to_array().map(|n| (n > 0).then(|| n.to_string())),
            ),
        };
        let covered = column.added.iter().find(|it| model.system().starts_above(&it.marking));
        let end = match covered.map(|element| self.spell(&element.marking)) {
            Some(covered) => {
                format!(" The start has the tokens of {covered}, so the search is over.")
            }
            None if column.added.is_empty() => NO_WAY_BACK.into(),
            None if column.pruned.is_empty() => " Select a marking to read its reason.".into(),
            None => String::new(),
        };
        Some(story + &end)
    }

    fn narration_on(&self, tree: &TreeColumn) -> Option<String> {
        let trace = self.run.shown_trace();
        let iteration = self.cursor().min(trace.last());
        let [added, pruned] = [&tree.added.markings, &tree.pruned.markings]
            .map(|count| (!count.is_zero()).then(|| count.to_string()));
        let story = match iteration {
            0 => format!("{} {TOO_MANY}", beginning(self.input.searchable()?.net())),
            _ => step_back(iteration, [added, None, pruned]),
        };
        let ending = trace.ending.as_ref().filter(|_| trace.has_ended_by(iteration));
        let end = match ending.filter(|_| !trace.is_capped).map(|ending| ending.verdict) {
            Some(Verdict::Safe) => NO_WAY_BACK,
            Some(Verdict::Unsafe) => " The start has the tokens of one, so the search is over.",
            Some(Verdict::Unknown) | None => "",
        };
        Some(story + end)
    }
}

fn beginning(net: &Net) -> &'static str {
    if net.transitions().iter().any(|transition| transition.inhibitors().next().is_some()) {
        "The search begins at the target and works backward. With inhibitors it can prove \
         “safe”, but “unsafe” only by a run that really fires."
    } else {
        "The search begins at the target and works backward."
    }
}

/// `counts` are those added, deferred and pruned, where there are any.
fn step_back(iteration: usize, counts: [Option<String>; 3]) -> String {
    let opening = format!("Iteration {iteration} looks one firing further back");
    let fates = counts.into_iter().zip(["added", "deferred", "pruned"]);
    let fates: Vec<_> =
        fates.filter_map(|(count, fate)| Some(format!("{} {fate}", count?))).collect();
    if fates.is_empty() {
        return format!("{opening}, and finds nothing new.");
    }
    format!("{opening}: {}.", words::list(fates.iter().map(String::as_str)))
}
