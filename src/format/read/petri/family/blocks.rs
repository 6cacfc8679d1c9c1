//! Splits a text into its parameters, its loops and its statements.

use super::expression::{Expression, ExpressionScanner, is_letter};
use super::template::{Template, TemplateKind, label};
use crate::format::diagnostic::quoted;
use crate::format::text::{Cursor, has_arrow, is_blank, lines};
use crate::format::{Diagnostic, Parameter, Parsed, Span, limits};
use std::iter::Peekable;

const LOOP_FORM: &str = "write it as in `for i in 1..N:`, with the lines below it indented";
/// A tab is worth this many spaces.
const TAB: usize = 8;

pub enum Block {
    /// By its number among the program's statements.
    Statement(usize),
    /// One more index.
    For {
        from: Expression,
        to: Expression,
        body: Vec<Block>,
    },
    If(Expression, Vec<Block>),
}

pub struct FamilyStatement {
    pub template: Template,
    /// The indices of the loops around it.
    pub indices: Vec<String>,
    /// The family of a transition that has no name.
    pub family: Option<String>,
}

pub struct FamilyText<'a> {
    pub text: &'a str,
    pub parameters: Vec<Parameter>,
    pub statements: Vec<FamilyStatement>,
    pub blocks: Vec<Block>,
    /// The parameters, and the indices of the loops that are open.
    scope: Vec<String>,
    unnamed: usize,
}

/// A line of the source, in its parts.
pub struct SourceLine {
    pub span: Span,
    indent: usize,
    pub statements: Vec<Span>,
    pub comment: Option<Span>,
}

impl SourceLine {
    /// Splits at each `;`, and at the first `#`, that stands outside quotes.
    pub fn split(text: &str, span: Span) -> Self {
        let code_start = span.end - text[span.clone()].trim_start_matches(is_blank).len();
        let width = |c: char| if c == '\t' { TAB } else { c.is_whitespace().into() };
        let indent = text[span.start..code_start].chars().map(width).sum();
        let (mut pieces, mut start, mut comment) = (Vec::new(), code_start, None);
        let (mut closer, mut is_escaped) = (None, false);
        for (offset, c) in text[code_start..span.end].char_indices() {
            let at = code_start + offset;
            match (closer, c) {
                _ if std::mem::take(&mut is_escaped) => {}
                (Some(wanted), _) if c == wanted => closer = None,
                (Some(_), _) => is_escaped = c == '\\',
                (None, '"') => closer = Some('"'),
                (None, '“') => closer = Some('”'),
                (None, ';') => pieces.push(std::mem::replace(&mut start, at + 1)..at),
                (None, '#') => {
                    comment = Some(at..span.end);
                    break;
                }
                _ => {}
            }
        }
        pieces.push(start..comment.as_ref().map_or(span.end, |comment| comment.start));
        let trimmed = |piece: Span| {
            piece.end - text[piece.clone()].trim_start_matches(is_blank).len()..piece.end
        };
        let statements = pieces.into_iter().map(trimmed).filter(|it| !it.is_empty()).collect();
        Self { span, indent, statements, comment }
    }
}

/// A statement, with how far its line is indented.
struct IndentedSpan {
    indent: usize,
    span: Span,
}

fn parts(text: &str) -> impl Iterator<Item = IndentedSpan> {
    lines(text).flat_map(move |line| {
        let SourceLine { indent, statements, .. } = SourceLine::split(text, line);
        statements.into_iter().map(move |span| IndentedSpan { indent, span })
    })
}

/// A transition has always been allowed the name `param`.
pub fn is_parameter_line(statement: &str) -> bool {
    label(statement).is_some_and(|it| it.eq_ignore_ascii_case("param")) && !has_arrow(statement)
}

fn is_loop(statement: &str) -> bool {
    let rest = statement.strip_prefix("for").unwrap_or_default();
    rest.starts_with(is_blank) && rest.trim_start_matches(is_blank).starts_with(is_letter)
}

pub fn is_family(text: &str) -> bool {
    ["for", "param", "Param", "PARAM"].iter().any(|word| text.contains(word))
        && parts(text).map(|part| &text[part.span]).any(|it| is_loop(it) || is_parameter_line(it))
}

