//! Keeps a target in step with an edit, in the text or in the Target field.

use super::condition::{with_lower_bound, without, without_complement, without_filled_helpers};
use super::sketch::Sketch;
use super::splice::Splices;
use petricover::internal::format::petri::{self, FamilyMention, StatementKind, TargetLine};
use petricover::internal::format::{Names, Span};
use petricover::internal::logic::{Condition, ListingLimit, StatedTarget};
use petricover::internal::net::{Count, Node, PlaceId};

/// A place that gets one of these names takes the word from the targets that use it.
const KEYWORDS: [&str; 5] = ["deadlock", "exactly", "not", "true", "false"];
/// In bytes. A longer target would bury the remark that quotes it.
const LONGEST_QUOTED: usize = 80;

impl Sketch<'_> {
    /// Rewrites the lines that would else change their meaning, or not be read. If the question has
    /// to change, it returns a remark on that, which starts with `subject`.
    pub fn rewrite_target(
        &self,
        splices: &mut Splices,
        names: &Names,
        keeps_vectors: bool,
        subject: &str,
    ) -> Result<Option<String>, String> {
        let (outline, old_net) = (splices.outline, &self.before.system.net);
        let (mut new_lines, mut is_another_question) = (Vec::new(), false);
        for TargetLine { condition, span } in &outline.target_lines {
            let old = without_filled_helpers(condition, old_net);
            let new = self.carried_over(&old);
            let families = self.sort_families(outline, span, names);
            let has_lost_node = outline.mentions_in(span).any(|it| self.name(it.node).is_empty());
            let is_stale = has_lost_node
                || families.has_broken
                || outline.has_vector_in(span) && !keeps_vectors
                || self.takes_a_keyword();
            is_another_question |= new.as_ref() != Some(&old);
            let text = new.map(|new| spelt(names, &new, &families.intact)).transpose()?;
            if is_stale {
                replace_line(splices, span, text.clone());
            }
            new_lines.extend(text);
        }
        let cause = if self.deleted.is_empty() { "that capacity" } else { "what was deleted" };
        let outcome = match new_lines.join(" or ") {
            text if text.is_empty() => "is gone too".into(),
            text if text.len() > LONGEST_QUOTED => "has changed".into(),
            text => format!("is now “{text}”"),
        };
        Ok(is_another_question.then(|| format!("{subject} spoke of {cause}, and {outcome}.")))
    }

    /// The condition on the edited net that comes nearest to one on the old.
    fn carried_over(&self, condition: &Condition) -> Option<Condition> {
        let left = without(condition, &self.deleted)?;
        let capacities = self.before.system.net.capacities();
        let lifted = capacities.filter(|it| !self.capacities.contains_key(&it.place));
        Some(lifted.fold(left, |left, capacity| without_complement(&left, capacity)))
    }

    fn takes_a_keyword(&self) -> bool {
        let old = self.before.system.net.places();
        self.written_places().any(|place| {
            let name = self.name(Node::Place(place));
            old.get(place.index()).is_none_or(|old| old.id != name)
                && KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(name))
        })
    }
}

/// Makes a target of one marking ask for `count` tokens in `place`.
pub fn ask_for(
    splices: &mut Splices,
    names: &Names,
    place: PlaceId,
    count: Count,
) -> Result<(), String> {
    let refusal = |cause: &str| format!("This target {cause}; edit it in the text.");
    let minimal_markings = |condition: &Condition| {
        let target = StatedTarget::new(condition.clone(), names.net, ListingLimit::Whole);
        let markings = target.ok().and_then(|target| Some(target.markings()?.to_vec()));
        markings.ok_or_else(|| refusal("is no marking to cover"))
    };
    let lines = &splices.outline.target_lines;
    let old = Condition::any(lines.iter().map(|line| line.condition.clone()).collect());
    let old = match minimal_markings(&old)?.len() {
        0 => Condition::constant(true),
        1 => old,
        _ => return Err(refusal("has several alternatives")),
    };
    let new = with_lower_bound(&old, place, count);
    if let Some(new) = &new
        && minimal_markings(new)?.iter().any(|marking| marking.count(place) != count)
    {
        return Err(refusal("asks for more there in another way"));
    }
    let families = &splices.outline.families;
    let mut text = new.map(|new| spelt(names, &new, families)).transpose()?;
    for line in lines {
        replace_line(splices, &line.span, text.take());
    }
    if let Some(text) = text {
        splices.add(StatementKind::Target, format!("target: {text}"));
    }
    Ok(())
}

pub fn spelt(
    names: &Names,
    condition: &Condition,
    families: &[FamilyMention],
) -> Result<String, String> {
    petri::spell_condition(names.net, condition, families)
        .ok_or_else(|| "Nothing changed: places would take a keyword that the target needs.".into())
}

/// With no new condition, the whole statement goes.
fn replace_line(splices: &mut Splices, condition: &Span, text: Option<String>) {
    let mut statements = splices.outline.spans_of(StatementKind::Target);
    let statement = statements.find(|it| it.contains(&condition.start)).unwrap_or(condition);
    splices.replace(if text.is_some() { condition } else { statement }, text.unwrap_or_default());
}
