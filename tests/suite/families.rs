//! Texts with parameters and loops mean what they would mean written out.

use crate::round_trips::by_name;
use crate::support::process::petricover;
use crate::{assert_mentions, document, problem, refusal};
use petricover::{ErrorKind, Net, Options, Verdict};

const RING: &str = include_str!("../../www/gallery/ring.petri");
const RELAY: &str = include_str!("../../www/gallery/relay.petri");

#[track_caller]
fn means(text: &str, written_out: &str) {
    assert_eq!(by_name(&problem(text), true), by_name(&problem(written_out), true), "{text}");
}

fn places(text: &str) -> Vec<String> {
    Net::parse(text).unwrap().places().map(|place| place.name).collect()
}

#[test]
fn a_loop_repeats_its_indented_lines_and_counts_both_ends() {
    means(
        "param: N = 2\nfor i in 0..N-1:\n  t[i]: a[i] -> a[(i+1) mod N]\n\n# why\n  init: a[i]\nu: -> b",
        "t[0]: a[0] -> a[1]\nt[1]: a[1] -> a[0]\nu: -> b\ninit: a[0] + a[1]",
    );
    means("for i in 2..1:\n  t[i]: a -> b\nu: c -> d", "u: c -> d");
    means("for i in 1..2: t[i]: a -> i b", "t[1]: a -> b\nt[2]: a -> 2 b");
    means("# petri-version: 1\rfor i in 1..1:\r  t[i]: a -> b\r", "t[1]: a -> b");
    means("for i in 1..2:\r\n\ta[i] -> b\r\n", "t1[1]: a[1] -> b\nt1[2]: a[2] -> b");
}

#[test]
fn loops_nest_and_take_conditions() {
    let pairs = "t[1][2]: a[1] -> a[2]\nt[1][3]: a[1] -> a[3]\nt[2][3]: a[2] -> a[3]";
    for head in [
        "for i in 1..3, j in 1..3 if i < j:\n ",
        "for i in 1..3:\n  for j in i+1..3:\n   ",
        "for i in 1..3, j in 1..3 if not (i >= j or j = 1) and i != 3:\n ",
    ] {
        means(&format!("{head} t[i][j]: a[i] -> a[j]"), pairs);
    }
}

#[test]
fn indices_follow_the_rules_of_arithmetic() {
    let text = "param: N = 7\nplaces: a[1+2*N], b[(1+2)*N], c[N div 2], d[(0-1) mod N], e[N-2-1]";
    assert_eq!(places(text), ["a[15]", "b[21]", "c[3]", "d[6]", "e[4]"]);
}

#[test]
fn a_count_is_a_parameter_an_index_or_a_bracket() {
    means(
        "param: N = 3, K = 2 in 1..5\nt: N a -> (N * K) b\ninit: a = N, c >= (K - 1)\ntarget: b >= (N + 1)",
        "t: 3 a -> 6 b\ninit: a = 3, c >= 1\ntarget: b >= 4",
    );
}

#[test]
fn a_star_sums_a_family_and_targets_in_a_loop_are_alternatives() {
    let family = "for i in 1..2:\n  t[i]: -> a[i]\n";
    let plain = "t[1]: -> a[1]\nt[2]: -> a[2]\n";
    means(&format!("{family}u: a[*] -> b"), &format!("{plain}u: a[1] + a[2] -> b"));
    means(&format!("{family}target: a[*] >= 2"), &format!("{plain}target: a[1] + a[2] >= 2"));
    means(&format!("{family}  target: 2 a[i]"), &format!("{plain}target: 2 a[1] or 2 a[2]"));
    assert_eq!(petricover("bound - 'has[*]' --json", RING).json()["bound"], 4);
}

#[test]
fn special_arcs_and_capacities_take_indices() {
    let text = "param: N = 2\nfor i in 1..N:\n  t[i]: -> a[i] unless N b[i] move c[i] to d\n  capacity: a[i] = i\nu: -> d reset c[*]";
    let net = Net::parse(text).unwrap();
    let [_, second, last] = &net.transitions().collect::<Vec<_>>()[..] else { panic!() };
    assert_eq!(second.inhibitors["b[2]"], 2);
    assert_eq!(second.transfers["c[2]"].as_deref(), Some("d"));
    assert_eq!(last.transfers.keys().collect::<Vec<_>>(), ["c[1]", "c[2]"]);
}

#[test]
fn a_text_without_parameters_or_loops_keeps_its_meaning() {
    assert_eq!(places("t: a[i] -> b[1-1]"), ["a[i]", "b[1-1]"]);
    assert_eq!(places("for -> N\nparam: N -> in\nfor + in -> mod"), ["for", "N", "in", "mod"]);
    assert_eq!(places("# for i in 1..2:\n\"for i\" -> a[i]"), ["for i", "a[i]"]);
    assert_eq!(Net::parse("param: a -> b").unwrap().parameters().len(), 0);
}

#[test]
fn a_place_may_be_called_like_a_parameter() {
    means(
        "param: N = 2\nt: N -> N a\ninit: N = N\ntarget: N",
        "t: N -> 2 a\ninit: N = 2\ntarget: N",
    );
}