impl<'a> FamilyText<'a> {
    fn new(text: &'a str, parameters: Vec<Parameter>) -> Self {
        let scope = parameters.iter().map(|it| it.name.clone()).collect();
        Self { text, parameters, statements: Vec::new(), blocks: Vec::new(), scope, unnamed: 0 }
    }

    pub fn read(text: &'a str) -> Parsed<Self> {
        let (declarations, others): (Vec<IndentedSpan>, Vec<IndentedSpan>) =
            parts(text).partition(|part| is_parameter_line(&text[part.span.clone()]));
        let mut parameters = Vec::new();
        declarations
            .iter()
            .try_for_each(|part| read_parameters(text, &part.span, &mut parameters))?;
        let mut program = Self::new(text, parameters);
        program.blocks = program.body(&mut others.into_iter().peekable(), None)?;
        program.reread_for_places()?;
        Ok(program)
    }

    pub fn of_line(
        text: &'a str,
        kind: TemplateKind,
        parameters: &[Parameter],
        is_place: &dyn Fn(&str) -> bool,
    ) -> Parsed<Self> {
        let mut program = Self::new(text, parameters.to_vec());
        let template = Template::read(program.scanner(&(0..text.len())), kind, is_place)?;
        program.statements.push(FamilyStatement { template, indices: Vec::new(), family: None });
        program.blocks.push(Block::Statement(0));
        Ok(program)
    }

    fn scanner(&self, span: &Span) -> ExpressionScanner<'_> {
        ExpressionScanner {
            cursor: Cursor { text: &self.text[..span.end], at: span.start },
            scope: &self.scope,
        }
    }

    /// A target may name a place that is called like a parameter, and that comes later.
    fn reread_for_places(&mut self) -> Parsed<()> {
        let asks = |kind| matches!(kind, TemplateKind::Target | TemplateKind::Layout);
        let templates = self.statements.iter().map(|it| &it.template).filter(|it| !asks(it.kind));
        let mut places: Vec<String> = templates.flat_map(|it| it.places.clone()).collect();
        places.sort_unstable();
        for number in (0..self.statements.len()).filter(|_| !places.is_empty()) {
            let FamilyStatement { template: Template { kind, span, .. }, indices, .. } =
                &self.statements[number];
            if asks(*kind) {
                let scope = [&self.scope[..], indices].concat();
                let is_place =
                    |name: &str| places.binary_search_by(|it| it.as_str().cmp(name)).is_ok();
                let scanner = ExpressionScanner { scope: &scope, ..self.scanner(span) };
                self.statements[number].template = Template::read(scanner, *kind, &is_place)?;
            }
        }
        Ok(())
    }

    /// The statements that are indented further than `outer`.
    fn body(
        &mut self,
        parts: &mut Peekable<impl Iterator<Item = IndentedSpan>>,
        outer: Option<usize>,
    ) -> Parsed<Vec<Block>> {
        let (text, mut blocks) = (self.text, Vec::new());
        while let Some(IndentedSpan { indent, span }) = parts.next_if(|it| Some(it.indent) > outer)
        {
            if is_loop(&text[span.clone()]) {
                blocks.push(self.repetition(parts, indent, span)?);
            } else {
                blocks.push(self.statement(span)?);
            }
        }
        Ok(blocks)
    }

    fn statement(&mut self, span: Span) -> Parsed<Block> {
        let text = &self.text[span.clone()];
        let template = Template::read(self.scanner(&span), TemplateKind::of(text), &|_| false)?;
        let indices = self.scope[self.parameters.len()..].to_vec();
        let is_unnamed = template.kind == TemplateKind::Transition && label(text).is_none();
        let mut free = std::iter::repeat_with(|| {
            self.unnamed += 1;
            format!("t{}", self.unnamed)
        });
        let family = (is_unnamed && !indices.is_empty())
            .then(|| free.find(|name| !self.text.contains(&format!("{name}["))))
            .flatten();
        self.statements.push(FamilyStatement { template, indices, family });
        Ok(Block::Statement(self.statements.len() - 1))
    }

    fn repetition(
        &mut self,
        parts: &mut Peekable<impl Iterator<Item = IndentedSpan>>,
        indent: usize,
        span: Span,
    ) -> Parsed<Block> {
        let with_form = |error: Diagnostic| error.or_help(LOOP_FORM);
        let (known, mut at, mut ranges) = (self.scope.len(), span.start + "for".len(), Vec::new());
        let condition = loop {
            limits::check_depth(self.scope.len() - self.parameters.len(), &span)?;
            let mut scanner = self.scanner(&(at..span.end));
            let (name, range) = read_range(&mut scanner).map_err(with_form)?;
            let has_more = scanner.eat(",");
            at = scanner.cursor.at;
            self.scope.push(name);
            ranges.push(range);
            if !has_more {
                let mut scanner = self.scanner(&(at..span.end));
                let condition = scanner.eat_word("if").then(|| scanner.condition()).transpose()?;
                scanner.require(":").map_err(with_form)?;
                at = scanner.skip_blanks();
                break condition;
            }
        };
        let mut body = Vec::new();
        if at < span.end {
            let rest = at..span.end;
            let is_nested = is_loop(&self.text[rest.clone()]);
            body.push(if is_nested {
                self.repetition(parts, indent, rest)?
            } else {
                self.statement(rest)?
            });
        }
        let line_end =
            lines(&self.text[span.end..]).next().map_or(span.end, |it| span.end + it.end);
        while let Some(rest) = parts.next_if(|it| it.span.start < line_end) {
            body.push(self.statement(rest.span)?);
        }
        body.extend(self.body(parts, Some(indent))?);
        self.scope.truncate(known);
        if body.is_empty() {
            let error = Diagnostic::error("this loop has no lines").at(&span);
            return Err(error.help("indent the lines that it repeats"));
        }
        if let Some(condition) = condition {
            body = vec![Block::If(condition, body)];
        }
        for [from, to] in ranges.into_iter().rev() {
            body = vec![Block::For { from, to, body }];
        }
        Ok(body.remove(0))
    }
}

