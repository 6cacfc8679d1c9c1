//! The limits hold, and no input is lost.

use crate::support::process::{Finished, PETRICOVER, petricover, run};
use crate::{FERRY, SMELTER, assert_mentions, problem};
use petricover::internal::analysis::{Bound, BoundSearch};
use petricover::internal::certificate::json::{self, ReadError};
use petricover::internal::limits::{Limits, Resumable};
use petricover::internal::net::PlaceId;
use petricover::internal::portfolio::SharedSystem;
use serde_json::{Value, json};
use std::fs;
use std::process::{Command, Stdio};

const COMMANDS: [&str; 9] = [
    "check -",
    "trace -",
    "continuous -",
    "verify - proof",
    "bound - east",
    "info -",
    "smt -",
    "convert - --to pnml",
    "link -",
];

struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, content) in files {
            fs::write(folder.path(name), content).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PETRICOVER);
        command.current_dir(self.0.path()).args(shlex::split(arguments).unwrap());
        command
    }

    fn run(&self, arguments: &str, input: &str) -> Finished {
        run(&mut self.command(arguments), input)
    }
}

/// Its forward search proves it safe with 2^`cycles` markings, each of `cycles` long names.
fn cycles(cycles: usize, name_length: usize) -> String {
    let [a, b] = ["a", "b"].map(|letter| letter.repeat(name_length));
    let cycle = |i| format!("{a}{i} -> {b}{i}\n{b}{i} -> {a}{i}\ninit: {a}{i} = 1\n");
    (0..cycles).map(cycle).collect::<String>() + &format!("target: {a}0 >= 2")
}

#[test]
fn no_input_is_overwritten_by_any_road() {
    let lola = petricover("convert - --to lola", SMELTER).out;
    let files = [("net.lola", &*lola), ("net.formula", "EF metal > 0"), ("ask", "metal >= 1")];
    let folder = Folder::with(&files);
    fs::hard_link(folder.path("net.lola"), folder.path("hard")).unwrap();
    let mut roads =
        vec!["./net.lola", "net.formula", "net.formula --target metal", "ask --query ask", "hard"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("ask", folder.path("soft")).unwrap();
        roads.extend(["soft --query ask", "ask --query soft"]);
    }
    for road in roads {
        let refused = folder.run(&format!("check net.lola --certificate {road}"), "");
        assert_eq!((refused.status, refused.out.as_str()), (2, ""), "{road}");
        assert_mentions(&refused.err, &["overwrite the input"]);
    }
    for (arguments, behind) in [
        ("check - --certificate hard", "net.lola"),
        ("check hard --query - --certificate ask", "ask"),
    ] {
        let stdin = fs::File::open(folder.path(behind)).unwrap();
        let refused = folder.command(arguments).stdin(stdin).output().unwrap();
        assert_mentions(
            &String::from_utf8_lossy(&refused.stderr),
            &["overwrite the input <stdin>"],
        );
    }
    for (name, content) in files {
        assert_eq!(folder.read(name), content);
    }
}

#[cfg(unix)]
#[test]
fn a_certificate_goes_through_a_link_and_into_a_pipe() {
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink("proof", folder.path("latest")).unwrap();
    assert_eq!(folder.run("check - --certificate latest", FERRY).status, 0);
    assert!(folder.path("latest").is_symlink());
    let piped = folder.run("check - --certificate /dev/stdout", FERRY);
    assert_mentions(&piped.out, &[&folder.read("proof"), "Safe"]);
}

#[test]
fn every_command_does_a_small_net_within_small_limits() {
    let folder = Folder::with(&[]);
    folder.run("check - --certificate proof", FERRY);
    for command in COMMANDS {
        let done = folder.run(&format!("{command} --timeout 600 --memory 1"), FERRY);
        assert_eq!(done.status, 0, "{command}: {}", done.err);
    }
}

#[test]
fn every_command_gives_up_on_input_that_never_comes() {
    let folder = Folder::with(&[("net", FERRY)]);
    for command in COMMANDS.into_iter().chain(["bound net --query -", "verify net -"]) {
        let mut waiting = folder.command(&format!("{command} --timeout 0.01"));
        waiting.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = waiting.spawn().unwrap();
        let _kept_open = child.stdin.take();
        let ended = child.wait_with_output().unwrap();
        assert_eq!(ended.status.code(), Some(3), "{command}");
        let is_export = ["smt", "convert", "link"].iter().any(|name| command.starts_with(name));
        assert_eq!(ended.stdout.is_empty(), is_export, "{command}");
        let said = if is_export { ended.stderr } else { ended.stdout };
        assert_mentions(&String::from_utf8_lossy(&said), &["time limit"]);
    }
}

#[test]
fn every_command_gives_up_on_a_net_past_its_memory() {
    let net: String = (0..600_000).map(|i| format!("place{i} -> place{}\n", i + 1)).collect();
    for command in COMMANDS {
        let ended = petricover(&format!("{command} --memory 1"), &net);
        assert_eq!(ended.status, 3, "{command}");
        assert_mentions(&(ended.out + &ended.err), &["memory budget"]);
    }
}

