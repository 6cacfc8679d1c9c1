//! Reads the files that a user opens or drops.

use super::host;
use crate::state::{Action, InputAction, ShellAction};
use gloo_timers::future::TimeoutFuture;
use petricover::internal::format::{Diagnostic, decode, limits};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{File, FileList, HtmlInputElement};
use yew::Callback;

/// The input is emptied, so that the same files can be chosen again.
pub fn open_chosen(input: &HtmlInputElement, dispatch: Callback<Action>) {
    if let Some(list) = input.files().filter(|list| list.length() > 0) {
        open(&list, dispatch);
    }
    input.set_value("");
}

pub fn open(list: &FileList, dispatch: Callback<Action>) {
    let files: Vec<File> = (0..list.length()).filter_map(|index| list.get(index)).collect();
    spawn_local(async move {
        let (mut texts, mut caveat) = (Vec::new(), None);
        for file in files {
            match read(&file).await {
                Ok((text, note)) => {
                    caveat = caveat.or(note.map(|note| format!("{}: {note}.", file.name())));
                    texts.push((file.name(), Ok(text)));
                }
                Err(error) => texts.push((file.name(), Err(format!("{error}.")))),
            }
        }
        // Decoding a large file and opening it are two tasks, so that neither is long.
        TimeoutFuture::new(0).await;
        dispatch.emit(Action::Input(InputAction::OpenFiles(texts)));
        if caveat.is_some() {
            dispatch.emit(Action::Shell(ShellAction::Notify(caveat)));
        }
    });
}

async fn read(file: &File) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    limits::check_size(file.size() as usize)?;
    let buffer = JsFuture::from(file.array_buffer())
        .await
        .map_err(|_| Diagnostic::error("the browser cannot read it"))?;
    let bytes = js_sys::Uint8Array::new(&buffer).to_vec();
    let label = decode::sniff(&bytes)?;
    let text = match &*label {
        "utf-8" if !bytes.starts_with("\u{FEFF}".as_bytes()) => String::from_utf8(bytes).ok(),
        _ => host::decode(&bytes, &label).ok(),
    };
    let text = text.ok_or_else(|| decode::undecodable(&label))?;
    Ok((text, decode::caveat(&label)))
}

/// A file name made of a net's name.
pub fn file_name(name: &str, extension: &str) -> String {
    let words: Vec<&str> =
        name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    format!(
        "{}.{extension}",
        if words.is_empty() { "net".into() } else { words.join("-").to_lowercase() }
    )
}
