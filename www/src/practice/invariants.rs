//! A place invariant or a transition invariant. Any whose numbers are not all 0 is right.

use super::answer::{Over, Wanted};
use super::pruning::{WEIGHTS_FORM, support_hint};
use super::setting::{Setting, TypedWeights, weight, weighted};
use super::{Feedback, FeedbackLine, Given, Grade, PosedTask, Refusal, Task};
use dashu_ratio::RBig;
use petricover::internal::net::{Node, PlaceId};
use petricover::internal::structure::{Enumeration, place_invariants, transition_invariants};

/// "Show me" shows the shortest of so many.
const MOST_COMPARED: usize = 50;
/// On an invented net, an invariant has at least so many nodes.
const LEAST_SUPPORT_INVENTED: usize = 3;

/// The non-negative ones of minimal support, or some of them.
fn known(setting: &Setting, over: Over) -> Result<Vec<TypedWeights>, Refusal> {
    let (net, limits) = (&setting.relaxed.net, setting.limits);
    match over {
        Over::Places => weightings(place_invariants(net, MOST_COMPARED, limits), Node::Place),
        Over::Transitions => {
            weightings(transition_invariants(net, MOST_COMPARED, limits), Node::Transition)
        }
    }
}

fn weightings<Id>(
    listing: Enumeration<Vec<(Id, u64)>>,
    node: fn(Id) -> Node,
) -> Result<Vec<TypedWeights>, Refusal> {
    if listing.items.is_empty() && !listing.is_complete {
        return Err("The invariants of this net are too hard to find.".into());
    }
    let entry = |(id, number): (Id, u64)| (node(id), RBig::from(number));
    Ok(listing.items.into_iter().map(|item| item.into_iter().map(entry).collect()).collect())
}

/// There is one, and it is not found by just counting tokens or firings.
pub fn is_worth_doing(setting: &Setting, over: Over) -> bool {
    matches!(known(setting, over).as_deref(), Ok([only])
        if only.len() >= LEAST_SUPPORT_INVENTED && only.iter().any(|entry| !entry.1.is_one()))
}

pub fn pose<'a>(setting: &'a Setting, over: Over) -> Result<PosedTask<'a>, Refusal> {
    let (noun, prompt, advice, form) = match over {
        Over::Places => (
            "place",
            "Give the places weights, not all 0, such that no transition changes the weighted sum \
             of tokens.",
            "Each transition gives one equation: what it takes and what it gives weigh the same.",
            WEIGHTS_FORM,
        ),
        Over::Transitions => (
            "transition",
            "Say how often each transition fires, not all 0, such that together they change no \
             place.",
            "Each place gives one equation: the firings must put in as many tokens as they take.",
            "A sum such as 2 t1 + t2, or a vector in the order above.",
        ),
    };
    let none = || Refusal(format!("This net has no {noun} invariant without negative numbers."));
    let solution = known(setting, over)?.into_iter().min_by_key(Vec::len).ok_or_else(none)?;
    let named = |id| FeedbackLine::new(setting.typed(Node::Transition(id))).transition(id, "");
    let order = (over == Over::Transitions).then(|| {
        let items = setting.net().transition_ids().map(named).collect();
        Given { label: "Transitions".into(), items, is_choice: false }
    });
    let task = Task {
        number: 0,
        count: 1,
        title: format!("A {noun} invariant"),
        prompt: FeedbackLine::new(prompt),
        givens: order.into_iter().collect(),
        form: form.into(),
        hints: vec![FeedbackLine::new(advice), support_hint(setting, &solution)],
        solution: setting.spell_weighting(&solution),
        wanted: Wanted::Sum(over),
        ..Task::default()
    };
    let judge = move |text: &str| {
        let answer = setting.read_weighting(text, over)?;
        Ok(match over {
            _ if answer.is_empty() => Feedback::one(
                Grade::Wrong,
                FeedbackLine::new("Give at least one number that is not 0."),
            ),
            Over::Places => judge_weights(setting, &answer),
            Over::Transitions => judge_counts(setting, &answer),
        })
    };
    Ok(PosedTask { task, judge: Box::new(judge) })
}

fn judge_weights(setting: &Setting, weights: &TypedWeights) -> Feedback {
    let system = setting.system;
    let faults = system.net.transition_ids().filter_map(|id| setting.disturbance(weights, id));
    let is_open = |p| system.start(p).at_least && !weight(weights, Node::Place(p)).is_zero();
    let value = match system.net.place_ids().any(is_open) {
        true => "whatever it starts with".into(),
        false => setting.weigh(weights, &|place| system.start(place).tokens).to_string(),
    };
    let sum = setting.spell_weighting(weights);
    let praise =
        weighted(format!("No transition changes {sum}, so it is always {value}."), weights);
    Feedback::of(faults.collect(), Vec::new(), vec![praise])
}

fn judge_counts(setting: &Setting, counts: &TypedWeights) -> Feedback {
    let fault = |place: PlaceId| {
        let parts = setting.relaxed.net.changers(place).iter();
        let change = parts.fold(RBig::ZERO, |sum, &(id, by)| {
            sum + weight(counts, Node::Transition(id)) * RBig::from(by)
        });
        let (word, sign, size) =
            if change < RBig::ZERO { ("fewer", '−', -change) } else { ("more", '+', change) };
        let text = format!("Your firings leave {size} {word} in {}.", setting.place(place));
        (!size.is_zero()).then(|| weighted(text, counts).place(place, format!("{sign}{size}")))
    };
    let sum = setting.spell_weighting(counts);
    let praise = weighted(format!("Together, {sum} give each place what they take."), counts);
    Feedback::of(setting.net().place_ids().filter_map(fault).collect(), Vec::new(), vec![praise])
}
