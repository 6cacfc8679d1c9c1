//! What a student needs to follow the page.

use crate::components::term::glossed;
use crate::components::tour::tour_link;
use crate::components::widgets::paragraph;
use crate::glossary::Term;
use crate::state::Action;
use yew::prelude::*;

const SOURCE: &str = "\
    This is Algorithm 3 of Blondin, Finkel, Haase and Haddad, “Approaching the Coverability \
    Problem Continuously” (TACAS 2016). Without pruning it is their Algorithm 1.";
const NOTATION_NOTE: &str = "\
    Each transition is a line, and needs no loop: a + 2 b -> c. In init, >= means “any number \
    from here up”. You can also paste or drop PNML, MIST, TINA, LoLA and BFC files.";

const TOKENS: &str = "\
    Tokens lie in places, which are drawn as circles. A transition, a square, can fire when each \
    arrow into it finds its tokens. It takes those, and puts new ones where its arrows lead. This \
    is a whole net:";
const FIRST_NET: &str = "\
boil: water + teabag -> tea
init: 2 water + teabag";
const FIRST_QUESTION: &str = "\
    Type it in place of the text, and click the ▶ on boil to make tea. Add the line \
    “target: 2 tea” and press Run, to ask whether there can ever be two cups.";
const STEPS: [&str; 4] = [
    "Put the target into the basis. If it is not Q-coverable, stop: safe.",
    "Find the smallest new markings from which one firing covers an element of the basis.",
    "Prune those that are not Q-coverable. If none is left, stop: safe.",
    "Add the rest, and remove what they undercut. If the initial marking covers an element, stop: \
     unsafe. Otherwise go back to 2.",
];
const KEYS: &[(&str, &str)] = &[
    ("← →", "Step the search, a proof or a replay. In a presentation, a clicker works too."),
    ("Esc", "Drop the selection, then the tool, and at last leave a presentation."),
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
param: N = 3 in 1..8   # a slider
for i in 1..N:
  enter[i]: idle[i] + lock -> busy[i]
  leave[i]: busy[i] -> idle[i] + lock
  init: idle[i] >= 1
init: lock = 1
target: busy[*] >= 2   # all together";

const OTHER_ARCS: &str = "\
a -> b  unless c      # only while c is empty
a -> b  reset c       # empties c
a -> b  move c to d   # all of c goes to d
capacity: b = 3       # b never holds more";

fn definitions(entries: &[(&'static str, &'static str)]) -> Html {
    html! {
        <dl>
            { for entries.iter().map(|&(term, meaning)| html! {
                <><dt>{ term }</dt><dd>{ meaning }</dd></>
            }) }
        </dl>
    }
}

pub fn help(dispatch: &Callback<Action>) -> Html {
    let words: Vec<_> = Term::ALL.iter().map(|term| (term.word(), term.meaning())).collect();
    html! {
        <>
            <h3>{ "Tokens" }</h3>
            { paragraph("", TOKENS) }
            <pre>{ FIRST_NET }</pre>
            { paragraph("", FIRST_QUESTION) }
            <p>
                { tour_link(dispatch) }
                { " for a first look. Point at any word with a dotted line to have it explained." }
            </p>
            <h3>{ "The search" }</h3>
            <ol>{ for STEPS.map(|step| html! { <li>{ glossed(step) }</li> }) }</ol>
            { paragraph("note", SOURCE) }
            <h3>{ "Larger nets" }</h3>
            <pre>{ NOTATION }</pre>
            { paragraph("note", NOTATION_NOTE) }
            <pre>{ OTHER_ARCS }</pre>
            <h3>{ "Keys" }</h3>
            { definitions(KEYS) }
            <h3>{ "Words" }</h3>
            { definitions(&words) }
        </>
    }
}
