//! Claims as users write them: the notation, the command line, other tools' files and certificates.

use crate::support::process::petricover;
use crate::{assert_mentions, document, refusal, write};
use petricover::{
    Certificate, ClaimAnswer, Format, Net, Options, Property, Proved, Question, Stop,
};
use serde_json::{Value, json};
use std::time::Duration;

/// Two clients share a lock.
const LOCK: &str = "param: N = 2
for i in 1..N:
  ask[i]: idle[i] -> wait[i]
  enter[i]: wait[i] + lock -> crit[i]
  leave[i]: crit[i] -> idle[i] + lock
  init: idle[i]
init: lock
";
const JOB: &str = "work: busy -> busy\nstop: busy -> done\ninit: busy\n";

fn answer(net: &str, claim: &str) -> ClaimAnswer {
    let claim =
        Net::parse(net).unwrap().claim(claim).unwrap_or_else(|error| panic!("{claim}: {error}"));
    claim.check(&Options::default().timeout(Duration::from_secs(20)))
}

#[track_caller]
fn assert_answers(net: &str, expected: &[(&str, bool)]) {
    for &(claim, holds) in expected {
        assert_eq!(answer(net, claim).holds(), Some(holds), "{claim}");
    }
}

#[test]
fn operators_bind_as_the_manual_says_in_each_spelling() {
    let formula = |text: &str| {
        document(&format!("t: a + b -> c\nclaim x: {text}")).claims[0].written().clone()
    };
    for (written, meant) in [
        ("always a >= 1 until b and c", "((always (a >= 1)) until b) and c"),
        ("a or b leads to c", "G ((a or b) implies F c)"),
        ("never a implies b implies c", "(G not a) implies (b implies c)"),
        ("a = 1 U b = 2 U c", "(a = 1) until ((b = 2) until c)"),
        ("[]<>a", "GF a"),
        ("<>[] (a -> X b)", "eventually always (a implies next b)"),
        ("A[] E<> a", "AGEF a"),
        ("terminates", "F deadlock"),
    ] {
        assert_eq!(formula(written), formula(meant), "{written}");
    }
}

#[test]
fn no_word_is_reserved() {
    let net = "claim: F -> always\nfair: always -> U\nstrongly -> never\ninit: F\n";
    assert!(document(net).claims.is_empty());
    assert_answers(
        net,
        &[
            ("F", true),
            ("F U", true),
            ("F U always", true),
            ("always always", false),
            ("F G U", true),
        ],
    );
    assert_answers(net, &[("always F + always + U = 1", true), ("X X 1 U >= 1", true)]);
}

#[test]
fn a_bad_claim_is_refused_with_its_cause() {
    for (line, cause) in [
        ("claim x: AG F done", "mixes CTL and LTL"),
        ("claim x: always EF done", "mixes CTL and LTL"),
        ("claim x: E (done and X busy)", "neither CTL nor LTL"),
        ("claim x: EF fires(stop)", "LTL alone"),
        ("claim x: F dome", "did you mean `done`"),
        ("claim x: eventualy done", "did you mean `eventually`"),
        ("claim x: busy lead to done", "did you mean `leads`"),
        ("claim x: done; claim x: busy", "already a claim"),
        ("fair: busy", "no transition"),
        (&format!("claim x: {}done", "X ".repeat(100_000)), "nesting"),
        (&format!("claim x: {}done", "busy leads to ".repeat(1_000)), "nesting"),
        (&format!("claim x: {}done", "busy U ".repeat(1_000)), "nesting"),
    ] {
        assert_mentions(&refusal(&format!("{JOB}{line}")), &["line 4", cause]);
    }
}

#[test]
fn a_dead_marking_is_kept_by_ltl_and_ends_a_path_of_ctl() {
    let expected =
        [("X X b", true), ("X X false", false), ("EX EX true", false), ("AX AX false", true)];
    assert_answers("t: a -> b\ninit: a", &expected);
    assert_answers(
        "t: a -> b\ninit: a",
        &[("EX EG b", true), ("G F fires(t)", false), ("terminates", true)],
    );
}

#[test]
fn a_failure_names_the_fairness_that_it_lacks() {
    let starving = "wait[1] leads to crit[1]";
    let line = answer(LOCK, starving).would_hold_with().unwrap();
    assert_eq!(line, "strongly fair: enter[1]");
    assert_answers(
        &format!("{LOCK}fair: enter[*]"),
        &[(starving, false), ("AG (wait[1] implies AF crit[1])", false)],
    );
    assert_answers(
        &format!("{LOCK}{line}"),
        &[(starving, true), ("AG (wait[1] implies AF crit[1])", true)],
    );
}

