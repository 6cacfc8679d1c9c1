//! The commands and their flags. Released flags never change their meaning.

use crate::watchdog::Allowance;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use petricover::{Counts, Format, PrefixOrder, Prune};
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// Can a Petri net ever reach these markings? Each answer comes with a checked proof.
#[derive(Parser)]
#[command(
    version,
    after_help = overview()
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Decide whether the target can be reached and the claims hold, and check the proofs
    #[command(after_help = "\
Examples:
  petricover check mutex.petri
  petricover check model.pnml --target 'a + b >= 2' --timeout 10 --json
  petricover check ferry.petri --target deadlock
  petricover check mutex.petri --claim 'AG EF critical'
  petricover check model.pnml --query ReachabilityCardinality.xml --contest
  petricover check ferry.petri --smt-solver 'z3 -in'

Exit status: 0 safe and all claims hold, 1 unsafe or one fails, 2 bad usage or input, 3 unknown.")]
    Check(Check),
    /// Show the backward search, iteration by iteration
    #[command(after_help = "\
Examples:
  petricover trace ferry.petri
  petricover trace ferry.petri --prune none --max-iterations 3 --json
  petricover trace ferry.petri --prune none --to latex --vectors
  petricover trace ferry.petri --to svg -o tree.svg

Exit status: 0 safe, 1 unsafe, 2 bad usage or input, 3 unknown.")]
    Trace(TraceArguments),
    /// Build the reachability graph, or the coverability graph if that would be infinite
    #[command(after_help = "\
Examples:
  petricover graph ferry.petri
  petricover graph model.pnml --counts --json
  petricover graph ferry.petri --max-nodes 50 --to svg -o graph.svg

Exit status: 0 complete, 2 bad usage or input, 3 left open.")]
    Graph(GraphArguments),
    /// Build a complete finite prefix: all runs as one partial order, with their choices
    #[command(after_help = "\
Examples:
  petricover prefix philosophers.petri
  petricover prefix model.pnml --counts --json
  petricover prefix philosophers.petri --order mcmillan --max-events 50 --to svg -o prefix.svg

Exit status: 0 complete, 2 bad usage or input, 3 left open.")]
    Prefix(PrefixArguments),
    /// Decide Q-coverability or Q-reachability, where transitions fire by fractions
    #[command(after_help = "\
Examples:
  petricover continuous ferry.petri
  petricover continuous figure1.petri --cover 'p1 >= 1/2'
  petricover continuous figure1.petri --reach 'p1 = 1' --prune traps")]
    Continuous(Continuous),
    /// Check a certificate against a net
    #[command(after_help = "\
Example:
  petricover verify mutex.petri proof.json

Exit status: 0 valid, 1 invalid, 2 bad input, 3 unknown.")]
    Verify(Verify),
    /// Print the formula for Q-reachability as SMT-LIB 2
    #[command(after_help = "\
Examples:
  petricover smt ferry.petri --integer | z3 -in
  petricover smt small.petri --included-in large.petri | z3 -in")]
    Smt(Smt),
    /// Find the most tokens that a place, or several together, can hold
    #[command(after_help = "\
Examples:
  petricover bound ferry.petri east
  petricover bound model.pnml --query UpperBounds.xml")]
    Bound(BoundArguments),
    /// Decide whether a net is bounded, 1-safe, deadlock-free, quasi-live, live, reversible, terminating and sound
    #[command(after_help = "\
Examples:
  petricover properties ferry.petri
  petricover properties model.pnml --timeout 10 --json

Exit status: 0 all answered, 2 bad usage or input, 3 some unknown.")]
    Properties(Whole),
    /// List the place and transition invariants, and the minimal siphons and traps
    #[command(after_help = "\
Example:
  petricover invariants ferry.petri --json

Exit status: 0 all listed, 2 bad usage or input, 3 a list is cut.")]
    Invariants(Whole),
    /// Describe a net
    #[command(after_help = "Example:\n  petricover info model.pnml --json")]
    Info(Info),
    /// Write a net in another format
    #[command(after_help = "Example:\n  petricover convert model.pnml --to petri > model.petri")]
    Convert(Convert),
    /// Print a link that opens the net in the playground
    #[command(
        after_help = "Example:\n  petricover link ferry.petri --base https://example.org/petricover/"
    )]
    Link(LinkArguments),
}

