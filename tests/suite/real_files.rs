//! Files as other tools wrote them.

use crate::assert_mentions;
use crate::support::process::petricover;
use crate::support::shared;
use petricover::internal::format::{self, Severity, decode::decode};
use std::path::{Path, PathBuf};

/// Places, transitions, the sum of all weights and the sum of all tokens, counted apart from the readers.
const OPENS: [(&str, [u64; 4]); 48] = [
    ("lola/Kanban5.pnml.lola", [16, 16, 40, 20]),
    ("lola/data-10x10.lola", [50, 40, 300, 30]),
    ("lola/ff-kanban.lola", [16, 20, 44, 4]),
    ("lola/ff-leabasicapproach.lola", [16, 14, 42, 4]),
    ("lola/mutex.lola", [7, 8, 20, 3]),
    ("lola/phils10.lola", [50, 40, 120, 20]),
    ("lola/syntax_full.lola", [6, 5, 27, 5]),
    ("lola/syntax_utf8.lola", [3, 1, 2, 2]),
    ("lola/unbounded.lola", [8, 6, 19, 1]),
    ("mcc/DoubleLock-PT-p1s1/model.pnml", [64, 204, 828, 11]),
    ("mcc/FunctionPointer-PT-a002/model.pnml", [40, 70, 284, 3]),
    ("mcc/Kanban-PT-00005/model.pnml", [16, 16, 40, 20]),
    ("mcc/Murphy-PT-D1N010/model.pnml", [12, 14, 76, 30]),
    ("mcc/PGCD-PT-D02N005/model.pnml", [9, 9, 54, 21]),
    ("mcc/Philosophers-PT-000005/model.pnml", [25, 25, 80, 10]),
    ("mcc/Planning-PT-none/model.pnml", [126, 128, 652, 64]),
    ("mcc/SwimmingPool-PT-01/model.pnml", [9, 7, 20, 45]),
    ("pnml/epnk-iso-sample.pnml", [1, 1, 2, 3]),
    ("pnml/epnk-multi_mutex.pnml", [25, 24, 64, 9]),
    ("pnml/epnk-pure.pnml", [1, 2, 2, 1]),
    ("pnml/epnk-two-nets.pnml", [1, 2, 2, 1]),
    ("pnml/mcc-philo-coloured.pnml", [100, 100, 320, 40]),
    ("pnml/pipe-coloured-reader-writer.xml", [9, 4, 16, 8]),
    ("pnml/pipe-default-token.xml", [2, 1, 2, 1]),
    ("pnml/pipe-old-classic-gspn.xml", [3, 3, 6, 2]),
    ("pnml/pipe-old-readers-writers.xml", [5, 4, 16, 10]),
    ("pnml/pipe5-simple-vanishing.xml", [8, 7, 14, 1]),
    ("pnml/pm4py-ex1.pnml", [8, 5, 14, 1]),
    ("pnml/prom-SampleNet.pnml", [4, 4, 9, 1]),
    ("pnml/prom-data-net.pnml", [17, 21, 48, 1]),
    ("pnml/prom-running-example.pnml", [9, 10, 22, 1]),
    ("pnml/snakes-simple-pt.pnml", [2, 2, 4, 1]),
    ("pnml/tapaal-coloured-as-ptnet.pnml", [5, 5, 5, 0]),
    ("pnml/tapaal-intro-example.tapn", [8, 5, 17, 1]),
    ("pnml/tapaal-rule_D.pnml", [2, 2, 6, 2]),
    ("pnml/tina-Murphy.pnml", [6, 6, 30, 5]),
    ("pnml/tina-Parity.pnml", [1, 2, 4, 1]),
    ("pnml/woped-LoanApplication.pnml", [16, 15, 34, 1]),
    ("pnml/woped-MailboxUnbounded.pnml", [5, 4, 10, 2]),
    ("pnml/woped-MinimalCoverabilitySet.pnml", [5, 5, 13, 1]),
    ("pnml/woped-Subprocesses.pnml", [9, 8, 18, 1]),
    ("tina/AirplaneLD-0010.net", [89, 88, 333, 38]),
    ("tina/HouseConstruction-00002.net", [26, 18, 51, 2]),
    ("tina/Kanban-00005.net", [16, 16, 40, 20]),
    ("tina/Kanban-00005_reduced.net", [0, 0, 0, 0]),
    ("tina/abp.net", [12, 16, 40, 2]),
    ("tina/ifip.net", [5, 5, 14, 3]),
    ("tina/sokoban_3.net", [410, 452, 2253, 57]),
];
const IGNORES: [(&str, &str); 5] = [
    ("pnml/pipe-old-classic-gspn.xml", "timing"),
    ("pnml/pipe5-simple-vanishing.xml", "timing"),
    ("pnml/prom-data-net.pnml", "data guards"),
    ("pnml/tapaal-intro-example.tapn", "timing"),
    ("tina/abp.net", "time intervals"),
];
const REFUSED: [(&str, &str); 1] = [("pnml/epnk-illegal-cyclic-refs.pnml", "cyclic")];
/// Each with one of its inhibitor arcs, as the file's own tool draws it.
const INHIBITED: [(&str, &str, &str, u64); 4] = [
    ("pnml/pipe-inhibitor.xml", "T0", "P0", 1),
    ("pnml/tapaal-inhibitors.pnml", "T8", "P21", 1),
    ("pnml/tapaal-weighted.pnml", "T0", "P0", 1),
    ("tina/demo.net", "t2", "p1", 4000),
];

