//! What is said of the prefix: of the last step and the next, or of one event.

use super::ShownPrefix;
use crate::state::search::ForwardTab;
use petricover::internal::report::prefix::{
    candidate_name, companion_name, conclusion, event_name, why_next,
};
use petricover::internal::report::words::{self, count};
use petricover::internal::search::prefix::{EventId, Rank, Relation};

const MOST_CANDIDATES_NAMED: usize = 6;
const OPENING: &str = "The prefix begins with a condition for each token of the start. Each step \
                       adds an event, which takes some conditions and gives new ones.";
const LIKE_TOKENS: &str = "Tokens in one place count as different, so events may look alike.";

/// One that could be added next.
#[derive(Debug, PartialEq)]
pub struct NamedCandidate {
    pub name: String,
    /// Of its local configuration.
    pub size: usize,
}

#[derive(Debug, Default)]
pub struct PrefixStory {
    pub heading: &'static str,
    /// The event that it is about.
    pub subject: String,
    pub sentences: Vec<String>,
    /// The first few, in their order, and how many more there are.
    pub candidates: Vec<NamedCandidate>,
    pub more_candidates: usize,
    pub why_next: Option<String>,
}

impl ForwardTab {
    pub fn prefix_account(&self) -> PrefixStory {
        let Some(shown) = self.search.shown_prefix() else {
            let sentences = vec!["Each step of the prefix is explained here.".into()];
            return PrefixStory {
                heading: "What is happening",
                sentences,
                ..PrefixStory::default()
            };
        };
        match self.prefix_focus() {
            Some(event) => self.event_account(&shown, event),
            None => self.step_account(&shown),
        }
    }

    fn step_account(&self, shown: &ShownPrefix) -> PrefixStory {
        let (net, prefix, listing) = (shown.model.net(), shown.prefix(), &shown.listing);
        let mut story = match shown.newest() {
            None => PrefixStory {
                heading: "What is happening",
                sentences: vec![OPENING.into()],
                ..PrefixStory::default()
            },
            Some(event) => PrefixStory {
                heading: "This step adds",
                subject: title(shown, event),
                sentences: vec![self.outcome(shown, event)],
                ..PrefixStory::default()
            },
        };
        if shown.added == prefix.events().len() {
            story.sentences.push(self.ending(shown));
        }
        let candidates = listing.candidates(shown.added).unwrap_or_default();
        for candidate in candidates.iter().take(MOST_CANDIDATES_NAMED) {
            let (name, size) =
                (candidate_name(net, prefix, candidate), Rank::of(prefix, candidate).size);
            story.candidates.push(NamedCandidate { name, size });
        }
        story.more_candidates = candidates.len() - story.candidates.len();
        story.why_next = why_next(net, prefix, &candidates, listing.finest);
        if let Some(why) = &mut story.why_next
            && story.candidates.windows(2).any(|pair| pair[0] == pair[1])
        {
            *why = format!("{why} {LIKE_TOKENS}");
        }
        story
    }

    fn ending(&self, shown: &ShownPrefix) -> String {
        let is_only_too_long =
            self.search.run.prefix.size.as_ref().is_some_and(|size| size.open_reason.is_none());
        match shown.listing.open_reason.as_deref() {
            None => {
                conclusion(shown.prefix(), None)
                    + " Select an event to see how it stands to the others."
            }
            Some(_) if is_only_too_long => "The steps end here, since no more can be drawn.".into(),
            reason => conclusion(shown.prefix(), reason),
        }
    }

    /// The marking that an event leads to, and whether that makes it a cut-off.
    fn outcome(&self, shown: &ShownPrefix, event: EventId) -> String {
        let marking = self.search.spell(&shown.cut_on_net(event).0);
        match shown.prefix().event(event).companion.map(companion_name) {
            Some(companion) => format!(
                "It is a cut-off, so nothing follows it. Its companion is {companion}: both \
                 have the marking {marking}."
            ),
            None => format!("Its cut has the marking {marking}."),
        }
    }

    fn event_account(&self, shown: &ShownPrefix, event: EventId) -> PrefixStory {
        let relations = shown.prefix().relations(event);
        let named = |wanted: &[Relation]| -> Vec<String> {
            let events = shown.prefix().event_ids().zip(&relations).take(shown.added);
            events.filter(|it| wanted.contains(it.1)).map(|it| event_name(it.0)).collect()
        };
        let list = |names: &[String]| words::list(names.iter().map(String::as_str));
        let local = named(&[Relation::Before, Relation::Same]);
        let others = [
            ("After it", Relation::After),
            ("In conflict with it", Relation::Conflict),
            ("Concurrent with it", Relation::Concurrent),
        ];
        let others = others.map(|(words, it)| format!("{words}: {}.", list(&named(&[it]))));
        let size = count(local.len(), "event");
        let sentences = vec![
            format!("Its local configuration has {size}: {}. {}", list(&local), others.join(" ")),
            self.outcome(shown, event),
        ];
        PrefixStory {
            heading: "Selected",
            subject: title(shown, event),
            sentences,
            ..PrefixStory::default()
        }
    }
}

fn title(shown: &ShownPrefix, event: EventId) -> String {
    let transition = shown.model.net().transition(shown.prefix().event(event).transition);
    format!("{} {}", event_name(event), transition.name.shown())
}
