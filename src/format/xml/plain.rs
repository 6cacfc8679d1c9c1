//! A short cut past the parser, for tags with no prefix, no entity and no unusual spacing. Large
//! files hold little else. Whatever is not recognised here is left to the parser, errors too.
//!
//! It takes the XML of a large file from 170 ms to 60, and reading is a good part of the time of a
//! contest query.

use super::attribute::Attribute;
use crate::format::text::byte_table;

/// The standard's elements have no more, and looking for a repeated one stays cheap.
const MOST_ATTRIBUTES: usize = 8;

pub(super) struct StartTag<'a> {
    pub name: &'a str,
    pub is_empty: bool,
    /// What follows the tag.
    pub rest: &'a str,
}

/// Reads `<name a="1" b="2">` or its empty form. Without one, `attributes` may hold a part.
#[inline]
pub(super) fn start_tag<'a>(
    text: &'a str,
    attributes: &mut Vec<Attribute<'a>>,
) -> Option<StartTag<'a>> {
    let (name, mut rest) = split_name(text.strip_prefix('<')?)?;
    loop {
        let (is_spaced, next) = rest.strip_prefix(' ').map_or((false, rest), |next| (true, next));
        if let Some(rest) = next.strip_prefix('>') {
            return Some(StartTag { name, is_empty: false, rest });
        }
        if let Some(rest) = next.strip_prefix("/>") {
            return Some(StartTag { name, is_empty: true, rest });
        }
        let (key, after) = split_name(next).filter(|_| is_spaced)?;
        let (value, after) = split_while(after.strip_prefix("=\"")?, &IS_PLAIN)?;
        rest = after.strip_prefix('"')?;
        let is_repeated = attributes.iter().any(|earlier| earlier.name.bytes().eq(key.bytes()));
        if key == "xmlns" || is_repeated || attributes.len() == MOST_ATTRIBUTES {
            return None;
        }
        attributes.push(Attribute::plain(key, value));
    }
}

/// What follows `</name>`.
#[inline]
pub(super) fn after_end_tag<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    text.strip_prefix("</")?.strip_prefix(name)?.strip_prefix('>')
}

#[inline]
fn split_name(text: &str) -> Option<(&str, &str)> {
    split_while(text, &IS_IN_NAME).filter(|(name, _)| !name.is_empty())
}

#[inline]
fn split_while<'a>(text: &'a str, table: &[bool; 256]) -> Option<(&'a str, &'a str)> {
    text.split_at_checked(text.bytes().position(|byte| !table[usize::from(byte)])?)
}

const IS_IN_NAME: [bool; 256] = byte_table(&[b'A'..=b'Z', b'a'..=b'z', b'-'..=b'-']);

/// What stands for itself in a value: visible ASCII, but for `"` and `&`.
const IS_PLAIN: [bool; 256] = byte_table(&[b'!'..=b'!', b'#'..=b'%', b'\''..=b'~']);

#[cfg(test)]
mod tests {
    use super::*;
    use quick_xml::{Reader, events::Event};

    #[test]
    fn the_parser_agrees_on_every_tag_that_takes_the_short_cut() {
        let pieces = ["a", " ", " b=\"", "c=\"", "\"", "'", ">", "/", "<", "&", ":", "é"];
        let mut random = fastrand::Rng::with_seed(1);
        let mut with_attributes = 0;
        for _ in 0..300_000 {
            let middle: String =
                (0..random.usize(..8)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let (text, mut attributes) = (format!("<a{middle}>"), Vec::new());
            let Some(ours) = start_tag(&text, &mut attributes) else { continue };
            let mut reader = Reader::from_str(&text);
            let (theirs, is_empty) = match reader.read_event().unwrap() {
                Event::Start(tag) => (tag, false),
                Event::Empty(tag) => (tag, true),
                other => panic!("{text} is {other:?}"),
            };
            let rest = &text[reader.buffer_position() as usize..];
            assert_eq!((ours.name, ours.is_empty, ours.rest), (theirs.name().0, is_empty, rest));
            let expected = theirs.attributes().map(Result::unwrap).map(|a| (a.key.0, a.value));
            assert!(attributes.iter().map(|a| (a.name, a.value.clone())).eq(expected), "{text}");
            with_attributes += usize::from(!attributes.is_empty());
        }
        assert!(with_attributes > 100);
    }
}
