//! The Model Checking Contest's own queries, as its result lines.

use crate::support::process::{petricover, run};
use crate::support::shared;
use crate::{FERRY, assert_mentions};
use std::process::Command;

/// Nets of different kinds on which every query is answered at once.
const QUICK_NETS: [&str; 8] = [
    "Angiogenesis-PT-15",
    "CircularTrains-PT-096",
    "ERK-PT-001000",
    "IBM319-PT-none",
    "Kanban-PT-00500",
    "Raft-PT-06",
    "Referendum-PT-0100",
    "ResAllocation-PT-R003C050",
];

#[test]
fn whole_files_of_queries_get_the_contests_answers() {
    let Some(folder) = shared::folder("examinations") else { return };
    let expected = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let (scratch, mut compared) = (tempfile::tempdir().unwrap(), 0);
    for net in QUICK_NETS {
        let archive = folder.join(format!("{net}.tar.gz"));
        assert_eq!(
            run(Command::new("tar").arg("-xzf").arg(archive).current_dir(&scratch), "").status,
            0
        );
        for file in
            ["ReachabilityCardinality.xml", "ReachabilityFireability.xml", "UpperBounds.xml"]
        {
            let at = scratch.path().join(net).display().to_string();
            let printed =
                petricover(&format!("check '{at}/model.pnml' --query '{at}/{file}' --contest"), "")
                    .out;
            let rows = expected.lines().map(|line| line.split('\t').collect::<Vec<_>>());
            for row in rows.filter(|row| row[..2] == [net, file] && row[3] != "?") {
                assert_mentions(&printed, &[&format!("FORMULA {} {} TECHNIQUES ", row[2], row[3])]);
                compared += 1;
            }
        }
    }
    assert_eq!(compared, 48 * QUICK_NETS.len());
}

#[test]
fn each_property_gets_one_line_even_if_it_is_alone_or_refused() {
    let property =
        |id, formula| format!("<property><id>{id}</id><formula>{formula}</formula></property>");
    let properties = [
        property("stuck", "<exists-path><finally><deadlock/></finally></exists-path>"),
        property("most in east", "<place-bound><place>east</place></place-bound>"),
        property("ever", "<all-paths><finally><deadlock/></finally></all-paths>"),
        property(
            "mixed",
            "<exists-path><finally><globally><deadlock/></globally></finally></exists-path>",
        ),
    ];
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("<property-set>{}</property-set>", properties.concat())).unwrap();
    let lines = |more| {
        let printed = petricover(
            &format!("check - --query '{}' --contest {more}", file.path().display()),
            FERRY,
        )
        .out;
        printed
            .lines()
            .map(|line| line.split(" TECHNIQUES ").next().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        lines(""),
        [
            "FORMULA stuck TRUE",
            "FORMULA most_in_east 4",
            "FORMULA ever TRUE",
            "FORMULA mixed CANNOT_COMPUTE"
        ]
    );
    assert_eq!(lines("--property stuck"), ["FORMULA stuck TRUE"]);
    std::fs::write(&file, "EF east > 0").unwrap();
    assert_eq!(lines(""), [""; 0]);
}

#[test]
fn a_constant_past_two_to_the_31_is_not_read_as_negative() {
    let formula = "<exists-path><finally><integer-le><integer-constant>3000000000</integer-constant>\
                   <tokens-count><place>a</place></tokens-count></integer-le></finally></exists-path>";
    let file = tempfile::NamedTempFile::new().unwrap();
    let property = format!("<property><id>many</id><formula>{formula}</formula></property>");
    std::fs::write(&file, format!("<property-set>{property}</property-set>")).unwrap();
    for (start, answer) in [(2_999_999_999_u32, "many FALSE"), (3_000_000_000, "many TRUE")] {
        let command = format!("check - --query '{}' --contest", file.path().display());
        assert_mentions(
            &petricover(&command, &format!("a -> b\ninit: a = {start}")).out,
            &[answer],
        );
    }
}
