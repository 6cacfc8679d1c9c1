//! The traps of each foreign format, on small files of our own.

use crate::round_trips::by_name;
use crate::{assert_mentions, document, problem, refusal};
use petricover::internal::format::{self, Question, petri, read_queries};

/// Asserts that `text` is the problem that `meant` states in the `.petri` notation.
#[track_caller]
fn reads_as(text: &str, meant: &str) {
    assert_eq!(by_name(&problem(text), true), by_name(&problem(meant), true));
}

fn pnml(content: &str) -> String {
    format!(
        r#"<pnml><net id="n"><page id="g"><place id="p"/><transition id="t"/>{content}</page></net></pnml>"#
    )
}

/// The target of a query about a small net, and whether reaching it makes the query hold.
fn query(text: &str) -> Result<(String, bool), String> {
    let net = problem("t: a + b -> c\nplaces: s0, s1, l0, l1").system.net;
    let question = read_queries(text, &format::Names::new(&net), None)
        .and_then(|queries| queries[0].question(&net))
        .map_err(|error| error.to_string())?;
    if let Question::Claim(_) = question {
        return Err("a claim".into());
    }
    let Question::Reach { target, holds_if_reached } = question else { panic!("{question:?}") };
    Ok((petri::spell_any_target(&net, &target, |place| &net.place(place).id), holds_if_reached))
}

#[test]
fn spec_guards_test_without_consuming() {
    let text = "vars a b c rules a >= 3, b >= 1 -> a' = a-1, c' = c+2; true -> ; -> b' = b - 2; init a = 1, b >= 2, c in [1, 4] target c >= 1";
    reads_as(text, "3 a + b -> 2 a + b + 2 c\n->\n2 b ->\ninit: a = 1, b >= 2, c = 4\ntarget: c");
}

#[test]
fn in_a_spec_target_the_lack_of_a_comma_starts_an_alternative() {
    reads_as(
        "vars a b rules init a = 0, b = 0 target a >= 1,\nb >= 1 a >= 3 invariants a = 1, b = 9",
        "places: a, b\ntarget: a, b or a >= 3",
    );
}

#[test]
fn a_variable_that_init_omits_starts_with_any_number() {
    let text = "vars a b rules init a = 1 target b >= 9";
    reads_as(text, "init: a = 1, b >= 0\ntarget: b >= 9");
    assert_mentions(&document(text).notes[0].message, &["omits `b`"]);
}

#[test]
fn what_is_no_petri_net_in_a_spec_is_refused_by_name() {
    let spec = |rule: &str, target: &str| {
        refusal(&format!("vars ready busy\nrules\n{rule}\ninit ready = 1\ntarget {target}"))
    };
    assert_mentions(&spec("true -> ready' = ready + busy;", ""), &["line 3", "`busy`"]);
    assert_mentions(&spec("", "bussy >= 1"), &["did you mean `busy`?"]);
    assert_mentions(&spec("true -> busy' = busy + 1, busy' = busy + 1;", ""), &["twice"]);
}

#[test]
fn tina_declarations_merge_and_read_arcs_do_not_consume() {
    let text = "net n\ntr t : label [0,w[ a*2 {b \\{c\\}}?3 -> d*2K\ntr t a -> \npl d (1M) u -> t?1\npl a (2)\nnt n1 1 {a # note}";
    reads_as(
        text,
        "t: 3 a + 3 \"b {c}\" + d -> 3 \"b {c}\" + 2001 d\nu: -> d\ninit: d = 1000000, a = 2",
    );
    assert_mentions(
        &document("tr t [1,2] a -> a\ntr u a -> a\npr t > u").notes[1].message,
        &["priorities", "\"unsafe\" may not"],
    );
    reads_as("tr t a?-2 -> b", "t: -> b unless 2 a");
    assert_mentions(&refusal("tr t a!1 -> b"), &["column 7", "stopwatch", "`a`", "`t`"]);
}

#[test]
fn in_lola_safe_is_no_capacity_and_repeats_add_up() {
    let text = "{ a net } PLACE SAFE 1: a, 7; b; MARKING a, a: 2; /* x */ TRANSITION t WEAK FAIR CONSUME a, a; PRODUCE 7: 5, b;";
    reads_as(text, "t: 2 a -> 5 \"7\" + b\ninit: a = 3");
    assert_mentions(&refusal("PLACE ready; MARKING redy;"), &["did you mean `ready`?"]);
}