#[derive(Args, Clone)]
pub struct NetFile {
    /// The net, or - for standard input
    pub file: PathBuf,
    /// The net to read from a PNML file or a GreatSPN project that holds several
    #[arg(long, value_name = "ID")]
    pub net: Option<String>,
    /// Replace the file's initial marking, as in '2 a + b' or 'a = 2, b >= 1'
    #[arg(long, value_name = "EXPR")]
    pub init: Option<String>,
    /// Give a parameter of the net another value, as in N=8; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    pub set: Vec<(String, i64)>,
}

fn setting(text: &str) -> Result<(String, i64), String> {
    let parts = text
        .split_once('=')
        .and_then(|(name, value)| Some((name.trim().into(), value.trim().parse().ok()?)));
    parts.ok_or_else(|| "expected a name and a whole number, as in N=8".into())
}

#[derive(Args, Clone)]
pub struct ProblemSource {
    #[command(flatten)]
    pub net: NetFile,
    /// Replace the file's target, as in 'a >= 1, b + c = 2 or enabled(t)', 'exactly 2 a' or 'deadlock'
    #[arg(long, value_name = "EXPR", conflicts_with = "query", allow_hyphen_values = true)]
    pub target: Option<String>,
    /// Take the question from a LoLA .formula, a BFC .prop, a TINA .ltl or a contest property file
    #[arg(long, value_name = "FILE")]
    pub query: Option<PathBuf>,
    /// Take only this property of a contest property file, or this query of a TAPAAL net
    #[arg(long, value_name = "ID", conflicts_with = "target")]
    pub property: Option<String>,
}

#[derive(Args)]
pub struct Destination {
    /// Write the result to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Budget {
    /// Answer "unknown" after this long; with several queries, each gets this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Answer "unknown" when the command holds about this much memory
    #[arg(long, value_name = "MB", default_value_t = 2048, value_parser = clap::value_parser!(u32).range(1..))]
    memory: u32,
}

impl Budget {
    /// The limits, counted from now.
    pub fn start(&self) -> Allowance {
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Allowance { deadline, memory: (self.memory as usize).saturating_mul(1 << 20) }
    }
}

#[derive(Args, Default)]
pub struct Pruning {
    /// The test that prunes the backward search [default: continuous]
    #[arg(long, conflicts_with = "smt_solver")]
    pub prune: Option<TestName>,
    /// Add only the C + |B|/K smallest candidates per iteration [default: 10,5; off with --prune none]
    #[arg(long, value_name = "C,K|off", value_parser = minbottle)]
    pub minbottle: Option<Bottleneck>,
    /// Hold the basis as a sharing tree, which has room for far more markings than a list
    #[arg(long, conflicts_with = "minbottle")]
    pub sharing: bool,
    /// Prune by asking an SMT solver, such as 'z3 -in' or cvc5
    #[arg(long, value_name = "COMMAND")]
    pub smt_solver: Option<String>,
    /// Let the SMT solver fire transitions only a whole number of times
    #[arg(long, requires = "smt_solver")]
    pub integer: bool,
}

#[derive(Clone, Copy)]
pub struct Bottleneck(pub Option<(NonZeroU32, NonZeroU32)>);

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TestName {
    /// Keep everything (Algorithm 1)
    None,
    /// The state inequation
    Inequation,
    /// The state equation with trap constraints
    Traps,
    /// Q-coverability (Algorithm 3)
    Continuous,
}