#[test]
fn a_certificate_past_the_size_limit_of_nets_is_written_and_verified_in_little_memory() {
    let folder = Folder::with(&[("net", &cycles(11, 12_000))]);
    let checked = folder.run("check net --algorithm forward --certificate proof --memory 16", "");
    assert_eq!(checked.status, 0, "{}{}", checked.out, checked.err);
    assert!(fs::metadata(folder.path("proof")).unwrap().len() > 256 << 20);
    assert_mentions(&folder.run("verify net proof --memory 16", "").out, &["Valid"]);
}

#[cfg(unix)]
#[test]
fn a_certificate_that_cannot_be_finished_leaves_the_old_one() {
    let folder = Folder::with(&[("net", &cycles(8, 100)), ("proof", "old")]);
    let script =
        "trap '' XFSZ; ulimit -f 8; \"$0\" check net --algorithm forward --certificate proof";
    let mut shell = Command::new("sh");
    let failed = run(shell.current_dir(folder.path("")).args(["-c", script, PETRICOVER]), "");
    assert_eq!((failed.status, folder.read("proof").as_str()), (2, "old"));
    assert_mentions(&failed.err, &["cannot write proof"]);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn a_signal_while_a_file_is_written_leaves_the_old_one_and_no_draft() {
    use std::os::unix::process::ExitStatusExt;
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        // The proof has over 256 MB, so there is time to interrupt it.
        let folder = Folder::with(&[("net", &cycles(11, 12_000)), ("proof", "old")]);
        let files = || fs::read_dir(folder.path("")).unwrap().count();
        let mut child = Command::new(PETRICOVER)
            .args(["check", "net", "--algorithm", "forward", "--certificate", "proof"])
            .current_dir(folder.path(""))
            .spawn()
            .unwrap();
        while files() == 2 {
            assert_eq!(child.try_wait().unwrap(), None, "it ended before it wrote a draft");
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        run(Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]), "");
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!((files(), folder.read("proof").as_str()), (2, "old"));
    }
}

#[test]
fn a_certificate_is_read_in_any_order_of_fields_and_any_encoding() {
    let folder = Folder::with(&[]);
    for net in [FERRY, SMELTER] {
        folder.run("check - --certificate proof", net);
        let Value::Object(fields) = folder.read("proof").parse().unwrap() else { panic!() };
        let reversed = format!("\u{FEFF}{:#}", fields.into_iter().rev().collect::<Value>());
        let utf16: Vec<u8> = reversed.encode_utf16().flat_map(u16::to_le_bytes).collect();
        fs::write(folder.path("proof"), utf16).unwrap();
        assert_mentions(&folder.run("verify - proof", net).out, &["Valid"]);
    }
}

#[test]
fn a_later_version_is_named_whatever_its_lists_hold() {
    for later in [
        json!({"basis": [{"zebra": 1}, 2], "format": "petricover-certificate", "version": 99}),
        json!({"format": "petricover-certificate", "version": 99, "basis": "packed"}),
    ] {
        let refusal = json::read(&problem(FERRY).net, &later.to_string());
        assert!(
            matches!(refusal, Err(ReadError::Malformed(cause)) if cause.contains("version 99"))
        );
    }
}

#[test]
fn the_bound_of_a_whole_ring_needs_little_memory() {
    const PLACES: usize = 10_000;
    let ring: String = (0..PLACES).map(|i| format!("p{i} -> p{}\n", (i + 1) % PLACES)).collect();
    let places: String = (0..PLACES).map(|i| format!("<place>p{i}</place>")).collect();
    let query = format!(
        "<property-set><property><id>all</id><formula><place-bound>{places}</place-bound></formula></property></property-set>"
    );
    let found = Folder::with(&[("query", &query)])
        .run("bound - --query query --memory 100 --json", &(ring + "init: p0 = 1"));
    assert_eq!(found.json()["queries"], json!([{"bound": 1, "id": "all"}]));
}

#[test]
fn a_place_that_a_sum_names_twice_counts_twice() {
    let problem = problem("a -> 3 b\ninit: a = 2");
    let places = [1, 0, 1].map(PlaceId);
    let mut search = BoundSearch::new(&SharedSystem::new(&problem), &places).unwrap();
    let bound = search.finish(Limits::default());
    assert_eq!(bound, Ok(Bound::Exactly(12)));
}

#[test]
fn only_the_chosen_property_is_expanded() {
    let property = |(id, least): (usize, u32)| {
        format!(
            "<property><id>q{id}</id><formula><exists-path><finally><integer-le><integer-constant>{least}</integer-constant><tokens-count><place>a</place><place>b</place></tokens-count></integer-le></finally></exists-path></formula></property>"
        )
    };
    let all: String = [99_999; 300].into_iter().chain([2]).enumerate().map(property).collect();
    let folder = Folder::with(&[("query", &format!("<property-set>{all}</property-set>"))]);
    let found = folder
        .run("check - --query query --property q300 --memory 1 --json", "a -> 2 b\ninit: a = 1");
    assert_eq!(found.json()["holds"], true);
}
