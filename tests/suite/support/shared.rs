//! Things that a test may need and a machine may lack. In CI their lack is a failure.

use std::io::Write;
use std::path::{Path, PathBuf};

fn skip<T>(what: &str) -> Option<T> {
    assert!(std::env::var_os("CI").is_none(), "{what} is missing, and CI must have it");
    // Written past the test harness, which hides what passing tests print.
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    std::io::stderr().write_all(format!("skipped: {test} needs {what}\n").as_bytes()).unwrap();
    None
}

/// A folder of the benchmark inputs that lie beside the project.
pub fn folder(name: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(name);
    if path.is_dir() { Some(path) } else { skip(&format!("../shared/{name}")) }
}

/// The content of such a folder's `nets.tar.xz`.
pub fn unpacked(folder: &Path) -> tempfile::TempDir {
    let (nets, mut tar) = (tempfile::tempdir().unwrap(), std::process::Command::new("tar"));
    tar.arg("-xf").arg(folder.join("nets.tar.xz")).current_dir(&nets);
    assert!(tar.status().unwrap().success());
    nets
}

pub fn has_program(name: &str) -> bool {
    std::process::Command::new(name).arg("--version").output().is_ok() || skip::<()>(name).is_some()
}
