//! What `www/js/host.js` provides.

use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::Element;

/// From a line as far as the cursor to its completions.
pub type Complete = Closure<dyn Fn(String) -> JsValue>;

#[wasm_bindgen(js_namespace = petricoverHost)]
extern "C" {
    pub type Editor;

    #[wasm_bindgen(js_name = createEditor)]
    pub fn create_editor(
        parent: &Element,
        on_change: &Closure<dyn Fn(String)>,
        complete: &Complete,
    ) -> Editor;

    /// Offers completions in the input within `parent`, for as long as that input lives.
    #[wasm_bindgen(js_name = completeInput)]
    pub fn complete_input(parent: &Element, complete: &Complete);

    /// Puts text on the clipboard, through the event of a cut or a copy if there is one.
    #[wasm_bindgen(js_name = writeClipboard)]
    pub fn write_clipboard(text: &str, event: Option<&web_sys::Event>);

    /// Promises the clipboard's text, or else the last that this page wrote there.
    #[wasm_bindgen(js_name = readClipboard)]
    pub fn read_clipboard() -> js_sys::Promise;

    #[wasm_bindgen(js_name = hasSelectedText)]
    pub fn has_selected_text() -> bool;

    #[wasm_bindgen(js_name = unselectText)]
    pub fn unselect_text();

    /// Once the page has been drawn, focuses what is picked, unless a control has the focus.
    #[wasm_bindgen(js_name = focusPick)]
    pub fn focus_pick();

    /// Focuses the field or the menu that `element` is, and gives a menu its arrow keys.
    #[wasm_bindgen(js_name = enterPopup)]
    pub fn enter_popup(element: &Element);

    /// The style that puts a floating box beside what the user last did, if that was just now.
    #[wasm_bindgen(js_name = besideCause)]
    pub fn beside_cause() -> Option<String>;

    /// Calls back with the element's width and height. Returns a function that ends that.
    #[wasm_bindgen(js_name = watchSize)]
    pub fn watch_size(element: &Element, on_resize: &Closure<dyn Fn(f64, f64)>)
    -> js_sys::Function;

    /// In the next frame, so that laying the element out is not added to the present task.
    #[wasm_bindgen(js_name = scrollToEnd)]
    pub fn scroll_to_end(element: &Element);

    /// In the next frame, scrolls down to what `selector` finds, but never past its top.
    #[wasm_bindgen(js_name = bringIntoView)]
    pub fn bring_into_view(selector: &str);

    pub fn download(name: &str, content: &str);

    /// Saves the SVG that `selector` finds, as `svg` or `png`. The promise fails if it cannot.
    #[wasm_bindgen(js_name = downloadPicture)]
    pub fn download_picture(selector: &str, name: &str, kind: &str) -> js_sys::Promise;

    /// Saves the text of an SVG file as a PNG. The promise fails if it cannot.
    #[wasm_bindgen(js_name = downloadPng)]
    pub fn download_png(svg: &str, name: &str) -> js_sys::Promise;

    /// Saves the playground as one file, which opens on the JSON of a share link.
    #[wasm_bindgen(js_name = savePage)]
    pub fn save_page(name: &str, title: &str, opening: &str) -> js_sys::Promise;

    /// That JSON, if this page is such a file.
    #[wasm_bindgen(js_name = fileOpening)]
    pub fn file_opening() -> Option<String>;

    /// Tells the page around an embedded one of a key that this has no use for.
    #[wasm_bindgen(js_name = passKey)]
    pub fn pass_key(event: &web_sys::KeyboardEvent);

    /// If the page is hidden, commits what is being typed in a field.
    #[wasm_bindgen(js_name = commitField)]
    pub fn commit_field();

    #[wasm_bindgen(js_name = hasOpenMenu)]
    pub fn has_open_menu() -> bool;

    #[wasm_bindgen(js_name = keepForReload)]
    pub fn keep_for_reload(text: &str);

    /// What was kept, if this page is a reload of that one.
    #[wasm_bindgen(js_name = keptForReload)]
    pub fn kept_for_reload() -> Option<String>;

    pub fn copy(text: &str) -> js_sys::Promise;

    #[wasm_bindgen(catch)]
    pub fn decode(bytes: &[u8], label: &str) -> Result<String, JsValue>;

    #[wasm_bindgen(js_name = toggleTheme)]
    pub fn toggle_theme();

    #[wasm_bindgen(js_name = setFullscreen)]
    pub fn set_fullscreen(is_on: bool);

    /// Focuses the element that `selector` finds, once the page has been drawn.
    pub fn focus(selector: &str);

    /// Makes the moves of the focus that are waiting for the page to be drawn.
    #[wasm_bindgen(js_name = moveFocus)]
    pub fn move_focus();

    #[wasm_bindgen(catch, js_name = startWorker)]
    pub fn start_worker() -> Result<web_sys::Worker, JsValue>;
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(method, js_name = setText)]
    pub fn set_text(this: &Editor, text: &str);

    #[wasm_bindgen(method, js_name = setMarks)]
    fn set_mark_objects(this: &Editor, marks: JsValue);

    #[wasm_bindgen(method)]
    pub fn reveal(this: &Editor, position: u32);

    #[wasm_bindgen(method)]
    pub fn destroy(this: &Editor);
}

/// A stretch of the editor's text, in UTF-16 units.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Mark {
    pub start: u32,
    pub end: u32,
    pub is_error: bool,
    pub message: String,
}

impl Editor {
    pub fn set_marks(&self, marks: &[Mark]) {
        self.set_mark_objects(serde_wasm_bindgen::to_value(marks).unwrap_throw());
    }
}