#[test]
fn an_error_in_a_loop_names_its_line_and_its_indices() {
    let inside =
        |line: &str| refusal(&format!("param: N = 3\nfor i in 1..N, j in 0..1:\n  {line}"));
    assert_mentions(&inside("t[i][j]: a[N div (2-i)] -> b"), &["line 3", "by 0", "i = 2, j = 0"]);
    assert_mentions(&inside("t[i][j]: (2-i) a -> b"), &["line 3", "below 0", "i = 3, j = 0"]);
    assert_mentions(&inside("t[i]: a -> b"), &["line 3", "`t[1]`", "i = 1, j = 1"]);
    assert_mentions(&inside("t[i][k]: a -> b"), &["line 3", "`k` is no parameter or index"]);
    assert_mentions(&inside("t[i,j]: a -> b"), &["line 3", "`p[i][j]`"]);
    assert_mentions(&inside("t[i][j]: a[i/2] -> b"), &["line 3", "`div`"]);
}

#[test]
fn a_mistyped_head_shows_the_right_form() {
    for head in ["for i in 1..3", "for i = 1 to 3:", "for i in range(3):", "for i in 1...3:"] {
        assert_mentions(&refusal(&format!("{head}\n  a[i] -> b")), &["line 1", "for i in 1..N:"]);
    }
    assert_mentions(&refusal("for i in 1..3:\na[i] -> b"), &["line 1", "indent"]);
    assert_mentions(&refusal("param: N\na -> b"), &["line 1", "param: N = 5"]);
    assert_mentions(&refusal("param: N = 1, N = 2"), &["already a parameter"]);
    assert_mentions(&refusal("param: N = 1 in 3..2"), &["empty"]);
}

#[test]
fn what_would_be_past_a_limit_is_refused_with_its_cause() {
    for (text, cause) in [
        ("for i in 1..2000000:\n  t[i]: a -> b", "transitions"),
        ("for i in 1..2000000:\n  places: a[i]", "places"),
        ("for i in 1..1000000, j in 1..1000000 if i < 0:\n  a -> b", "ten million turns"),
        ("for i in 1..9000000:\n  init: a", "three million lines"),
        ("param: N = 9223372036854775807\na[N+1] -> b", "2^63"),
    ] {
        let error = Net::parse(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert_mentions(&error.to_string(), &["line ", cause]);
    }
}

#[test]
fn the_library_sets_parameters_and_tells_the_line_of_each_node() {
    let mut net = Net::parse_with(RING, &[("N", 6)]).unwrap();
    assert_eq!(net.parameters().collect::<Vec<_>>(), [("N", 6)]);
    assert_eq!((net.places().len(), net.transitions().len()), (24, 18));
    let line = net.transitions().find(|it| it.name == "right[5]").unwrap().line.unwrap();
    assert_mentions(RING.lines().nth(line - 1).unwrap(), &["right[i]:"]);
    for (target, verdict) in
        [("eat[*] >= (N div 2)", Verdict::Unsafe), ("eat[*] >= 4", Verdict::Safe)]
    {
        net.set_target(target).unwrap();
        assert_eq!(net.problem().unwrap().check(&Options::default()).verdict(), verdict);
    }
}

#[test]
fn set_replaces_a_parameter_on_every_command() {
    let text = "param: N = 1, K = 1\nt: a -> K b\ninit: a = N\ntarget: b >= 6";
    for (command, said) in [
        ("check -", "Unsafe"),
        ("trace -", "Unsafe"),
        ("bound - b", "is 6"),
        ("properties -", "a 2, b 6"),
        ("invariants -", "3 a + b = 6"),
        ("graph - --counts --json", r#""nodes":3"#),
        ("info -", "2 a"),
        ("convert - --to petri", "3 b"),
    ] {
        assert_mentions(&petricover(&format!("{command} --set N=2 --set K=3"), text).out, &[said]);
    }
    for (option, said) in [("n=2", "did you mean `N`"), ("N", "N=8"), ("N=two", "whole number")] {
        let refused = petricover(&format!("check - --set {option}"), text);
        assert_eq!(refused.status, 2);
        assert_mentions(&refused.err, &[said]);
    }
    assert_mentions(&petricover("info - --set N=2", "a -> b").err, &["no parameter `N`"]);
}

#[test]
fn each_written_format_holds_the_unfolded_net() {
    for format in ["petri", "pnml", "spec", "net", "lola"] {
        let written = petricover(&format!("convert - --to {format}"), RING).out;
        let counts = &petricover("graph - --counts --json", &written).json()["counts"];
        assert_eq!(counts["nodes"], 34, "{format}");
        assert_eq!(petricover("check -", &written).status, 1, "{format}");
    }
    assert_eq!(document(RING).notes, []);
}

#[test]
fn ten_thousand_philosophers_deadlock_by_one_firing_each() {
    let reply = petricover("check - --set N=10000 --target deadlock --json", RING).json();
    assert_eq!(reply["witness"]["steps"].as_array().unwrap().len(), 10_000);
}

#[test]
fn pruning_makes_the_search_of_the_relay_grow_slowly() {
    let added = |size: u64, options: &str| -> u64 {
        let reply = petricover(&format!("trace - --counts --json --set N={size} {options}"), RELAY);
        reply.json()["counts"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["added"].as_u64().unwrap())
            .sum()
    };
    assert!(added(8, "") <= 2 * added(4, ""));
    assert!(added(8, "--prune none") >= 6 * added(4, "--prune none"));
}
