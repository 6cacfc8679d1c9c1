//! What `graph` and `prefix` share: each builds something that may have no end, and then prints or
//! draws as much as there is.

use crate::arguments::Drawing;
use crate::diagnostics::{self, Failure};
use crate::output::{self, Pieces};
use crate::status::{Exit, UNKNOWN};
use crate::watchdog::{Allowance, Unknown, limited};
use petricover::{Converted, Error, Stop};
use serde_json::json;
use std::fmt;

/// How the result is wanted.
pub struct Form {
    pub drawing: Option<Drawing>,
    pub is_json: bool,
    pub is_counted: bool,
    /// The flag that keeps a drawing small.
    pub size_flag: &'static str,
}

pub trait Built {
    /// How far it got, if that is not to the end.
    fn shortfall(&self) -> Option<String>;
    fn draw(&self, drawing: Drawing) -> Result<Converted, Error>;
    fn list(&self, out: &mut Pieces) -> fmt::Result;
}

impl Form {
    /// What is said if the limits are met before there is anything to show.
    pub fn unknown(&self) -> Unknown {
        match self.drawing {
            Some(_) => Unknown::Aside,
            None => Unknown::result(self.is_json, json!({"complete": false})),
        }
    }

    pub fn show(&self, built: &impl Built, stop: Option<Stop>, limits: Allowance) -> Exit {
        let is_spent = matches!(stop, Some(Stop::Timeout | Stop::Memory));
        let write = || match self.drawing {
            Some(drawing) => self.draw(built, drawing, is_spent),
            None => {
                let mut out = Pieces::default();
                built.list(&mut out).expect("it takes any text");
                output::print(&out.0);
                Ok(())
            }
        };
        if is_spent || self.is_counted {
            write()
        } else {
            limited(limits, &Unknown::Aside, write)
        }?;
        Ok(if stop.is_none() { 0 } else { UNKNOWN })
    }

    fn draw(&self, built: &impl Built, drawing: Drawing, is_spent: bool) -> Result<(), Failure> {
        built.shortfall().iter().for_each(|shortfall| diagnostics::note(shortfall));
        if is_spent {
            return Ok(());
        }
        let help = format!("draw its beginning, with {}", self.size_flag);
        let drawn = built.draw(drawing).map_err(|it| Failure::new(it.message(), Some(&help)))?;
        drawn.remarks.iter().for_each(|remark| diagnostics::note(remark));
        output::print(&drawn.text);
        Ok(())
    }
}
