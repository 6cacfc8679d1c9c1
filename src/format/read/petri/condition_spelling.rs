//! Spells a condition as it was written, so that it reads back as the same one.

use super::outline::FamilyMention;
use super::spelling::{has_place_called, spell, spell_pattern};
use crate::logic::{Comparison, Condition, Relation, Sum, Term};
use crate::net::{Marking, Net, Node};

/// The nodes go by their ids. The members of one of `families` go by its pattern where they stand
/// together. An exact marking must leave out the helpers that the reader fills in.
///
/// Nothing if places have taken a keyword that it needs, in all its capitalisations.
pub fn spell_condition(
    net: &Net,
    condition: &Condition,
    families: &[FamilyMention],
) -> Option<String> {
    ConditionSpeller { net, families }.spell(condition)
}

struct ConditionSpeller<'a> {
    net: &'a Net,
    families: &'a [FamilyMention],
}

impl ConditionSpeller<'_> {
    fn spell(&self, condition: &Condition) -> Option<String> {
        Some(match condition.unwrapped() {
            // The notation has no comparison of two numbers.
            Condition::Compare(Comparison { left, relation, right })
                if left.terms.is_empty() && right.terms.is_empty() =>
            {
                self.keyword(&relation.holds(left.constant.cmp(&right.constant)).to_string())?
            }
            Condition::Compare(comparison) => self.comparison(comparison),
            Condition::Covers(marking) => match marking[..] {
                [] => self.keyword("true")?,
                [(place, count)] => format!("{} >= {count}", spell(&self.net.place(place).id)),
                _ => self.marking(marking),
            },
            Condition::Exactly(marking) => {
                format!("{} {}", self.keyword("exactly")?, self.marking(marking))
            }
            Condition::Deadlock => self.keyword("deadlock")?,
            Condition::Enabled(id) => {
                format!("enabled({})", spell(&self.net.transition(*id).name.id))
            }
            Condition::Not(inner) => format!("{} ({})", self.keyword("not")?, self.spell(inner)?),
            Condition::All(parts) if parts.is_empty() => self.keyword("true")?,
            Condition::Any(parts) if parts.is_empty() => self.keyword("false")?,
            Condition::All(parts) => {
                // A comma after an exact marking is refused, since it looks like a part of it.
                let is_exact = |part: &Condition| matches!(part.unwrapped(), Condition::Exactly(_));
                self.list(parts, if parts.iter().any(is_exact) { " and " } else { ", " })?
            }
            Condition::Any(parts) => match self.enabled_family(parts) {
                Some(family) => format!("enabled({})", spell_pattern(&family.pattern)),
                None => self.list(parts, " or ")?,
            },
        })
    }

    fn list(&self, parts: &[Condition], separator: &str) -> Option<String> {
        let spell_part = |part: &Condition| {
            let needs_brackets = match part.unwrapped() {
                Condition::All(inner) => !inner.is_empty() && separator != " or ",
                Condition::Any(inner) => !inner.is_empty() && self.enabled_family(inner).is_none(),
                _ => false,
            };
            self.spell(part).map(|text| if needs_brackets { format!("({text})") } else { text })
        };
        Some(parts.iter().map(spell_part).collect::<Option<Vec<_>>>()?.join(separator))
    }

    /// The family of transitions of which `alternatives` say that one is enabled.
    fn enabled_family(&self, alternatives: &[Condition]) -> Option<&FamilyMention> {
        let enabled = |part: &Condition| match part {
            Condition::Enabled(id) => Some(Node::Transition(*id)),
            _ => None,
        };
        let members: Vec<Node> = alternatives.iter().map(enabled).collect::<Option<_>>()?;
        self.families.iter().find(|family| family.members == members)
    }

    /// A place wins over a keyword that is spelt just like it, and keywords may be in any case.
    fn keyword(&self, word: &str) -> Option<String> {
        let capitalised = |capitals: u32| -> String {
            let letter = |(at, c): (usize, char)| match capitals >> at & 1 {
                1 => c.to_ascii_uppercase(),
                _ => c,
            };
            word.char_indices().map(letter).collect()
        };
        (0..1 << word.len()).map(capitalised).find(|it| !has_place_called(self.net, it))
    }

    fn comparison(&self, Comparison { left, relation, right }: &Comparison) -> String {
        let sign = match relation {
            Relation::AtLeast => ">=",
            Relation::Above => ">",
            Relation::AtMost => "<=",
            Relation::Below => "<",
            Relation::Equal => "=",
            Relation::Unequal => "!=",
        };
        format!("{} {sign} {}", self.sum(left), self.sum(right))
    }

    fn marking(&self, marking: &Marking) -> String {
        let terms = marking.iter().map(|&(place, count)| Term { place, factor: count.into() });
        self.sum(&Sum { terms: terms.collect(), constant: 0 })
    }

    fn sum(&self, sum: &Sum) -> String {
        let terms = sum.terms.iter().map(|term| (term.place, term.factor)).collect();
        let name = |place| spell(&self.net.place(place).id).into_owned();
        let mut summands = super::spelling::abbreviated(terms, self.families, &name);
        if sum.constant != 0 || summands.is_empty() {
            // `3 - a` reads better than `- a + 3`.
            let starts_negative = summands.first().is_some_and(|(_, factor)| *factor < 0);
            let at = if starts_negative { 0 } else { summands.len() };
            summands.insert(at, (String::new(), sum.constant));
        }
        let summand = |(name, factor): &(String, i128)| {
            let (sign, size) = (if *factor < 0 { '-' } else { '+' }, factor.unsigned_abs());
            match (name.as_str(), size) {
                ("", _) => format!(" {sign} {size}"),
                (_, 1) => format!(" {sign} {name}"),
                _ => format!(" {sign} {size} {name}"),
            }
        };
        summands.iter().map(summand).collect::<String>().trim_start_matches([' ', '+']).into()
    }
}
