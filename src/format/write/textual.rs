//! Writers for the line-based formats.

use super::Written;
use super::spelling::{Rules, Spelling};
use crate::format::Document;
use crate::format::read::draft::{SUPPLY_HINT, TARGET_HINT};
use crate::format::read::{lola_words, spec, tina};
use crate::net::{Count, Entry, Marking, PlaceId, Transition};
use std::collections::{BTreeMap, BTreeSet};

const ANY_NAME: Rules = Rules {
    allows: |_| true,
    allows_first: |_| true,
    keywords: &[],
    has_one_namespace: false,
    has_at_least: false,
    has_capacities: false,
};
const NO_POSITIONS: &str = "this format holds no positions, so they are left out";
const TARGET_IN_COMMENT: &str =
    "this format holds no target, so it is in a comment that only Petricover reads";

fn join<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    show: impl Fn(T) -> String,
) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(separator)
}

pub fn spec(document: &Document) -> Written {
    let mut out = Written::default();
    let rules = Rules {
        allows: |c| c.is_ascii_alphanumeric() || c == '_',
        allows_first: |c| !c.is_ascii_digit(),
        keywords: &spec::KEYWORDS,
        has_at_least: true,
        ..ANY_NAME
    };
    let names = Spelling::new(document, &rules, &mut out);
    let (system, net) = (&document.system, &document.system.net);
    let bounds = |marking: &Marking| {
        join(marking.iter(), ", ", |&(p, n)| format!("{} >= {n}", names.place(p)))
    };
    let mut variables: Vec<String> = net.place_ids().map(|p| names.place(p).to_owned()).collect();
    let start = |p: PlaceId| {
        format!(
            "{} {} {}",
            names.place(p),
            if system.start(p).at_least { ">=" } else { "=" },
            system.start(p).tokens
        )
    };
    let mut initial: Vec<String> = net.place_ids().map(start).collect();
    let mut targets: Vec<String> = document.markings().into_iter().flatten().map(bounds).collect();
    if document.markings().is_some() && targets.iter().all(String::is_empty) {
        let constant = crate::format::names::fresh("never", |name| {
            variables.iter().any(|other| other == name)
        });
        initial.push(format!("{constant} = 0"));
        targets = vec![format!("{constant} >= {}", u8::from(targets.is_empty()))];
        out.remarks.push(format!(
            "the target is constant, so it is written with an added variable `{constant}`"
        ));
        variables.push(constant);
    }
    names.label_comments(&mut out, |text| format!("# {text}"));
    out.line(format!("vars\n  {}\n\nrules", variables.join(" ")));
    for transition in net.transitions() {
        let mut guards =
            Vec::from_iter((!transition.pre().is_empty()).then(|| bounds(transition.pre())));
        guards.extend(transition.inhibitors().map(|(place, weight)| match weight - 1 {
            0 => format!("{} = 0", names.place(place)),
            most => format!("{} in [0, {most}]", names.place(place)),
        }));
        let guard = if guards.is_empty() { "true".into() } else { guards.join(", ") };
        out.line(format!("  # {}", transition.name.id.replace(char::is_control, " ")));
        out.line(format!("  {guard} -> {};", updates(transition, &names)));
    }
    out.line(format!("\ninit\n  {}", initial.join(", ")));
    if document.markings().is_some() {
        out.line(format!("\ntarget\n  {}", targets.join("\n  ")));
    }
    let is_renumbered =
        net.transitions().iter().zip(1..).any(|(t, number)| t.name.id != format!("t{number}"));
    out.remark_if(
        is_renumbered,
        "rules have no names in this format, so those of the transitions are in comments",
    );
    out.remark_if(document.target.is_none(), "the net has no target, and MIST itself needs one");
    out.remark_if(
        document.target.is_some() && document.markings().is_none(),
        "this format holds only a target that is to be covered, so the target is left out",
    );
    out.remark_if(!document.layout.is_empty(), NO_POSITIONS);
    out
}

