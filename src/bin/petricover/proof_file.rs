//! Certificates on disk. A large one takes long to write, so the limits hold here too.

use crate::diagnostics::{self, Failure};
use crate::watchdog::{Allowance, Unknown, limited_with};
use crate::whole_file;
use petricover::Stop;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

pub fn refuse_standard_output(path: Option<&Path>) -> Result<(), Failure> {
    let cause = "--certificate takes a file, since the verdict goes to standard output";
    if path == Some(Path::new("-")) { Err(Failure::new(cause, None)) } else { Ok(()) }
}

/// Past a limit, leaves `path` as it was and ends the process as `unknown`.
pub fn write(
    path: &Path,
    proof: Option<impl Fn(&mut dyn Write) -> io::Result<()>>,
    limits: Allowance,
    unknown: &Unknown,
) -> Result<(), Failure> {
    let Some(proof) = proof else {
        diagnostics::diagnose(&format!(
            "warning: there is no certificate for this answer, so {} was not written",
            path.display()
        ));
        return Ok(());
    };
    let fill = |file: &File| {
        let give_up = |stop: &Stop| {
            whole_file::abandon_draft();
            diagnostics::diagnose(&format!("warning: {stop} while writing {}", path.display()));
            unknown.say(stop);
        };
        limited_with(limits, give_up, || {
            let mut out = BufWriter::new(file);
            proof(&mut out)?;
            writeln!(out)?;
            out.flush()
        })
    };
    whole_file::replace(path, fill).map_err(|error| Failure::cannot_write(path, error, None))
}
