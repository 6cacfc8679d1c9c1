//! `graph`: the reachability or coverability graph, listed, counted or drawn.

use crate::arguments::{Budget, NetFile};
use crate::input::{Input, within};
use crate::watchdog::{Unknown, limited};
use crate::{Failure, Status, UNKNOWN, output};
use clap::{Args, ValueEnum};
use petricover::{Graph, GraphNode, Notation, Options, Stop};
use serde_json::{Value, json};
use std::fmt::{self, Write};

/// Of a graph that ran out of time or memory, only so many nodes are listed: the rest would take
/// longer to write than the limit allowed for all.
const MOST_AFTER_LIMIT: usize = 1_000;
/// Output is passed on in pieces of about this many bytes.
const PIECE: usize = 1 << 16;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    net: NetFile,
    /// Leave the graph open where it would need more than N nodes
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_nodes: Option<u32>,
    /// Count the nodes and edges, and list none
    #[arg(long)]
    counts: bool,
    /// Print a picture, for Graphviz or for LaTeX
    #[arg(long, value_name = "FORMAT", conflicts_with_all = ["counts", "json"])]
    to: Option<Drawing>,
    /// Write the picture's markings as vectors, such as (2, 0, ω)
    #[arg(long, requires = "to", conflicts_with_all = ["counts", "json"])]
    vectors: bool,
    #[command(flatten)]
    budget: Budget,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Drawing {
    Dot,
    Tikz,
}

/// Standard output, for a text that may be too large to hold.
struct Pieces(String);

impl Write for Pieces {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += text;
        if self.0.len() > PIECE {
            output::stream(&std::mem::take(&mut self.0));
        }
        Ok(())
    }
}

pub fn graph(arguments: &Arguments) -> Status {
    let limits = arguments.budget.start();
    let unknown = match arguments.to {
        Some(_) => Unknown::Aside,
        None => Unknown::result(arguments.json, json!({"complete": false})),
    };
    let (input, mut graph) = limited(limits, &unknown, || {
        Input::read(&arguments.net, |input| input.net.graph().map_err(within(&input.origin)))
    })?;
    let max_nodes = arguments.max_nodes.map(|most| most as usize);
    let (line, started) = (indicatif::ProgressBar::new_spinner(), std::time::Instant::now());
    let shown = line.clone();
    let options = limits.on(Options::default()).on_progress(move |progress| {
        crate::supervisor::show(&shown, started, progress);
        shown.tick();
    });
    let stop = graph.explore(&options, max_nodes).err();
    line.finish_and_clear();
    let is_spent = matches!(stop, Some(Stop::Timeout | Stop::Memory));
    let write = || match arguments.to {
        Some(drawing) => draw(&graph, drawing, arguments.vectors, is_spent),
        None => {
            let most = is_spent.then_some(MOST_AFTER_LIMIT);
            let mut out = Pieces(String::new());
            list(&mut out, &graph, arguments, &input, stop.as_ref(), most)
                .expect("it takes any text");
            output::print(&out.0);
            Ok(())
        }
    };
    if is_spent || arguments.counts { write() } else { limited(limits, &Unknown::Aside, write) }?;
    Ok(if graph.is_complete() { 0 } else { UNKNOWN })
}

fn draw(graph: &Graph, drawing: Drawing, has_vectors: bool, is_spent: bool) -> Result<(), Failure> {
    if !graph.is_complete() {
        output::note(&format!("{graph:.0}"));
    }
    let notation = if has_vectors { Notation::Vectors } else { Notation::Sums };
    let drawn = match drawing {
        _ if is_spent => return Ok(()),
        Drawing::Dot => graph.to_dot(notation),
        Drawing::Tikz => graph.to_tikz(notation),
    };
    let help = Some("draw its beginning, with --max-nodes");
    let drawn = drawn.map_err(|error| Failure::new(error.message(), help))?;
    drawn.remarks.iter().for_each(|remark| output::note(remark));
    output::print(&drawn.text);
    Ok(())
}

fn list(
    out: &mut Pieces,
    graph: &Graph,
    arguments: &Arguments,
    input: &Input,
    stop: Option<&Stop>,
    most: Option<usize>,
) -> fmt::Result {
    let most = most.filter(|&most| most < graph.nodes().len() && !arguments.counts);
    if let Some(most) = most {
        output::note(&format!("only the first {most} nodes are listed"));
    }
    if !arguments.json {
        return match most.or(arguments.counts.then_some(0)) {
            Some(most) => writeln!(out, "{graph:.most$}"),
            None => writeln!(out, "{graph}"),
        };
    }
    out.write_str("{")?;
    let mut fields = json!({});
    if arguments.counts || most.is_some() {
        fields["counts"] = json!({"nodes": graph.nodes().len(), "edges": graph.edge_count()});
    }
    if !arguments.counts {
        list_json(out, graph, most.unwrap_or(usize::MAX))?;
    }
    fields["complete"] = graph.is_complete().into();
    if let Some(stop) = stop {
        fields["reason"] = stop.to_string().into();
    }
    out.write_str(&input.annotate(&fields.to_string())[1..])
}

/// The first `most` nodes and the edges among them, one to a line.
fn list_json(out: &mut Pieces, graph: &Graph, most: usize) -> fmt::Result {
    out.write_str("\"nodes\":[")?;
    for (number, GraphNode { marking, omega, .. }) in graph.nodes().take(most).enumerate() {
        let finite = marking.into_iter().map(|(place, count)| (place, Value::from(count)));
        let node: Value = finite.chain(omega.into_iter().map(|p| (p, "omega".into()))).collect();
        write!(out, "{}\n{node}", if number == 0 { "" } else { "," })?;
    }
    out.write_str("\n],\"edges\":[")?;
    let mut comma = "";
    for (from, node) in graph.nodes().take(most).enumerate() {
        for (transition, to) in node.edges.into_iter().filter(|edge| edge.1 < most) {
            write!(out, "{comma}\n{}", json!({"from": from, "to": to, "transition": transition}))?;
            comma = ",";
        }
    }
    out.write_str("\n],")
}
