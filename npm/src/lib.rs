//! The npm package's worker calls these. They use the public library alone, and pass its JSON on as text.

mod failure;
mod request;

use failure::Failure;
use petricover::{
    Algorithm, Certificate, Event, Format, Net, Options, Process, Proved, Search, Stop,
};
use request::{Request, Source};
use serde::Serialize;
use serde_json::{Value, json};
use serde_wasm_bindgen::{from_value, to_value};
use wasm_bindgen::prelude::*;

/// A result in parts, which the caller's thread joins. The JSON may be too large to parse twice.
#[derive(Default, Serialize)]
struct Reply {
    json: String,
    warnings: Vec<String>,
    certificate: Option<String>,
    chart: Option<String>,
    picture: Option<String>,
    /// More replies follow.
    is_iteration: bool,
}

impl Reply {
    fn about(net: &Net, json: String) -> Self {
        let warnings = net.remarks().iter().map(|remark| format!("{remark:#}")).collect();
        Self { json, warnings, ..Self::default() }
    }

    fn with(self, certificate: Option<Certificate>) -> Self {
        Self { certificate: certificate.map(|it| it.to_json()), ..self }
    }
}

/// A net that has been read. A question uses it up, because a `Net` remembers earlier witnesses,
/// and an answer must not depend on what was asked before.
#[wasm_bindgen]
pub struct Reading(Net);

#[wasm_bindgen]
impl Reading {
    /// The text comes as UTF-8, since wasm-bindgen copies a string one character at a time.
    #[wasm_bindgen(constructor)]
    pub fn new(text: Vec<u8>, source: JsValue) -> Result<Self, Failure> {
        Ok(Self(from_value::<Source>(source)?.read(text)?))
    }

    pub fn answer(self, command: &str, request: JsValue) -> Result<JsValue, Failure> {
        let (mut net, request) = self.aim(request)?;
        let reply = match command {
            "check" => check(&net, &request),
            "claims" => claims(&mut net, &request),
            "bound" => bound(&mut net, &request),
            "graph" => graph(&mut net, &request),
            "prefix" => prefix(&mut net, &request),
            "properties" => properties(&mut net, &request),
            "invariants" => Ok(Reply::about(&net, net.invariants(&request.options()?).to_json())),
            "processes" => Ok(processes(&net)),
            "verify" => verify(&mut net, request),
            "convert" => convert(&net, &request),
            _ => Err(Failure::usage(format!("there is no command {command}"))),
        };
        Ok(to_value(&reply?)?)
    }

    pub fn trace(self, request: JsValue) -> Result<Trace, Failure> {
        let (net, request) = self.aim(request)?;
        let search = search(&net, &request.options()?.algorithm(Algorithm::QCover), true)?;
        Ok(Trace { net, search })
    }

    fn aim(mut self, request: JsValue) -> Result<(Net, Request), Failure> {
        let request: Request = from_value(request)?;
        if let Some(target) = &request.target {
            self.0.set_target(target)?;
        }
        Ok((self.0, request))
    }
}

/// A backward search, paused between two iterations.
#[wasm_bindgen]
pub struct Trace {
    net: Net,
    search: Search,
}

#[wasm_bindgen]
impl Trace {
    /// The next iteration, or else the answer.
    pub fn advance(&mut self) -> Result<JsValue, Failure> {
        let reply = loop {
            match self.search.advance() {
                Event::Iteration(it) => {
                    break Reply { json: it.to_json(), is_iteration: true, ..Reply::default() };
                }
                Event::Done(answer) => break Reply::about(&self.net, answer.to_json()),
                _ => {}
            }
        };
        Ok(to_value(&reply)?)
    }
}

/// As on the command line, a target that does not suit the search is an error and not an "unknown".
fn search(net: &Net, options: &Options, is_backward: bool) -> Result<Search, Failure> {
    let problem = net.problem()?;
    if is_backward && !problem.suits_sharing() && !problem.is_coverability() {
        return Err(Failure::unsupported(Stop::NotCoverability.to_string()));
    }
    Ok(problem.search(options))
}

fn check(net: &Net, request: &Request) -> Result<Reply, Failure> {
    let algorithm = request.algorithm()?;
    let options = request.options()?.algorithm(algorithm).detail(petricover::Detail::None);
    let is_backward = matches!(algorithm, Algorithm::QCover | Algorithm::Backward);
    let answer = search(net, &options, is_backward)?.finish();
    let certificate = if request.wants_certificate() { answer.certificate() } else { None };
    let mut reply = Reply::about(net, answer.to_json()).with(certificate);
    if let Some(format) = request.chart.as_deref()
        && let Some(chart) = answer.chart()
    {
        let written = match format {
            "svg" => chart.to_svg(),
            "tikz" => chart.to_tikz(),
            "markdown" => chart.to_markdown(),
            other => return Err(Failure::usage(format!("a run cannot be written as {other}"))),
        };
        reply.warnings.extend(written.remarks);
        reply.chart = Some(written.text);
    }
    Ok(reply)
}

