//! A statement with holes for its indices and its counts.

use super::expression::{Expression, ExpressionScanner, is_letter};
use crate::format::diagnostic::quoted;
use crate::format::read::petri::clauses::CLAUSE_WORDS;
use crate::format::read::petri::lexer::{is_name_char, is_name_start};
use crate::format::text::{has_arrow, is_blank};
use crate::format::{Diagnostic, Parsed, Span};

#[derive(Clone, Copy, PartialEq)]
pub enum TemplateKind {
    Transition,
    /// A start, or a list of capacities or places.
    Counts,
    /// A claim, too.
    Target,
    Layout,
}

pub enum TemplatePiece {
    Text(Span),
    /// An index, a coordinate or the side of a comparison.
    Number(Expression),
    /// Never negative.
    Count(Expression),
}

pub struct Template {
    pub kind: TemplateKind,
    pub span: Span,
    pub pieces: Vec<TemplatePiece>,
    /// The names in scope that it uses as places.
    pub places: Vec<String>,
}

/// The keyword or the name before a statement's colon.
pub fn label(statement: &str) -> Option<&str> {
    let mut is_quoted = false;
    let colon = statement.find(|c| {
        is_quoted ^= matches!(c, '"' | '“' | '”');
        c == ':' && !is_quoted
    })?;
    Some(statement[..colon].trim_matches(is_blank))
}

impl TemplateKind {
    pub fn of(statement: &str) -> Self {
        match label(statement).map(str::to_ascii_lowercase).as_deref() {
            Some("target") => Self::Target,
            Some("layout") => Self::Layout,
            Some(label)
                if label.strip_prefix("claim").is_some_and(|it| it.starts_with(is_blank)) =>
            {
                Self::Target
            }
            Some("claim") if !has_arrow(statement) => Self::Target,
            _ if has_arrow(statement) => Self::Transition,
            _ => Self::Counts,
        }
    }
}

/// What came last, which tells a count from a place of the same name.
#[derive(Clone, Copy, PartialEq)]
enum After {
    Relation,
    Enabled,
    Count,
    Other,
}

impl Template {
    /// Reads to the end of the scanner's text.
    pub fn read(
        mut scanner: ExpressionScanner,
        kind: TemplateKind,
        is_place: &dyn Fn(&str) -> bool,
    ) -> Parsed<Self> {
        let span = scanner.cursor.at..scanner.cursor.text.len();
        let mut template =
            Self { kind, span: span.clone(), pieces: Vec::new(), places: Vec::new() };
        let (mut after, mut is_in_vector) = (After::Other, false);
        while scanner.skip_blanks() < span.end {
            let Some(first) = scanner.cursor.peek() else { break };
            let count = match first {
                '(' if after != After::Enabled => {
                    let mut ahead = scanner.clone();
                    let count = ahead.single();
                    // Elsewhere a bracket may hold a condition or a vector.
                    if after == After::Relation && kind != TemplateKind::Target
                        || kind == TemplateKind::Transition
                    {
                        Some((count?, ahead))
                    } else {
                        count.ok().map(|count| (count, ahead))
                    }
                }
                _ if is_name_start(first) => {
                    let stands_for_count = |name: &str, rest: &str| match kind {
                        _ if after == After::Count || after == After::Enabled => false,
                        TemplateKind::Layout => !is_place(name),
                        _ if is_before_place(rest) => true,
                        TemplateKind::Transition => false,
                        TemplateKind::Counts => after == After::Relation || is_in_vector,
                        TemplateKind::Target => after == After::Relation || !is_place(name),
                    };
                    template.variable(&scanner, after, stands_for_count)?
                }
                _ => None,
            };
            after = if let Some((count, ahead)) = count {
                scanner = ahead;
                let is_signed = kind == TemplateKind::Layout
                    || (kind, after) == (TemplateKind::Target, After::Relation);
                template.hole(
                    count,
                    if is_signed { TemplatePiece::Number } else { TemplatePiece::Count },
                );
                if kind == TemplateKind::Layout { After::Other } else { After::Count }
            } else if is_name_start(first) {
                template.name(&mut scanner)?
            } else {
                is_in_vector |= first == '(';
                skip_sign(&mut scanner, first, after, kind)
            };
        }
        template.text_up_to(span.end);
        Ok(template)
    }

