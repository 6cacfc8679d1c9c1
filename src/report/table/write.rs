//! The table as LaTeX and as Markdown. Names are escaped, so they stay text.

use super::{LineFate, Table, TableLine};
use crate::format::{Written, latex};
use crate::link::Settings;
use crate::net::{Marking, Notation, System};
use crate::report::words;
use crate::search::{Minbottle, Prune, Verdict};

const HEADINGS: [&str; 5] = ["Iteration", "Element", "Transition", "Predecessor", "Result"];
/// The share of the line that each column after the first takes in LaTeX. They leave room for that
/// one and for the gaps, on a line as narrow as that of `article`.
/// A space at which no line breaks. It keeps a count with its place.
const TIE: &str = "\u{a0}";
const LATEX_WIDTHS: [&str; 4] = ["0.2", "0.145", "0.2", "0.23"];

/// A language to write a table in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Markup {
    /// A `longtable`, to put into a document.
    Latex,
    /// With a table as GitHub writes them.
    Markdown,
}

/// A table, with all that is said around it.
pub struct TableSheet<'a> {
    pub table: &'a Table,
    pub system: &'a System,
    pub settings: Settings,
    pub verdict: Verdict,
    pub notation: Notation,
}

impl TableSheet<'_> {
    pub fn write(&self, markup: Markup) -> Written {
        match markup {
            Markup::Latex => self.latex(),
            Markup::Markdown => {
                Written { text: self.markdown().replace(TIE, " "), remarks: Vec::new() }
            }
        }
    }

    fn spell(&self, marking: &Marking) -> String {
        match self.notation {
            Notation::Sums if marking.is_empty() => words::marking(&self.system.net, marking),
            Notation::Sums => {
                let term = |entry| words::marking(&self.system.net, &[entry]).replacen(' ', TIE, 1);
                marking.iter().copied().map(term).collect::<Vec<_>>().join(" + ")
            }
            Notation::Vectors => words::vector(&self.system.net, marking),
        }
    }

    fn list(&self, markings: &[Marking]) -> String {
        let all: Vec<String> = markings.iter().map(|marking| self.spell(marking)).collect();
        if all.is_empty() { "empty".into() } else { all.join("; ") }
    }

    fn introduction(&self) -> String {
        let mut text = String::from(match self.settings.prune {
            Prune::None => "Backward search without pruning",
            _ => "Backward search with pruning",
        });
        let has_deferred =
            self.table.rows.iter().flat_map(|row| &row.lines).any(|l| l.fate == LineFate::Deferred);
        if let Some(Minbottle { c, k }) = self.settings.minbottle.filter(|_| has_deferred) {
            text += &format!(", and with minbottle (c = {c}, k = {k})");
        }
        text += ". Each iteration takes the elements that are new in the basis.";
        if self.notation == Notation::Vectors {
            text += &format!(" Vectors list {}.", words::vector_order(&self.system.net));
        }
        text
    }

    fn conclusion(&self) -> String {
        self.table.conclusion(self.system, self.verdict, &|marking| self.spell(marking))
    }

    /// The cells of each line of a row, and then its basis.
    fn row(&self, number: usize) -> (Vec<[String; 5]>, String) {
        let (row, mut lines) = (&self.table.rows[number], Vec::new());
        for group in row.groups() {
            let first = lines.len();
            lines.extend(group.iter().map(|line| self.cells(line)));
            lines[first][1] = group[0].element().map_or(String::new(), |m| self.spell(m));
        }
        if lines.is_empty() {
            lines.push(Default::default());
        }
        lines[0][0] = number.to_string();
        let mut basis = self.list(&row.basis);
        if !row.removed.is_empty() {
            basis += &format!(". Removed: {}", self.list(&row.removed));
        }
        (lines, basis)
    }

    fn cells(&self, line: &TableLine) -> [String; 5] {
        let result = match line.fate.words() {
            (words, Some(lower)) => format!("{words} {}", self.spell(lower)),
            (words, None) => words.into(),
        };
        let via = line.via(&self.system.net).into();
        [String::new(), String::new(), via, self.spell(&line.marking), result]
    }

    fn markdown(&self) -> String {
        let mut text = markdown_text(&self.introduction());
        text += &format!("\n\n| {} | Basis after |\n{}|\n", HEADINGS.join(" | "), "|---".repeat(6));
        for number in 0..self.table.rows.len() {
            let (lines, basis) = self.row(number);
            for (index, cells) in lines.iter().enumerate() {
                let basis = if index + 1 == lines.len() { &basis } else { "" };
                for cell in cells.iter().map(String::as_str).chain([basis]) {
                    text += &format!("| {} ", markdown_text(cell));
                }
                text += "|\n";
            }
        }
        text + "\n" + &markdown_text(&self.conclusion()) + "\n"
    }

    fn latex(&self) -> Written {
        let mut text = String::from("% Needs \\usepackage{array,longtable}.\n\\noindent ");
        text += &latex::escape(&self.introduction());
        text += "\n\n{\\small\\setlength{\\tabcolsep}{4pt}\\renewcommand{\\arraystretch}{1.2}\n";
        text += "\\begin{longtable}{l";
        for width in LATEX_WIDTHS {
            text += &format!("\n    {}", latex_column(width));
        }
        text += &format!("}}\n\\hline\n{} \\\\\n\\hline\n\\endhead\n", HEADINGS.join(" & "));
        for number in 0..self.table.rows.len() {
            let (lines, basis) = self.row(number);
            for cells in lines {
                text += &(cells.map(|cell| latex::escape(&cell)).join(" & ") + " \\\\\n");
            }
            let (column, basis) = (latex_column("0.8"), latex::escape(&basis));
            text += &format!(" & \\multicolumn{{4}}{{{column}}}{{\\textbf{{Basis:}} {basis}}}");
            text += " \\\\\n\\hline\n";
        }
        text +=
            &format!("\\end{{longtable}}}}\n\n\\noindent {}\n", latex::escape(&self.conclusion()));
        Written { text, remarks: latex::remarks(&self.system.net) }
    }
}

fn latex_column(width: &str) -> String {
    format!(">{{\\raggedright\\arraybackslash}}p{{{width}\\linewidth}}")
}

/// Leaves alone the signs that mean nothing where they stand, so that the source reads well too.
pub fn markdown_text(text: &str) -> String {
    let (chars, mut escaped) = (text.chars().collect::<Vec<_>>(), String::new());
    for (at, &sign) in chars.iter().enumerate() {
        let (before, after) = (chars[..at].last(), chars.get(at + 1));
        let is_plain = match sign {
            '+' | '-' | '=' | '(' | ')' | ',' | ';' => true,
            '_' => [before, after].iter().all(|side| side.is_some_and(|c| c.is_alphanumeric())),
            // Within a word they could make a link of it.
            '.' | ':' => after.is_none_or(|&next| next == ' '),
            _ => !sign.is_ascii_punctuation(),
        };
        if !is_plain {
            escaped.push('\\');
        }
        escaped.push(if sign.is_control() { ' ' } else { sign });
    }
    escaped
}
