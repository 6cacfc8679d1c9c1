//! `bound`: the most tokens that some places can hold together.

use crate::arguments::{self, AlgorithmName};
use crate::batch::AnswerStyle;
use crate::input::{NamedNet, within};
use crate::method::ChosenSearch;
use crate::reply::bound_with_proof;
use crate::status::Exit;
use crate::watchdog::{Unknown, limited};
use crate::{batch, output, proof_file, whole_file};
use serde_json::json;
use std::io::Write;

pub fn bound(arguments: &arguments::BoundArguments) -> Exit {
    let limits = arguments.budget.start();
    let unknown = Unknown::result(arguments.json, json!({"bound": "unknown", "at_least": 0}));
    proof_file::refuse_standard_output(arguments.certificate.as_deref())?;
    if let Some(path) = &arguments.certificate {
        whole_file::spare_inputs(path, std::slice::from_ref(&arguments.net.file), "--certificate")?;
    }
    let places: Vec<&str> = arguments.places.iter().map(String::as_str).collect();
    let read_sum = |input: &mut NamedNet| input.net.sum(&places).map_err(within("PLACE"));
    let (input, sum) = limited(limits, &unknown, || NamedNet::read(&arguments.net, read_sum))?;
    if let Some(path) = &arguments.query {
        let batch = limited(limits, &unknown, || input.batch(path, None))?;
        let method = ChosenSearch::new(Some(AlgorithmName::Auto), &Default::default())?;
        return batch::answer(
            &input,
            batch,
            &method,
            &arguments.budget,
            AnswerStyle::of(arguments.json),
        );
    }
    let (reply, certificate) = bound_with_proof(sum, limits);
    let text = certificate.map(|certificate| certificate.to_json());
    let proof = text.as_ref().map(|text| |out: &mut dyn Write| out.write_all(text.as_bytes()));
    let written = arguments
        .certificate
        .iter()
        .try_for_each(|path| proof_file::write(path, proof, limits, &unknown));
    output::print(&if arguments.json {
        input.annotate(&reply.json)
    } else {
        reply.sentence + "\n"
    });
    written.map(|()| reply.status)
}
