//! Writes TINA's `.net` and LoLA's nets, where comments carry the target and "at least".

use super::spelling::{Rules, Spelling};
use super::{NO_POSITIONS, Written, join};
use crate::format::Document;
use crate::format::read::draft::{SUPPLY_HINT, TARGET_HINT};
use crate::format::read::{lola_words, tina};
use crate::net::Entry;

const TARGET_IN_COMMENT: &str =
    "this format holds no target, so it is in a comment that only Petricover reads";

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
        &Rules { allows: |c| c == ' ' || !c.is_whitespace(), ..Rules::ANY_NAME },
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
        ..Rules::ANY_NAME
    };
    let names = Spelling::new(document, &rules, &mut out);
    let net = &names.system.net;
    let entries = |entries: &[Entry]| {
        join(entries, ", ", |&(p, n): &Entry| format!("{}: {n}", names.place(p)))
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
