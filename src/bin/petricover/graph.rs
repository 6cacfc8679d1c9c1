//! `graph`: the reachability or coverability graph, listed, counted or drawn.

use crate::arguments::{Drawing, GraphArguments};
use crate::diagnostics::{self, Failure};
use crate::input::{NamedNet, within};
use crate::output::{self, Pieces};
use crate::status::{Exit, UNKNOWN};
use crate::supervisor::with_spinner;
use crate::watchdog::{Unknown, limited};
use petricover::{Graph, Notation, Stop};
use serde_json::json;
use std::fmt::{self, Write};

pub fn graph(arguments: &GraphArguments) -> Exit {
    let limits = arguments.budget.start();
    let unknown = match arguments.to {
        Some(_) => Unknown::Aside,
        None => Unknown::result(arguments.json, json!({"complete": false})),
    };
    let (input, mut graph) = limited(limits, &unknown, || {
        NamedNet::read(&arguments.net, |input| input.net.graph().map_err(within(&input.origin)))
    })?;
    let max_nodes = arguments.max_nodes.map(|most| most as usize);
    let stop = with_spinner(limits, |options| match max_nodes {
        None if arguments.counts => graph.count(options).err(),
        _ => graph.explore(options, max_nodes).err(),
    });
    let is_spent = matches!(stop, Some(Stop::Timeout | Stop::Memory));
    let write = || match arguments.to {
        Some(drawing) => draw(&graph, drawing, arguments.vectors, is_spent),
        None => {
            let mut out = Pieces::default();
            list(&mut out, &graph, arguments, &input).expect("it takes any text");
            output::print(&out.0);
            Ok(())
        }
    };
    if is_spent || arguments.counts { write() } else { limited(limits, &Unknown::Aside, write) }?;
    Ok(if stop.is_none() { 0 } else { UNKNOWN })
}

fn draw(graph: &Graph, drawing: Drawing, has_vectors: bool, is_spent: bool) -> Result<(), Failure> {
    if !graph.is_complete() {
        diagnostics::note(&format!("{graph:.0}"));
    }
    let notation = if has_vectors { Notation::Vectors } else { Notation::Sums };
    let drawn = match drawing {
        _ if is_spent => return Ok(()),
        Drawing::Dot => graph.to_dot(notation),
        Drawing::Tikz => graph.to_tikz(notation),
        Drawing::Svg => graph.to_svg(notation),
    };
    let help = Some("draw its beginning, with --max-nodes");
    let drawn = drawn.map_err(|error| Failure::new(error.message(), help))?;
    drawn.remarks.iter().for_each(|remark| diagnostics::note(remark));
    output::print(&drawn.text);
    Ok(())
}

fn list(
    out: &mut Pieces,
    graph: &Graph,
    arguments: &GraphArguments,
    input: &NamedNet,
) -> fmt::Result {
    let most = if arguments.counts { 0 } else { graph.worth_listing() };
    if most < graph.nodes().len() && !arguments.counts {
        diagnostics::note(&format!("only the first {most} nodes are listed"));
    }
    if arguments.json {
        graph.write_json(out, most)?;
        out.0 = input.annotate(&out.0);
        Ok(())
    } else if most < graph.nodes().len() {
        writeln!(out, "{graph:.most$}")
    } else {
        writeln!(out, "{graph}")
    }
}