impl From<TestName> for Prune {
    fn from(name: TestName) -> Self {
        match name {
            TestName::None => Self::None,
            TestName::Inequation => Self::Inequation,
            TestName::Traps => Self::Traps,
            TestName::Continuous => Self::Continuous,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum AlgorithmName {
    /// All engines in turn, on a reduced net
    Auto,
    /// Backward search, pruned by Q-coverability (Algorithm 3)
    Qcover,
    /// Plain backward search (Algorithm 1)
    Backward,
    /// Karp–Miller forward search
    Forward,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub source: ProblemSource,
    /// Ask this alone: a formula such as 'wait leads to crit' or 'AG EF idle', or the name of a claim
    #[arg(long, value_name = "TEXT", conflicts_with_all = ["target", "query", "property", "algorithm"])]
    pub claim: Option<String>,
    /// [default: auto; qcover if a pruning option is given]
    #[arg(long)]
    pub algorithm: Option<AlgorithmName>,
    /// Write the proof to this file
    #[arg(long, value_name = "OUT")]
    pub certificate: Option<PathBuf>,
    #[command(flatten)]
    pub budget: Budget,
    #[command(flatten)]
    pub pruning: Pruning,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Print the Model Checking Contest's result line for each property
    #[arg(long, requires = "query", conflicts_with_all = ["json", "certificate"])]
    pub contest: bool,
    /// Print the run that was found as a chart, or as a table of its markings
    #[arg(long, value_name = "FORMAT", conflicts_with_all = ["json", "contest"])]
    pub to: Option<RunFormat>,
    #[command(flatten)]
    pub destination: Destination,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum RunFormat {
    /// A chart, with a column for each process
    Svg,
    /// The same chart
    Tikz,
    /// A table of the markings
    Markdown,
}

#[derive(Args)]
pub struct TraceArguments {
    #[command(flatten)]
    pub source: ProblemSource,
    #[command(flatten)]
    pub pruning: Pruning,
    /// Answer "unknown" after iteration N
    #[arg(long, value_name = "N")]
    pub max_iterations: Option<usize>,
    /// Count the markings of each iteration, and list none
    #[arg(long)]
    pub counts: bool,
    /// Print the search as a table, or as a picture of its tree
    #[arg(long, value_name = "FORMAT", conflicts_with_all = ["counts", "json"])]
    pub to: Option<MarkupName>,
    #[command(flatten)]
    pub destination: Destination,
    /// Leave the pruned markings out of the tree
    #[arg(long, requires = "to")]
    pub hide_pruned: bool,
    /// Write their markings as vectors, such as (2, 0, 1)
    #[arg(long, requires = "to", conflicts_with_all = ["counts", "json"])]
    pub vectors: bool,
    #[command(flatten)]
    pub budget: Budget,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MarkupName {
    /// A table, with each element's predecessor under each transition
    Latex,
    /// The same table
    Markdown,
    /// The tree
    Svg,
    /// The same tree
    Tikz,
}

#[derive(Args)]
pub struct GraphArguments {
    #[command(flatten)]
    pub net: NetFile,
    /// Leave the graph open where it would need more than N nodes
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub max_nodes: Option<u32>,
    /// Count the nodes and edges, and list none
    #[arg(long)]
    pub counts: bool,
    #[command(flatten)]
    pub destination: Destination,
    /// Print a picture, for Graphviz, for LaTeX or for the web
    #[arg(long, value_name = "FORMAT", conflicts_with_all = ["counts", "json"])]
    pub to: Option<Drawing>,
    /// Write the picture's markings as vectors, such as (2, 0, ω)
    #[arg(long, requires = "to", conflicts_with_all = ["counts", "json"])]
    pub vectors: bool,
    #[command(flatten)]
    pub budget: Budget,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct PrefixArguments {
    #[command(flatten)]
    pub net: NetFile,
    /// The order in which events are added, which decides what is a cut-off
    #[arg(long, default_value = "erv")]
    pub order: OrderName,
    /// Leave the prefix open where it would need more than N events
    #[arg(long, value_name = "N")]
    pub max_events: Option<u32>,
    /// Count the events, conditions and cut-offs, and list none
    #[arg(long)]
    pub counts: bool,
    /// Print a picture, for Graphviz, for LaTeX or for the web
    #[arg(long, value_name = "FORMAT", conflicts_with_all = ["counts", "json"])]
    pub to: Option<Drawing>,
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    pub budget: Budget,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum OrderName {
    /// Esparza, Römer and Vogler's, which is total if the net is 1-safe
    Erv,
    /// McMillan's, by size alone
    Mcmillan,
}

impl From<OrderName> for PrefixOrder {
    fn from(name: OrderName) -> Self {
        match name {
            OrderName::Erv => Self::Erv,
            OrderName::Mcmillan => Self::McMillan,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Drawing {
    Dot,
    Tikz,
    Svg,
}

#[derive(Args)]
pub struct Continuous {
    #[command(flatten)]
    pub source: ProblemSource,
    /// A marking to cover, as in 'p >= 1/2, q >= 1' [default: the target]
    #[arg(long, value_name = "MARKING", conflicts_with_all = ["reach", "target", "query"])]
    pub cover: Option<String>,
    /// A marking to reach exactly, as in 'p = 1/2'; places it omits must end empty
    #[arg(long, value_name = "MARKING", conflicts_with_all = ["target", "query"])]
    pub reach: Option<String>,
    /// Use a weaker test, whose "yes" only means that it refutes nothing
    #[arg(long, default_value = "continuous")]
    pub prune: TestName,
    #[command(flatten)]
    pub budget: Budget,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Verify {
    #[command(flatten)]
    pub source: ProblemSource,
    /// The claim that the certificate is about, if the file does not make it
    #[arg(long, value_name = "TEXT", conflicts_with_all = ["target", "query", "property"])]
    pub claim: Option<String>,
    /// What `--certificate` wrote, in `check` or `bound`
    pub certificate: PathBuf,
    #[command(flatten)]
    pub budget: Budget,
}

#[derive(Args)]
pub struct Smt {
    #[command(flatten)]
    pub source: ProblemSource,
    /// Ask whether this marking is Q-reachable; places it omits must end empty
    #[arg(long, value_name = "MARKING", conflicts_with_all = ["target", "query", "included_in"])]
    pub reach: Option<String>,
    /// Ask whether OTHER Q-reaches all that this net does; "unsat" means yes
    #[arg(long, value_name = "OTHER", conflicts_with_all = ["target", "query", "integer"])]
    pub included_in: Option<PathBuf>,
    #[command(flatten)]
    pub destination: Destination,
    /// Let each transition fire a whole number of times in all, though still by fractions on the way
    #[arg(long)]
    pub integer: bool,
    #[command(flatten)]
    pub budget: Budget,
}

#[derive(Args)]
pub struct BoundArguments {
    #[command(flatten)]
    pub net: NetFile,
    /// The places to add up
    #[arg(value_name = "PLACE", required_unless_present = "query", conflicts_with = "query")]
    pub places: Vec<String>,
    /// Answer the queries of a contest property file, such as UpperBounds.xml
    #[arg(long, value_name = "FILE")]
    pub query: Option<PathBuf>,
    /// If the sum is unbounded, write the proof to this file
    #[arg(long, value_name = "OUT", conflicts_with = "query")]
    pub certificate: Option<PathBuf>,
    #[command(flatten)]
    pub budget: Budget,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

/// A question about the net as a whole.
#[derive(Args)]
pub struct Whole {
    #[command(flatten)]
    pub net: NetFile,
    #[command(flatten)]
    pub budget: Budget,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Info {
    #[command(flatten)]
    pub source: ProblemSource,
    #[command(flatten)]
    pub budget: Budget,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    pub source: ProblemSource,
    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = written_format())]
    pub to: Format,
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    pub budget: Budget,
}

#[derive(Args)]
pub struct LinkArguments {
    #[command(flatten)]
    pub source: ProblemSource,
    /// Where the playground is served; without it, only the fragment is printed
    #[arg(long, value_name = "URL")]
    pub base: Option<String>,
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    pub budget: Budget,
}

pub fn counts(is_integer: bool) -> Counts {
    if is_integer { Counts::Integer } else { Counts::Rational }
}

fn overview() -> String {
    let formats: Vec<&str> =
        Format::all().filter(|format| format.is_read()).map(Format::title).collect();
    format!(
        "\
Examples:
  petricover check mutex.petri
  petricover check model.pnml --target 'critical >= 2' --certificate proof.json
  petricover trace ferry.petri

Formats that are read: {}.
Exit status of check and trace: 0 safe, 1 unsafe, 2 bad usage or input, 3 unknown.",
        formats.join(", ")
    )
}

fn written_format() -> impl TypedValueParser<Value = Format> {
    let written = Format::all().filter(|format| format.is_written());
    PossibleValuesParser::new(
        written.map(|format| PossibleValue::new(format.name()).help(format.title())),
    )
    .try_map(|name| Format::all().find(|format| format.name() == name).ok_or("no such format"))
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
}

fn minbottle(text: &str) -> Result<Bottleneck, String> {
    let pair = text
        .split_once(',')
        .and_then(|(c, k)| Some((c.trim().parse().ok()?, k.trim().parse().ok()?)));
    if pair.is_some() || text == "off" {
        Ok(Bottleneck(pair))
    } else {
        Err("expected `off`, or two numbers from 1 up, such as 10,5".into())
    }
}
