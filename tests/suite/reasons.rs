//! Small nets get an answer, and a reason that does not mislead.

use crate::assert_mentions;
use crate::support::process::petricover;
use serde_json::Value;

fn properties(text: &str) -> Value {
    petricover("properties - --json", text).json()
}

#[track_caller]
fn assert_says(reply: &Value, answer: bool, parts: &[&str]) {
    assert_eq!(reply["answer"], answer, "{reply}");
    assert_mentions(reply["reason"].as_str().unwrap(), parts);
}

/// Thirty jobs side by side, whose graph has a thousand million markings, and then `ending`.
fn jobs(ending: &str) -> String {
    format!(
        "fork: start -> job[*]\nfor i in 1..30:\n  do[i]: job[i] -> done[i]\njoin: done[*] -> joined\n{ending}\ninit: start"
    )
}

#[test]
fn soundness_needs_no_graph() {
    assert_says(&properties(&jobs("close: joined -> end"))["sound"], true, &["Merging"]);
    for (ending, reason) in [
        ("joined -> a + b\na -> end\nb -> end", "leaves a token behind"),
        ("joined -> a\njoined -> b\na + b -> end\na -> end", "can never end"),
        ("joined -> a\njoined -> b\nboth: a + b -> end\na -> end\nb -> end", "both can never fire"),
    ] {
        assert_says(&properties(&jobs(ending))["sound"], false, &[reason]);
    }
}

#[test]
fn a_run_is_cut_where_the_first_transition_starves() {
    let reply = properties(&jobs("spin: joined -> joined"));
    assert_eq!(reply["live"]["witness"]["steps"].to_string(), r#"["fork"]"#);
}

#[test]
fn the_rank_theorem_decides_what_no_reduction_fits() {
    let tangle = "joined -> a\njoined -> b\na -> b\nb -> a\na -> end\nb -> end";
    assert_says(&properties(&jobs(tangle))["sound"], true, &["rank theorem"]);
}

#[test]
fn a_sound_workflow_tells_its_end_from_a_deadlock_and_one_case_from_many() {
    let steps = "go: start -> middle\nstop: middle -> end\n";
    assert_says(
        &properties(&format!("{steps}init: start"))["deadlock_free"],
        false,
        &["proper end"],
    );
    let many = properties(&format!("{steps}pair: 2 start -> end\ninit: start = 5"));
    assert_says(&many["quasi_live"], true, &[]);
    assert_says(&many["sound"], false, &["pair can never fire", "one token in start"]);
}

#[test]
fn a_net_is_told_its_classes_and_why_it_is_no_workflow_net() {
    for (text, said) in [
        ("s -> won\ns -> lost\ninit: s", "won and lost are 2 sinks"),
        ("a + b -> end\ninit: a + b", "a and b are 2 sources"),
        ("s -> end\ns -> trap\nspin: trap -> trap\ninit: s", "passes trap"),
        ("s -> m\nm -> end\ninit: s + m", "and not m"),
        ("s -> end\ninit: s", "Class: state machine, free choice, workflow net."),
        ("a -> b + c\nb + c -> a\ninit: a", "Class: marked graph, free choice."),
    ] {
        for command in ["properties -", "info -"] {
            assert_mentions(&petricover(command, text).out, &[said]);
        }
    }
}

#[test]
fn small_unbounded_nets_get_each_answer() {
    for (text, property, answer) in [
        ("a -> 2 a\ninit: a", "live", true),
        ("2 a -> 3 a + b\nb -> \ninit: 2 a", "live", true),
        ("a -> 2 a\n2 a -> a\ninit: a", "reversible", true),
        ("a -> 2 a\na -> 3 b\n3 b -> a\n2 a + b -> a\ninit: a", "deadlock_free", true),
        ("a -> 2 a\na -> 3 b\n3 b -> a\n2 a + b -> a\ninit: a", "live", true),
        ("a -> b\ninit: a >= 0", "reversible", false),
        ("3 a -> b\ninit: a >= 1", "reversible", false),
        ("-> 2 a\n2 a + b -> b\na + b -> a + b\ninit: a + b", "deadlock_free", true),
        ("a -> b\nb -> a\na -> c unless b\nc -> a unless b\ninit: a >= 1", "deadlock_free", true),
    ] {
        assert_eq!(properties(text)[property]["answer"], answer, "{text}");
    }
}

#[test]
fn a_remainder_rules_out_an_exact_marking() {
    for text in [
        "-> 2 a\n2 a ->\ninit: a\ntarget: a = 2",
        "2 a + 2 b -> 2 b\ninit: a = 2, b >= 1\ntarget: exactly b",
        "-> 6 a\n9 a ->\ninit: a\ntarget: a = 30",
        "-> a + b\n2 a ->\n2 b ->\ntarget: exactly 3 a + 2 b",
    ] {
        let reply = petricover("check - --json", text).json();
        assert_eq!(
            (&reply["verdict"], &reply["certified"]),
            (&"safe".into(), &true.into()),
            "{text}"
        );
    }
}

#[test]
fn a_reason_names_the_start_that_it_needs() {
    let reply = properties("use: stock -> made\nundo: made -> stock\ninit: stock >= 0");
    assert_says(&reply["deadlock_free"], false, &["if stock starts empty"]);
    assert_says(&reply["one_safe"], false, &["stock"]);
    assert_says(&reply["bounded"], false, &["one bound over all starts"]);
}

#[test]
fn a_weight_of_zero_is_told_that_it_tests_nothing() {
    let said = petricover("info -", "a + 0 b -> c\nc -> b\ninit: a").err;
    assert_mentions(&said, &["warning", "nothing", "unless b"]);
}

#[test]
fn a_question_about_endless_runs_is_pointed_to_claims() {
    for target in [
        "always eventually b",
        "G (a -> F b)",
        "GF b",
        "AG EF b",
        "a until b",
        "a leads to b",
        "terminates",
        "[]<> b",
    ] {
        let refused = petricover(&format!("check - --target '{target}'"), "a -> b\ninit: a");
        assert_eq!(refused.status, 2);
        assert_mentions(&refused.err, &["--claim"]);
    }
}

#[test]
fn a_file_without_a_command_suggests_check() {
    let refused = petricover("Cargo.toml", "");
    assert_eq!(refused.status, 2);
    assert_mentions(&refused.err, &["petricover check Cargo.toml"]);
}

#[test]
fn philosophers_deadlock_by_one_firing_each() {
    let ring = include_str!("../../www/gallery/ring.petri");
    for target in ["deadlock", "has[*] >= N"] {
        let reply =
            petricover(&format!("check - --set N=8 --target '{target}' --json"), ring).json();
        assert_eq!(reply["witness"]["steps"].as_array().unwrap().len(), 8, "{reply}");
    }
}
