//! Small nets from a seed, drawn at random until one makes the exercise worth doing.

use super::setting::Setting;
use super::{
    Exercise, Over, Refusal, backward, graph, invariants, mend, prefix, property, pruning, run,
    sets,
};
use fastrand::Rng;
use petricover::Notation;
use petricover::internal::continuous::empty_siphon;
use petricover::internal::format::petri;
use petricover::internal::net::{Marking, Net, PlainSystem};

/// The seed follows it.
pub const INVENTED_TITLE: &str = "# Practice net ";
/// Far more than any exercise needs.
const MOST_DRAWS: usize = 20_000;
/// One arc in so many has the weight 2.
const HEAVY_ARC_ODDS: u8 = 5;

/// One or two places, as a sum.
fn side(random: &mut Rng, places: u8) -> String {
    let first = random.u8(..places);
    let second = (first + random.u8(1..places)) % places;
    let chosen =
        if random.u8(..3) == 0 { vec![first.min(second), first.max(second)] } else { vec![first] };
    let term = |place: u8| {
        format!("{}p{}", if random.u8(..HEAVY_ARC_ODDS) == 0 { "2 " } else { "" }, place + 1)
    };
    chosen.into_iter().map(term).collect::<Vec<_>>().join(" + ")
}

/// Two processes of three states, which move alone or together. So the net is 1-safe.
fn draw_processes(random: &mut Rng) -> String {
    let mut text = String::new();
    for number in 1..=random.u8(4..=5) {
        let movers = [&["a"][..], &["b"], &["a", "b"]][usize::from(random.u8(..3))];
        let (mut pre, mut post) = (Vec::new(), Vec::new());
        for process in movers {
            let from = random.u8(..3);
            pre.push(format!("{process}{}", from + 1));
            post.push(format!("{process}{}", (from + random.u8(1..3)) % 3 + 1));
        }
        text += &format!("t{number}: {} -> {}\n", pre.join(" + "), post.join(" + "));
    }
    text + "init: a1 + b1\ntarget: a3 + b3\n"
}

/// Draws only bytes, so that a seed gives the same net on every machine.
fn draw(random: &mut Rng, exercise: Exercise) -> String {
    if matches!(exercise, Exercise::Extensions | Exercise::Cutoff | Exercise::Concurrent) {
        return draw_processes(random);
    }
    let (places, mut text) = (random.u8(3..=4), String::new());
    for number in 1..=random.u8(3..=4) {
        let [pre, post] = [side(random, places), side(random, places)];
        // Without an open end, all places together are both a siphon and a trap.
        text += &match (number, exercise) {
            (1, Exercise::Siphon) => format!("t1: -> {post}\n"),
            (1, Exercise::Trap) => format!("t1: {pre} ->\n"),
            _ => format!("t{number}: {pre} -> {post}\n"),
        };
    }
    for (label, counts) in [("init", [0, 0, 0, 1, 1, 2]), ("target", [0, 0, 0, 1, 2, 2])] {
        let count = |_| counts[usize::from(random.u8(..6))].to_string();
        text += &format!("{label}: ({})\n", (0..places).map(count).collect::<Vec<_>>().join(", "));
    }
    text
}

/// Whether it is all of one piece.
fn is_connected(net: &Net) -> bool {
    let mut reached: Vec<_> = net.place_ids().take(1).collect();
    for transition in net.transitions().iter().cycle().take(net.transitions().len().pow(2)) {
        let places = || transition.pre().places().chain(transition.post().places());
        if places().any(|place| reached.contains(&place)) {
            reached.extend(places());
        }
    }
    net.place_ids().all(|place| reached.contains(&place))
}

/// Each transition does something of its own, and none waits for a place that stays empty.
fn is_natural(system: &PlainSystem) -> bool {
    let all: Vec<_> = system.net.effects().collect();
    let is_useful = |at: usize| !all[at].is_empty() && !all[..at].contains(&all[at]);
    (0..all.len()).all(is_useful) && is_connected(&system.net) && empty_siphon(system).0.is_empty()
}

fn is_worth_doing(exercise: Exercise, text: &str) -> bool {
    let Ok(document) = petri::read(text) else { return false };
    let system = &document.system;
    let is_open = |targets: &[Marking]| targets.iter().all(|target| !system.starts_above(target));
    let setting = &Setting::of(&document, Notation::Sums);
    is_natural(&setting.relaxed)
        && document.markings().is_some_and(is_open)
        && match exercise {
            Exercise::Backward => backward::is_worth_doing(setting),
            Exercise::Pruning => pruning::is_worth_doing(setting),
            Exercise::Graph => graph::is_worth_doing(setting),
            Exercise::Run => run::is_worth_doing(setting),
            Exercise::PlaceInvariant => invariants::is_worth_doing(setting, Over::Places),
            Exercise::TransitionInvariant => invariants::is_worth_doing(setting, Over::Transitions),
            Exercise::Siphon => sets::is_worth_doing(setting, sets::SetKind::Siphon),
            Exercise::Trap => sets::is_worth_doing(setting, sets::SetKind::Trap),
            Exercise::Property => property::is_worth_doing(setting),
            Exercise::Mend => mend::is_worth_doing(setting),
            Exercise::Extensions | Exercise::Cutoff | Exercise::Concurrent => {
                prefix::is_worth_doing(setting)
            }
        }
}

/// Lessons name a net by its seed, so what a seed gives must never change.
pub fn invent(exercise: Exercise, seed: u32) -> Result<String, Refusal> {
    let mut random = Rng::with_seed(seed.into());
    let mut drawn = std::iter::repeat_with(|| draw(&mut random, exercise)).take(MOST_DRAWS);
    let text = drawn.find(|text| is_worth_doing(exercise, text));
    Ok(format!("{INVENTED_TITLE}{seed}\n{}", text.ok_or("No good net came up. Try again.")?))
}