#[test]
fn claims_and_fairness_are_written_out_by_loops_and_kept_by_exports() {
    let text = format!(
        "{LOCK}for i in 1..N:\n  claim fed[i]: [] (wait[i] -> <> fires(enter[i]))\n  strongly fair: enter[i]\n"
    );
    let original = document(&text);
    assert_eq!(Vec::from_iter(original.claims.iter().map(|it| &*it.name)), ["fed[1]", "fed[2]"]);
    assert_answers(&text, &[("fed[2]", true), ("always crit[*] < N", true)]);
    let copy = document(&write(&original, Format::Petri).text);
    assert_eq!(copy.fairness, original.fairness);
    assert_mentions(
        &write(&copy, Format::Petri).text,
        &["claim fed[2]: always ((wait[2] >= 1) implies (eventually (fires(enter[2]))))"],
    );
    assert_mentions(
        &write(&original, Format::Pnml).remarks.join("\n"),
        &["claims are not", "fairness is not"],
    );
}

#[test]
fn a_claim_must_hold_from_every_start() {
    let net = "take: a -> b\nspin: 3 b -> 3 b\ninit: a >= 1\n";
    assert_answers(
        net,
        &[("terminates", false), ("always b <= 40", false), ("EF b", true), ("EF b >= 2", false)],
    );
    assert_answers(
        "take: a -> b\ninit: a >= 1",
        &[("terminates", true), ("never a + b = 0", true)],
    );
}

#[test]
fn an_unbounded_net_is_refuted_by_a_loop_that_gains_tokens() {
    let net = "make: on -> on + stock\nstop: on -> off\ninit: on\n";
    assert_eq!(answer(net, "eventually off").cycle(), Some(vec!["make".into()]));
    assert_answers(net, &[("always eventually stock = 0 or eventually off", false)]);
    // The same loop is no counterexample here, since the atom changes in a later round.
    let claim = Net::parse(net).unwrap().claim("eventually (off or stock = 9)").unwrap();
    assert!(
        claim.verify(&lasso(json!({"initial": {"on": 1}, "steps": [], "loop": ["make"]}))).is_err()
    );
}

#[test]
fn properties_decide_termination_beyond_bounded_nets() {
    for (net, terminates) in [
        (JOB, false),
        ("a -> 2 b\nb -> c\ninit: a >= 1", true),
        ("a -> a + b\ninit: a", false),
        ("2 a -> 2 a + b\ninit: a >= 0", false),
        ("x + a -> x + b\nx -> y\ny + b -> y + a\ninit: x, a >= 1", true),
        ("2 x -> 2 x\nx + a -> x\ninit: x, a >= 1", true),
    ] {
        let found = Net::parse(net).unwrap().survey().unwrap().properties(&Options::default());
        assert_eq!(found.answer(Property::Terminates), Some(terminates), "{net}");
    }
}

#[test]
fn an_empty_reason_is_warned_of() {
    assert_mentions(
        &answer(JOB, "busy + done = 2 leads to done").warning().unwrap(),
        &["never happens"],
    );
    assert_eq!(answer(JOB, "done leads to done").warning(), None);
}

fn lasso(witness: Value) -> Certificate {
    let whole = json!({"format": "petricover-certificate", "version": 4, "verdict": "fails", "witness": witness});
    Certificate::from_json(whole.to_string())
}

#[test]
fn a_forged_lasso_is_refused() {
    let verify =
        |more: &str, witness| Net::parse(format!("{JOB}{more}")).unwrap().verify(&lasso(witness));
    let run = |steps: &[&str], cycle: &[&str]| json!({"initial": {"busy": 1}, "steps": steps, "loop": cycle});
    let ends = "claim ends: eventually done";
    assert_eq!(
        verify(ends, run(&[], &["work"])),
        Ok(Proved::Claim { name: "ends".into(), holds: false })
    );
    for (more, witness, cause) in [
        (ends, run(&[], &["stop"]), "lowers busy"),
        (ends, run(&[], &[]), "dead marking"),
        (ends, run(&["stop"], &[]), "holds on this run"),
        (ends, run(&["stop"], &["work"]), "not enabled"),
        (ends, json!({"initial": {"busy": 2}, "steps": [], "loop": ["work"]}), "cannot start"),
        (ends, json!({"initial": {"busy": 1}, "steps": ["work"]}), "does not show"),
        (&format!("{ends}\nfair: stop"), run(&[], &["work"]), "not fair to stop"),
        ("claim can: EF done", run(&[], &["work"]), "does not show"),
        ("target: done", run(&[], &["work"]), "about a claim"),
    ] {
        assert_mentions(&verify(more, witness).unwrap_err().to_string(), &[cause]);
    }
}

#[test]
fn the_stored_claims_and_their_lasso_still_open() {
    let net = Net::parse(include_str!("../stored/claims-v1.petri")).unwrap();
    let proved =
        net.verify(&Certificate::from_json(include_str!("../stored/certificate-v4-lasso.json")));
    assert_eq!(proved, Ok(Proved::Claim { name: "fed[1]".into(), holds: false }));
}

