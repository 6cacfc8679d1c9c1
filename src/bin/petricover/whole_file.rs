//! Writes a file whole or not at all, and never over an input.
//!
//! The text goes into a draft in the same folder, which is then renamed. Whatever ends the process
//! before that, a limit or Ctrl-C, removes the draft first.

use crate::diagnostics::{self, Failure};
use crate::input;
use same_file::Handle;
use signal_hook::consts::{SIGINT, SIGTERM};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use tempfile::TempPath;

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

/// Lets `fill` write a draft, and then moves that over the file at `path`.
pub fn replace(path: &Path, fill: impl Fn(&File) -> io::Result<()>) -> io::Result<()> {
    let old = match File::options().append(true).open(path) {
        Ok(file) => Some(file),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let is_stdout = identity(path).is_some_and(|file| Handle::stdout().is_ok_and(|o| o == file));
    if let Some(stream) = old.as_ref().filter(|_| is_stdout || !path.is_file()) {
        return fill(stream);
    }
    let path = behind_links(path)?;
    let folder = path.parent().unwrap_or(&path);
    remove_draft_on_signal()?;
    let file = match (create_draft(folder), &old) {
        (Ok(file), _) => file,
        // The file may be written, but its folder may not.
        (Err(_), Some(_)) => return fill(&File::create(&path)?),
        (Err(_), None) if !folder.is_dir() => {
            return Err(io::Error::other("its folder does not exist"));
        }
        (Err(error), None) => return Err(error.kind().into()),
    };
    let permitted = old.map_or(Ok(()), |old| file.set_permissions(old.metadata()?.permissions()));
    let filled = permitted.and_then(|()| fill(&file));
    // The lock is held until the draft has been renamed or removed.
    let mut slot = draft();
    let draft = slot.take().ok_or(io::ErrorKind::Interrupted)?;
    filled?;
    Ok(draft.persist(&path)?)
}

/// The draft that is being written. Dropping it removes its file.
type DraftSlot = MutexGuard<'static, Option<TempPath>>;

fn draft() -> DraftSlot {
    static DRAFT: Mutex<Option<TempPath>> = Mutex::new(None);
    DRAFT.lock().unwrap_or_else(PoisonError::into_inner)
}

fn create_draft(folder: &Path) -> io::Result<File> {
    let mut slot = draft();
    let (file, path) =
        tempfile::Builder::new().make_in(folder, |at| File::create_new(at))?.into_parts();
    *slot = Some(path);
    Ok(file)
}

/// Removes the draft, if there is one, and lets no other be made or renamed. The caller must then
/// end the process.
pub fn abandon_draft() {
    let mut slot = draft();
    if let Some(Err(error)) = slot.take().map(TempPath::close) {
        diagnostics::diagnose(&format!("warning: cannot remove the unfinished file: {error}"));
    }
    std::mem::forget(slot);
}

/// A signal's handler may do little more than set a flag, so a thread looks at that.
fn remove_draft_on_signal() -> io::Result<()> {
    let caught = Arc::new(AtomicUsize::new(0));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register_usize(signal, Arc::clone(&caught), signal as usize)?;
    }
    std::thread::spawn(move || {
        while caught.load(Ordering::Relaxed) == 0 {
            std::thread::sleep(crate::watchdog::POLL);
        }
        abandon_draft();
        // Ending by the signal itself tells a shell to stop its loop too.
        let _ =
            signal_hook::low_level::emulate_default_handler(caught.load(Ordering::Relaxed) as i32);
        std::process::abort();
    });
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
