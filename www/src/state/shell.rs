//! What surrounds the net and its search: the mode, dialogs, notices and downloads.

use super::State;
use crate::worker::{Download, Export};

#[derive(Clone, Default)]
pub struct Shell {
    pub(super) export: Option<Export>,
    /// Files for the browser to save.
    pub downloads: Vec<Download>,
    /// It goes away by itself.
    pub notice: Option<String>,
    /// It must not be missed, and stays until it is dismissed.
    pub warning: Option<String>,
    pub dialog: Option<Dialog>,
    pub mode: Mode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialog {
    Examples,
    MyNets,
    Export,
    Share,
    Help,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Full,
    Presentation,
    Embedded,
}

pub enum ShellAction {
    Export(Export),
    Notify(Option<String>),
    Warn(Option<String>),
    OpenDialog(Option<Dialog>),
    SetMode(Mode),
}

impl State {
    pub(super) fn reduce_shell(&mut self, action: ShellAction) {
        let shell = &mut self.shell;
        match action {
            ShellAction::Export(kind) => (shell.export, shell.dialog) = (Some(kind), None),
            ShellAction::Notify(notice) => shell.notice = notice,
            ShellAction::Warn(warning) => shell.warning = warning,
            ShellAction::OpenDialog(dialog) => shell.dialog = dialog,
            ShellAction::SetMode(mode) => {
                shell.mode = mode;
                self.canvas.fits += 1;
            }
        }
    }
}
