//! The commands that only write the net out: `info`, `smt`, `convert` and `link`.

use crate::arguments::{self, Budget, NetFile, counts};
use crate::continuous::read_goal;
use crate::diagnostics::{self, Failure};
use crate::input::{NamedNet, within};
use crate::output;
use crate::status::Exit;
use crate::watchdog::{Unknown, limited};
use serde_json::json;

pub fn info(arguments: &arguments::Info) -> Exit {
    let unknown = Unknown::result(arguments.json, json!({}));
    let summary = limited(arguments.budget.start(), &unknown, || {
        let input = NamedNet::open(&arguments.source)?;
        let summary = if arguments.json {
            input.annotate(&input.net.to_json())
        } else {
            format!("{}\n", input.net)
        };
        // The process is about to end, which frees a large net faster.
        std::mem::forget(input);
        Ok(summary)
    })?;
    output::print(&summary);
    Ok(0)
}

pub fn smt(arguments: &arguments::Smt) -> Exit {
    export(&arguments.budget, || {
        let Some(other) = &arguments.included_in else {
            let (_, goal) = read_goal(&arguments.source, None, arguments.reach.as_deref())?;
            return Ok(goal.smt(counts(arguments.integer)));
        };
        let inner = NamedNet::net(&arguments.source.net)?;
        let outer = NamedNet::net(&NetFile {
            file: other.clone(),
            net: None,
            init: None,
            set: Vec::new(),
        })?;
        inner.net.smt_included_in(&outer.net).map_err(within(""))
    })
}

pub fn convert(arguments: &arguments::Convert) -> Exit {
    export(&arguments.budget, || {
        let input = NamedNet::open(&arguments.source)?;
        let converted = input.net.convert(arguments.to).map_err(within(&input.origin))?;
        converted.remarks.iter().for_each(|remark| diagnostics::note(remark));
        Ok(converted.text)
    })
}

pub fn link(arguments: &arguments::LinkArguments) -> Exit {
    export(&arguments.budget, || {
        let input = NamedNet::open(&arguments.source)?;
        let fragment = input.net.link().map_err(within(&input.origin))?;
        let base = arguments.base.as_deref().and_then(|base| base.split('#').next());
        Ok(format!("{}{fragment}\n", base.unwrap_or_default()))
    })
}

/// Prints a text that is meant for a file or for another program.
fn export(budget: &Budget, text: impl FnOnce() -> Result<String, Failure>) -> Exit {
    limited(budget.start(), &Unknown::Aside, || {
        output::print(&text()?);
        Ok(0)
    })
}
