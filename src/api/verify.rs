//! Reads certificates, and checks them against a net.

use super::net::decoded;
use super::{Certificate, Claim, Error, ErrorKind, Net, Problem};
use crate::certificate::{self, Invalid, json};
use crate::search::Verdict;
use std::io::{BufReader, Read};

/// A file this long that starts as Petricover writes it is read as a stream, whatever its size.
/// Any other may have been saved again in another encoding.
const STREAMED_FROM: u64 = 1 << 20;

/// What a certificate has been found to prove.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proved {
    /// This verdict on the net's target.
    Verdict(Verdict),
    /// That each of these places is unbounded.
    Unbounded(Vec<String>),
    /// That a claim of the net's file holds, or that it fails.
    Claim {
        /// Of the first claim that it settles.
        name: String,
        /// Which of the two it proves.
        holds: bool,
    },
}

fn invalid(cause: Invalid) -> Error {
    Error::new(ErrorKind::InvalidCertificate, cause.0)
}

fn refusal(error: json::ReadError) -> Error {
    match error {
        json::ReadError::Malformed(cause) => Error::new(ErrorKind::MalformedCertificate, cause),
        json::ReadError::OtherNet(cause) => Error::new(ErrorKind::InvalidCertificate, cause),
    }
}

impl Net {
    /// What `certificate` proves of this net, or why it proves nothing. One that is about a bound
    /// needs no target.
    pub fn verify(&self, certificate: &Certificate) -> Result<Proved, Error> {
        self.judge(&self.read_proof(certificate.text())?)
    }

    /// Verifies a certificate as a file holds it. A large one is never held as text.
    pub fn verify_from(&self, source: impl Read) -> Result<Proved, Error> {
        self.judge(&self.read_proof_from(source)?)
    }

    fn judge(&self, proof: &certificate::Certificate) -> Result<Proved, Error> {
        let certificate::Certificate::Unbounded(pump) = proof else {
            let is_lasso = matches!(proof, certificate::Certificate::Lasso(_));
            if is_lasso || self.has_claims() && !self.has_target() {
                return self.judge_claims(proof);
            }
            let verdict = self.problem()?.judge(proof).map(Proved::Verdict);
            return verdict.or_else(|fault| self.judge_claims(proof).map_err(|_| fault));
        };
        let system = &self.document.system;
        pump.check(system).map_err(invalid)?;
        Ok(Proved::Unbounded(pump.places.iter().map(|&p| system.net.place(p).id.clone()).collect()))
    }

    /// If it settles no claim, the error is why it does not settle the first.
    fn judge_claims(&self, proof: &certificate::Certificate) -> Result<Proved, Error> {
        let (document, mut first_fault) = (&self.document, None);
        let system = document.exact_system().map_err(|error| Error::in_text(&error, ""))?;
        for claim in &document.claims {
            match proof.check_claim(system, claim, &document.fairness) {
                Ok(holds) => return Ok(Proved::Claim { name: claim.name.clone(), holds }),
                Err(fault) => first_fault = first_fault.or(Some(fault)),
            }
        }
        Err(invalid(
            first_fault
                .unwrap_or_else(|| Invalid("it is about a claim, and none was given".into())),
        ))
    }

    fn read_proof(&self, text: &str) -> Result<certificate::Certificate, Error> {
        json::read(&self.document.system.net, text).map_err(refusal)
    }

    fn read_proof_from(&self, mut source: impl Read) -> Result<certificate::Certificate, Error> {
        let unreadable =
            |error: std::io::Error| Error::new(ErrorKind::MalformedCertificate, error.to_string());
        let mut head = Vec::new();
        let length =
            source.by_ref().take(STREAMED_FROM).read_to_end(&mut head).map_err(unreadable)?;
        if length as u64 == STREAMED_FROM && head.starts_with(b"{\"") {
            let whole = BufReader::new(head.as_slice().chain(source));
            return json::read_from(&self.document.system.net, whole).map_err(refusal);
        }
        source.take(Net::MOST_BYTES as u64).read_to_end(&mut head).map_err(unreadable)?;
        self.read_proof(&decoded(head)?.0)
    }
}

impl Problem {
    /// The verdict that `certificate` proves of this problem, or why it proves none.
    pub fn verify(&self, certificate: &Certificate) -> Result<Verdict, Error> {
        self.judge(&self.net().read_proof(certificate.text())?)
    }

    /// Verifies a certificate as a file holds it. A large one is never held as text.
    pub fn verify_from(&self, source: impl Read) -> Result<Verdict, Error> {
        self.judge(&self.net().read_proof_from(source)?)
    }

    fn judge(&self, proof: &certificate::Certificate) -> Result<Verdict, Error> {
        let is_unsafe = matches!(proof, certificate::Certificate::Unsafe(_));
        proof.check_target(self.posed.system(), self.posed.target.condition()).map_err(invalid)?;
        Ok(if is_unsafe { Verdict::Unsafe } else { Verdict::Safe })
    }
}

impl Claim {
    /// Whether `certificate` proves that it holds or that it fails, or why it proves neither.
    pub fn verify(&self, certificate: &Certificate) -> Result<bool, Error> {
        self.judge(&self.net.read_proof(certificate.text())?)
    }

    /// Verifies a certificate as a file holds it.
    pub fn verify_from(&self, source: impl Read) -> Result<bool, Error> {
        self.judge(&self.net.read_proof_from(source)?)
    }

    fn judge(&self, proof: &certificate::Certificate) -> Result<bool, Error> {
        let question = &self.question;
        proof.check_claim(question.system(), &question.claim, &question.fairness).map_err(invalid)
    }
}
