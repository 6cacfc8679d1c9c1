//! What JavaScript sends. `js/options.js` has already refused unknown keys and wrong types.

use crate::failure::Failure;
use petricover::{Algorithm, Net, Options, PrefixOrder, Prune};
use serde::Deserialize;
use std::time::Duration;

/// The options of `open`.
#[derive(Deserialize)]
pub struct Source {
    net: Option<String>,
    init: Option<String>,
    parameters: Vec<(String, i64)>,
}

impl Source {
    pub fn read(self, text: Vec<u8>) -> Result<Net, Failure> {
        let parameters: Vec<_> = self.parameters.iter().map(|it| (it.0.as_str(), it.1)).collect();
        let mut net = match &self.net {
            None => Net::parse_with(text, &parameters)?,
            Some(id) => Net::parse_one_with(text, id, &parameters)?,
        };
        if let Some(start) = &self.init {
            net.set_start(start)?;
        }
        Ok(net)
    }
}

/// The arguments of any question.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    pub target: Option<String>,
    pub claim: Option<String>,
    pub places: Option<Vec<String>>,
    pub proof: Option<String>,
    pub format: Option<String>,
    pub chart: Option<String>,
    pub picture: Option<String>,
    pub max_events: Option<usize>,
    pub max_nodes: Option<usize>,
    pub counts: Option<bool>,
    certificate: Option<bool>,
    algorithm: Option<String>,
    order: Option<String>,
    prune: Option<Prune>,
    sharing: Option<bool>,
    max_iterations: Option<usize>,
    /// In seconds.
    timeout: Option<f64>,
    /// In megabytes.
    memory: Option<usize>,
}

impl Request {
    pub fn wants_certificate(&self) -> bool {
        self.certificate == Some(true)
    }

    pub fn algorithm(&self) -> Result<Algorithm, Failure> {
        match self.algorithm.as_deref() {
            None if self.sharing == Some(true) => Ok(Algorithm::QCover),
            None | Some("auto") => Ok(Algorithm::Auto),
            Some("qcover") => Ok(Algorithm::QCover),
            Some("backward") => Ok(Algorithm::Backward),
            Some("forward") => Ok(Algorithm::Forward),
            Some(other) => Err(Failure::usage(format!("there is no algorithm {other}"))),
        }
    }

    pub fn order(&self) -> Result<PrefixOrder, Failure> {
        match self.order.as_deref() {
            None | Some("erv") => Ok(PrefixOrder::Erv),
            Some("mcmillan") => Ok(PrefixOrder::McMillan),
            Some(other) => Err(Failure::usage(format!("there is no order {other}"))),
        }
    }

    pub fn options(&self) -> Result<Options, Failure> {
        let mut options = Options::default().prune(self.prune.unwrap_or_default());
        if let Some(seconds) = self.timeout {
            let timeout = Duration::try_from_secs_f64(seconds);
            options =
                options.timeout(timeout.map_err(|_| Failure::usage("timeout is too long".into()))?);
        }
        if let Some(megabytes) = self.memory {
            options = options.memory(megabytes.saturating_mul(1 << 20));
        }
        if let Some(is_on) = self.sharing {
            options = options.sharing(is_on);
        }
        if let Some(last) = self.max_iterations {
            options = options.max_iterations(last);
        }
        Ok(options)
    }
}
