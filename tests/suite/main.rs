//! The library and the command line, from outside. One binary, so that it links once.

mod support {
    pub mod conditions;
    pub mod naive;
    pub mod process;
    pub mod random;
    pub mod shared;
    pub mod textbook;
}

mod backward;
mod cases;
mod certificates;
mod charts;
mod claims;
mod cli;
mod colours;
mod continuous;
mod corpus;
mod diagrams;
mod docs;
mod editors;
mod engines;
mod everyday_files;
mod examinations;
mod exports;
mod families;
mod figures;
mod gallery;
mod graph;
mod helper_places;
mod invariants;
mod labelling;
mod labels;
mod lanes;
mod latex;
mod layering;
mod layout;
mod library;
mod limits;
mod newcomers;
mod notation;
mod pictures;
mod pnml;
mod prefix_pictures;
mod prefixes;
mod properties;
mod readers;
mod real_files;
mod reasons;
mod round_trips;
mod sharing;
mod smt;
mod special_arcs;
mod split_sums;
mod stated_targets;
mod stored;
mod table;
mod targets;
mod temporal;
mod text_formats;
mod tolerance;

use petricover::internal::format::{self, Document};
use petricover::internal::net::{Problem, Target};

pub const FERRY: &str = include_str!("../../www/gallery/ferry.petri");
pub const FIGURE_1: &str = include_str!("../../www/gallery/figure1.petri");
/// Safe, as no sum of 60000s and 60001s is 3599939999. No engine sees that before it has met a great many markings.
pub const ENDLESS: &str = "60000 a -> 60000 b\n60001 a -> 60001 b\nb -> c\nc -> d\ninit: a = 3599939999\ntarget: d >= 3599939999";
pub const MUTEX: &str = include_str!("../../www/gallery/mutex.petri");
pub const SMELTER: &str = include_str!("../../www/gallery/smelter.petri");

pub fn document(text: &str) -> Document {
    format::read(text, None).unwrap_or_else(|error| panic!("{}\n{text}", error.located(text)))
}

pub fn problem(text: &str) -> Problem {
    problem_of(&document(text))
}

/// With no marking to cover if the document has no target.
pub fn problem_of(document: &Document) -> Problem {
    Problem {
        system: document.system.clone(),
        targets: document.markings().unwrap_or_default().to_vec(),
    }
}

pub fn document_of(problem: Problem) -> Document {
    Document {
        system: problem.system,
        target: Some(Target::Cover(problem.targets).into()),
        ..Document::default()
    }
}

pub fn write(document: &Document, to: petricover::Format) -> format::Written {
    format::write(document, to).unwrap()
}

/// The error that reading `text` ends in, with its line and column.
pub fn refusal(text: &str) -> String {
    format::read(text, None)
        .map(|_| panic!("accepted:\n{text}"))
        .unwrap_or_else(|error| error.located(text))
}

#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "{part:?} is not in {text:?}"));
}
