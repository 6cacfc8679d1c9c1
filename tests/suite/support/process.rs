//! Runs the command line, and other programs.

use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};

pub const PETRICOVER: &str = env!("CARGO_BIN_EXE_petricover");

pub struct Finished {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Finished {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|error| panic!("{error}: {}{}", self.out, self.err))
    }
}

pub fn run(command: &mut Command, input: &str) -> Finished {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_owned());
    std::thread::spawn(move || stdin.write_all(input.as_bytes()));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Finished {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// Splits `arguments` as a shell would, and gives `input` on standard input.
pub fn petricover(arguments: &str, input: &str) -> Finished {
    run(Command::new(PETRICOVER).args(shlex::split(arguments).unwrap()), input)
}
