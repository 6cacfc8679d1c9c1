//! `-o FILE`: what a command prints goes into a file.

use crate::arguments::Destination;
use crate::diagnostics::{self, Failure};
use crate::status::Exit;
use crate::{input, output, whole_file};
use std::io::Write;
use std::path::Path;

/// Runs a command, and puts what it prints into the file, if one is given.
pub fn receive(destination: &Destination, command: impl FnOnce() -> Exit) -> Exit {
    let Some(path) = destination.output.as_deref().filter(|&path| path != Path::new("-")) else {
        return command();
    };
    output::hold_back();
    let status = command();
    let text = output::release();
    let status = status?;
    whole_file::spare_inputs(path, &input::files_read(), "-o")?;
    if text.is_empty() {
        diagnostics::diagnose(&format!(
            "warning: there is no result, so {} was not written",
            path.display()
        ));
    } else {
        let written = whole_file::replace(path, |mut file| file.write_all(text.as_bytes()));
        written.map_err(|error| Failure::cannot_write(path, error, None))?;
    }
    Ok(status)
}
