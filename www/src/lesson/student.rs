//! A student's name, as far as it decides which practice nets are theirs.

use crate::link::LessonProgress;
use petricover::internal::format::normalise;

/// What is left of a name however it is typed. Stored hand-ins depend on it.
#[derive(Clone, Debug, PartialEq)]
pub struct PlainName(pub(super) String);

impl PlainName {
    /// Unless it `is_caseless`, only the case of A to Z is ignored, as in version 1 of a hand-in.
    pub fn new(name: &str, is_caseless: bool) -> Self {
        let spaced = name.split_whitespace().collect::<Vec<_>>().join(" ");
        Self(match is_caseless {
            // By way of capitals, so that "ß" and "SS" meet.
            true => normalise(&spaced.to_uppercase().to_lowercase()).into_owned(),
            false => spaced.to_ascii_lowercase(),
        })
    }

    pub fn of(progress: &LessonProgress) -> Self {
        Self::new(&progress.student, progress.is_name_caseless)
    }
}
