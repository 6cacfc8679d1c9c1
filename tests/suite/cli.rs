//! The command line's promises: its JSON, its exit statuses, and where it prints what.

use crate::support::process::{PETRICOVER, petricover};
use crate::{ENDLESS, FERRY, FIGURE_1, MUTEX, SMELTER, assert_mentions};
use serde_json::json;
use std::io::Write;
use std::process::{Command, Stdio};

#[test]
fn the_exit_status_is_the_verdict() {
    for command in [
        "check -",
        "check - --algorithm qcover",
        "check - --algorithm backward",
        "check - --algorithm forward",
        "check - --prune traps",
        "trace -",
    ] {
        let statuses = [FERRY, SMELTER, "a ->> b"].map(|net| petricover(command, net).status);
        assert_eq!(statuses, [0, 1, 2], "{command}");
        let unknown = petricover(&format!("{command} --timeout 0.05 --json"), ENDLESS);
        assert_eq!(
            (unknown.status, &unknown.json()["verdict"]),
            (3, &json!("unknown")),
            "{command}"
        );
    }
    assert_mentions(&petricover("check - --memory 1", ENDLESS).out, &["Unknown", "memory"]);
}

#[test]
fn bad_usage_is_status_2() {
    for arguments in [
        "",
        "check",
        "check - --timeout soon",
        "trace - --minbottle 0,5",
        "check - --integer",
        "check - --algorithm forward --prune traps",
        "check missing.petri",
        "bound -",
    ] {
        let failed = petricover(arguments, FERRY);
        assert_eq!((failed.status, failed.out.as_str()), (2, ""), "{arguments}");
    }
}

#[test]
fn a_missing_target_is_asked_for_and_a_given_one_replaces_the_files() {
    assert_mentions(&petricover("check -", "a -> b").err, &["no target", "--target"]);
    assert_eq!(petricover("check - --target 'east >= 4'", FERRY).status, 1);
    assert_mentions(
        &petricover("check - --target 'eats >= 4'", FERRY).err,
        &["--target:1:1", "did you mean `east`?"],
    );
}

#[test]
fn errors_show_their_line_and_warnings_stay_off_standard_output() {
    assert_mentions(&petricover("info -", "a -> b\nb => a").err, &["<stdin>:2:3", "b => a", "^"]);
    let warned = petricover("check - --json", "lokc -> a\ninit: lock = 1\ntarget: a");
    assert_mentions(&warned.err, &["warning", "`lokc`"]);
    assert_mentions(warned.json()["warnings"][0].as_str().unwrap(), &["line 1", "`lokc`"]);
}

#[test]
fn a_weaker_test_that_passes_gives_its_firing_counts() {
    for test in ["inequation", "traps"] {
        let passed = petricover(
            &format!("continuous - --prune {test}"),
            "go: 2 a -> 2 b\ninit: a\ntarget: b",
        );
        assert_mentions(&passed.out, &["passes this test", "go × 1/2"]);
    }
}

#[test]
fn json_has_the_documented_shape() {
    let witness = &petricover(
        "check - --algorithm qcover --json",
        "go: idle -> busy\ninit: idle >= 1\ntarget: busy >= 2",
    )
    .json()["witness"];
    assert_eq!(*witness, json!({"initial": {"idle": 2}, "steps": ["go", "go"]}));
    let pruned = json!([{"marking": {"west": 4, "boat_w": 2, "east": 1}, "refutation": [{"weights": {"boat_w": 1, "boat_e": 1}}], "transition": "cross"}]);
    let iteration = json!({"added": [{"west": 2, "east": 3, "boat_e": 1}], "removed": [], "deferred": [], "pruned": pruned});
    assert_eq!(petricover("trace - --json", FERRY).json()["iterations"][2], iteration);
    assert_eq!(
        petricover("trace - --json", MUTEX).json()["iterations"][0]["pruned"][0]["marking"],
        json!({"critical": 2})
    );
    assert_eq!(
        petricover("continuous - --cover 'p1 >= 1/2' --json", FIGURE_1).json()["answer"],
        true
    );
    assert_eq!(
        petricover("continuous - --reach 'p1 = 1' --json", FIGURE_1).json()["answer"],
        false
    );
    assert_eq!(petricover("bound - east --json", FERRY).json(), json!({"bound": 4}));
    assert_eq!(petricover("bound - idle --json", MUTEX).json(), json!({"bound": "unbounded"}));
    let info = petricover("info - --json", FERRY).json();
    assert_eq!((&info["places"], &info["transitions"]), (&json!(4), &json!(2)));
}

