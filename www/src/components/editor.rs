//! The text of the net, with its error in place.

use super::completer::use_completer;
use super::widgets::marked_up;
use crate::browser::host;
use crate::state::{Action, InputAction, Model};
use petricover::internal::format::{Diagnostic, Format, Severity};
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::closure::Closure;
use web_sys::Element;
use yew::prelude::*;

#[derive(Default)]
struct MountedEditor {
    editor: Option<host::Editor>,
    /// What the editor holds.
    text: Rc<str>,
}

/// The editor counts UTF-16 units.
fn units(text: &str, offset: usize) -> u32 {
    text.get(..offset)
        .map_or(0, |before| if before.is_ascii() { offset } else { before.encode_utf16().count() })
        as u32
}

fn marks(text: &str, diagnostics: &[Diagnostic]) -> Vec<host::Mark> {
    let mark = |diagnostic: &Diagnostic| {
        let span = diagnostic.span.as_ref().filter(|_| diagnostic.severity != Severity::Note)?;
        Some(host::Mark {
            start: units(text, span.start),
            end: units(text, span.end),
            is_error: diagnostic.severity == Severity::Error,
            message: diagnostic.to_string(),
        })
    };
    diagnostics.iter().filter_map(mark).collect()
}

#[derive(PartialEq, Properties)]
pub struct EditorProps {
    /// First, so that a long text is seldom compared.
    pub revision: u64,
    pub text: Rc<str>,
    /// Of the last text that could be read.
    pub model: Option<Rc<Model>>,
    pub is_current: bool,
    pub error: Option<Diagnostic>,
    pub dispatch: Callback<Action>,
}

#[component]
pub fn Editor(props: &EditorProps) -> Html {
    let parent = use_node_ref();
    let binding = use_memo((), |()| RefCell::new(MountedEditor::default()));
    let model = props.model.clone().filter(|model| model.document.format == Format::Petri);
    let complete = use_completer(model, "");
    let (dispatch, bound) = (props.dispatch.clone(), Rc::clone(&binding));
    use_effect_with(parent.clone(), move |parent| {
        let typed = Rc::clone(&bound);
        let on_change = Closure::new(move |text: String| {
            typed.borrow_mut().text = text.as_str().into();
            dispatch.emit(Action::Input(InputAction::Type(text, js_sys::Date::now())));
        });
        bound.borrow_mut().editor = parent
            .cast::<Element>()
            .map(|parent| host::create_editor(&parent, &on_change, &complete));
        move || {
            if let Some(editor) = bound.borrow_mut().editor.take() {
                editor.destroy();
            }
            drop(on_change);
        }
    });

    let notes = props.model.iter().filter(|_| props.is_current).flat_map(|it| &it.document.notes);
    let diagnostics = props.error.clone().map_or_else(|| notes.cloned().collect(), |it| vec![it]);
    let (text, bound) = (Rc::clone(&props.text), Rc::clone(&binding));
    use_effect_with((props.revision, diagnostics), move |(_, diagnostics)| {
        let is_outdated = std::mem::replace(&mut bound.borrow_mut().text, Rc::clone(&text)) != text;
        if let Some(editor) = &bound.borrow().editor {
            if is_outdated {
                editor.set_text(&text);
            }
            editor.set_marks(&marks(&text, diagnostics));
        }
    });

    let error = props.error.as_ref().map(|error| {
        let position = error.span.as_ref().map_or(0, |span| units(&props.text, span.start));
        let onclick = move |_| {
            if let Some(editor) = &binding.borrow().editor {
                editor.reveal(position);
            }
        };
        html! {
            <button type="button" class="text-error" {onclick}>
                { marked_up(&error.located(&props.text)) }
            </button>
        }
    });
    html! { <><div class="editor" ref={parent} /><div aria-live="polite">{ error }</div></> }
}
