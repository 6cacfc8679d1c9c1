//! The commands that run no search: `verify`, `smt`, `info`, `convert` and `link`.

use crate::arguments::{self, Budget, NetFile};
use crate::continuous::read_goal;
use crate::input::{self, Input};
use crate::watchdog::{Unknown, limited};
use crate::{Failure, Status, output, proof_file};
use petricover::internal::certificate::Certificate;
use petricover::internal::certificate::json::{self as proofs, ReadError};
use petricover::internal::format::{Diagnostic, petri, write};
use petricover::internal::link::{self as links, Shared};
use petricover::internal::net::{Marking, PlaceId};
use petricover::internal::report::words;
use petricover::internal::smt::{self as scripts, Counts};
use serde_json::{Value, json};

pub fn verify(arguments: &arguments::Verify) -> Status {
    let (sentence, status) =
        limited(arguments.budget.start(), &Unknown::Sentence, || judge(arguments))?;
    output::print(&sentence);
    Ok(status)
}

pub fn info(arguments: &arguments::Info) -> Status {
    let unknown = Unknown::result(arguments.json, json!({}));
    output::print(&limited(arguments.budget.start(), &unknown, || summary(arguments))?);
    Ok(0)
}

pub fn smt(arguments: &arguments::Smt) -> Status {
    export(&arguments.budget, || script(arguments))
}

pub fn convert(arguments: &arguments::Convert) -> Status {
    export(&arguments.budget, || converted(arguments))
}

pub fn link(arguments: &arguments::Link) -> Status {
    export(&arguments.budget, || address(arguments))
}

/// Prints a text that is meant for a file or for another program.
fn export(budget: &Budget, text: impl FnOnce() -> Result<String, Failure>) -> Status {
    limited(budget.start(), &Unknown::Aside, || {
        output::print(&text()?);
        Ok(0)
    })
}

fn judge(arguments: &arguments::Verify) -> Result<(String, u8), Failure> {
    let input = Input::open(&arguments.source)?;
    input.require_target()?;
    let (problem, path) = (&input.document.problem, &arguments.certificate);
    let checked = match proof_file::read(path, &problem.net)? {
        Ok(certificate) => {
            certificate.check(problem).map(|()| certificate).map_err(|invalid| invalid.0)
        }
        Err(ReadError::OtherNet(cause)) => Err(cause),
        Err(ReadError::Malformed(cause)) => {
            let error = Diagnostic::error(format!("cannot read this certificate: {cause}"));
            return Err(input::fault(path, &error));
        }
    };
    let sentence = match &checked {
        Ok(Certificate::Safe(_)) => "Valid: the certificate proves that the net is safe.\n".into(),
        Ok(Certificate::Unsafe(_)) => {
            "Valid: the certificate proves that the net is unsafe.\n".into()
        }
        Err(cause) => format!("Invalid: {cause}.\n"),
    };
    Ok((sentence, checked.is_err().into()))
}

fn script(arguments: &arguments::Smt) -> Result<String, Failure> {
    let counts = if arguments.integer { Counts::Integer } else { Counts::Rational };
    let script = if let Some(marking) = &arguments.reach {
        let problem = Input::net(&arguments.source.net)?.document.problem;
        scripts::reach_script(&problem, &read_goal("--reach", marking, &problem.net, true)?, counts)
    } else if let Some(other) = &arguments.included_in {
        let (inner, outer) = (
            Input::net(&arguments.source.net)?,
            Input::net(&NetFile { file: other.clone(), net: None, init: None })?,
        );
        scripts::inclusion_script(&inner.document.problem, &outer.document.problem)?
    } else {
        let input = Input::open(&arguments.source)?;
        input.require_target()?;
        scripts::cover_script(&input.document.problem, counts)
    };
    Ok(script)
}

fn summary(arguments: &arguments::Info) -> Result<String, Failure> {
    let input = Input::open(&arguments.source)?;
    let (document, problem) = (&input.document, &input.document.problem);
    let net = &problem.net;
    let arcs: usize = net.transitions().iter().map(|t| t.pre().len() + t.post().len()).sum();
    let start =
        Marking::join(net.place_ids().map(|place| (place, problem.start(place).tokens)).collect());
    let at_least: Vec<PlaceId> =
        net.place_ids().filter(|&place| problem.start(place).at_least).collect();
    if arguments.json {
        let targets = document
            .has_target
            .then(|| problem.targets.iter().map(|t| proofs::marking(net, t)).collect::<Value>());
        let result = json!({
            "format": document.format.title(),
            "places": net.places().len(),
            "transitions": net.transitions().len(),
            "arcs": arcs,
            "initial": proofs::marking(net, &start),
            "at_least": at_least.iter().map(|&place| net.place(place).id.as_str()).collect::<Value>(),
            "targets": targets,
        });
        return Ok(format!("{}\n", input.annotate(result)));
    }
    let sizes =
        [(net.places().len(), "place"), (net.transitions().len(), "transition"), (arcs, "arc")];
    let mut text = format!(
        "Format: {}\nSize: {}\n",
        document.format.title(),
        sizes.map(|(n, noun)| words::count(n, noun)).join(", ")
    );
    text += &format!("Start: {}", words::short_sum(net, &start));
    if !at_least.is_empty() {
        text += &format!(", and any number more in {}", words::places(net, &at_least));
    }
    text += &match (&problem.targets[..], &document.suggested_target) {
        (_, Some(suggestion)) if !document.has_target => {
            format!("\nTarget: none; the final marking suggests {suggestion}\n")
        }
        _ if !document.has_target => "\nTarget: none\n".into(),
        (all, _) if all.len() > 4 => format!("\nTarget: any of {} markings\n", all.len()),
        (all, _) => {
            format!("\nTarget: {}\n", petri::spell_target(all, |place| &net.place(place).id))
        }
    };
    Ok(text)
}

fn converted(arguments: &arguments::Convert) -> Result<String, Failure> {
    Ok(in_format(&Input::open(&arguments.source)?, arguments.to))
}

/// Prints what the format cannot hold.
fn in_format(input: &Input, format: write::Output) -> String {
    let written = write::write(&input.document, format);
    written
        .remarks
        .iter()
        .for_each(|remark| output::diagnose(&output::render(&Diagnostic::note(remark), "", "")));
    written.text
}

fn address(arguments: &arguments::Link) -> Result<String, Failure> {
    let input = Input::open(&arguments.source)?;
    let problem = &input.document.problem;
    let mut shared = Shared { text: input.text.content.replace("\r\n", "\n"), ..Shared::default() };
    if arguments.source.net.init.is_some() {
        // The one format that holds every start.
        shared.text = in_format(&input, write::Output::Petri);
    } else if arguments.source.net.net.is_some() {
        shared.text = write::write(&input.document, write::Output::Pnml).text;
    } else if input.has_outside_target {
        let spelt = || petri::spell_target(&problem.targets, |place| &problem.net.place(place).id);
        shared.target = arguments.source.target.clone().unwrap_or_else(spelt);
    }
    let too_large = || {
        input.text.fail(
            &Diagnostic::error("the net is too large for a link").help("share the file itself"),
        )
    };
    let fragment = links::encode(&shared).ok_or_else(too_large)?;
    let base =
        arguments.base.as_deref().and_then(|base| base.split('#').next()).unwrap_or_default();
    Ok(format!("{base}{fragment}\n"))
}
