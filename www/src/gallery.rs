//! The example nets. Each file opens with its title and what to watch for, as comments.

macro_rules! gallery {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../gallery/", $name, ".petri")))),*] };
}

/// Names and texts. A name is part of `#example=` links, so it never changes.
pub const EXAMPLES: &[(&str, &str)] = gallery![
    "ferry",
    "smelter",
    "buffer",
    "figure1",
    "mutex",
    "broken-mutex",
    "peterson",
    "readers-writers",
    "philosophers",
    "water",
    "sweets",
    "assembly",
    "courier",
];

pub fn find(name: &str) -> Option<&'static str> {
    EXAMPLES.iter().find(|example| example.0 == name).map(|example| example.1)
}

/// The title and the description in the opening comments of a `.petri` text.
pub fn heading(text: &str) -> Option<(&str, String)> {
    let mut comments = text.lines().take(8).map_while(|line| line.strip_prefix('#')).map(str::trim);
    Some((
        comments.next().filter(|title| title.len() <= 200)?,
        comments.collect::<Vec<_>>().join(" "),
    ))
}
