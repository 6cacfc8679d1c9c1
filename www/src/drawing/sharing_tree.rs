//! The picture of an iteration's sharing trees: a band for the basis, and below it one for what was
//! pruned. They share their columns. A band has paths, or if those are too many, a bar for the
//! width of each column.

use super::diagram::text_width;
use super::{TreePath, Vector, Weave, shortened_apart};
use crate::state::SharingTree;
use crate::worker::{BigCount, Outline, TreeColumn, Width};
use petricover::internal::net::{Count, Marking, Net, PlaceId};
use petricover::internal::report::tree::Status;

/// All lengths are in the units of a plot, whose type is this large.
const EM: f64 = 12.0;
const MARGIN: f64 = 12.0;
const TITLE_HEIGHT: f64 = 20.0;
/// The least and the most: of a column that has paths, from label to label, and of the bars.
const COLUMN_WIDTH: [f64; 2] = [27.0, 220.0];
const PITCH: [f64; 2] = [17.0, 50.0];
const BARS_HEIGHT: [f64; 2] = [44.0, 200.0];
/// A strand is pointed at from this far away.
const REACH: f64 = 14.0;

pub struct Band {
    /// Of all its markings.
    pub status: Status,
    pub title: String,
    /// What is said of the new paths, if some are marked.
    pub news: Option<String>,
    pub weave: Option<Weave>,
    pub widths: Vec<Width>,
}

/// What the pointer or the keyboard is at, in the band with this index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pointed {
    Path(usize, TreePath),
    Bar(usize, Width),
}

pub struct TreePicture {
    pub places: Vec<PlaceId>,
    pub headings: Vec<String>,
    pub bands: Vec<Band>,
}

/// Where the parts of a picture lie in the room that it has.
pub struct TreeFrame {
    pub size: Vector,
    pub column_width: f64,
    /// Where the headings stand.
    pub baseline: f64,
    pub is_upright: bool,
    /// Only every so many columns have room for their heading.
    pub heading_stride: usize,
    pub bands: Vec<BandFrame>,
}

#[derive(Clone, Copy)]
pub struct BandFrame {
    /// Its title stands above this.
    pub top: f64,
    pub height: f64,
    pitch: f64,
}

impl Band {
    /// The title of bars says what the tallest stands for.
    fn new(status: Status, title: String, set: &Outline, weave: Option<Weave>) -> Self {
        let mut band = Self { status, title, news: None, weave, widths: set.widths.clone() };
        if let Some(widest) = band.widest().filter(|_| band.weave.is_none()) {
            band.title += &format!(" (up to {} wide)", BigCount::from(widest.nodes).of("node"));
        }
        band
    }

    pub fn widest(&self) -> Option<Width> {
        self.widths.iter().copied().max_by_key(|width| width.nodes)
    }
}

impl TreePicture {
    /// With a `cause`, only what that reason pruned is drawn below the basis.
    pub fn new(tree: &SharingTree, cause: Option<u32>, net: &Net) -> Self {
        let TreeColumn { places, basis, added, pruned, .. } = &*tree.sets;
        let mut bands = Vec::new();
        if !basis.markings.is_zero() {
            let weave = Weave::new(basis, Some(added), places.len());
            let is_marked = weave.is_some() && added.root().is_some();
            let news = is_marked.then(|| format!("+ {} added", added.markings));
            let band = Band::new(Status::InBasis, "The basis".into(), basis, weave);
            bands.push(Band { news, ..band });
        }
        let cut = tree.cut_by(cause).map_or(pruned, |cut| &cut.pruned);
        if !cut.markings.is_zero() {
            let title = format!("✕ {} cut away", cut.markings);
            bands.push(Band::new(Status::Pruned, title, cut, Weave::new(cut, None, places.len())));
        }
        let names: Vec<&str> = places.iter().map(|&place| net.place(place).shown()).collect();
        Self { places: places.clone(), headings: shortened_apart(&names), bands }
    }

    fn weave(&self, band: usize) -> Option<&Weave> {
        self.bands.get(band)?.weave.as_ref()
    }

    pub fn has_paths(&self) -> bool {
        self.bands.iter().any(|band| band.weave.is_some())
    }

    pub fn marking(&self, pointed: &Pointed) -> Option<Marking> {
        let Pointed::Path(band, path) = pointed else { return None };
        let entries = self.places.iter().copied().zip(self.weave(*band)?.tokens(path));
        Some(Marking::join(entries.filter(|&(_, tokens)| tokens > 0).collect()))
    }

    pub fn find(&self, marking: &Marking) -> Option<Pointed> {
        let tokens: Vec<_> = self.places.iter().map(|&place| marking.count(place)).collect();
        let in_band = |band| Some(Pointed::Path(band, self.weave(band)?.path_of(&tokens)?));
        (0..self.bands.len())
            .find_map(in_band)
            .filter(|it| self.marking(it).as_ref() == Some(marking))
    }

    /// The next path down or up, which may be in the other band. From nothing, the outermost one.
    pub fn step(&self, from: Option<&Pointed>, is_down: bool) -> Option<Pointed> {
        let mut bands: Vec<usize> = (0..self.bands.len()).collect();
        if let Some(Pointed::Path(band, path)) = from {
            if let Some(next) = self.weave(*band)?.neighbour(path, is_down) {
                return Some(Pointed::Path(*band, next));
            }
            bands.retain(|other| if is_down { other > band } else { other < band });
        }
        if !is_down {
            bands.reverse();
        }
        let outermost = |band| Some(Pointed::Path(band, self.weave(band)?.outermost(is_down)?));
        bands.into_iter().find_map(outermost)
    }

