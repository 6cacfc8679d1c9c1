//! Mend or build a net so that stated conditions hold, without changing what is locked.

use super::answer::Wanted;
use super::property::graph_size;
use super::setting::{PATIENCE, Setting};
use super::{Feedback, FeedbackLine, Given, Grade, PosedTask, Refusal, Task, claims};
use crate::link::Brief;
use petricover::internal::analysis::Facts;
use petricover::internal::format::{self, Diagnostic, Document, Names, petri};
use petricover::internal::net::{Marking, Net, Node, PlaceId, SpecialArc, Transition};
use petricover::internal::report::properties::{Account, classes, title};
use petricover::internal::report::words;
use petricover::internal::{outcome_of, search_for};
use petricover::{Notation, Options, Property, Verdict};
use std::cell::LazyCell;

const PROPERTIES: [Property; 7] = [
    Property::Bounded,
    Property::OneSafe,
    Property::DeadlockFree,
    Property::QuasiLive,
    Property::Live,
    Property::Reversible,
    Property::Sound,
];
/// Of a counterexample.
const MOST_FIRINGS_NAMED: usize = 16;
/// Among the conditions, it stands for each claim of the given net.
const ALL_CLAIMS: &str = "claims";
/// Without this among them, a claim must hold with no more fairness than was given.
const ALLOW_FAIRNESS: &str = "allow fairness";

