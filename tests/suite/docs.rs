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

/// What GitHub makes of each heading. It numbers one that is repeated.
fn anchors(page: &str) -> Vec<String> {
    let prose = page.split("```").step_by(2).flat_map(str::lines);
    let mut anchors = Vec::new();
    for heading in prose.filter(|line| line.starts_with('#')) {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        let plain = words.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "");
        let numbered = (1..).map(|number| format!("{plain}-{number}"));
        let free = [plain.clone()].into_iter().chain(numbered).find(|it| !anchors.contains(it));
        anchors.extend(free);
    }
    anchors
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    if let Some((_, settings)) = link.split_once("#example=") {
        let example = settings.split('&').next().unwrap();
        return in_project(&format!("www/gallery/{example}.petri")).exists();
    }
    // A lesson links to settings of the playground, as in `#exercise=run`.
    if link.starts_with("http") || link.starts_with('#') && link.contains('=') {
        return true;
    }
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let file = if file.is_empty() { page.into() } else { page.parent().unwrap().join(file) };
    if anchor.is_empty() {
        return file.exists();
    }
    fs::read_to_string(file).is_ok_and(|text| anchors(&text).iter().any(|it| it == anchor))
}

#[test]
fn links_lead_to_files_headings_and_examples_that_exist() {
    let (mut anchored, mut broken) = (0, Vec::new());
    for (page, text) in pages() {
        for link in text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            anchored += usize::from(link.contains(".md#"));
            if !leads_somewhere(&page, link) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
    assert!(anchored >= 50);
}

#[test]
fn a_link_to_a_heading_that_is_not_there_is_found() {
    assert_eq!(anchors("# A, `b` c\n```\n# comment\n```\n## A b c"), ["a-b-c", "a-b-c-1"]);
    let page = in_project("docs/architecture.md");
    assert!(leads_somewhere(&page, "#architecture") && leads_somewhere(&page, "cli.md"));
    for link in ["#nowhere", "cli.md#nowhere", "nowhere.md", "../#example=nowhere"] {
        assert!(!leads_somewhere(&page, link), "{link}");
    }
}

#[test]
fn the_manual_and_each_of_its_pages_stay_short() {
    const MOST_WORDS: usize = 25_000;
    const MOST_WORDS_ON_A_PAGE: usize = 1_600;
    let pages = files_in("docs")
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain(["README.md", "npm/README.md"].map(in_project));
    let mut total = 0;
    for page in pages {
        let words = fs::read_to_string(&page).unwrap().split_whitespace().count();
        assert!(words <= MOST_WORDS_ON_A_PAGE, "{} has {words} words", page.display());
        total += words;
    }
    assert!(total <= MOST_WORDS, "the manual has {total} words");
}
