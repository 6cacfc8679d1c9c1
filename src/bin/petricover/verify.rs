//! `verify`: checks a stored certificate.

use crate::diagnostics::{self, Failure};
use crate::input::{self, Asked, NamedNet};
use crate::status::Exit;
use crate::watchdog::{Unknown, limited};
use crate::{arguments, output};
use petricover::{ErrorKind, Proved};

const INVALID: u8 = 1;

pub fn verify(arguments: &arguments::Verify) -> Exit {
    let (sentence, status) = limited(arguments.budget.start(), &Unknown::Sentence, || {
        let (source, path) = (&arguments.source, &arguments.certificate);
        let (input, claim) = match (&arguments.claim, &source.query, &source.property) {
            (None, None, None) => (NamedNet::open(source)?, None),
            (text, ..) => match NamedNet::with_questions(source, text.as_deref())? {
                (input, Asked::Claims(mut claims)) => (input, claims.pop()),
                (input, Asked::Batch(batch)) => (input, Some(batch.only_claim()?)),
                (input, _) => (input, None),
            },
        };
        let proved = match claim {
            Some(claim) => (claim.verify_from(input::open(path)?))
                .map(|holds| Proved::Claim { name: claim.name().into(), holds }),
            None => input.net.verify_from(input::open(path)?),
        };
        match proved {
            Ok(Proved::Claim { name, holds }) => {
                let (name, verb) =
                    (name.replace(char::is_control, " "), if holds { "holds" } else { "fails" });
                Ok((format!("Valid: the certificate proves that the claim {name} {verb}.\n"), 0))
            }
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