enum Requirement<'a> {
    Has(Property, bool),
    /// A target, and whether some run must get there.
    Reaches(&'a str, bool),
    /// The name of a claim of the given net, or a formula.
    Claim(&'a str),
}

impl<'a> Requirement<'a> {
    fn read(text: &'a str) -> Result<Self, Refusal> {
        let (first, rest) = text.split_once(' ').unwrap_or((text, ""));
        let letters = |name: &str| name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let has = |name: &str, holds| {
            let found = PROPERTIES.into_iter().find(|&it| letters(title(it)) == letters(name));
            found.map(|property| Self::Has(property, holds))
        };
        let found = match &*first.to_ascii_lowercase() {
            "never" => Some(Self::Reaches(rest, false)),
            "can" => Some(Self::Reaches(rest, true)),
            "claim" | "claim:" => Some(Self::Claim(rest.trim())),
            "not" => has(rest, false),
            _ => has(text, true),
        };
        found.ok_or_else(|| {
            Refusal(format!(
                "“{text}” is no condition. Write a property such as live or not bounded, never or \
             can before a target, or claim before a claim's name or a formula."
            ))
        })
    }

    fn words(&self, given: &Document) -> String {
        match *self {
            Self::Has(property, true) => title(property).into(),
            Self::Has(property, false) => format!("Not {}", title(property).to_ascii_lowercase()),
            Self::Reaches(target, true) => format!("Can reach {target}"),
            Self::Reaches(target, false) => format!("Never {target}"),
            Self::Claim(text) => {
                let named = given.claims.iter().find(|claim| claim.name == text);
                named.map_or(text.into(), |claim| claims::caption(given, claim))
            }
        }
    }
}

/// Whether the condition on a target holds, and why.
fn judge_target(setting: &Setting, target: &str, wanted: bool) -> (Option<bool>, FeedbackLine) {
    let target = match petri::read_target(target, &setting.names) {
        Ok(target) => target,
        Err(error) => {
            return (
                Some(false),
                FeedbackLine::new(format!("It cannot be asked of your net: {error}")),
            );
        }
    };
    let answer = search_for(setting.system, target, &Options::default().timeout(PATIENCE)).finish();
    match (outcome_of(&answer).witness(), answer.verdict()) {
        (Some(run), _) if run.steps.is_empty() => {
            (Some(wanted), FeedbackLine::new("The start is there already."))
        }
        (Some(run), _) => {
            let firings = words::firings(setting.net(), &run.steps, &mut { MOST_FIRINGS_NAMED });
            (
                Some(wanted),
                FeedbackLine::new(format!("The run {firings} gets there."))
                    .after(setting.system, run),
            )
        }
        (None, Verdict::Safe) => (Some(!wanted), FeedbackLine::new("No run gets there.")),
        (None, _) => (None, FeedbackLine::new("No run and no proof was found.")),
    }
}

enum Lock {
    /// No node may go.
    Names,
    /// Each place keeps its tokens.
    Start,
    /// Each transition keeps its arcs.
    Arcs,
    Node(Node),
}

impl Lock {
    fn read(word: &str, names: &Names) -> Result<Self, Refusal> {
        let place = names.place(word, &(0..0)).map(Node::Place);
        match (place.or_else(|_| names.transition(word, &(0..0)).map(Node::Transition)), word) {
            (Ok(node), _) => Ok(Self::Node(node)),
            (_, "names") => Ok(Self::Names),
            (_, "start") => Ok(Self::Start),
            (_, "arcs") => Ok(Self::Arcs),
            _ => Err(Refusal(format!(
                "“{word}” cannot be locked. Write names, start, arcs, or the name of a node."
            ))),
        }
    }

    fn words(&self, net: &Net) -> String {
        match *self {
            Self::Names => "The names of the given nodes".into(),
            Self::Start => "The tokens of the given places".into(),
            Self::Arcs => "The arcs of the given transitions".into(),
            Self::Node(node @ Node::Place(_)) => {
                format!("The tokens of {}", node.name(net).shown())
            }
            Self::Node(node) => format!("The arcs of {}", node.name(net).shown()),
        }
    }

    /// Whether it keeps this node from going, and whether from changing.
    fn holds(&self, node: Node) -> (bool, bool) {
        let is_fixed = match (self, node) {
            (Self::Start, Node::Place(_)) | (Self::Arcs, Node::Transition(_)) => true,
            (Self::Node(locked), _) => *locked == node,
            _ => false,
        };
        (is_fixed || matches!(self, Self::Names), is_fixed)
    }
}

/// By name, so that two nets can be compared.
fn arcs<'a>(net: &'a Net, transition: &Transition) -> Vec<(u8, &'a str, &'a str, u32)> {
    let name = |place: PlaceId| net.place(place).shown();
    let side = |kind, side: &Marking| {
        side.iter().map(|&(p, n)| (kind, name(p), "", n)).collect::<Vec<_>>()
    };
    let special = transition.special().iter().map(|arc| match *arc {
        SpecialArc::Inhibitor(place, count) => (2, name(place), "", count),
        SpecialArc::Reset(place) => (3, name(place), "", 0),
        SpecialArc::Move(from, to) => (4, name(from), name(to), 0),
    });
    [side(0, transition.pre()), side(1, transition.post()), special.collect()].concat()
}

fn breach(locks: &[Lock], given: &Document, own: &Setting, node: Node) -> Option<FeedbackLine> {
    let (old, new) = (&given.system.net, own.net());
    let name = node.name(old).shown();
    let is_same = |other: &Node| {
        std::mem::discriminant(other) == std::mem::discriminant(&node)
            && other.name(new).shown() == name
    };
    let Some(kept) = Node::all(new).find(is_same) else {
        return locks
            .iter()
            .any(|it| it.holds(node).0)
            .then(|| FeedbackLine::new(format!("{name} is locked, and must stay.")));
    };
    let changed = match (node, kept) {
        (Node::Place(was), Node::Place(is)) if given.system.start(was) != own.system.start(is) => {
            "tokens"
        }
        (Node::Transition(was), Node::Transition(is)) => {
            let (was, is) = (arcs(old, old.transition(was)), arcs(new, new.transition(is)));
            (was.len() != is.len() || !was.iter().all(|arc| is.contains(arc))).then_some("arcs")?
        }
        _ => return None,
    };
    let remark = FeedbackLine::new(format!(
        "The {changed} of {name} are locked, and you have changed them."
    ));
    locks.iter().any(|it| it.holds(node).1).then(|| remark.lighting([(kept, "locked".into())]))
}

