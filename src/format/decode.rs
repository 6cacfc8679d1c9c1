//! Bytes to text. The encoding is told apart here; a browser then decodes with its own tables.

use super::{Diagnostic, Parsed, Topic, limits};

/// What text is taken to be if it is not Unicode and declares nothing.
const GUESSED: &str = "windows-1252";

/// What to tell the user if `label` was a guess.
pub fn caveat(label: &str) -> Option<Diagnostic> {
    let note = || Diagnostic::note("the file is not UTF-8, so it is read as Windows-1252");
    (label == GUESSED)
        .then(|| note().about(Topic::Encoding).help("if names look wrong, save it as UTF-8"))
}

fn unreadable(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(message).about(Topic::Encoding)
}

/// The WHATWG label of the encoding of `bytes`.
pub fn sniff(bytes: &[u8]) -> Parsed<String> {
    limits::check_size(bytes.len())?;
    let head = &bytes[..bytes.len().min(2_048)];
    let zeros = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&b| b == 0).count();
    let label = match head {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(unreadable("the file is in UTF-32").help("save it as UTF-8"));
        }
        [0x1F, 0x8B, ..] | [b'P', b'K', 3, 4, ..] => {
            return Err(unreadable("the file is a compressed archive").help("unpack it first"));
        }
        [0xEF, 0xBB, 0xBF, ..] => "utf-8",
        [0xFF, 0xFE, ..] => "utf-16le",
        [0xFE, 0xFF, ..] => "utf-16be",
        _ if zeros(1) > head.len() / 8 && zeros(1) > 4 * zeros(0) => "utf-16le",
        _ if zeros(0) > head.len() / 8 && zeros(0) > 4 * zeros(1) => "utf-16be",
        _ if head.contains(&0) => return Err(unreadable("the file is binary, not text")),
        // Other text is almost never valid UTF-8 by chance, while declarations are often stale.
        _ if std::str::from_utf8(bytes).is_ok() => "utf-8",
        _ => {
            return Ok(declared(head)
                .filter(|label| !label.starts_with("utf"))
                .unwrap_or(GUESSED.into()));
        }
    };
    Ok(label.into())
}

fn declared(head: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(head).to_lowercase();
    let declaration = head.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    Some(declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?.to_owned())
}

pub fn undecodable(label: &str) -> Diagnostic {
    unreadable(format!("the file cannot be decoded as {}", super::diagnostic::quoted(label)))
        .help("save it as UTF-8")
}

pub fn decode(bytes: Vec<u8>) -> Parsed<String> {
    decode_as(&sniff(&bytes)?, bytes)
}

pub fn decode_as(label: &str, bytes: Vec<u8>) -> Parsed<String> {
    let text = if label == "utf-8" {
        String::from_utf8(bytes).ok()
    } else {
        let encoding = encoding_rs::Encoding::for_label(label.as_bytes());
        encoding
            .and_then(|e| e.decode_without_bom_handling_and_without_replacement(&bytes))
            .map(Into::into)
    };
    let mut text = text.ok_or_else(|| undecodable(label))?;
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    Ok(text)
}
