//! `verify`: checks a stored certificate.

use crate::input::{self, Input};
use crate::watchdog::{Unknown, limited};
use crate::{Failure, Status, arguments, output};
use petricover::ErrorKind;

const INVALID: u8 = 1;

pub fn verify(arguments: &arguments::Verify) -> Status {
    let (sentence, status) = limited(arguments.budget.start(), &Unknown::Sentence, || {
        let (problem, path) = (Input::open(&arguments.source)?.problem()?, &arguments.certificate);
        match problem.verify_from(input::open(path)?) {
            Ok(verdict) => {
                Ok((format!("Valid: the certificate proves that the net is {verdict}.\n"), 0))
            }
            Err(error) if error.kind() == ErrorKind::InvalidCertificate => {
                Ok((format!("Invalid: {error}.\n"), INVALID))
            }
            Err(error) => {
                let cause = format!(
                    "{}: cannot read this certificate: {}",
                    input::origin(path),
                    error.message()
                );
                Err(Failure::new(cause, error.help()))
            }
        }
    })?;
    output::print(&sentence);
    Ok(status)
}
