//! Writes MIST's `.spec`.

use super::counters::CounterSystem;
use super::spelling::{Rules, Spelling};
use super::{NO_POSITIONS, Written, join};
use crate::format::Document;
use crate::format::diagnostic::quoted;
use crate::format::read::spec::KEYWORDS;
use crate::net::{Initial, Marking, PlaceId, Transition};
use std::collections::{BTreeMap, BTreeSet};

const RULES: Rules = Rules {
    allows: |c| c.is_ascii_alphanumeric() || c == '_',
    allows_first: |c| !c.is_ascii_digit(),
    keywords: &KEYWORDS,
    has_at_least: true,
    ..Rules::ANY_NAME
};

pub fn write(document: &Document) -> Written {
    let mut out = Written::default();
    let names = Spelling::new(document, &RULES, &mut out);
    let mut counters = CounterSystem::new(&document.system.net, &names);
    let targets = document.markings().map(|markings| targets(markings, &mut counters, &mut out));
    names.label_comments(&mut out, |text| format!("# {text}"));
    let variables = join(&counters.variables, " ", |variable| variable.name.clone());
    out.line(format!("vars\n  {variables}\n\nrules"));
    for rule in &counters.rules {
        out.line(format!("  # {}", rule.name.id.replace(char::is_control, " ")));
        out.line(format!("  {} -> {};", guard(rule, &counters), updates(rule, &counters)));
    }
    let starts = join(counters.variables.iter().zip(0..), ", ", |(variable, number)| {
        let Initial { tokens, at_least } = match variable.start {
            Some(tokens) => Initial { tokens, at_least: false },
            None => document.system.start(PlaceId(number)),
        };
        format!("{} {} {tokens}", variable.name, if at_least { ">=" } else { "=" })
    });
    out.line(format!("\ninit\n  {starts}"));
    if let Some(targets) = targets {
        out.line(format!("\ntarget\n  {}", targets.join("\n  ")));
    }
    remark_on_losses(document, &counters, &mut out);
    out
}

/// A line for each marking. The format needs one, and it must name a variable.
fn targets(markings: &[Marking], counters: &mut CounterSystem, out: &mut Written) -> Vec<String> {
    if markings.iter().all(|marking| marking.is_empty()) {
        let variable = counters.add_variable("never", 0);
        let name = counters.name(variable);
        out.remarks.push(format!(
            "the target is constant, so it is written with an added variable `{name}`"
        ));
        return vec![format!("{name} >= {}", u8::from(markings.is_empty()))];
    }
    let bounds = |marking: &Marking| {
        join(marking.iter(), ", ", |&(place, count)| format!("{} >= {count}", counters.name(place)))
    };
    markings.iter().map(bounds).collect()
}

/// MIST takes one condition for each variable, so an input and an inhibitor share an interval.
fn guard(rule: &Transition, counters: &CounterSystem) -> String {
    let inhibitors: BTreeMap<_, _> = rule.inhibitors().collect();
    let tested: BTreeSet<PlaceId> = rule.pre().places().chain(inhibitors.keys().copied()).collect();
    if tested.is_empty() {
        return "true".into();
    }
    join(tested, ", ", |variable| {
        let (name, least) = (counters.name(variable), rule.pre().count(variable));
        match inhibitors.get(&variable).map(|weight| weight - 1) {
            None => format!("{name} >= {least}"),
            Some(0) if least == 0 => format!("{name} = 0"),
            Some(most) => format!("{name} in [{least}, {most}]"),
        }
    })
}

/// `a' = a+b-1, b' = 0`: each reads the counts from before the firing.
fn updates(rule: &Transition, counters: &CounterSystem) -> String {
    // The effect is linear in the counts, so that on the empty marking is its constant part.
    let mut constants: BTreeMap<PlaceId, i64> = rule.effect_at(|_| 0).iter().copied().collect();
    // The spare variable gets the inputs too, since MIST could not subtract them there.
    constants.retain(|&variable, _| Some(variable) != counters.spare);
    let transferred = rule.transfers().flat_map(|(from, to)| to.into_iter().chain([from]));
    let changed: BTreeSet<PlaceId> = constants.keys().copied().chain(transferred).collect();
    join(changed, ", ", |variable| {
        let name = counters.name(variable);
        if rule.transfers().any(|(from, _)| from == variable) {
            return format!("{name}' = 0");
        }
        let sources = rule.transfers().filter(|&(_, to)| to == Some(variable));
        let added = join(sources, "", |(from, _)| format!("+{}", counters.name(from)));
        match constants.get(&variable) {
            Some(constant) => format!("{name}' = {name}{added}{constant:+}"),
            None => format!("{name}' = {name}{added}"),
        }
    })
}

fn remark_on_losses(document: &Document, counters: &CounterSystem, out: &mut Written) {
    if let Some(spare) = counters.spare {
        out.remarks.push(format!(
            "MIST has no reset, so the tokens are moved to an added variable {}; the same markings can be covered, but the other properties may differ",
            quoted(counters.name(spare))
        ));
    }
    if let Some(name) = &counters.staged {
        out.remarks.push(format!(
            "MIST cannot take, empty and give in one rule as {} does, so such a transition becomes three; the same markings can be covered, but the other properties may differ",
            quoted(&name.id)
        ));
    }
    let mut numbered = counters.rules.iter().zip(1..);
    out.remark_if(
        numbered.any(|(rule, number)| rule.name.id != format!("t{number}")),
        "rules have no names in this format, so those of the transitions are in comments",
    );
    out.remark_if(document.target.is_none(), "the net has no target, and MIST itself needs one");
    out.remark_if(
        document.target.is_some() && document.markings().is_none(),
        "this format holds only a target that is to be covered, so the target is left out",
    );
    out.remark_if(!document.layout.is_empty(), NO_POSITIONS);
}
