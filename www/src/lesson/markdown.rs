//! From Markdown to scenes. Only what is listed here reaches the page, so text stays text.

use crate::address;
use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag};

/// Of a link that is there only to set its scene.
pub const LINK_LABEL: &str = "Open this scene";

/// Deeper elements give their text to the one around them.
const MOST_DEPTH: usize = 16;

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Text(String),
    /// By the name of its tag in HTML.
    Element(&'static str, Vec<Piece>),
    /// A list, with the number of its first item.
    Numbered(u64, Vec<Piece>),
    LineBreak,
    /// To a web page, or to another address of the playground.
    Link(String, Vec<Piece>),
}

#[derive(Default)]
pub struct Section {
    pub title: String,
    pub line: usize,
    pub text: Vec<Piece>,
    /// Of its `petri` block.
    pub net: Option<String>,
    /// The fragment of its first link to the playground.
    pub link: Option<String>,
}

#[derive(Default)]
pub struct LessonOutline {
    pub front_matter: String,
    pub title: String,
    pub introduction: Vec<Piece>,
    pub sections: Vec<Section>,
}

fn plain(pieces: &[Piece]) -> String {
    let text = |piece: &Piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::LineBreak => " ".into(),
        Piece::Element(_, inside) | Piece::Numbered(_, inside) | Piece::Link(_, inside) => {
            plain(inside)
        }
    };
    pieces.iter().map(text).collect()
}

/// A comment that is never closed runs to the end.
fn without_comments(mut html: &str) -> String {
    let mut shown = String::new();
    while let Some((before, comment)) = html.split_once("<!") {
        shown += before;
        html = if comment.starts_with("--") {
            comment.split_once("-->").map_or("", |(_, after)| after)
        } else {
            shown += "<!";
            comment
        };
    }
    shown + html
}

/// Nothing for a tag of which only the text is kept, such as an image.
fn element(tag: &Tag) -> Option<&'static str> {
    Some(match tag {
        Tag::Paragraph => "p",
        Tag::Heading { .. } => "h3",
        Tag::BlockQuote(_) => "blockquote",
        Tag::CodeBlock(_) => "pre",
        Tag::List(None) => "ul",
        Tag::Item => "li",
        Tag::Table(_) => "table",
        Tag::TableHead | Tag::TableRow => "tr",
        Tag::TableCell => "td",
        Tag::Emphasis => "em",
        Tag::Strong => "strong",
        _ => return None,
    })
}

impl LessonOutline {
    /// What a finished element adds to the one around it.
    fn close(
        &mut self,
        tag: &Tag,
        inside: Vec<Piece>,
        line: impl FnOnce() -> usize,
        is_outermost: bool,
    ) -> Vec<Piece> {
        let unset = self
            .sections
            .last_mut()
            .filter(|it| !it.link.as_deref().is_some_and(address::brings_net));
        match (tag, unset) {
            (Tag::Heading { level: HeadingLevel::H1, .. }, _) if self.title.is_empty() => {
                self.title = plain(&inside)
            }
            (Tag::Heading { level: HeadingLevel::H2, .. }, _) if is_outermost => self
                .sections
                .push(Section { title: plain(&inside), line: line(), ..Section::default() }),
            (Tag::CodeBlock(CodeBlockKind::Fenced(language)), Some(section))
                if language.split_whitespace().next() == Some("petri") && section.net.is_none() =>
            {
                section.net = Some(plain(&inside))
            }
            (Tag::HtmlBlock, _) => {
                let text = without_comments(&plain(&inside));
                if !text.trim().is_empty() {
                    return vec![Piece::Element("p", vec![Piece::Text(text)])];
                }
            }
            (&Tag::List(Some(first)), _) => return vec![Piece::Numbered(first, inside)],
            (Tag::Link { dest_url, .. }, unset) => {
                let fragment = address::own_fragment(dest_url).unwrap_or_default();
                let sets = |it: &&mut Section| {
                    it.link.is_none()
                        && (address::is_details(fragment)
                            || address::brings_net(fragment) && it.net.is_none())
                };
                if let Some(section) = unset.filter(sets) {
                    section.link = Some(fragment.into());
                    return vec![Piece::Element("b", inside)];
                }
                let is_own = dest_url.starts_with('#')
                    && (address::brings_net(fragment) || fragment.starts_with("lesson="));
                let is_safe = is_own
                    || ["https://", "http://", "mailto:"].iter().any(|it| dest_url.starts_with(it));
                return if is_safe {
                    vec![Piece::Link(dest_url.to_string(), inside)]
                } else {
                    inside
                };
            }
            // A link that only sets the scene has nothing to say.
            (Tag::Paragraph, _) if matches!(&inside[..], [Piece::Element("b", label)] if plain(label) == LINK_LABEL) =>
                {}
            _ => {
                return match element(tag) {
                    Some(name) => vec![Piece::Element(name, inside)],
                    None => inside,
                };
            }
        }
        Vec::new()
    }
}

/// The lines between two rules at the very start, and the rest. A later rule only parts slides.
pub fn split_head(text: &str) -> (&str, &str) {
    let mut lines = text.split_inclusive('\n');
    let Some(first) = lines.next().filter(|it| it.trim_end() == "---") else { return ("", text) };
    let mut end = first.len();
    for line in lines.take_while(|it| !it.starts_with("##")) {
        if line.trim_end() == "---" {
            return (&text[first.len()..end], &text[end + line.len()..]);
        }
        end += line.len();
    }
    ("", text)
}

pub fn outline(whole: &str) -> LessonOutline {
    let (head, text) = split_head(whole);
    let mut outline = LessonOutline { front_matter: head.into(), ..LessonOutline::default() };
    let mut open = Vec::<(Tag, Vec<Piece>)>::new();
    let mut too_deep = 0;
    // Lines are counted on from the heading before.
    let (mut counted, mut line) = (0, 1 + whole[..whole.len() - text.len()].lines().count());
    for (event, range) in Parser::new_ext(text, Options::ENABLE_TABLES).into_offset_iter() {
        let pieces = match event {
            Event::Start(_) if open.len() == MOST_DEPTH => {
                too_deep += 1;
                continue;
            }
            Event::Start(tag) => {
                open.push((tag, Vec::new()));
                continue;
            }
            Event::End(_) if too_deep > 0 => {
                too_deep -= 1;
                continue;
            }
            Event::End(_) => {
                let Some((tag, inside)) = open.pop() else { continue };
                let line = || {
                    line += text.get(counted..range.start).map_or(0, |it| it.matches('\n').count());
                    counted = range.start;
                    line
                };
                outline.close(&tag, inside, line, open.is_empty())
            }
            Event::InlineHtml(html) if html.starts_with("<!--") => continue,
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
                vec![Piece::Text(text.to_string())]
            }
            Event::Code(code) => vec![Piece::Element("code", vec![Piece::Text(code.to_string())])],
            Event::SoftBreak => vec![Piece::Text(" ".into())],
            Event::HardBreak => vec![Piece::LineBreak],
            _ => continue,
        };
        match (open.last_mut(), outline.sections.last_mut()) {
            (Some((_, inside)), _) => inside.extend(pieces),
            (None, Some(section)) => section.text.extend(pieces),
            (None, None) => outline.introduction.extend(pieces),
        }
    }
    outline
}