/// A small net that can deadlock, though each transition fires.
pub fn is_worth_doing(setting: &Setting) -> bool {
    graph_size(setting).is_some_and(|size| (4..=10).contains(&size)) && {
        let facts = setting.survey(setting.system);
        facts.answer(Property::QuasiLive) == Some(true)
            && facts.answer(Property::DeadlockFree) == Some(false)
    }
}

/// For a net whose author has stated none: mend what is wrong with it, or else turn its verdict.
fn usual_conditions(given: &Document) -> Result<String, Refusal> {
    let setting = Setting::of(given, Notation::Sums);
    if setting.claims().iter().any(|claim| claims::fails(&setting, claim)) {
        let safe = judged_target(&setting).filter(|(_, verdict)| *verdict == Verdict::Safe);
        let kept = safe.map_or(String::new(), |(target, _)| format!("never {target};"));
        return Ok(format!("{ALL_CLAIMS}; {kept} quasi-live"));
    }
    let facts = setting.survey(&given.system);
    let fails = |property| facts.answer(property) == Some(false);
    if fails(Property::Sound) {
        return Ok("sound".into());
    }
    if facts.has_one_start() && facts.workflow.is_err() && fails(Property::DeadlockFree) {
        return Ok(if fails(Property::Bounded) { "live" } else { "live; bounded" }.into());
    }
    let (target, verdict) = judged_target(&setting)
        .ok_or("Nothing is plainly wrong with this net. Set the task below.")?;
    let verb = if verdict == Verdict::Unsafe { "never" } else { "can" };
    Ok(format!("{verb} {target}; quasi-live"))
}

/// The net's target, spelled on one line, with its verdict.
fn judged_target(setting: &Setting) -> Option<(String, Verdict)> {
    let target = setting.document.target.as_ref()?;
    let answer =
        search_for(setting.system, target.clone(), &Options::default().timeout(PATIENCE)).finish();
    let spelled = petri::spell_any_target(setting.net(), target, |place| setting.place(place));
    Some((spelled.replace('\n', " "), answer.verdict()))
}

/// The conditions of a goal, with one for each claim where it asks for them all.
fn conditions_of(goal: &str, given: &Document) -> Result<Vec<String>, Refusal> {
    let mut all = Vec::new();
    for part in parts(goal, &[';']) {
        if !part.eq_ignore_ascii_case(ALL_CLAIMS) {
            all.push(part);
        } else if given.claims.is_empty() {
            return Err("The conditions ask for the given net's claims, and it has none.".into());
        } else {
            all.extend(given.claims.iter().map(|claim| format!("claim {}", claim.name)));
        }
    }
    Ok(all)
}

fn read(text: &str) -> Result<Document, Diagnostic> {
    format::read(text, None).map_err(|error| Diagnostic::error(error.located(text)))
}

fn parts(list: &str, separators: &[char]) -> Vec<String> {
    list.split(separators).map(str::trim).filter(|it| !it.is_empty()).map(Into::into).collect()
}