    /// A parameter or an index that stands here as a count.
    fn variable<'a>(
        &mut self,
        scanner: &ExpressionScanner<'a>,
        after: After,
        stands_for_count: impl Fn(&str, &str) -> bool,
    ) -> Parsed<Option<(Expression, ExpressionScanner<'a>)>> {
        let mut word = scanner.cursor.clone();
        let name = word.clone().eat_while(is_letter);
        if !scanner.scope.iter().any(|known| known == name) {
            return Ok(None);
        }
        let whole = word.eat_while(is_name_char).trim_end_matches('-');
        if whole != name {
            if whole[name.len()..].starts_with('-')
                && (after == After::Relation || is_before_place(word.rest()))
            {
                let help = format!("put it in round brackets: {}", quoted(&format!("({whole})")));
                let error = Diagnostic::error(format!("{} would be a name", quoted(whole)));
                return Err(error.at(&(scanner.cursor.at..word.at)).help(help));
            }
            return Ok(None);
        }
        if !stands_for_count(name, word.rest()) {
            self.places.push(name.to_owned());
            return Ok(None);
        }
        let mut ahead = scanner.clone();
        Ok(Some((ahead.single()?, ahead)))
    }

    fn name(&mut self, scanner: &mut ExpressionScanner) -> Parsed<After> {
        let first = scanner.cursor.eat_while(|c| is_name_char(c) && c != '[');
        while scanner.cursor.eat("[") {
            let is_always = self.kind == TemplateKind::Target && scanner.cursor.eat("]");
            if !is_always && !scanner.cursor.eat("*]") {
                let open = scanner.cursor.at;
                let mut index = scanner.number()?;
                index.span = open..scanner.skip_blanks();
                scanner.require("]").map_err(|it| it.help("two indices are written `p[i][j]`"))?;
                self.hole(index, TemplatePiece::Number);
            }
            scanner.cursor.eat_while(|c| is_name_char(c) && c != '[');
        }
        let is_enabled = ["enabled", "fires"].iter().any(|word| first.eq_ignore_ascii_case(word))
            && scanner.cursor.rest().trim_start().starts_with('(');
        Ok(if is_enabled { After::Enabled } else { After::Other })
    }

    fn hole(&mut self, expression: Expression, piece: fn(Expression) -> TemplatePiece) {
        self.text_up_to(expression.span.start);
        self.pieces.push(piece(expression));
    }

    fn text_up_to(&mut self, end: usize) {
        let start = self.pieces.last().map_or(self.span.start, |last| last.span().end);
        self.pieces.push(TemplatePiece::Text(start..end));
    }
}

impl TemplatePiece {
    pub fn span(&self) -> &Span {
        match self {
            Self::Text(span) => span,
            Self::Number(expression) | Self::Count(expression) => &expression.span,
        }
    }
}

fn is_before_place(rest: &str) -> bool {
    let rest = rest.trim_start_matches(is_blank);
    let word = rest.split(|c| !is_name_char(c)).next().unwrap_or_default();
    let mut keywords = CLAUSE_WORDS.iter().chain(&["to", "and", "or"]);
    rest.starts_with(|c| is_name_start(c) || "*×·\"“".contains(c))
        && !keywords.any(|keyword| keyword.eq_ignore_ascii_case(word))
}

/// Goes past a sign, a number or a name in quotes.
fn skip_sign(
    scanner: &mut ExpressionScanner,
    first: char,
    after: After,
    kind: TemplateKind,
) -> After {
    let cursor = &mut scanner.cursor;
    if cursor.eat("->") {
        return After::Other;
    }
    cursor.at += first.len_utf8();
    match first {
        '"' | '“' => {
            let closer = if first == '"' { '"' } else { '”' };
            while let Some(c) = cursor.peek() {
                if !cursor.eat_any(&["\\\\", "\\\""]) {
                    cursor.at += c.len_utf8();
                    if c == closer {
                        break;
                    }
                }
            }
            After::Other
        }
        '=' | '<' | '>' | '≥' | '≤' | '≠' => After::Relation,
        '(' if after == After::Enabled => after,
        '0'..='9' | '*' | '×' | '·' if kind != TemplateKind::Layout => After::Count,
        _ => After::Other,
    }
}
