//! The field that edits a name or a weight in place, and the context menu.

use super::clipboard;
use super::viewport::Viewport;
use crate::browser::host;
use crate::components::wiring::{Wired, input_of};
use crate::state::{Board, CanvasAction, MenuCommand, MenuItem, Popup};
use std::cell::Cell;
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
struct Props {
    board: Wired<Board>,
    popup: Popup,
    /// Sets `--x` and `--y`.
    style: String,
}

pub fn popup(board: &Wired<Board>, viewport: &Viewport) -> Option<Html> {
    let popup = board.canvas.popup?;
    let (at, camera) = (viewport.context(board).anchor(popup)?, viewport.camera(board));
    let frame = viewport.frame.cast::<Element>()?.get_bounding_client_rect();
    // The menu is placed in the window, since it may be taller than the canvas.
    let corner = if matches!(popup, Popup::Menu(_)) { [frame.x(), frame.y()] } else { [0.0; 2] };
    let [x, y] = [0, 1].map(|axis| {
        let offset = (f64::from(at[axis]) - camera.centre[axis]) * camera.zoom;
        (corner[axis] + (viewport.size[axis] / 2.0 + offset).clamp(0.0, viewport.size[axis])) as i32
    });
    let style = format!("--x: {x}px; --y: {y}px");
    Some(html! { <PopupView board={board.clone()} {popup} {style} /> })
}

fn run(board: &Wired<Board>, index: usize) {
    let item = board.menu().into_iter().nth(index);
    board.dispatch.emit(CanvasAction::Open(None).into());
    match item.map(|item| item.command) {
        Some(MenuCommand::Act(action)) => board.dispatch.emit(action.into()),
        Some(MenuCommand::Cut) => clipboard::cut(board, None),
        Some(MenuCommand::Copy) => clipboard::copy(board, None),
        Some(MenuCommand::Paste(at)) => clipboard::paste(&board.dispatch, at),
        None => {}
    }
}

fn menu_item(
    board: &Wired<Board>,
    index: usize,
    item: &MenuItem,
    is_pressed: &Rc<Cell<bool>>,
) -> Html {
    let (board, is_pressed) = (board.clone(), Rc::clone(is_pressed));
    // The long press that opened the menu may end in a click on it.
    let onclick = move |event: MouseEvent| {
        if event.detail() == 0 || is_pressed.get() {
            run(&board, index);
        }
    };
    html! {
        <button type="button" role="menuitem" tabindex="-1" {onclick}>
            { item.name.clone() }
            <kbd aria-hidden="true">{ item.key }</kbd>
        </button>
    }
}

#[component]
fn PopupView(Props { board, popup, style }: &Props) -> Html {
    let (element, is_menu) = (use_node_ref(), matches!(popup, Popup::Menu(_)));
    let is_pressed = use_memo(*popup, |_| Cell::new(false));
    let entered = element.clone();
    let text = board.input.current().and_then(|model| popup.text(model.net()));
    use_effect_with(*popup, move |_| {
        // The text is set once, as each redraw would reset a `value`.
        if let Some((input, text)) = entered.cast::<web_sys::HtmlInputElement>().zip(text) {
            input.set_value(&text);
        }
        if let Some(element) = entered.cast::<Element>() {
            host::enter_popup(&element);
        }
        host::focus_pick
    });
    let dispatch = board.dispatch.reform(|action: CanvasAction| action.into());
    let on_key = dispatch.clone();
    let onkeydown = move |event: KeyboardEvent| {
        let action = match &*event.key() {
            _ if event.is_composing() => return,
            "Enter" if !is_menu => CanvasAction::Commit(input_of(&event).value()),
            "Tab" if is_menu => CanvasAction::Open(None),
            "Escape" => CanvasAction::Open(None),
            _ => return,
        };
        event.prevent_default();
        on_key.emit(action);
    };
    if is_menu {
        let (items, pressed) = (board.menu(), Rc::clone(&is_pressed));
        let item = |(at, item)| menu_item(board, at, item, &is_pressed);
        return html! {
            <div oncontextmenu={|event: MouseEvent| event.prevent_default()}>
                <div class="menu-backdrop" onpointerdown={board.on(|| CanvasAction::Open(None))} />
                <div
                    class="context-menu"
                    role="menu"
                    aria-label="Edit"
                    ref={element}
                    style={style.clone()}
                    onpointerdown={move |_| pressed.set(true)}
                    {onkeydown}
                >
                    { for items.iter().enumerate().map(item) }
                </div>
            </div>
        };
    }
    let onblur = move |event: FocusEvent| {
        dispatch.emit(CanvasAction::Commit(input_of(&event).value()));
        dispatch.emit(CanvasAction::Open(None));
    };
    html! {
        <input
            type="text"
            class="in-place"
            aria-label={if matches!(popup, Popup::Name(_)) { "New name" } else { "New weight" }}
            spellcheck="false"
            autocapitalize="off"
            ref={element}
            style={style.clone()}
            {onkeydown}
            {onblur}
        />
    }
}