#[test]
fn a_spawn_keeps_its_parent_and_a_transfer_moves_every_thread() {
    reads_as(
        "2 2\n0 0 -> 1 1 # move\n1 1 +> 0 0",
        "s0 + l0 -> s1 + l1\ns1 + l1 -> s0 + l0 + l1\ninit: s0 = 1, l0 >= 1",
    );
    reads_as("2 2\n0 0 ~> 1 1", "s0 -> s1 move l0 to l1\ninit: s0 = 1, l0 >= 1");
    assert_mentions(&refusal("2 2\n0 0 -> 2 1"), &["no shared state 2"]);
    assert_eq!(query("1|0,1,1"), Ok(("s1 >= 1, l0 >= 1, l1 >= 2".into(), true)));
}

#[test]
fn lola_formulas_become_targets_once_negations_are_pushed_inward() {
    assert_eq!(query("EF (a >= 2 AND FIREABLE(t))"), Ok(("a >= 2, b >= 1".into(), true)));
    assert_eq!(query("AG (a > 0 -> b = 0)"), Ok(("a >= 1, b >= 1".into(), false)));
    assert_eq!(query("IMPOSSIBLE c # 0"), Ok(("c >= 1".into(), false)));
    assert_eq!(query("INVARIANT NOT (2 * (a) >= 3)"), Ok(("a >= 2".into(), false)));
    assert_eq!(query("NOT REACHABLE (a = 1 AND FALSE)"), Ok(("false".into(), false)));
    assert_eq!(query("EF a >= b"), Ok(("a - b >= 0".into(), true)));
    assert_eq!(query("AG EF a >= 1"), Err("a claim".into()));
    assert_eq!(query("EF DEADLOCK"), Ok(("deadlock".into(), true)));
    assert_mentions(&query("EF cc >= 1").unwrap_err(), &["did you mean `c`?"]);
}

#[test]
fn contest_queries_likewise() {
    let ask = |formula: &str| {
        query(&format!(
            "<property-set><property><id>q</id><formula>{formula}</formula></property></property-set>"
        ))
    };
    let at_most_one = "<integer-le><tokens-count><place>a</place></tokens-count><integer-constant>1</integer-constant></integer-le>";
    let fireable = "<is-fireable><transition>t</transition></is-fireable>";
    assert_eq!(
        ask(&format!("<all-paths><globally>{at_most_one}</globally></all-paths>")),
        Ok(("a >= 2".into(), false))
    );
    assert_eq!(
        ask(&format!("<exists-path><finally>{fireable}</finally></exists-path>")),
        Ok(("a >= 1, b >= 1".into(), true))
    );
    assert_eq!(
        ask(&format!("<all-paths><globally>{fireable}</globally></all-paths>")),
        Ok(("a <= 0 or b <= 0".into(), false))
    );
    assert_eq!(
        ask("<exists-path><finally><deadlock/></finally></exists-path>"),
        Ok(("deadlock".into(), true))
    );
    assert_mentions(
        &ask(&format!("<all-paths><finally>{fireable}</finally></all-paths>")).unwrap_err(),
        &["a claim"],
    );
    assert_mentions(
        &ask("<place-bound><place>aa</place></place-bound>").unwrap_err(),
        &["did you mean `a`?"],
    );
}

#[test]
fn a_capacity_becomes_a_complement_place() {
    let place = r#"<place id="q"><initialMarking><value>Default,1</value></initialMarking><capacity><value>3</value></capacity></place>"#;
    let arcs = r#"<arc source="t" target="q"><inscription><text>3</text></inscription></arc><arc source="q" target="t"/>"#;
    reads_as(
        &pnml(&format!("{place}{arcs}")),
        "t: q + 2 q_free -> 3 q\nplaces: p\ninit: q = 1, q_free = 2",
    );
}

