//! What to say when an exported drawing is not the whole net, or not the one on the canvas.

use crate::state::{Canvas, Model};
use petricover::Format;
use petricover::internal::report::words;

/// For a file that is written from the net, whatever the canvas shows.
pub fn remark_on_file(model: &Model, canvas: &Canvas, format: Format) -> Option<String> {
    let is_drawing = matches!(format, Format::Tikz | Format::Dot | Format::Svg);
    (is_drawing && canvas.is_folded).then(|| {
        format!(
            "the file draws all {} nodes, and only SVG and PNG give the folded picture",
            model.size()
        )
    })
}

/// For a copy of the canvas.
pub fn remark_on_picture(model: &Model, canvas: &Canvas) -> Option<String> {
    if model.is_large() {
        return Some(format!(
            "the picture has only the part that is shown, and DOT or TikZ has all {} nodes",
            model.size()
        ));
    }
    let idle = words::count(canvas.idle.len(), "empty place");
    (!canvas.idle.is_empty()).then(|| format!("the picture leaves out {idle} with no arcs"))
}