pub fn pose<'a>(brief: &Brief) -> Result<PosedTask<'a>, Refusal> {
    let given = read(&brief.given)
        .map_err(|error| Refusal(format!("The given net cannot be read: {error}")))?;
    let mut stated = conditions_of(&brief.goal, &given)?;
    let allows_fairness =
        stated.extract_if(.., |it| it.eq_ignore_ascii_case(ALLOW_FAIRNESS)).count() > 0;
    let mut locked = brief.locked.trim();
    if stated.is_empty() {
        stated = conditions_of(&usual_conditions(&given)?, &given)?;
        locked = if locked.is_empty() { "names, start" } else { locked };
    }
    let has_claim =
        stated.iter().any(|it| matches!(Requirement::read(it), Ok(Requirement::Claim(_))));
    let locks_fairness = has_claim && !allows_fairness;
    let (net, names) = (&given.system.net, Names::new(&given.system.net));
    let locks = parts(locked, &[';', ','])
        .iter()
        .map(|it| Lock::read(it, &names))
        .collect::<Result<Vec<_>, _>>()?;
    let conditions =
        stated.iter().map(|it| Ok(FeedbackLine::new(Requirement::read(it)?.words(&given))));
    let row = |label: &str, items| Given { label: label.into(), items, is_choice: false };
    let fairness = locks_fairness.then(|| "Which transitions are fair".to_owned());
    let lock_words = locks.iter().map(|it| it.words(net)).chain(fairness);
    let allowed = allows_fairness.then(|| FeedbackLine::new("Lines such as “fair: t”"));
    let mut givens = vec![
        row("Must hold", conditions.collect::<Result<_, Refusal>>()?),
        row("Locked", lock_words.map(FeedbackLine::new).collect()),
        row("You may add", allowed.into_iter().collect()),
    ];
    givens.retain(|it| !it.items.is_empty());
    let task = Task {
        count: 1,
        title: if net.transitions().is_empty() { "Build a net" } else { "Mend the net" }.into(),
        prompt: FeedbackLine::new("Draw on the net or edit its text, until all conditions hold."),
        givens,
        wanted: Wanted::Net,
        ..Task::default()
    };
    let judge = move |text: &str| {
        let document = read(text)?;
        document.exact_system()?;
        let own = Setting::of(&document, Notation::Sums);
        if own.net().transitions().is_empty() {
            return Ok(Feedback::one(
                Grade::Wrong,
                FeedbackLine::new("The net needs a transition."),
            ));
        }
        let mut breaches: Vec<_> = Node::all(&given.system.net)
            .filter_map(|node| breach(&locks, &given, &own, node))
            .collect();
        if locks_fairness {
            breaches.extend(claims::added_fairness(&given, &own));
        }
        Ok(if breaches.is_empty() {
            judge(&given, &own, &stated)
        } else {
            Feedback::new(Grade::Wrong, breaches)
        })
    };
    Ok(PosedTask { task, judge: Box::new(judge) })
}

fn account(facts: &Facts, property: Property) -> Account {
    let account = Account::of(facts, property);
    match facts.properties().any(|it| it == property) {
        true => account,
        false => Account {
            answer: Some(false),
            text: format!("It is no workflow net. Its class: {}", classes(&facts.system)),
            ..account
        },
    }
}

fn judge(given: &Document, setting: &Setting, stated: &[String]) -> Feedback {
    let facts = LazyCell::new(|| setting.survey(setting.system));
    let [mut failed, mut open, mut met] = [const { Vec::new() }; 3];
    for condition in stated.iter().filter_map(|it| Requirement::read(it).ok()) {
        let (holds, remark) = match condition {
            Requirement::Has(property, wanted) => {
                let account = account(&facts, property);
                let remark = account
                    .run
                    .iter()
                    .fold(FeedbackLine::of(&account), |it, run| it.after(setting.system, run));
                (account.answer.map(|it| it == wanted), remark)
            }
            Requirement::Reaches(target, wanted) => judge_target(setting, target, wanted),
            Requirement::Claim(text) => claims::judge_mended(given, setting, text),
        };
        let (list, word) = match holds {
            Some(true) => (&mut met, "holds"),
            Some(false) => (&mut failed, "fails"),
            None => (&mut open, "is undecided"),
        };
        list.push(FeedbackLine {
            text: format!("“{}” {word}. {}", condition.words(given), remark.text),
            ..remark
        });
    }
    match (failed.is_empty(), open.is_empty()) {
        (false, _) => Feedback::new(Grade::Wrong, failed),
        (true, false) => Feedback::new(Grade::Undecided, open),
        (true, true) => Feedback::new(Grade::Right, met),
    }
}