fn processes(net: &Net) -> Reply {
    let process =
        |it: Process| json!({"name": it.name, "places": it.places, "variable": it.is_variable});
    let all: Vec<_> = net.processes().into_iter().map(process).collect();
    Reply::about(net, json!({"processes": all}).to_string())
}

fn claims(net: &mut Net, request: &Request) -> Result<Reply, Failure> {
    let claims = match &request.claim {
        Some(text) => vec![net.claim(text)?],
        None => net.claims()?,
    };
    let options = request.options()?;
    let answered = |claim: &petricover::Claim| {
        let answer = claim.check(&options);
        let mut entry: Value =
            serde_json::from_str(&answer.to_json()).expect("the library writes JSON");
        if let Some(proof) = request.wants_certificate().then(|| answer.certificate()).flatten() {
            entry["certificate"] = proof.to_json().into();
        }
        entry
    };
    Ok(Reply::about(
        net,
        json!({"claims": claims.iter().map(answered).collect::<Value>()}).to_string(),
    ))
}

fn bound(net: &mut Net, request: &Request) -> Result<Reply, Failure> {
    let places: Vec<&str> = request.places.iter().flatten().map(String::as_str).collect();
    let bound = net.sum(&places)?.bound(&request.options()?);
    let certificate = bound.certificate().filter(|_| request.wants_certificate());
    Ok(Reply::about(net, bound.to_json()).with(certificate))
}

fn graph(net: &mut Net, request: &Request) -> Result<Reply, Failure> {
    let (mut graph, mut json) = (net.graph()?, String::new());
    // The JSON says whether the graph was left open, and why.
    let _ = match request.max_nodes {
        None if request.counts == Some(true) => graph.count(&request.options()?).map(drop),
        most => graph.explore(&request.options()?, most),
    };
    let most = if request.counts == Some(true) { 0 } else { graph.worth_listing() };
    graph.write_json(&mut json, most).expect("a string takes any text");
    Ok(Reply::about(net, json))
}

fn prefix(net: &mut Net, request: &Request) -> Result<Reply, Failure> {
    let (mut prefix, mut json) = (net.prefix(request.order()?)?, String::new());
    // The JSON says whether the prefix was left open, and why.
    let _ = prefix.extend(&request.options()?, request.max_events);
    let most = (request.counts != Some(true)).then(|| prefix.worth_listing());
    prefix.write_json(&mut json, most).expect("a string takes any text");
    let mut reply = Reply::about(net, json);
    let drawn = match request.picture.as_deref() {
        None => return Ok(reply),
        Some("svg") => prefix.to_svg(),
        Some("tikz") => prefix.to_tikz(),
        Some("dot") => prefix.to_dot(),
        Some(other) => return Err(Failure::usage(format!("a prefix cannot be drawn as {other}"))),
    }?;
    reply.warnings.extend(drawn.remarks);
    reply.picture = Some(drawn.text);
    Ok(reply)
}

fn properties(net: &mut Net, request: &Request) -> Result<Reply, Failure> {
    let properties = net.survey()?.properties(&request.options()?);
    Ok(Reply::about(net, properties.to_json()))
}

fn verify(net: &mut Net, request: Request) -> Result<Reply, Failure> {
    let proof = Certificate::from_json(request.proof.unwrap_or_default());
    let proved = match request.claim {
        Some(name) => Proved::Claim { holds: net.claim(&name)?.verify(&proof)?, name },
        None => net.verify(&proof)?,
    };
    let proved = match proved {
        Proved::Claim { name, holds } => json!({"claim": name, "holds": holds}),
        Proved::Verdict(verdict) => json!({"verdict": verdict.to_string()}),
        Proved::Unbounded(places) => json!({"unbounded": places}),
        _ => return Err(Failure::unsupported("the package cannot tell what this proves".into())),
    };
    Ok(Reply::about(net, proved.to_string()))
}

fn convert(net: &Net, request: &Request) -> Result<Reply, Failure> {
    let written = || Format::all().filter(|format| format.is_written());
    let Some(format) = written().find(|it| Some(it.name()) == request.format.as_deref()) else {
        let names: Vec<_> = written().map(Format::name).collect();
        return Err(Failure::usage(format!("the format must be one of {}", names.join(", "))));
    };
    let converted = net.convert(format)?;
    let mut reply = Reply::about(net, json!({"text": converted.text}).to_string());
    reply.warnings.extend(converted.remarks);
    Ok(reply)
}
