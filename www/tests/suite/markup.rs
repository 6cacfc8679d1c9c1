//! rustfmt leaves `html!` alone, so nothing else holds the markup to the line width.

use std::path::Path;

const LINE_WIDTH: usize = 100;

/// Returns how many files with markup it has read.
fn find_long_lines(path: &Path, found: &mut Vec<String>) -> usize {
    if path.is_dir() {
        let entries = path.read_dir().unwrap();
        return entries.map(|entry| find_long_lines(&entry.unwrap().path(), found)).sum();
    }
    let text = std::fs::read_to_string(path).unwrap();
    if !text.contains("html!") {
        return 0;
    }
    let long = text.lines().zip(1..).filter(|(line, _)| line.chars().count() > LINE_WIDTH);
    found.extend(long.map(|(_, number)| format!("{}:{number}", path.display())));
    1
}

#[test]
fn markup_fits_the_line_width() {
    let mut found = Vec::new();
    assert!(find_long_lines(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &mut found) > 0);
    assert!(found.is_empty(), "longer than {LINE_WIDTH} columns:\n{}", found.join("\n"));
}
