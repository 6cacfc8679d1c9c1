//! Drawn edits of random nets, against the same edits made in the text.

use crate::Page;
use fastrand::Rng;
use petricover::internal::format::{self, Document};
use petricover::internal::net::PlaceId;
use petricover::{Net, Options, Verdict};
use playground::state::{Edit, InputAction};
use std::time::Duration;

const PLACES: [&str; 6] = ["a", "b", "c", "p[1]", "p[2]", "p[3]"];
const TRANSITIONS: [&str; 3] = ["t[1]", "t[2]", "u"];
const FAMILY: &str = "p[*]";
/// The room under the capacity of `c`.
const ROOM: &str = "c_free";

type Terms = Vec<(u8, &'static str)>;

enum Clause {
    None,
    Unless(&'static str),
    Reset(&'static str),
    Move(&'static str, &'static str),
}

enum Formula {
    Compare(Terms, &'static str, u8),
    Exactly(Terms),
    Enabled(&'static str),
    Deadlock,
    Not(Box<Formula>),
    Join(&'static str, Vec<Formula>),
}

struct RandomNet {
    rules: Vec<(Terms, Terms, Clause)>,
    tokens: [u8; PLACES.len()],
    target: Vec<Formula>,
}

fn pick(random: &mut Rng, options: &[&'static str]) -> &'static str {
    random.choice(options).unwrap()
}

fn terms(random: &mut Rng, also: &[&'static str]) -> Terms {
    let mut names = [&PLACES[..], also].concat();
    random.shuffle(&mut names);
    names[..random.usize(1..3)]
        .iter()
        .map(|&name| (1 + u8::from(random.u8(..4) == 0), name))
        .collect()
}

fn formula(random: &mut Rng, depth: u8) -> Formula {
    match random.u8(..if depth == 0 { 7 } else { 11 }) {
        0 => Formula::Exactly(terms(random, &[FAMILY])),
        1 => Formula::Enabled(pick(random, &["t[*]", "t[1]", "u"])),
        2 => Formula::Deadlock,
        3..7 => {
            let relation = pick(random, &[">=", ">=", ">=", "=", "<"]);
            Formula::Compare(terms(random, &[FAMILY, FAMILY, ROOM]), relation, random.u8(1..4))
        }
        7 => Formula::Not(formula(random, depth - 1).into()),
        _ => {
            let parts = vec![formula(random, depth - 1), formula(random, depth - 1)];
            Formula::Join(pick(random, &[" and ", " or "]), parts)
        }
    }
}

impl RandomNet {
    fn new(random: &mut Rng) -> Self {
        let rule = |random: &mut Rng| {
            let source = pick(random, &["b", "c", "p[1]", FAMILY]);
            let clause = match random.u8(..6) {
                0 => Clause::Unless(source),
                1 => Clause::Reset(source),
                2 => Clause::Move(source, "a"),
                _ => Clause::None,
            };
            (terms(random, &[FAMILY]), terms(random, &[FAMILY]), clause)
        };
        Self {
            rules: TRANSITIONS.iter().map(|_| rule(random)).collect(),
            tokens: PLACES.map(|_| random.u8(..3)),
            target: (0..random.u8(1..3)).map(|_| formula(random, 2)).collect(),
        }
    }
}

/// Writes a net as it is, or as a person would after one edit, with each family spelt out.
#[derive(Clone, Copy)]
enum Writer {
    AsItIs,
    Renaming(&'static str, &'static str),
    Deleting(&'static str),
}

impl Writer {
    /// What stands for a name now.
    fn names(self, name: &str) -> Vec<String> {
        let members = |all: &[&str]| all.iter().flat_map(|it| self.names(it)).collect();
        match (self, name) {
            (Self::AsItIs, _) => vec![name.into()],
            (_, FAMILY) => members(&PLACES[3..]),
            (_, "t[*]") => members(&TRANSITIONS[..2]),
            (Self::Renaming("c", new), ROOM) => vec![format!("\"{new}_free\"")],
            (Self::Renaming(old, new), _) if old == name => vec![format!("\"{new}\"")],
            (Self::Deleting("c"), ROOM) => Vec::new(),
            (Self::Deleting(old), _) if old == name => Vec::new(),
            _ => vec![name.into()],
        }
    }

    fn each(self, name: &str, item: impl Fn(String) -> String, separator: &str) -> Option<String> {
        let items: Vec<String> = self.names(name).into_iter().map(item).collect();
        (!items.is_empty()).then(|| items.join(separator))
    }

    fn sum(self, terms: &Terms) -> String {
        let term =
            |&(factor, name): &(u8, &str)| self.each(name, |it| format!("{factor} {it}"), " + ");
        terms.iter().filter_map(term).collect::<Vec<_>>().join(" + ")
    }

    fn clause(self, clause: &Clause) -> Option<String> {
        let reset = |from| self.each(from, |it| format!(" reset {it}"), "");
        match *clause {
            Clause::None => None,
            Clause::Unless(from) => self.each(from, |it| format!(" unless {it}"), ""),
            Clause::Reset(from) => reset(from),
            Clause::Move(from, to) => match self.names(to).first() {
                Some(to) => self.each(from, |it| format!(" move {it} to {to}"), ""),
                None => reset(from),
            },
        }
    }

    fn formula(self, formula: &Formula) -> Option<String> {
        let text = match formula {
            Formula::Compare(terms, relation, bound) => {
                let sum = Some(self.sum(terms)).filter(|sum| !sum.is_empty())?;
                format!("{sum} {relation} {bound}")
            }
            Formula::Exactly(terms) if self.sum(terms).is_empty() => "exactly 0".into(),
            Formula::Exactly(terms) => format!("exactly {}", self.sum(terms)),
            Formula::Enabled(name) => self.each(name, |it| format!("enabled({it})"), " or ")?,
            Formula::Deadlock if matches!(self, Self::AsItIs) => "deadlock".into(),
            Formula::Deadlock => "DEADLOCK".into(),
            Formula::Not(inner) => format!("not {}", self.formula(inner)?),
            Formula::Join(connective, parts) => {
                let parts: Vec<_> = parts.iter().filter_map(|it| self.formula(it)).collect();
                Some(parts.join(connective)).filter(|text| !text.is_empty())?
            }
        };
        Some(format!("({text})"))
    }

    fn target_lines(self, net: &RandomNet) -> Vec<String> {
        net.target.iter().filter_map(|line| self.formula(line)).collect()
    }

    fn lines(self, net: &RandomNet) -> Vec<String> {
        let mut lines = Vec::new();
        for (name, (pre, post, clause)) in TRANSITIONS.iter().zip(&net.rules) {
            let arcs = format!("{} -> {}", self.sum(pre), self.sum(post));
            let clause = self.clause(clause).unwrap_or_default();
            lines.extend(self.each(name, |it| format!("{it}: {arcs}{clause}"), ""));
        }
        for (place, tokens) in PLACES.iter().zip(net.tokens) {
            let line = |it| {
                if tokens > 0 { format!("init: {it} = {tokens}") } else { format!("places: {it}") }
            };
            lines.extend(self.each(place, line, ""));
        }
        lines.extend(self.each("c", |it| format!("capacity: {it} = 2"), ""));
        lines.extend(self.target_lines(net).iter().map(|line| format!("target: {line}")));
        lines
    }
}

/// The starts and the arcs by name, and the truth of the target in some markings.
fn meaning(document: &Document) -> (Vec<String>, Vec<Option<bool>>) {
    let (system, net) = (&document.system, &document.system.net);
    let name = |place: PlaceId| &net.place(place).id;
    let mut facts: Vec<String> =
        net.place_ids().map(|it| format!("{} {:?}", name(it), system.start(it))).collect();
    for (id, transition) in net.transition_ids().zip(net.transitions()) {
        facts.push(transition.name.id.clone());
        facts.extend(transition.arcs(id).map(|arc| {
            let ends = arc.ends().map(|end| &end.name(net).id);
            format!("{ends:?} {:?} {}", arc.kind, arc.weight(net))
        }));
    }
    facts.sort();
    let mut by_name: Vec<PlaceId> = net.place_ids().collect();
    by_name.sort_by_key(|&place| name(place));
    let formula = document.target.as_ref().map(|target| target.formula(net));
    let truth = |seed| {
        let mut random = Rng::with_seed(seed);
        let counts: Vec<u8> = by_name.iter().map(|_| random.u8(..5).saturating_sub(2)).collect();
        let count = |place| by_name.iter().position(|&it| it == place).map(|at| counts[at]);
        formula.as_ref()?.holds_throughout(count)
    };
    (facts, (0..200).map(truth).collect())
}

fn verdict(text: &str, target: &str) -> Verdict {
    let mut net = Net::parse(text).unwrap();
    if !target.is_empty() {
        net.set_target(target).unwrap();
    }
    let options = Options::default().timeout(Duration::from_millis(300));
    net.problem().map_or(Verdict::Unknown, |problem| problem.check(&options).verdict())
}

#[test]
fn a_drawn_edit_means_what_the_same_edit_means_in_the_text_and_keeps_each_comment() {
    const NETS: u64 = 150;
    let mut decided = 0;
    for seed in 0..NETS {
        let random = &mut Rng::with_seed(seed);
        let net = RandomNet::new(random);
        let lines = Writer::AsItIs.lines(&net);
        let commented = lines.iter().zip(0..).map(|(line, n)| format!("{line}  # note {n}.\n"));
        // A parameter makes it a family, which has to be written out first.
        let head = pick(random, &["# Title\n", "# Title\nparam: N = 1\n"]);
        let text = head.to_owned() + &commented.collect::<String>();
        let mut page = Page::with_text(&text);
        if random.bool() {
            page.act(InputAction::SetTarget(Writer::AsItIs.target_lines(&net).join("; ")));
        }
        let node = pick(random, &[&PLACES[..], &TRANSITIONS].concat());
        let writer = match seed % 5 {
            0 => Writer::AsItIs,
            1 | 2 => Writer::Deleting(node),
            _ => Writer::Renaming(node, pick(random, &["x", "p[9]", "t[9]", "reset", "deadlock"])),
        };
        let drawn = match writer {
            Writer::AsItIs => page.drawn(Edit::Move([(page.node(node), [900, 900])].into())),
            Writer::Renaming(old, new) => page.renamed(old, new),
            Writer::Deleting(old) => page.without(old),
        };
        let typed = writer.lines(&net).join("\n");
        let story = format!("seed {seed}:\n{text}\ndrawn:\n{drawn}\ntyped:\n{typed}");
        assert!(drawn.starts_with("# Title\n"), "{story}");
        assert!((0..lines.len()).all(|n| drawn.contains(&format!("# note {n}."))), "{story}");
        let edited = &page.state.input.model.as_ref().unwrap().document;
        assert_eq!(meaning(edited), meaning(&format::read(&typed, None).unwrap()), "{story}");
        let verdicts = [verdict(&drawn, &page.state.input.source.target), verdict(&typed, "")];
        if !verdicts.contains(&Verdict::Unknown) {
            assert_eq!(verdicts[0], verdicts[1], "{story}");
            decided += 1;
        }
    }
    assert!(decided > NETS / 2, "{decided}");
}
