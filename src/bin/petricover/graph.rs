//! `graph`: the reachability or coverability graph, listed, counted or drawn.

use crate::arguments::{Drawing, GraphArguments};
use crate::built::{Built, Form};
use crate::diagnostics;
use crate::input::{NamedNet, within};
use crate::output::Pieces;
use crate::status::Exit;
use crate::supervisor::with_spinner;
use crate::watchdog::limited;
use petricover::{Converted, Error, Graph, Notation};
use std::fmt::{self, Write};

struct BuiltGraph<'a> {
    graph: Graph,
    input: NamedNet,
    arguments: &'a GraphArguments,
}

pub fn graph(arguments: &GraphArguments) -> Exit {
    let limits = arguments.budget.start();
    let form = Form {
        drawing: arguments.to,
        is_json: arguments.json,
        is_counted: arguments.counts,
        size_flag: "--max-nodes",
    };
    let (input, mut graph) = limited(limits, &form.unknown(), || {
        NamedNet::read(&arguments.net, |input| input.net.graph().map_err(within(&input.origin)))
    })?;
    let max_nodes = arguments.max_nodes.map(|most| most as usize);
    let stop = with_spinner(limits, |options| match max_nodes {
        None if arguments.counts => graph.count(options).err(),
        _ => graph.explore(options, max_nodes).err(),
    });
    form.show(&BuiltGraph { graph, input, arguments }, stop, limits)
}

impl Built for BuiltGraph<'_> {
    fn shortfall(&self) -> Option<String> {
        (!self.graph.is_complete()).then(|| format!("{:.0}", self.graph))
    }

    fn draw(&self, drawing: Drawing) -> Result<Converted, Error> {
        let notation = if self.arguments.vectors { Notation::Vectors } else { Notation::Sums };
        match drawing {
            Drawing::Dot => self.graph.to_dot(notation),
            Drawing::Tikz => self.graph.to_tikz(notation),
            Drawing::Svg => self.graph.to_svg(notation),
        }
    }

    fn list(&self, out: &mut Pieces) -> fmt::Result {
        let Self { graph, input, arguments } = self;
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
}
