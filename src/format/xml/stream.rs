//! Walks through a document without holding it, and checks that it is well-formed.

use super::attribute::Attribute;
use super::element::ElementTree;
use super::namespaces::Namespaces;
use super::plain;
use super::tag::Tag;
use crate::format::diagnostic::quoted;
use crate::format::text::is_blank;
use crate::format::{Diagnostic, Parsed, Span, limits};
use quick_xml::errors::IllFormedError;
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
    /// The part of the text that has not been read.
    rest: &'a str,
    /// The names of the open elements, as written.
    open: Vec<&'a str>,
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
        let mut stream = Self {
            text,
            rest: text.trim_start_matches(is_blank),
            open: Vec::new(),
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
        let (depth, mut has_content) = (self.open.len(), !self.attributes.is_empty());
        while self.open.len() >= depth {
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
            self.rest = &self.text[tag.at..];
            self.parse(|reader| {
                reader.read_event()?;
                reader.read_to_end(QName(tag.written))
            })?;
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
        let depth = self.open.len();
        tree.clear();
        tree.open(tag, &mut self.attributes);
        while self.open.len() >= depth {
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
        self.text.len() - self.rest.len()
    }

    /// Lets the parser read on from here, which must be the start of markup.
    fn parse<T>(
        &mut self,
        read: impl FnOnce(&mut Reader<&'a [u8]>) -> quick_xml::Result<T>,
    ) -> Parsed<T> {
        let (mut reader, text, start) = (Reader::from_str(self.rest), self.text, self.position());
        // It has not seen the open elements; `Self::end` matches their ends.
        reader.config_mut().allow_unmatched_ends = true;
        let found = read(&mut reader);
        let at = |offset: u64| text.floor_char_boundary(start + offset as usize);
        self.rest = &text[at(reader.buffer_position())..];
        found.map_err(|error| malformed(error, at(reader.error_position())))
    }

    #[inline]
    fn next(&mut self) -> Parsed<XmlItem<'a>> {
        if std::mem::take(&mut self.owes_close) {
            return Ok(self.close());
        }
        loop {
            if std::mem::take(&mut self.follows_tag) {
                self.rest = self.rest.trim_ascii_start();
            }
            let name = self.open.last();
            if let Some(rest) = name.and_then(|name| plain::after_end_tag(self.rest, name)) {
                self.rest = rest;
                return Ok(self.close());
            }
            self.attributes.clear();
            if let Some(tag) = plain::start_tag(self.rest, &mut self.attributes) {
                let at = self.position();
                self.rest = tag.rest;
                self.owes_close = tag.is_empty;
                self.namespaces.enter();
                return self.enter(tag.name, at);
            }
            let markup = self.rest.bytes().position(|byte| matches!(byte, b'<' | b'&'));
            let (text, rest) = self.rest.split_at(markup.unwrap_or(self.rest.len()));
            if !text.is_empty() {
                self.rest = rest;
                return Ok(XmlItem::Text(text.into()));
            }
            if let Some(item) = self.next_markup()? {
                return Ok(item);
            }
        }
    }

    /// Gives nothing for markup that says nothing, such as a comment.
    #[inline(never)]
    fn next_markup(&mut self) -> Parsed<Option<XmlItem<'a>>> {
        let at = self.position();
        let event = self.parse(Reader::read_event)?;
        let end = self.position();
        self.owes_close = matches!(event, Event::Empty(_));
        Ok(Some(match event {
            Event::Start(tag) | Event::Empty(tag) => {
                self.start(at + 1..at + 1 + tag.len(), tag.name().0.len())?
            }
            Event::End(tag) => self.end(tag.name().0, at)?,
            Event::Text(text) => XmlItem::Text(text.into_inner()),
            Event::CData(text) => XmlItem::Text(text.into_inner()),
            Event::GeneralRef(name) => XmlItem::Text(resolve(&name, end)?),
            Event::DocType(content)
                if content.contains("<!ENTITY") || content.contains("<!ATTLIST") =>
            {
                return Err(entities(at));
            }
            Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) => {
                return Ok(None);
            }
            Event::Eof if self.open.is_empty() => XmlItem::End,
            Event::Eof => return Err(malformed("it ends before its elements do", end)),
        }))
    }

    /// Opens the element whose name and attributes stand at `content`.
    fn start(&mut self, content: Span, name_length: usize) -> Parsed<XmlItem<'a>> {
        let (at, content) = (content.start - 1, &self.text[content]);
        let written = &content[..name_length];
        let span = at..at + 1 + name_length;
        if written.is_empty() || written.bytes().any(|byte| matches!(byte, b'<' | b'"' | b'=')) {
            return Err(malformed("a `<` starts no element", at));
        }
        self.namespaces.enter();
        self.read_attributes(content, name_length, &span)?;
        self.enter(written, at)
    }

    #[inline]
    fn enter(&mut self, written: &'a str, at: usize) -> Parsed<XmlItem<'a>> {
        self.open.push(written);
        self.follows_tag = true;
        limits::check_depth(self.open.len(), &(at..at + 1 + written.len()))?;
        let own = self.namespaces.own_element(written);
        Ok(XmlItem::Open(Tag {
            name: own.unwrap_or(written),
            is_foreign: own.is_none(),
            written,
            at,
        }))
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
        // Any attribute may bind a prefix, so names are resolved only after the last.
        for attribute in &mut self.attributes {
            match self.namespaces.own_attribute(attribute.name) {
                Some(name) => attribute.name = name,
                None => attribute.is_foreign = true,
            }
        }
        Ok(())
    }

    fn end(&mut self, name: &str, at: usize) -> Parsed<XmlItem<'a>> {
        let fault = match self.open.last() {
            Some(&open) if open == name => return Ok(self.close()),
            Some(&open) => {
                IllFormedError::MismatchedEndTag { expected: open.into(), found: name.into() }
            }
            None => IllFormedError::UnmatchedEndTag(name.into()),
        };
        Err(malformed(fault, at))
    }

    fn close(&mut self) -> XmlItem<'a> {
        self.namespaces.leave();
        self.open.pop();
        self.follows_tag = true;
        XmlItem::Close
    }
}

fn entities(at: usize) -> Diagnostic {
    Diagnostic::unsupported("a DOCTYPE that declares XML entities or attributes is not supported")
        .at(&(at..at))
        .help("entities are never expanded or fetched; save the file without them")
}

/// The text that `&name;`, which ends at `end`, stands for.
fn resolve(name: &BytesRef, end: usize) -> Parsed<Cow<'static, str>> {
    let at = end - name.len() - 2;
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
