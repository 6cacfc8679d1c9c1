//! The most tokens that places can hold.

use super::{Certificate, Error, Net, Options};
use crate::analysis::{self, BoundSearch};
use crate::engines::SharedSystem;
use crate::limits::{Resumable, SLICE, Stop};
use crate::net::PlaceId;
use crate::report::words;
use serde_json::json;
use std::fmt;

/// Places of a net, whose tokens are added up.
#[derive(Clone, Debug)]
pub struct Sum {
    pub(super) shared: SharedSystem,
    pub(super) places: Vec<PlaceId>,
}

/// The bound of a [`Sum`]. It displays as one sentence.
#[derive(Clone, Debug)]
pub struct Bound {
    most: Most,
    sentence: String,
    certificate: Option<Certificate>,
}

/// The most tokens that a sum can hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Most {
    /// So many can be reached, and no more.
    Exactly(u64),
    /// Any number can be passed.
    Unbounded,
    /// The search ended before it could tell.
    Unknown {
        /// So many can be reached.
        at_least: u64,
        /// Why it ended.
        stop: Stop,
    },
}

impl Net {
    /// The sum of these places, each counted once. Each text is the name of a place, or several as
    /// in `a + "b c"`. A name that could mean two places adds to the net's [remarks](Self::remarks).
    pub fn sum(&mut self, places: &[&str]) -> Result<Sum, Error> {
        let read = self.document.read_places(places);
        let places = read.map_err(|(at, error)| Error::in_text(&error, places[at]))?;
        Ok(Sum { shared: self.shared().clone(), places })
    }
}

impl Sum {
    /// Finds the bound, within the limits of `options`.
    pub fn bound(&self, options: &Options) -> Bound {
        let (limits, cancel) = options.start();
        let mut report = options.reporter();
        let bound = match BoundSearch::new(&self.shared, &self.places) {
            Err(overflow) => analysis::Bound::Unknown { at_least: 0, stop: overflow.into() },
            Ok(mut search) => loop {
                match cancel.check().and_then(|()| search.advance(SLICE / 10, limits)) {
                    Ok(Some(bound)) => break bound,
                    Ok(None) => {}
                    Err(stop) => break search.give_up(stop),
                }
                report(&|| match search.range() {
                    (least, Some(most)) => format!("between {least} and {most}"),
                    (least, None) => format!("at least {least}"),
                });
            },
        };
        let sentence = words::bound(&self.shared.system().net, &self.places, &bound);
        let certificate = match &bound {
            analysis::Bound::Unbounded(pump) => {
                Some(Certificate::of_pump(&self.shared.system().net, pump))
            }
            _ => None,
        };
        let most = match bound {
            analysis::Bound::Exactly(most) => Most::Exactly(most.into()),
            analysis::Bound::Unbounded(_) => Most::Unbounded,
            analysis::Bound::Unknown { at_least, stop } => {
                Most::Unknown { at_least: at_least.into(), stop }
            }
        };
        Bound { most, sentence, certificate }
    }
}

impl Bound {
    /// The bound as data.
    pub fn most(&self) -> &Most {
        &self.most
    }

    /// The proof that the sum is unbounded, for [`Net::verify`].
    pub fn certificate(&self) -> Option<Certificate> {
        self.certificate.clone()
    }

    /// A JSON object, as `petricover bound --json` prints it.
    pub fn to_json(&self) -> String {
        match &self.most {
            Most::Exactly(most) => json!({"bound": most}),
            Most::Unbounded => json!({"bound": "unbounded"}),
            Most::Unknown { at_least, stop } => {
                json!({"bound": "unknown", "at_least": at_least, "reason": stop.to_string()})
            }
        }
        .to_string()
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.sentence)
    }
}
