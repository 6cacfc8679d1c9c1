//! What a student needs to follow the page.

use crate::components::store::paragraph;
use yew::prelude::*;

const SOURCE: &str = "\
    This is Algorithm 3 of Blondin, Finkel, Haase and Haddad, “Approaching the Coverability \
    Problem Continuously” (TACAS 2016). Without pruning it is their Algorithm 1.";
const NOTATION_NOTE: &str = "\
    In init, >= means “any number from here up”. You can also paste or drop PNML, MIST, TINA, \
    LoLA and BFC files.";

const TERMS: [(&str, &str); 4] = [
    (
        "Marking",
        "How many tokens lie in each place, written as in “2 idle + lock”. One marking covers \
         another if it has at least as many tokens everywhere.",
    ),
    (
        "Safe, unsafe",
        "The target describes something bad. If the net can reach a marking that covers it, the \
         net is unsafe; if not, it is safe.",
    ),
    (
        "Basis",
        "If the target can be covered from a marking, it can be from any larger one. So only the \
         smallest such markings are kept: the basis M. Everything above them is ↑M.",
    ),
    (
        "Q-coverable",
        "Coverable when transitions may fire by fractions. That is easier to do, and much easier \
         to decide. What is not even Q-coverable can never be covered.",
    ),
];
const REASONS: [(&str, &str); 5] = [
    (
        "Weights",
        "A weighted sum of tokens that no transition raises. A marking that needs more of it than \
         the start has cannot be covered. The state inequation is the test that uses such sums \
         alone.",
    ),
    (
        "Siphon",
        "Places that stay empty once they are all empty, because whatever puts a token into them \
         also takes one.",
    ),
    (
        "Trap",
        "Places that keep a token once they have one, because whatever takes a token from them \
         also puts one back.",
    ),
    (
        "Minbottle",
        "Of the candidates B that are left after pruning, an iteration adds only the c + |B|/k \
         with the fewest tokens.",
    ),
    (
        "Deferred",
        "A candidate that minbottle makes wait. A smaller marking often makes it needless in the \
         meantime.",
    ),
];
const STEPS: [&str; 4] = [
    "Put the target into the basis. If it is not Q-coverable, stop: safe.",
    "Find the smallest new markings from which one firing covers an element of the basis.",
    "Prune those that are not Q-coverable. If none is left, stop: safe.",
    "Add the rest, and remove what they undercut. If the initial marking covers an element, stop: \
     unsafe. Otherwise go back to 2.",
];
const KEYS: [(&str, &str); 9] = [
    ("← →", "Step back and forward. In a presentation, a clicker works too."),
    ("V P T A F", "Select, place, transition, arc, fire."),
    ("Tab, Enter", "Move among the nodes; add, join, fire or edit one. Esc leaves the fields."),
    ("Arrows", "Move the focused node. With Shift, pan."),
    ("+ − 0", "Zoom and fit. Scrolling pans; with Ctrl, or pinching, it zooms."),
    ("Shift-click", "Pick several nodes, as does dragging a box."),
    ("Ctrl-A C X V D", "Select all nodes; copy, cut, paste or duplicate those that are picked."),
    ("F2, Shift-F10", "Rename, as does a double-click; open the menu, as does a long press."),
    ("Ctrl-Z, Ctrl-Y", "Undo and redo, on the canvas and in the text."),
];
const NOTATION: &str = "\
enter: idle + lock -> critical
leave: critical -> idle + lock
init: idle >= 1, lock = 1
target: critical >= 2";

fn definitions(entries: &[(&'static str, &'static str)]) -> Html {
    html! {
        <dl>
            { for entries.iter().map(|&(term, meaning)| html! {
                <><dt>{ term }</dt><dd>{ meaning }</dd></>
            }) }
        </dl>
    }
}

pub fn help() -> Html {
    html! {
        <>
            { definitions(&TERMS) }
            <h3>{ "The search" }</h3>
            <ol>{ for STEPS.map(|step| html! { <li>{step}</li> }) }</ol>
            { paragraph("note", SOURCE) }
            <h3>{ "Words in the explanations" }</h3>
            { definitions(&REASONS) }
            <h3>{ "Writing a net" }</h3>
            <pre>{ NOTATION }</pre>
            { paragraph("note", NOTATION_NOTE) }
            <h3>{ "Keys" }</h3>
            { definitions(&KEYS) }
        </>
    }
}
