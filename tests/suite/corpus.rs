//! The verdicts of the benchmark suites.

use crate::support::process::petricover;
use crate::support::shared;
use std::path::Path;

/// Checks the rows whose name `is_wanted`, and returns how many there were.
fn check_table(folder: &Path, options: &str, is_wanted: impl Fn(&str, &str) -> bool) -> usize {
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = table
        .lines()
        .skip(1)
        .map(|line| line.split('\t').collect())
        .filter(|row: &Vec<_>| is_wanted(row[0], row[1]))
        .collect();
    for row in &rows {
        let target = if row[3] == "-" { String::new() } else { format!("--target '{}'", row[3]) };
        let result = petricover(
            &format!("check '{}' {target} {options} --json", folder.join(row[2]).display()),
            "",
        )
        .json();
        assert_eq!(
            (result["verdict"].as_str(), result["certified"].as_bool()),
            (Some(row[6]), Some(true)),
            "{}",
            row[1]
        );
    }
    rows.len()
}

#[test]
fn auto_proves_every_verdict_of_the_papers_suite() {
    let Some(folder) = shared::folder("corpus") else { return };
    assert_eq!(check_table(&folder, "", |_, _| true), 175);
}

#[test]
fn algorithm_3_proves_the_mist_verdicts() {
    let Some(folder) = shared::folder("corpus") else { return };
    assert_eq!(
        check_table(&folder, "--algorithm qcover", |suite, name| suite == "mist"
            && name != "kanban"),
        26
    );
}

#[test]
fn auto_proves_the_contest_verdicts() {
    let Some(folder) = shared::folder("contest") else { return };
    assert_eq!(check_table(&folder, "", |_, _| true), 220);
}

#[test]
fn a_far_marking_is_found_from_its_own_end() {
    let Some(folder) = shared::folder("walks") else { return };
    let nets = shared::unpacked(&folder);
    let net = nets.path().join("Boop_simple_vf_satabs.2_multi_90_0.lola");
    for start in ["s0 + l0", "s0 = 1, l0 >= 0"] {
        let reply =
            petricover(&format!("check '{}' --init '{start}' --json", net.display()), "").json();
        assert_eq!([&reply["verdict"], &reply["engine"]], ["unsafe", "reversed"], "{start}");
    }
}
