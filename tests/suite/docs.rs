//! Runs the nets and the commands that the docs show.
//!
//! A block marked `petri NAME` is a net, saved as NAME beside the gallery's files. In a block
//! marked `console`, each `$` line is run there, and must print the lines that follow it; `…`
//! stands for any text.

use crate::support::process::{PETRICOVER, run};
use crate::support::shared::has_program;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(in_project(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
}

fn pages() -> Vec<(PathBuf, String)> {
    files_in("docs")
        .chain([in_project("README.md")])
        .filter_map(|path| Some((path.clone(), fs::read_to_string(path).ok()?)))
        .collect()
}

fn fits(printed: &str, shown: &str) -> bool {
    let mut parts = shown.trim().split('…');
    let rest = printed.trim().strip_prefix(parts.next().unwrap_or_default());
    let rest = parts.fold(rest, |rest, part| {
        if part.is_empty() { rest.map(|_| "") } else { Some(rest?.split_once(part)?.1) }
    });
    rest == Some("")
}

#[cfg(unix)]
#[test]
fn the_nets_read_and_the_commands_print_what_is_shown() {
    let path = format!(
        "{}:{}",
        Path::new(PETRICOVER).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut commands = 0;
    for (page, text) in pages() {
        let folder = tempfile::tempdir().unwrap();
        for net in files_in("www/gallery") {
            fs::copy(&net, folder.path().join(net.file_name().unwrap())).unwrap();
        }
        for (kind, block) in
            text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
        {
            if let Some(name) = kind.strip_prefix("petri ") {
                crate::document(block);
                fs::write(folder.path().join(name), block).unwrap();
            }
            let transcript = format!("\n{block}");
            for example in transcript.split("\n$ ").skip(1).filter(|example| {
                kind == "console" && (!example.contains("z3") || has_program("z3"))
            }) {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                let printed = run(
                    Command::new("sh")
                        .args(["-c", &format!("exec 2>&1; {command}")])
                        .env("PATH", &path)
                        .current_dir(&folder),
                    "",
                )
                .out;
                assert!(fits(&printed, shown), "{}: {command} printed:\n{printed}", page.display());
                commands += 1;
            }
        }
    }
    assert!(commands >= 10);
}

#[test]
fn links_lead_to_files_and_examples_that_exist() {
    for (page, text) in pages() {
        for link in text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let file = match link.split_once("#example=") {
                Some((_, rest)) => {
                    in_project(&format!("www/gallery/{}.petri", rest.split('&').next().unwrap()))
                }
                None if link.starts_with("http") => continue,
                None => page.parent().unwrap().join(link.split('#').next().unwrap()),
            };
            assert!(file.exists(), "{}: {link}", page.display());
        }
    }
}
