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

/// A Python that has pm4py: the one that `scripts/test` names, or else the system's.
pub fn python_with_pm4py() -> Option<std::ffi::OsString> {
    let python = std::env::var_os("PM4PY_PYTHON").unwrap_or("python3".into());
    let probe = "import importlib.util as u, sys; sys.exit(u.find_spec('pm4py') is None)";
    let found = std::process::Command::new(&python).args(["-c", probe]).output();
    if found.is_ok_and(|output| output.status.success()) { Some(python) } else { skip("pm4py") }
}

pub fn has_program(name: &str) -> bool {
    std::process::Command::new(name).arg("--version").output().is_ok() || skip::<()>(name).is_some()
}