    /// What lies at a point. A path keeps to the one that was pointed at `before` where it can.
    pub fn at(
        &self,
        frame: &TreeFrame,
        [x, y]: Vector,
        before: Option<&Pointed>,
    ) -> Option<Pointed> {
        let along = (x - MARGIN) / frame.column_width;
        let column = Some(along as usize).filter(|&it| along >= 0.0 && it < self.places.len())?;
        let band = frame.bands.iter().rposition(|band| band.top - TITLE_HEIGHT / 2.0 <= y)?;
        let Some(weave) = self.weave(band) else {
            let found = self.bands[band].widths.iter().find(|width| width.column == column);
            return Some(Pointed::Bar(band, found.copied().unwrap_or(Width { column, nodes: 0 })));
        };
        let distance = |strand: usize| {
            let [left, middle, right] = frame.course(band, weave, column, strand).map(|at| at[1]);
            let (end, nearness) = match 2.0 * along.fract() {
                half if half < 1.0 => (left, half),
                half => (right, 2.0 - half),
            };
            // Near enough to the curve that is drawn, which is level at both its ends.
            let eased = nearness * nearness * (3.0 - 2.0 * nearness);
            (end + (middle - end) * eased - y).abs()
        };
        let near = match before {
            Some(Pointed::Path(same, path)) if *same == band => &path[..],
            _ => &[],
        };
        // Of strands that run together, the one that is lit stays so.
        let strands = near.get(column).copied().into_iter();
        let strands = strands.chain(0..weave.crossings[column].strands.len());
        let nearest = strands.min_by_key(|&strand| (distance(strand) / 2.0) as usize);
        let strand = nearest.filter(|&strand| distance(strand) <= REACH)?;
        Some(Pointed::Path(band, weave.through(column, strand, near)?))
    }

    /// It is larger than `room` where its labels would not fit.
    pub fn frame(&self, room: Vector) -> TreeFrame {
        let columns = self.places.len().max(1) as f64;
        let least_width = if self.has_paths() { self.least_column_width() } else { 0.0 };
        let column_width =
            ((room[0] - 2.0 * MARGIN) / columns).min(COLUMN_WIDTH[1]).max(least_width);
        let widest = self.headings.iter().map(|it| text_width(it) * EM).fold(0.0, f64::max);
        let is_upright = widest + 4.0 <= column_width;
        let baseline = 4.0 + if is_upright { EM } else { widest };
        let free = room[1] - baseline - self.bands.len() as f64 * TITLE_HEIGHT - 4.0;
        let rows: usize =
            self.bands.iter().filter_map(|it| it.weave.as_ref()).map(Weave::rows).sum();
        let barred = self.bands.iter().filter(|band| band.weave.is_none()).count() as f64;
        let pitch = (free - barred * 2.0 * BARS_HEIGHT[0]) / rows.max(1) as f64;
        let pitch = pitch.clamp(PITCH[0], PITCH[1]);
        let bars =
            ((free - pitch * rows as f64) / barred.max(1.0)).clamp(BARS_HEIGHT[0], BARS_HEIGHT[1]);
        let mut bottom = baseline + 2.0;
        let band = |band: &Band| {
            let height = band.weave.as_ref().map_or(bars, |weave| weave.rows() as f64 * pitch);
            let top = bottom + TITLE_HEIGHT;
            bottom = top + height;
            BandFrame { top, height, pitch }
        };
        let bands = self.bands.iter().map(band).collect();
        TreeFrame {
            size: [
                (2.0 * MARGIN + columns * column_width).max(room[0]).floor(),
                (bottom + 1.0).floor(),
            ],
            column_width,
            baseline,
            is_upright,
            heading_stride: (1.15 * EM / column_width).ceil() as usize,
            bands,
        }
    }

    fn least_column_width(&self) -> f64 {
        let crossings = self.bands.iter().flat_map(|it| &it.weave).flat_map(|it| &it.crossings);
        let most = crossings.flat_map(|it| &it.labels).map(|label| label.tokens).max();
        COLUMN_WIDTH[0] + TreeFrame::label_width(most.unwrap_or(0)) - TreeFrame::label_width(0)
    }
}

impl TreeFrame {
    pub fn label_width(tokens: Count) -> f64 {
        (text_width(&tokens.to_string()) + 0.6) * EM
    }

    /// So many columns from the left.
    pub fn x(&self, columns: f64) -> f64 {
        MARGIN + columns * self.column_width
    }

    /// So many rows below the middle of a band.
    fn y(&self, band: usize, row: f64) -> f64 {
        let BandFrame { top, height, pitch } = self.bands[band];
        top + height / 2.0 + row * pitch
    }

    /// A junction on the left of a column.
    pub fn junction(&self, band: usize, weave: &Weave, column: usize, rank: usize) -> Vector {
        [self.x(column as f64), self.y(band, weave.junction_row(column, rank))]
    }

    pub fn label(&self, band: usize, weave: &Weave, column: usize, rank: usize) -> Vector {
        [self.x(column as f64 + 0.5), self.y(band, weave.crossings[column].label_row(rank))]
    }

    /// Where a strand begins, has its label, and ends.
    pub fn course(&self, band: usize, weave: &Weave, column: usize, strand: usize) -> [Vector; 3] {
        let own = weave.crossings[column].strands[strand];
        [
            self.junction(band, weave, column, own.from),
            self.label(band, weave, column, own.label),
            self.junction(band, weave, column + 1, weave.label(column, strand).to),
        ]
    }
}
