//! Certificates on disk. One is written whole or not at all, and never over an input.

use crate::input::{self, Text};
use crate::watchdog::{Unknown, limited_with};
use crate::{Failure, output};
use petricover::internal::certificate::Certificate;
use petricover::internal::certificate::json::{self as proofs, ReadError};
use petricover::internal::format::Diagnostic;
use petricover::internal::limits::{Limits, Stop};
use petricover::internal::net::Net;
use same_file::Handle;
use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

/// A file this long that starts as `check` writes it is read as a stream, whatever its size.
/// Any other may have been saved again in another encoding.
const STREAMED_FROM: u64 = 1 << 20;

pub fn read(path: &Path, net: &Net) -> Result<Result<Certificate, ReadError>, Failure> {
    let (mut source, mut head) = (input::open(path)?, Vec::new());
    let length = source.by_ref().take(STREAMED_FROM).read_to_end(&mut head);
    let length = length.map_err(|error| input::unreadable(path, &error))?;
    let whole = head.as_slice().chain(source);
    Ok(if length as u64 == STREAMED_FROM && head.starts_with(b"{\"") {
        proofs::read_from(net, BufReader::new(whole))
    } else {
        proofs::read(net, &Text::read_from(path, whole, 0)?.content)
    })
}

/// Refuses a `path` that leads to one of `inputs`, by whatever name or link.
pub fn spare_inputs(path: &Path, inputs: &[PathBuf]) -> Result<(), Failure> {
    let Some(written) = identity(path) else { return Ok(()) };
    for input in inputs {
        let read = if input::is_stdin(input) { Handle::stdin().ok() } else { identity(input) };
        if read.as_ref() == Some(&written) {
            let cause = format!("that would overwrite the input {}", input::origin(input));
            return Err(cannot_write(path, cause).help("give --certificate another file").into());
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
    net: &Net,
    certificate: &Certificate,
    limits: Limits,
    unknown: &Unknown,
) -> Result<(), Failure> {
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
            proofs::write_to(net, certificate, &mut out)?;
            writeln!(out)?;
            out.flush()
        })
    };
    replace(path, fill).map_err(|error| cannot_write(path, error).into())
}

/// Lets `fill` write a draft, whose path it gets, and then moves that over the file at `path`.
fn replace(path: &Path, fill: impl Fn(&File, Option<&Path>) -> io::Result<()>) -> io::Result<()> {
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

fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("cannot write {}: {cause}", path.display()))
}