/// `a' = a+b-1, b' = 0`: each reads the counts from before the firing.
fn updates(transition: &Transition, names: &Spelling) -> String {
    let constants: BTreeMap<PlaceId, i64> = transition.effect_at(|_| 0).iter().copied().collect();
    let transferred = transition.transfers().flat_map(|(from, to)| to.into_iter().chain([from]));
    let changed: BTreeSet<PlaceId> = constants.keys().copied().chain(transferred).collect();
    join(changed, ", ", |place| {
        let stays = transition.transfers().all(|it| it.0 != place).then_some(place);
        let movers = transition.transfers().filter(|it| it.1 == Some(place)).map(|it| it.0);
        let sum = join(stays.into_iter().chain(movers), "+", |it| names.place(it).into());
        match (names.place(place), constants.get(&place).copied().unwrap_or(0)) {
            (name, by) if sum.is_empty() => format!("{name}' = {by}"),
            (name, 0) => format!("{name}' = {sum}"),
            (name, by) => format!("{name}' = {sum}{by:+}"),
        }
    })
}

/// The comments that carry what TINA and LoLA have no syntax for.
fn hints(
    document: &Document,
    names: &Spelling,
    out: &mut Written,
    comment: impl Fn(String) -> String,
) {
    names.label_comments(out, &comment);
    names.supplies().for_each(|name| out.line(comment(format!("{SUPPLY_HINT} {name}"))));
    names.target().iter().for_each(|target| out.line(comment(format!("{TARGET_HINT} {target}"))));
    out.remark_if(document.target.is_some(), TARGET_IN_COMMENT);
    out.remark_if(!document.layout.is_empty(), NO_POSITIONS);
}

pub fn tina(document: &Document) -> Written {
    let mut out = Written::default();
    let names = Spelling::new(
        document,
        &Rules { allows: |c| c == ' ' || !c.is_whitespace(), ..ANY_NAME },
        &mut out,
    );
    let net = &names.system.net;
    let braced = |name: &str| {
        let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && !tina::KEYWORDS.contains(&name);
        if is_plain {
            name.to_owned()
        } else {
            format!("{{{}}}", name.replace('\\', "\\\\").replace('{', "\\{").replace('}', "\\}"))
        }
    };
    let arc = |&(p, n): &Entry| {
        braced(names.place(p)) + &if n == 1 { String::new() } else { format!("*{n}") }
    };
    out.line("net petricover");
    for place in net.place_ids() {
        let tokens = Some(names.system.start(place).tokens).filter(|&tokens| tokens > 0);
        out.line(format!(
            "pl {} {}",
            braced(names.place(place)),
            tokens.map_or(String::new(), |n| format!("({n})"))
        ));
    }
    for (id, t) in net.transition_ids().zip(net.transitions()) {
        let inhibitors = t.inhibitors().map(|(p, n)| format!(" {}?-{n}", braced(names.place(p))));
        out.line(format!(
            "tr {} {} -> {}",
            braced(names.transition(id)),
            join(t.pre().iter(), " ", arc) + &inhibitors.collect::<String>(),
            join(t.post().iter(), " ", arc)
        ));
    }
    hints(document, &names, &mut out, |text| format!("# {text}"));
    out
}

pub fn lola(document: &Document) -> Written {
    let mut out = Written::default();
    let rules = Rules {
        allows: lola_words::is_name_char,
        allows_first: |c| c != '/',
        keywords: &lola_words::KEYWORDS,
        ..ANY_NAME
    };
    let names = Spelling::new(document, &rules, &mut out);
    let net = &names.system.net;
    let entries = |entries: &[Entry]| {
        join(entries, ", ", |&(p, n): &(PlaceId, Count)| format!("{}: {n}", names.place(p)))
    };
    let start = names.system.least_start();
    out.line(format!("PLACE\n  {};\n", join(net.place_ids(), ", ", |p| names.place(p).to_owned())));
    out.line(format!("\nMARKING\n  {};", entries(&start)));
    for (id, t) in net.transition_ids().zip(net.transitions()) {
        out.line(format!(
            "\nTRANSITION {}\n  CONSUME {};\n  PRODUCE {};",
            names.transition(id),
            entries(t.pre()),
            entries(t.post())
        ));
    }
    hints(document, &names, &mut out, |text| format!("{{ {} }}", text.replace(['{', '}'], "_")));
    out
}
