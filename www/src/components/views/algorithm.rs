//! The algorithm in a few lines, with the one that was just carried out lit.

use crate::components::term::glossed;
use crate::state::{AlgorithmLine, Search};
use yew::prelude::*;

pub fn algorithm(search: &Search) -> Html {
    let algorithm = search.run.algorithm();
    let (current, last) = (AlgorithmLine::current(search), AlgorithmLine::ending(search));
    let item = |line: AlgorithmLine| {
        let outcome = AlgorithmLine::outcome(search).filter(|_| line == current);
        html! {
            <li
                class={classes!((Some(line) == last).then_some("ending"))}
                aria-current={(line == current).then_some("step")}
            >
                { glossed(algorithm.wording(line)) }
                <span class="outcome">{ outcome }</span>
            </li>
        }
    };
    html! {
        <ol class="algorithm" aria-label="The algorithm" tabindex="0">
            { for algorithm.lines().into_iter().map(item) }
        </ol>
    }
}
