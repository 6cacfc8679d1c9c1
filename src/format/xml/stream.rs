//! Walks through a document without holding it, and checks that it is well-formed.

use super::attribute::Attribute;
use super::element::ElementTree;
use super::namespaces::Namespaces;
use super::tag::Tag;
use crate::format::diagnostic::quoted;
use crate::format::text::is_blank;
use crate::format::{Diagnostic, Parsed, Span, limits};
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesRef, Event};
use quick_xml::name::{NamespaceError, QName};
use quick_xml::{Reader, escape};
use std::borrow::Cow;
use std::fmt::Display;

/// No dialect comes near this, and telling whether one is repeated is quadratic.
const MOST_ATTRIBUTES: usize = 200;

enum XmlItem<'a> {
    Open(Tag<'a>),
    Text(Cow<'a, str>),
    Close,
    End,
}

pub struct Stream<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    /// Where the reader started, after any blanks.
    start: usize,
    /// How many elements are open.
    depth: usize,
    /// Indentation is passed over after a tag, but a space after an entity is part of a text.
    follows_tag: bool,
    /// The last tag was `<empty/>`, and its end has not been reported.
    owes_close: bool,
    namespaces: Namespaces,
    /// Those of the last tag.
    attributes: Vec<Attribute<'a>>,
    /// The first text that [`Self::next_child`] has passed over.
    pub stray_text: Option<Span>,
}

impl<'a> Stream<'a> {
    /// Also returns the root element, which is then open.
    pub fn open(text: &'a str) -> Parsed<(Self, Tag<'a>)> {
        let content = text.trim_start_matches(is_blank);
        let mut stream = Self {
            text,
            reader: Reader::from_str(content),
            start: text.len() - content.len(),
            depth: 0,
            follows_tag: false,
            owes_close: false,
            namespaces: Namespaces::new(MOST_ATTRIBUTES),
            attributes: Vec::new(),
            stray_text: None,
        };
        match stream.next_outside()? {
            Some(root) => Ok((stream, root)),
            None => Err(malformed("it holds no element", text.len())),
        }
    }

    /// Checks what follows the root element, which must have ended.
    pub fn finish(&mut self) -> Parsed<()> {
        match self.next_outside()? {
            Some(tag) => Err(malformed("a second element follows the root", tag.at)),
            None => Ok(()),
        }
    }