#[test]
fn special_arcs_are_read_or_refused_wherever_a_dialect_marks_them() {
    for (arc, clause) in [
        (r#"<arc source="p" target="t" type="tapnInhibitor"/>"#, "unless"),
        (r#"<arc source="p" target="t"><type value="inhibitor"/></arc>"#, "unless"),
        (r#"<arc source="p" target="t"><arctype><text>reset</text></arctype></arc>"#, "reset"),
        (r#"<inhibitorArc source="p" target="t"/>"#, "unless"),
    ] {
        let arcs = |text: &str| Vec::from_iter(problem(text).system.net.transitions().to_vec());
        assert_eq!(arcs(&pnml(arc)), arcs(&format!("t: -> {clause} p")));
    }
    for (arc, kind) in [
        (r#"<arc source="p" target="t"><type><text>transfer</text></type></arc>"#, "transfer"),
        (r#"<arc source="p" target="t" type="equal"/>"#, "equal"),
    ] {
        assert_mentions(&refusal(&pnml(arc)), &[kind, "`t`", "column"]);
    }
}

#[test]
fn broken_pnml_is_refused_with_its_cause() {
    assert_mentions(&refusal(&pnml(r#"<arc source="p" target="tt"/>"#)), &["did you mean `t`?"]);
    assert_mentions(&refusal(&pnml(r#"<arc source="p" target="p"/>"#)), &["two nodes of one kind"]);
    assert_mentions(&refusal(&pnml(r#"<place id="p"/>"#)), &["used twice"]);
    assert_mentions(
        &refusal(&pnml(
            r#"<place id="q"><initialMarking><text>1,000</text></initialMarking></place>"#,
        )),
        &["`1,000`"],
    );
    assert_mentions(&refusal("<pnml>\n<net></pnml>"), &["line 2", "not well-formed"]);
    assert_mentions(&refusal("<html/>"), &["no PNML"]);
}

#[test]
fn xml_entities_are_never_expanded() {
    assert_mentions(
        &refusal(&format!(r#"<!DOCTYPE pnml [<!ENTITY x SYSTEM "secret.txt">]>{}"#, pnml("&x;"))),
        &["entities"],
    );
    assert_mentions(&refusal(&pnml("&x;")), &["not well-formed"]);
    reads_as(&format!("<!DOCTYPE pnml>{}", pnml("")), "t: ->\nplaces: p");
}

#[test]
fn a_pnml_node_is_found_by_its_id_and_else_by_a_unique_name() {
    let named = |id: &str, name: &str| {
        format!(r#"<place id="{id}"><name><text>{name}</text></name></place>"#)
    };
    let mut read = document(&pnml(
        &[named("a", "ready"), named("b", "twin"), named("c", "twin"), named("d", "a")].concat(),
    ));
    let mut find = |name: &str| {
        read.set_target(name)
            .map(|()| read.markings().unwrap()[0][0].0.0)
            .map_err(|error| error.to_string())
    };
    assert_eq!((find("a"), find("ready"), find("c")), (Ok(1), Ok(1), Ok(3)));
    assert_mentions(&find("twin").unwrap_err(), &["several", "`b`", "`c`"]);
    assert_mentions(&find("redy").unwrap_err(), &["did you mean `ready`?"]);
}

#[test]
fn of_several_nets_the_first_is_read_with_a_warning_unless_one_is_picked() {
    let text =
        r#"<pnml><net id="one"><place id="a"/></net><net id="two"><place id="b"/></net></pnml>"#;
    assert_mentions(&document(text).notes[0].to_string(), &["2 nets", "`two`"]);
    assert_eq!(format::read(text, Some("two")).unwrap().system.net.places()[0].id, "b");
    let skipping = text.replacen("<net ", r#"<net active="false" "#, 1);
    assert_eq!(problem(&skipping).net.places()[0].id, "b");
}

#[test]
fn pnml_loses_no_tokens_weights_or_arcs_in_silence() {
    let other_words = r#"<place id="q"><marking><value>3</value></marking></place><arc source="q" target="t"><multiplicity>2</multiplicity></arc>"#;
    reads_as(&pnml(other_words), "t: 2 q ->\nplaces: p\ninit: q = 3");
    assert_mentions(
        &refusal(&pnml(r#"<arcs><arc source="p" target="t"/></arcs>"#)),
        &["<arc> inside <arcs>"],
    );
    assert_mentions(
        &refusal(&pnml(r#"<referencePlace id="r" ref="p" initialMarking="1"/>"#)),
        &["tokens of its own"],
    );
    assert_mentions(
        &refusal(&pnml(r#"<arc source="p" target="t" inscription="[2]"/>"#)),
        &["`[2]`"],
    );
    let subprocess = |id: &str| {
        format!(
            r#"<transition id="{id}"/><page id="{id}"><net><place id="k"/><transition id="{id}1"/></net></page>"#
        )
    };
    assert_mentions(&refusal(&pnml(&(subprocess("u") + &subprocess("v")))), &["`k` is used twice"]);
}

#[test]
fn no_section_of_a_spec_hides_behind_its_invariants() {
    assert_mentions(
        &refusal("vars a rules init a = 1 invariants a = 1 target a >= 1"),
        &["`invariants` comes last"],
    );
}

#[test]
fn lola_is_recognised_whatever_its_first_comment_or_operator() {
    reads_as("{ a -> b } PLACE a; MARKING a;", "init: a = 1");
    assert_eq!(query("E F b > 0"), Ok(("b >= 1".into(), true)));
    assert_eq!(query("AF b > 0"), Err("a claim".into()));
}
