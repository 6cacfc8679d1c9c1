//! A prefix as a chart, and as files.

use crate::support::process::petricover;
use crate::support::random::{bounded_problems, config, protocols};
use crate::{FERRY, assert_mentions};
use petricover::internal::limits::{Limits, Resumable};
use petricover::internal::report::chart::Chart;
use petricover::internal::search::prefix::{Order, PrefixSearch};
use petricover::internal::structure::Processes;
use proptest::prelude::*;

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn nothing_overlaps_or_leaves_its_column_and_every_arrow_goes_down(
        problem in prop_oneof![bounded_problems(), protocols()]
    ) {
        let mut search = PrefixSearch::new(&problem.system, Order::Erv).unwrap();
        search.limit_events(Some(30));
        let _ = search.finish(Limits::default());
        let (prefix, processes) = (search.prefix(), Processes::find(&problem.system, &[]));
        let chart = Chart::of_prefix(&problem.net, &processes, prefix, prefix.events().len(), &[]);
        let steps = chart.steps.iter().map(|step| (step.column, step.title.area));
        let boxes: Vec<_> = steps.chain(chart.states.iter().map(|it| (it.column, it.text.area))).collect();
        prop_assert_eq!(boxes.len(), prefix.events().len() + prefix.conditions().len());
        for (index, &(column, area)) in boxes.iter().enumerate() {
            let lane = chart.columns[column.0].title.area;
            prop_assert!((area.centre[0] - lane.centre[0]).abs() + area.half[0] <= lane.half[0] + 1e-6);
            prop_assert!(area.corners()[1][1] <= chart.size[1]);
            prop_assert!(boxes[..index].iter().all(|(_, other)| !area.overlaps(*other)));
        }
        let arcs = prefix.event_ids().map(|it| prefix.takes(it).len() + prefix.gives(it).len());
        prop_assert_eq!(chart.flows.len(), arcs.sum::<usize>());
        prop_assert!(chart.flows.iter().all(|flow| flow.line.is_sorted_by(|a, b| a[1] < b[1])));
    }
}

#[test]
fn each_format_has_the_events_and_keeps_names_as_text() {
    let net = "go: a -> \"<b>&\"\nback: \"<b>&\" -> a\ninit: a";
    let drawn = |format| petricover(&format!("prefix - --to {format}"), net).out;
    assert_mentions(&drawn("svg"), &["<svg", "e2 back", "cut-off, as the start", "&lt;b&gt;&amp;"]);
    assert_mentions(&drawn("tikz"), &["\\begin{tikzpicture}", "back", "cutoff/.style", "\\&"]);
    assert_mentions(
        &drawn("dot"),
        &["c1 -> e1;", "e1 -> c2;", "label=\"<b>&amp;\"", "style=dashed"],
    );
}

#[test]
fn a_prefix_that_is_too_large_to_draw_can_be_drawn_in_part() {
    let crowded = "prefix - --to svg --init '7 west + boat_w'";
    let refused = petricover(crowded, FERRY);
    assert_eq!((refused.status, refused.out.as_str()), (2, ""));
    assert_mentions(&refused.err, &["300 events", "--max-events"]);
    let part = petricover(&format!("{crowded} --max-events 5"), FERRY);
    assert_eq!((part.status, part.out.matches(" cross<").count()), (3, 5));
}