fn text(path: PathBuf) -> String {
    decode(std::fs::read(path).unwrap()).unwrap()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn each_file_opens_with_its_sizes_and_its_caveat() {
    let Some(folder) = shared::folder("formats") else { return };
    for (name, sizes) in OPENS {
        let document = crate::document(&text(folder.join(name)));
        let (net, initial) = (&document.system.net, &document.system.initial);
        let weights = net.transitions().iter().map(|t| t.pre().total() + t.post().total()).sum();
        let tokens = initial.iter().map(|start| u64::from(start.tokens)).sum();
        assert_eq!(
            [net.places().len() as u64, net.transitions().len() as u64, weights, tokens],
            sizes,
            "{name}"
        );
        let caveat = document.notes.iter().find(|note| {
            note.severity == Severity::Warning && note.message.contains("\"unsafe\" may not")
        });
        let expected = IGNORES.iter().find(|entry| entry.0 == name);
        assert_eq!(
            caveat.map(|note| note.message.contains(expected.expect(name).1)),
            expected.map(|_| true),
            "{name}"
        );
    }
}

#[test]
fn inhibitor_arcs_are_read_with_their_weights() {
    let Some(folder) = shared::folder("formats") else { return };
    for (name, transition, place, weight) in INHIBITED {
        let net = petricover::Net::parse(text(folder.join(name))).unwrap();
        let found = net.transitions().find(|it| it.name == transition).unwrap();
        assert_eq!(found.inhibitors[place], weight, "{name}");
    }
}

#[test]
fn each_other_file_is_refused_for_its_reason() {
    let Some(folder) = shared::folder("formats") else { return };
    for (name, reason) in REFUSED {
        assert_mentions(&crate::refusal(&text(folder.join(name))), &["line ", reason]);
    }
    let nets = ["pnml", "tina", "lola"]
        .into_iter()
        .flat_map(|kind| entries(&folder.join(kind)))
        .filter(|path| !format::is_query(&text(path.clone())));
    for path in nets {
        assert!(
            OPENS
                .iter()
                .map(|entry| entry.0)
                .chain(REFUSED.map(|entry| entry.0))
                .chain(INHIBITED.map(|entry| entry.0))
                .any(|name| path.ends_with(name)),
            "{path:?} is in no list"
        );
    }
}

#[test]
fn companion_files_are_found_and_answered() {
    let Some(folder) = shared::folder("formats") else { return };
    let check = |arguments: &str| {
        petricover(
            &format!("check {}", arguments.replace('@', &format!("'{}'/", folder.display()))),
            "",
        )
    };
    for reachable in [
        "@lola/ff-kanban.lola",
        "@lola/ff-leabasicapproach.lola",
        "@tts/Boop_simple_vf_satabs.1.tts",
    ] {
        assert_eq!(check(reachable).status, 1, "{reachable}");
    }
    for formula in ["rw-mutex-10", "read-mutex-10"] {
        let result =
            check(&format!("@lola/data-10x10.lola --query @lola/{formula}.formula --json")).json();
        assert_eq!((&result["verdict"], &result["holds"]), (&"safe".into(), &true.into()));
    }
    let mutex = check("@lola/mutex.lola --query @lola/mutex_safety.formula --json").json();
    assert_eq!(mutex["verdict"], "safe");
}

#[test]
fn a_thread_transition_system_is_the_net_of_its_spec_twin() {
    let Some((formats, corpus)) = shared::folder("formats").zip(shared::folder("corpus")) else {
        return;
    };
    let mut threads = crate::document(&text(formats.join("tts/Boop_simple_vf_satabs.1.tts")));
    threads.set_target("s4, l25").unwrap();
    let twin = crate::problem(&text(corpus.join("bfc/Boop_simple_vf_satabs.1.spec")));
    assert_eq!(
        crate::round_trips::by_name(&crate::problem_of(&threads), false),
        crate::round_trips::by_name(&twin, false)
    );
}

#[test]
fn every_answer_to_a_contest_query_matches_its_oracle() {
    let Some(folder) = shared::folder("formats/mcc") else { return };
    let mut matched = 0;
    for oracle in entries(&folder)
        .iter()
        .flat_map(|model| entries(model))
        .filter(|path| path.extension().is_some_and(|e| e == "oracle"))
    {
        let (model, queries) = (oracle.with_file_name("model.pnml"), oracle.with_extension("xml"));
        let results = petricover(
            &format!("check '{}' --query '{}' --json", model.display(), queries.display()),
            "",
        )
        .json();
        let (known, results) = (text(oracle), results["queries"].as_array().unwrap());
        let known: Vec<Vec<&str>> = known
            .lines()
            .filter(|line| line.starts_with("FORMULA"))
            .map(|line| line.split(' ').collect())
            .collect();
        assert_eq!(known.len(), results.len());
        for (line, result) in known.iter().zip(results).filter(|(line, _)| line[2] != "?") {
            let answer = result.get("holds").or(result.get("bound"));
            let answer = answer.unwrap_or_else(|| panic!("{result}")).to_string().to_uppercase();
            assert_eq!(answer.replace("\"UNBOUNDED\"", "+INF"), line[2].to_uppercase(), "{result}");
            matched += 1;
        }
    }
    assert_eq!(matched, 340);
}