#[test]
fn minbottle_is_off_without_pruning_unless_it_is_given() {
    let defers = |options: &str| {
        let trace = petricover(
            &format!("trace - --json {options}"),
            include_str!("../../www/gallery/sweets.petri"),
        )
        .json();
        trace["iterations"]
            .as_array()
            .unwrap()
            .iter()
            .any(|iteration| iteration["deferred"] != json!([]))
    };
    assert_eq!(
        ["", "--minbottle off", "--prune none", "--prune none --minbottle 10,5"].map(defers),
        [true, false, false, true]
    );
}

#[test]
fn the_iteration_limit_gives_unknown_only_if_it_bites() {
    let cut = petricover("trace - --json --max-iterations 2", FERRY);
    assert_eq!((cut.status, cut.json()["iterations"].as_array().unwrap().len()), (3, 3));
    assert_eq!(petricover("trace - --max-iterations 4", FERRY).status, 0);
}

#[test]
fn a_certificate_verifies_against_its_own_problem_only() {
    let folder = tempfile::tempdir().unwrap();
    let proof = folder.path().join("proof.json").display().to_string();
    for (algorithm, net) in ["auto", "qcover", "backward", "forward"]
        .into_iter()
        .flat_map(|algorithm| [(algorithm, SMELTER), (algorithm, FERRY)])
    {
        petricover(&format!("check - --algorithm {algorithm} --certificate '{proof}'"), net);
        assert_eq!(petricover(&format!("verify - '{proof}'"), net).status, 0);
    }
    assert_eq!(petricover(&format!("verify - '{proof}' --target 'east >= 4'"), FERRY).status, 1);
    assert_eq!(petricover(&format!("verify - '{proof}'"), SMELTER).status, 1);
    std::fs::write(&proof, FERRY).unwrap();
    assert_eq!(petricover(&format!("verify - '{proof}'"), FERRY).status, 2);
    assert_eq!(petricover(&format!("check '{proof}' --certificate '{proof}'"), "").status, 2);
    assert_eq!(std::fs::read_to_string(&proof).unwrap(), FERRY);
}

#[test]
fn a_closed_pipe_is_no_panic() {
    for (command, net, status) in [("trace", ENDLESS, 141), ("check", SMELTER, 1)] {
        let mut child = Command::new(PETRICOVER)
            .args([command, "-"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(net.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(status), &b""[..]));
    }
}

#[test]
fn every_command_has_examples_in_its_help() {
    for command in
        ["", "check", "trace", "continuous", "verify", "smt", "bound", "info", "convert", "link"]
    {
        assert_mentions(
            &petricover(&format!("{command} --help"), "").out,
            &["Example", &format!("  petricover {command}")],
        );
    }
}

#[test]
fn a_formula_beside_a_net_replaces_the_target_in_its_comment() {
    let folder = tempfile::tempdir().unwrap();
    let net = folder.path().join("net.lola");
    std::fs::write(&net, petricover("convert - --to lola", SMELTER).out).unwrap();
    std::fs::write(net.with_extension("formula"), "EF metal > 7").unwrap();
    let checked = petricover(&format!("check '{}'", net.display()), "");
    assert_eq!(checked.status, 0);
    assert_mentions(&checked.err, &["net.formula", "replaces the target"]);
}

#[test]
fn a_given_start_replaces_the_files_on_every_command() {
    let (net, restarted) =
        ("go: a -> b\ninit: a = 1\ntarget: b >= 2", "go: a -> b\ninit: a = 2\ntarget: b >= 2");
    for command in
        ["check -", "trace -", "continuous -", "bound - b", "info -", "smt -", "convert - --to net"]
    {
        let given = petricover(&format!("{command} --init '2 a'"), net).out;
        assert_eq!(given, petricover(command, restarted).out, "{command}");
        assert_ne!(given, petricover(command, net).out, "{command}");
    }
    let link = petricover("link - --init 'a >= 2' --target b", net).out;
    let shared: petricover::internal::link::LinkedNet =
        petricover::internal::link::decode(&link.trim()[1..]).unwrap();
    assert_eq!(crate::problem(&shared.text), crate::problem("go: a -> b\ninit: a >= 2\ntarget: b"));
    assert_mentions(&petricover("check - --init zebra", net).err, &["--init:1:1", "`zebra`"]);
}

#[test]
fn a_warning_of_the_start_ends_with_that_start() {
    let net = "go: a -> b\ntarget: b";
    assert_mentions(&petricover("check -", net).err, &["warning"]);
    assert_eq!(petricover("check - --init a", net).err, "");
}

#[test]
fn bound_takes_names_as_targets_do() {
    let net = "\"a b\" -> c\ninit: \"a b\" = 2, c = 1";
    for (places, bound) in [("'a b'", 2), ("'\"a b\"'", 2), ("c '\"a b\" + c'", 3)] {
        assert_eq!(petricover(&format!("bound - {places} --json"), net).json()["bound"], bound);
    }
}