#[test]
fn check_answers_the_target_and_the_claims() {
    let net =
        format!("{JOB}target: done >= 2\nclaim ends: eventually done\nclaim can: AG EF done\n");
    let all = petricover("check - --json", &net);
    let (claims, first) = (&all.json()["claims"], &all.json()["claims"][0]);
    assert_eq!((all.status, &all.json()["verdict"]), (1, &json!("safe")));
    assert_eq!(
        (&first["name"], &first["holds"], &first["certified"]),
        (&json!("ends"), &json!(false), &json!(true))
    );
    assert_eq!(first["witness"], json!({"initial": {"busy": 1}, "steps": [], "loop": ["work"]}));
    assert_eq!((&claims[1]["holds"], &claims[1]["certified"]), (&json!(true), &json!(false)));
    assert_eq!(petricover("check -", &format!("{net}fair: stop")).status, 0);
    let alone = petricover("check - --claim 'always busy + done = 1' --json", &net);
    assert_eq!((alone.status, alone.json()["claims"].as_array().unwrap().len()), (0, 1));

    let folder = tempfile::tempdir().unwrap();
    let proof = folder.path().join("proof.json").display().to_string();
    assert_eq!(petricover(&format!("check - --certificate {proof}"), &net).status, 1);
    assert_mentions(&petricover(&format!("verify - {proof}"), &net).out, &["Valid", "ends fails"]);
    assert_eq!(petricover(&format!("verify - {proof} --claim 'F G done'"), JOB).status, 0);
    assert_eq!(petricover(&format!("verify - {proof} --claim 'G F busy'"), JOB).status, 1);
}

#[test]
fn other_tools_ask_the_same_questions() {
    let holds = |net: &str, file: &str| -> Vec<bool> {
        let queries = Net::parse(net)
            .unwrap()
            .queries(file, None)
            .unwrap_or_else(|error| panic!("{file}: {error}"));
        let decide = |question| match question {
            Ok(Question::Claim(claim)) => claim.decide(&Options::default()).holds().unwrap(),
            other => panic!("{file}: {other:?}"),
        };
        queries.iter().map(|query| decide(query.question())).collect()
    };
    let lola = |fair: &str| {
        format!(
            "PLACE busy, done; MARKING busy; TRANSITION work CONSUME busy; PRODUCE busy; TRANSITION stop {fair} CONSUME busy; PRODUCE done;"
        )
    };
    for formula in [
        "AF done = 1",
        "ALLPATH EVENTUALLY ALWAYS done > 0",
        "A (busy = 1 UNTIL done = 1)",
        "F DEADLOCK",
    ] {
        assert_eq!(
            [holds(&lola(""), formula), holds(&lola("WEAK FAIR"), formula)],
            [[false], [true]]
        );
    }
    assert_eq!(holds(JOB, "AGEF done = 1"), [true]);
    assert_eq!(
        holds(JOB, "# selt\nop over = done >= 1;\n[] (stop => () over);\n<> dead;\nbusy U -work;"),
        [true, false, false]
    );
    assert_eq!(holds(JOB, "[] (busy + done = 1) /\\ (done V (busy \\/ {done}))"), [true]);
    let contest = |id: &str| {
        let formula = "<all-paths><next><false/></next></all-paths>";
        format!(
            "<property-set><property><id>{id}</id><formula>{formula}</formula></property></property-set>"
        )
    };
    assert_eq!(
        [holds("a -> b", &contest("CTL-00")), holds("a -> b", &contest("LTL-00"))],
        [[true], [false]]
    );
    let tapaal = r#"<pnml><net active="true" id="N"><place id="p" initialMarking="1"/><transition id="t"/>
        <arc source="p" target="t"/></net><query name="ends" query="AF N.p = 0"/></pnml>"#;
    assert_eq!(petricover("check - --json", tapaal).json()["queries"][0]["holds"], true);
}

#[test]
fn a_huge_automaton_ends_at_the_limits() {
    // Its negation may meet each of these parts in two ways, none of which includes another.
    let part = |n: usize| format!("({}a and {}b)", "X ".repeat(2 * n + 1), "X ".repeat(2 * n + 2));
    let formula = format!("{} or F b", Vec::from_iter((0..40).map(part)).join(" or "));
    let claim =
        Net::parse("t: a -> b\nu: b -> a move b to a\ninit: a").unwrap().claim(&formula).unwrap();
    let within = |options: Options| claim.decide(&options).stop().cloned();
    assert_eq!(within(Options::default().timeout(Duration::from_millis(100))), Some(Stop::Timeout));
    assert_eq!(
        within(Options::default().memory(100_000).timeout(Duration::from_secs(60))),
        Some(Stop::Memory)
    );
}