    /// Opens the next child of the open element, or else closes that element.
    pub fn next_child(&mut self) -> Parsed<Option<Tag<'a>>> {
        loop {
            match self.next()? {
                XmlItem::Open(tag) => return Ok(Some(tag)),
                XmlItem::Close | XmlItem::End => return Ok(None),
                XmlItem::Text(text) if text.chars().all(is_blank) => {}
                XmlItem::Text(_) => {
                    let end = self.position();
                    self.stray_text.get_or_insert(end..end);
                }
            }
        }
    }

    /// An attribute of the element that was just opened.
    pub fn attribute(&self, name: &str) -> Option<Cow<'a, str>> {
        let found = self.attributes.iter().find(|attribute| attribute.is(name));
        found.map(Attribute::tidy_value)
    }

    /// Closes the open element, and shows each element in it to `visit`. Tells whether it held anything.
    pub fn skip(&mut self, mut visit: impl FnMut(&Self, Tag<'a>) -> Parsed<()>) -> Parsed<bool> {
        let (depth, mut has_content) = (self.depth, !self.attributes.is_empty());
        while self.depth >= depth {
            match self.next()? {
                XmlItem::Open(tag) => visit(self, tag).map(|()| has_content = true)?,
                XmlItem::Text(text) => has_content |= !text.chars().all(is_blank),
                XmlItem::Close | XmlItem::End => {}
            }
        }
        Ok(has_content)
    }

    /// Closes the open element `tag` as fast as can be, looking at nothing but the tags' names.
    pub fn skim(&mut self, tag: Tag<'a>) -> Parsed<()> {
        if !std::mem::take(&mut self.owes_close) {
            self.reader.read_to_end(QName(tag.written)).map_err(|error| self.refusal(error))?;
        }
        self.close();
        Ok(())
    }

    /// Puts the element that was just opened into `tree`, without its content.
    pub fn load_start(&mut self, tag: Tag<'a>, tree: &mut ElementTree<'a>) {
        tree.clear();
        tree.open(tag, &mut self.attributes);
        tree.close();
    }

    /// Puts the element that was just opened into `tree`, and closes it.
    pub fn load(&mut self, tag: Tag<'a>, tree: &mut ElementTree<'a>) -> Parsed<()> {
        let depth = self.depth;
        tree.clear();
        tree.open(tag, &mut self.attributes);
        while self.depth >= depth {
            match self.next()? {
                XmlItem::Open(tag) => tree.open(tag, &mut self.attributes),
                XmlItem::Text(text) => tree.add_text(text),
                XmlItem::Close | XmlItem::End => tree.close(),
            }
        }
        Ok(())
    }

    fn next_outside(&mut self) -> Parsed<Option<Tag<'a>>> {
        loop {
            let at = self.position();
            match self.next()? {
                XmlItem::Open(tag) => return Ok(Some(tag)),
                XmlItem::Text(text) if text.chars().all(is_blank) => {}
                XmlItem::Text(_) => {
                    return Err(malformed("text stands outside the root element", at));
                }
                XmlItem::Close | XmlItem::End => return Ok(None),
            }
        }
    }

    fn position(&self) -> usize {
        self.start + self.reader.buffer_position() as usize
    }

    fn refusal(&self, error: quick_xml::Error) -> Diagnostic {
        let at = self.start + self.reader.error_position() as usize;
        malformed(error, self.text.floor_char_boundary(at))
    }

    /// Passes over markup that says nothing, such as a comment.
    fn next(&mut self) -> Parsed<XmlItem<'a>> {
        if std::mem::take(&mut self.owes_close) {
            return Ok(self.close());
        }
        loop {
            let mut rest = &self.text[self.position()..];
            self.reader.config_mut().trim_text_start = self.follows_tag;
            if std::mem::take(&mut self.follows_tag) {
                rest = rest.trim_ascii_start();
            }
            let at = self.text.len() - rest.len();
            let event = self.reader.read_event().map_err(|error| self.refusal(error))?;
            self.owes_close = matches!(event, Event::Empty(_));
            return Ok(match event {
                Event::Start(tag) | Event::Empty(tag) => {
                    // The parser lends its slices only for as long as the event lasts.
                    let content = &self.text[at + 1..at + 1 + tag.len()];
                    XmlItem::Open(self.enter(content, tag.name().0.len(), at)?)
                }
                Event::End(_) => self.close(),
                Event::Text(text) => XmlItem::Text(text.into_inner()),
                Event::CData(text) => XmlItem::Text(text.into_inner()),
                Event::GeneralRef(name) => XmlItem::Text(resolve(&name, at)?),
                Event::DocType(content)
                    if content.contains("<!ENTITY") || content.contains("<!ATTLIST") =>
                {
                    return Err(entities(at));
                }
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) => continue,
                Event::Eof if self.depth == 0 => XmlItem::End,
                Event::Eof => return Err(malformed("it ends before its elements do", at)),
            });
        }
    }

    /// Opens the element at `at`. Its tag has this `content`: a name, and then attributes.
    fn enter(&mut self, content: &'a str, name_length: usize, at: usize) -> Parsed<Tag<'a>> {
        let (written, span) = (&content[..name_length], at..at + 1 + name_length);
        if written.is_empty() || written.bytes().any(|byte| matches!(byte, b'<' | b'"' | b'=')) {
            return Err(malformed("a `<` starts no element", at));
        }
        self.depth += 1;
        self.follows_tag = true;
        limits::check_depth(self.depth, &span)?;
        self.namespaces.enter();
        self.read_attributes(content, name_length, &span)?;
        // Any attribute may bind a prefix, so names are resolved only after the last.
        let own = self.namespaces.own_element(written);
        for attribute in &mut self.attributes {
            match self.namespaces.own_attribute(attribute.name) {
                Some(name) => attribute.name = name,
                None => attribute.is_foreign = true,
            }
        }
        Ok(Tag { name: own.unwrap_or(written), is_foreign: own.is_none(), written, at })
    }

    fn read_attributes(&mut self, content: &'a str, from: usize, span: &Span) -> Parsed<()> {
        let too_many = || {
            let message = format!("this element is past the limit of {MOST_ATTRIBUTES} attributes");
            Diagnostic::past_limit(message).at(span)
        };
        self.attributes.clear();
        for attribute in Attributes::new(content, from).with_checks(false) {
            let attribute = attribute.map_err(|error| malformed(error, span.start))?;
            let (name, Cow::Borrowed(raw)) = (attribute.key.0, attribute.value) else {
                return Err(malformed("an attribute cannot be read", span.start));
            };
            if self.attributes.iter().any(|earlier| earlier.name == name) {
                return Err(malformed(format!("{} is given twice", quoted(name)), span.start));
            }
            match self.namespaces.bind(attribute.key, raw) {
                Ok(true) => {}
                Ok(false) if self.attributes.len() == MOST_ATTRIBUTES => return Err(too_many()),
                Ok(false) => {
                    let value = escape::unescape(raw).map_err(|it| malformed(it, span.start))?;
                    self.attributes.push(Attribute::new(name, value));
                }
                Err(NamespaceError::TooManyBindings(_)) => return Err(too_many()),
                Err(error) => return Err(malformed(error, span.start)),
            }
        }
        Ok(())
    }

    fn close(&mut self) -> XmlItem<'a> {
        self.namespaces.leave();
        self.depth -= 1;
        self.follows_tag = true;
        XmlItem::Close
    }
}

fn entities(at: usize) -> Diagnostic {
    Diagnostic::unsupported("a DOCTYPE that declares XML entities or attributes is not supported")
        .at(&(at..at))
        .help("entities are never expanded or fetched; save the file without them")
}

/// The text that `&name;`, which starts at `at`, stands for.
fn resolve(name: &BytesRef, at: usize) -> Parsed<Cow<'static, str>> {
    match name.resolve_char_ref().map_err(|error| malformed(error, at))? {
        Some(character) => Ok(character.to_string().into()),
        None => escape::resolve_xml_entity(name)
            .map(Cow::Borrowed)
            .ok_or_else(|| malformed(format!("the entity {} is unknown", quoted(name)), at)),
    }
}

fn malformed(cause: impl Display, at: usize) -> Diagnostic {
    // The parser's own sentences repeat parts of the input.
    const LONGEST_CAUSE: usize = 200;
    let cause: String =
        cause.to_string().chars().filter(|c| !c.is_control()).take(LONGEST_CAUSE).collect();
    let cause =
        cause.trim_start_matches("ill-formed document: ").trim_start_matches("syntax error: ");
    Diagnostic::error(format!("the XML is not well-formed: {cause}")).at(&(at..at))
}
