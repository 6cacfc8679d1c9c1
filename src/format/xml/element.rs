//! One element with its content, which remembers what of it has been read. Whatever a reader has
//! not asked for can be listed afterwards, so that nothing is passed over in silence.

use super::attribute::Attribute;
use super::{Tag, tidy};
use crate::format::Span;
use crate::format::text::is_blank;
use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Range;

struct XmlEntry<'a> {
    tag: Tag<'a>,
    attributes: Range<usize>,
    /// The index after its last descendant.
    end: usize,
    text: Cow<'a, str>,
    is_read: Cell<bool>,
    is_text_read: Cell<bool>,
}

/// Elements in document order. It is filled again and again, so that reading allocates little.
#[derive(Default)]
pub struct ElementTree<'a> {
    entries: Vec<XmlEntry<'a>>,
    attributes: Vec<Attribute<'a>>,
    open: Vec<usize>,
}

impl<'a> ElementTree<'a> {
    pub fn root(&self) -> XmlElement<'_, 'a> {
        XmlElement { tree: self, index: 0 }
    }

    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.attributes.clear();
        self.open.clear();
    }

    pub(super) fn open(&mut self, tag: Tag<'a>, attributes: &mut Vec<Attribute<'a>>) {
        let first = self.attributes.len();
        if !attributes.is_empty() {
            self.attributes.append(attributes);
        }
        self.open.push(self.entries.len());
        self.entries.push(XmlEntry {
            tag,
            attributes: first..self.attributes.len(),
            end: 0,
            text: Cow::Borrowed(""),
            is_read: Cell::new(false),
            is_text_read: Cell::new(false),
        });
    }

    pub(super) fn add_text(&mut self, text: Cow<'a, str>) {
        if let Some(&index) = self.open.last() {
            self.entries[index].text += text;
        }
    }

    pub(super) fn close(&mut self) {
        if let Some(index) = self.open.pop() {
            self.entries[index].end = self.entries.len();
        }
    }
}

#[derive(Clone, Copy)]
pub struct XmlElement<'t, 'a> {
    tree: &'t ElementTree<'a>,
    index: usize,
}

/// A part of an element that was not asked for.
pub enum Unread<'t, 'a> {
    Child(XmlElement<'t, 'a>),
    Attribute { name: &'a str, value: &'t str, is_foreign: bool },
    Text,
}

impl<'t, 'a> XmlElement<'t, 'a> {
    fn entry(self) -> &'t XmlEntry<'a> {
        &self.tree.entries[self.index]
    }

    fn attributes(self) -> &'t [Attribute<'a>] {
        &self.tree.attributes[self.entry().attributes.clone()]
    }

    pub fn tag(self) -> Tag<'a> {
        self.entry().tag
    }

    pub fn is(self, name: &str) -> bool {
        self.entry().tag.is(name)
    }

    pub fn span(self) -> Span {
        self.tag().span()
    }

    /// Looking at them reads none.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let (tree, end, mut next) = (self.tree, self.entry().end, self.index + 1);
        std::iter::from_fn(move || {
            let child = (next < end).then_some(Self { tree, index: next })?;
            next = child.entry().end;
            Some(child)
        })
    }

    /// Itself and all that it holds. Looking at them reads none.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index..self.entry().end).map(move |index| Self { index, ..self })
    }

    pub fn attribute_count(self) -> usize {
        self.attributes().len()
    }

    /// Looking at them reads none.
    pub fn attribute_names(self) -> impl Iterator<Item = &'a str> {
        self.attributes().iter().map(|attribute| attribute.name)
    }

    pub fn has_text(self) -> bool {
        !self.entry().text.chars().all(is_blank)
    }

    pub fn is_empty(self) -> bool {
        self.children().next().is_none() && self.attributes().is_empty() && !self.has_text()
    }

    /// Takes the element as understood. Its attributes, text and children are each read apart.
    pub fn read(self) -> Self {
        self.entry().is_read.set(true);
        self
    }

    /// Takes the element as understood, with all that it holds.
    pub fn read_whole(self) {
        for element in self.descendants() {
            element.read().entry().is_text_read.set(true);
            element.attributes().iter().for_each(|attribute| attribute.is_read.set(true));
        }
    }

    /// Reads the children with this name.
    pub fn all(self, name: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.is(name)).map(Self::read)
    }

    /// Reads the first child with this name.
    #[inline]
    pub fn child(self, name: &str) -> Option<Self> {
        self.all(name).next()
    }

    /// Reads an attribute.
    #[inline]
    pub fn attribute(self, name: &str) -> Option<Cow<'a, str>> {
        let attribute = self.attributes().iter().find(|attribute| attribute.is(name))?;
        attribute.is_read.set(true);
        Some(attribute.tidy_value())
    }

    /// Where the value of an attribute stands in `text`, the document that this was read from.
    pub fn attribute_span(self, name: &str, text: &str) -> Option<Span> {
        let attribute = self.attributes().iter().find(|attribute| attribute.is(name))?;
        // Its name is a slice of the document, so their addresses give its position.
        let at = attribute.name.as_ptr().addr().checked_sub(text.as_ptr().addr())?;
        let opening = at + text.get(at..)?.find(['"', '\''])?;
        let length = text[opening + 1..].find(&text[opening..=opening])?;
        Some(opening + 1..opening + 1 + length)
    }

    /// Reads the element's own text.
    pub fn text(self) -> Cow<'a, str> {
        tidy(self.verbatim_text())
    }

    /// Reads the element's own text, with its white space as it is.
    pub fn verbatim_text(self) -> &'t Cow<'a, str> {
        self.entry().is_text_read.set(true);
        &self.entry().text
    }

    /// Shows `visit` each part that was not read, with the element that holds it. If `visit`
    /// reads a child, the parts of that child follow.
    pub fn visit_unread<E>(
        self,
        visit: &mut impl FnMut(Self, Unread<'t, 'a>) -> Result<(), E>,
    ) -> Result<(), E> {
        for attribute in self.attributes().iter().filter(|attribute| !attribute.is_read.get()) {
            let Attribute { name, ref value, is_foreign, .. } = *attribute;
            // These speak to the XML parser or to a validator.
            if !(is_foreign && ["xml:", "xsi:", "xmi:"].iter().any(|own| name.starts_with(own))) {
                visit(self, Unread::Attribute { name, value, is_foreign })?;
            }
        }
        if !self.entry().is_text_read.get() && self.has_text() {
            visit(self, Unread::Text)?;
        }
        for child in self.children() {
            if !child.entry().is_read.get() {
                visit(self, Unread::Child(child))?;
            }
            if child.entry().is_read.get() {
                child.visit_unread(visit)?;
            }
        }
        Ok(())
    }
}
