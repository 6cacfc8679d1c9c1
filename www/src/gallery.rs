//! The example nets and the built-in lessons. Each net opens with its title and what to watch for,
//! as comments.

/// Each name, with the text of the file that has it.
macro_rules! files {
    ($folder:literal, $extension:literal: $($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../", $folder, "/", $name, ".", $extension)))),*]
    };
}

/// What a first visit opens.
pub const FIRST: &str = "ferry";

/// Names and texts, from the easiest on. A name is part of `#example=` links, so it never changes.
pub const EXAMPLES: &[(&str, &str)] = files!["gallery", "petri":
    "ferry",
    "smelter",
    "buffer",
    "mutex",
    "broken-mutex",
    "readers-writers",
    "printer",
    "two-locks",
    "lamp",
    "order",
    "water",
    "courier",
    "assembly",
    "sweets",
    "philosophers",
    "figure1",
    "peterson",
    "hasty-peterson",
    "one-bit-mutex",
    "readers-lock",
    "flush",
    "caches",
    "ring",
    "relay",
    "slots",
];

/// Each level's title, and the example that opens it.
const LEVELS: [(&str, &str); 5] = [
    ("First steps", FIRST),
    ("Going further", "broken-mutex"),
    ("Harder", "assembly"),
    ("Other kinds of arc", "readers-lock"),
    ("With a slider", "ring"),
];

/// The title of the level that starts with this example.
pub fn level_opened_by(name: &str) -> Option<&'static str> {
    LEVELS.iter().find(|level| level.1 == name).map(|level| level.0)
}

pub fn find(name: &str) -> Option<&'static str> {
    EXAMPLES.iter().find(|example| example.0 == name).map(|example| example.1)
}

pub fn is_example(text: &str) -> bool {
    EXAMPLES.iter().any(|example| example.1 == text)
}

/// The title and the description in the opening comments of a `.petri` text.
pub fn heading(text: &str) -> Option<(&str, String)> {
    let comments = text.lines().take(8).map_while(|line| line.strip_prefix('#')).map(str::trim);
    let mut comments = comments.filter(|line| !line.starts_with("petri-version:"));
    Some((
        comments.next().filter(|title| title.len() <= 200)?,
        comments.collect::<Vec<_>>().join(" "),
    ))
}

/// Names and texts. A name is part of `#lesson=` links, so it never changes.
pub const LESSONS: &[(&str, &str)] = files!["lessons", "md":
    "runs",
    "failure",
    "properties",
    "starvation",
    "invariants",
    "backward",
    "pruning",
    "arcs",
    "families",
    "prefixes",
    "homework"
];

pub fn find_lesson(name: &str) -> Option<&'static str> {
    LESSONS.iter().find(|lesson| lesson.0 == name).map(|lesson| lesson.1)
}