fn check_new(name: &str, span: &Span, is_taken: bool) -> Parsed<()> {
    let fault = match name {
        "div" | "mod" | "in" | "if" | "and" | "or" | "not" => "is a keyword",
        _ if is_taken => "is already a parameter or an index",
        _ => return Ok(()),
    };
    Err(Diagnostic::error(format!("{} {fault}", quoted(name))).at(span).help("take another name"))
}

fn read_range(scanner: &mut ExpressionScanner) -> Parsed<(String, [Expression; 2])> {
    let (name, span) = scanner.name("the name of an index")?;
    check_new(name, &span, scanner.scope.iter().any(|known| known == name))?;
    if !scanner.eat_word("in") {
        return Err(scanner.expected("`in`"));
    }
    let from = scanner.number().map_err(|error| match scanner.cursor.rest().starts_with('(') {
        true => error.help(LOOP_FORM),
        false => error,
    })?;
    scanner.require("..")?;
    Ok((name.to_owned(), [from, scanner.number()?]))
}

fn read_parameters(text: &str, span: &Span, known: &mut Vec<Parameter>) -> Parsed<()> {
    let with_form =
        |error: Diagnostic| error.or_help("write it as in `param: N = 5 in 2..12, K = 2`");
    let mut scanner = ExpressionScanner {
        cursor: Cursor { text: &text[..span.end], at: span.start },
        scope: &[],
    };
    scanner.cursor.eat_while(|c| c != ':');
    scanner.cursor.eat(":");
    let mut read = || loop {
        let (name, name_span) = scanner.name("the name of a parameter")?;
        limits::check_depth(known.len(), &name_span)?;
        check_new(name, &name_span, known.iter().any(|it| it.name == name))?;
        scanner.require("=")?;
        let (value, value_span) = scanner.integer()?;
        let mut range = None;
        if scanner.eat_word("in") {
            let (least, from) = scanner.integer()?;
            scanner.require("..")?;
            let (most, to) = scanner.integer()?;
            if most < least {
                return Err(Diagnostic::error("this range is empty").at(&(from.start..to.end)));
            }
            range = Some([least, most]);
        }
        known.push(Parameter { name: name.to_owned(), value, range, span: value_span });
        if scanner.skip_blanks() == span.end {
            return Ok(());
        }
        if !scanner.eat(",") {
            return Err(scanner.expected("`,` or the end of the line"));
        }
    };
    read().map_err(with_form)
}
