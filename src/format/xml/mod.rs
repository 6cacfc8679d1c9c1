//! XML as the readers need it: a stream, from which one small element at a time is loaded whole.
//! Entities are never declared, so none is expanded or fetched.

mod attribute;
mod element;
mod namespaces;
mod plain;
mod stream;
mod tag;

pub use element::{ElementTree, Unread, XmlElement};
pub use stream::Stream;
pub use tag::Tag;

use super::Parsed;
use super::text::is_blank;
use std::borrow::Cow;

/// A whole document at once, for the formats of editors, whose files are drawn by hand.
pub fn load(text: &str) -> Parsed<ElementTree<'_>> {
    let ((mut stream, root), mut tree) = (Stream::open(text)?, ElementTree::default());
    stream.load(root, &mut tree)?;
    stream.finish()?;
    Ok(tree)
}

/// The name of the root element, if `text` is well-formed up to there.
pub fn root_name(text: &str) -> Option<String> {
    // The root comes within so many bytes, even behind a licence.
    const HEAD: usize = 16 << 10;
    let head = with_plain_spaces(&text[..text.floor_char_boundary(HEAD)]);
    Stream::open(&head).ok().map(|(_, root)| root.name.to_owned())
}

/// Text pasted from a web page is indented with no-break spaces. Each takes two bytes, as its
/// replacement does, so every position stays where it was.
pub fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || !text.contains('\u{A0}') {
        text.into()
    } else {
        text.replace('\u{A0}', "  ").into()
    }
}

/// The text with each run of white space as one space. Control characters count as white space,
/// since names reach terminals.
fn tidy<'a>(text: &Cow<'a, str>) -> Cow<'a, str> {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.clone();
    }
    let words = text.split(|c: char| is_blank(c) || c.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").into()
}
