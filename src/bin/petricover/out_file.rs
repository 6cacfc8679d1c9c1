//! `-o FILE`: the result is written whole or not at all, and never over an input.

use crate::{Exit, Failure, input, output, proof_file};
use clap::Args;
use std::io::Write;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Destination {
    /// Write the result to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Destination {
    /// Runs a command, and puts what it prints into the file.
    pub fn receive(&self, command: impl FnOnce() -> Exit) -> Exit {
        let Some(path) = self.output.as_deref().filter(|&path| path != Path::new("-")) else {
            return command();
        };
        output::hold_back();
        let status = command();
        let text = output::release();
        let status = status?;
        proof_file::spare_inputs(path, &input::files_read(), "-o")?;
        if text.is_empty() {
            output::diagnose(&format!(
                "warning: there is no result, so {} was not written",
                path.display()
            ));
        } else {
            let written = proof_file::replace(path, |mut file, _| file.write_all(text.as_bytes()));
            written.map_err(|error| Failure::cannot_write(path, error, None))?;
        }
        Ok(status)
    }
}
