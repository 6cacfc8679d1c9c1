//! `verify`: checks a stored certificate.

use crate::diagnostics::{self, Failure};
use crate::input::{self, NamedNet};
use crate::status::Exit;
use crate::watchdog::{Unknown, limited};
use crate::{arguments, output};
use petricover::{ErrorKind, Proved};

const INVALID: u8 = 1;

pub fn verify(arguments: &arguments::Verify) -> Exit {
    let (sentence, status) = limited(arguments.budget.start(), &Unknown::Sentence, || {
        let (input, path) = (NamedNet::open(&arguments.source)?, &arguments.certificate);
        match input.net.verify_from(input::open(path)?) {
            Ok(Proved::Unbounded(places)) => {
                if arguments.source.target.is_some() || arguments.source.query.is_some() {
                    diagnostics::diagnose(
                        "warning: this certificate says nothing about the target",
                    );
                }
                let places = places.join(" + ");
                Ok((format!("Valid: the certificate proves that {places} is unbounded.\n"), 0))
            }
            Ok(Proved::Verdict(verdict)) => {
                Ok((format!("Valid: the certificate proves that the net is {verdict}.\n"), 0))
            }
            Ok(_) => Ok(("Valid.\n".into(), 0)),
            Err(error) if error.kind() == ErrorKind::NoTarget => Err(input.lacks_target(&error)),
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
