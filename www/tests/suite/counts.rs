//! Graphs that are counted and not drawn, and the chart of that count.

use crate::Page;
use dashu_int::UBig;
use playground::state::{
    GraphCount, Measure, RunAction, SweepEnd, SweepPoint, Tab, View, ViewAction,
};
use playground::worker::BigCount;

/// Each of N lamps is on or off by itself.
fn lamps(parameter: &str) -> String {
    format!("param: N = {parameter}\nfor i in 1..N:\n  up[i]: off[i] -> on[i]\n  init: off[i]\n")
}

fn power(base: u8, exponent: usize) -> BigCount {
    BigCount(UBig::from(base).pow(exponent))
}

#[test]
fn run_counts_a_graph_that_it_cannot_draw_and_its_beginning_can_still_be_seen() {
    let mut page = Page::with_text(&lamps("70"));
    page.act(ViewAction::Open(Tab::Forward));
    assert_eq!(page.act(RunAction::Step).forward().graph_count(), None);
    let tab = page.act(RunAction::Run).forward();
    let Some(GraphCount::Whole(whole)) = tab.graph_count() else { panic!("no count") };
    assert_eq!(whole.nodes.in_full().unwrap(), "1,180,591,620,717,411,303,424");
    assert_eq!((&whole.edges.0, &whole.deadlocks), (&(power(2, 69).0 * 70_u8), &1.into()));
    let told = tab.graph_account().sentences.join(" ");
    assert!(told.contains("has 1.2 × 10²¹ nodes") && told.contains("fires in 1 node"), "{told}");
    assert!(!tab.search.is_busy());

    let last = tab.search.run.forward.last_step();
    assert_eq!(page.act(RunAction::GoTo(last)).forward().graph_count(), None);
    assert!(page.act(RunAction::Run).forward().graph_count().is_some());
}

#[test]
fn a_graph_that_can_be_drawn_is_not_replaced_by_its_size() {
    let mut page = Page::with_text(&lamps("4"));
    page.act(ViewAction::Open(Tab::Forward));
    assert_eq!(page.act(RunAction::Run).forward().graph_count(), None);
}

#[test]
fn growth_charts_the_reachable_markings_of_a_net_with_no_target() {
    let mut page = Page::with_text(&lamps("3 in 1..6"));
    let sweep = page.act(ViewAction::Show(View::Growth)).backward().sweep().unwrap();
    let expected: Vec<_> =
        (1..=6).map(|value| SweepPoint { value, count: power(2, value as usize) }).collect();
    assert_eq!((sweep.measure, &sweep.series[0].points), (Measure::Reachable, &expected));
}

#[test]
fn an_unbounded_net_has_no_count_to_chart() {
    let mut page = Page::with_text("param: N = 2 in 1..3\nt: a -> a + b\ninit: a\ntarget: b >= N");
    page.act(ViewAction::Show(View::Growth));
    let added = page.act(ViewAction::Against(Some("N".into()))).backward().sweep().unwrap();
    assert_eq!(added.series[0].at(3), Some(&4.into()));
    let sweep = page.act(ViewAction::Measure(Measure::Reachable)).backward().sweep().unwrap();
    assert_eq!(
        (sweep.series[0].points.len(), sweep.series[0].end),
        (0, Some(SweepEnd::Unbounded(1)))
    );
}

#[test]
fn nor_has_one_whose_unbounded_place_an_inhibitor_counts() {
    let net = "param: N = 1 in 1..2\nt: a -> a + b\nu: c -> d  unless b\ninit: a + N c";
    let mut page = Page::with_text(net);
    let sweep = page.act(ViewAction::Show(View::Growth)).backward().sweep().unwrap();
    assert_eq!(sweep.series[0].end, Some(SweepEnd::Unbounded(1)));
}

#[test]
fn a_count_beyond_any_float_has_its_logarithm() {
    assert!((power(10, 600).log10() - 600.0).abs() < 1e-9);
    assert!((power(2, 2_000).log10() - 602.06).abs() < 1e-2);
    assert!(BigCount::default().log10().abs() < 1e-9);
}
