//! Certificates on disk. One is written whole or not at all, and never over an input.

use crate::watchdog::{Allowance, Unknown, limited_with};
use crate::{Failure, input, output};
use petricover::Stop;
use same_file::Handle;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub fn refuse_standard_output(path: Option<&Path>) -> Result<(), Failure> {
    let cause = "--certificate takes a file, since the verdict goes to standard output";
    if path == Some(Path::new("-")) { Err(Failure::new(cause, None)) } else { Ok(()) }
}

/// Refuses a `path` that leads to one of `inputs`, by whatever name or link.
pub fn spare_inputs(path: &Path, inputs: &[PathBuf], flag: &str) -> Result<(), Failure> {
    let Some(written) = identity(path) else { return Ok(()) };
    for input in inputs {
        let read = if input::is_stdin(input) { Handle::stdin().ok() } else { identity(input) };
        if read.as_ref() == Some(&written) {
            let cause = format!("that would overwrite the input {}", input::origin(input));
            return Err(Failure::cannot_write(
                path,
                cause,
                Some(&format!("give {flag} another file")),
            ));
        }
    }
    Ok(())
}

/// Only a regular file has content to lose, and opening a pipe could block.
fn identity(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}

/// Past a limit, leaves `path` as it was and ends the process as `unknown`.
pub fn write(
    path: &Path,
    proof: Option<impl Fn(&mut dyn Write) -> io::Result<()>>,
    limits: Allowance,
    unknown: &Unknown,
) -> Result<(), Failure> {
    let Some(proof) = proof else {
        output::diagnose(&format!(
            "warning: there is no certificate for this answer, so {} was not written",
            path.display()
        ));
        return Ok(());
    };
    let fill = |file: &File, draft: Option<&Path>| {
        let give_up = |stop: &Stop| {
            if let Some(Err(error)) = draft.map(fs::remove_file) {
                output::diagnose(&format!("warning: cannot remove the unfinished proof: {error}"));
            }
            output::diagnose(&format!("warning: {stop} while writing {}", path.display()));
            unknown.say(stop);
        };
        limited_with(limits, give_up, || {
            let mut out = BufWriter::new(file);
            proof(&mut out)?;
            writeln!(out)?;
            out.flush()
        })
    };
    replace(path, fill).map_err(|error| Failure::cannot_write(path, error, None))
}

/// Lets `fill` write a draft, whose path it gets, and then moves that over the file at `path`.
pub fn replace(
    path: &Path,
    fill: impl Fn(&File, Option<&Path>) -> io::Result<()>,
) -> io::Result<()> {
    let old = match File::options().append(true).open(path) {
        Ok(file) => Some(file),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let is_stdout = identity(path).is_some_and(|file| Handle::stdout().is_ok_and(|o| o == file));
    if let Some(stream) = old.as_ref().filter(|_| is_stdout || !path.is_file()) {
        return fill(stream, None);
    }
    let path = behind_links(path)?;
    let folder = path.parent().unwrap_or(&path);
    let draft = match (tempfile::Builder::new().make_in(folder, |at| File::create_new(at)), &old) {
        (Ok(draft), _) => draft,
        // The file may be written, but its folder may not.
        (Err(_), Some(_)) => return fill(&File::create(&path)?, None),
        (Err(_), None) if !folder.is_dir() => {
            return Err(io::Error::other("its folder does not exist"));
        }
        (Err(error), None) => return Err(error.kind().into()),
    };
    if let Some(old) = old {
        draft.as_file().set_permissions(old.metadata()?.permissions())?;
    }
    fill(draft.as_file(), Some(draft.path()))?;
    draft.persist(&path)?;
    Ok(())
}

/// Unlike `canonicalize`, this follows a link to a file that does not exist yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    // A cycle of links has already failed to open.
    while let Ok(target) = fs::read_link(&path) {
        path.pop();
        path.push(target);
    }
    Ok(path)
}
