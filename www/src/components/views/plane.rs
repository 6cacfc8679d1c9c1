//! Two places as axes: the staircase ↑M, the Q-coverable region, and the points between them.

use super::chart::{Chart, Legend, line, path, rectangle, symbol, text};
use crate::components::size::use_size;
use crate::components::term::prose;
use crate::components::widgets::{choice, paragraph};
use crate::components::wiring::Wired;
use crate::drawing::Vector;
use crate::state::{Action, BackwardTab, Cluster, Projection, ViewAction};
use crate::worker::{Answer, RegionOutline, RegionVertex};
use petricover::internal::net::{Count, System};
use petricover::internal::report::tree::Status;
use petricover::internal::report::words;
use yew::prelude::*;

/// How many of the markings on a point its tooltip names.
const MOST_NAMED: usize = 4;
/// How far apart the symbols on one point are, where the grid allows: room for their counts.
const SYMBOL_PITCH: f64 = 24.0;
/// More counts than this are a pile of digits.
const MOST_COUNTED: usize = 6;
const STATUSES: [Status; 5] =
    [Status::Added, Status::InBasis, Status::Pruned, Status::Deferred, Status::Removed];

fn region(chart: &Chart, outline: &RegionOutline) -> Html {
    let Some(last) = outline.vertices.last() else { return Html::default() };
    let most = [chart.x.most, chart.y.most];
    let corners = outline.vertices.iter().map(|vertex| chart.at(vertex.at));
    let edges = outline.vertices.windows(2).zip(&outline.edges).map(|(ends, &is_included)| {
        line(
            if is_included { "boundary" } else { "boundary excluded" },
            chart.at(ends[0].at),
            chart.at(ends[1].at),
        )
    });
    // Corners are marked only where they can be missing, since dots also stand for markings.
    let is_closed =
        !outline.edges.contains(&false) && outline.vertices.iter().all(|vertex| vertex.is_included);
    let vertices = outline
        .vertices
        .iter()
        .filter(|vertex| !is_closed && vertex.at[0] <= most[0] && vertex.at[1] <= most[1])
        .map(|RegionVertex { at, exactly, is_included }| {
            let title =
                format!("{exactly} is {}Q-coverable", if *is_included { "" } else { "not " });
            html! {
                <g>
                    <title>{ title }</title>
                    { symbol(if *is_included { "vertex" } else { "vertex open" }, chart.at(*at)) }
                </g>
            }
        });
    let area = corners.chain([chart.at([last.at[0], 0.0]), chart.at([0.0, 0.0])]);
    html! {
        <>
            <g clip-path="url(#plane-area)">{ path("region", area) }{ for edges }</g>
            { for vertices }
        </>
    }
}

fn staircase(chart: &Chart, [fill, edge]: [&'static str; 2], corners: &[[Count; 2]]) -> Html {
    let Some(first) = corners.first() else { return Html::default() };
    let beyond = [chart.x.most, chart.y.most].map(|most| most * 1.1);
    let mut outline = vec![[f64::from(first[0]), beyond[1]]];
    for (index, corner) in corners.iter().enumerate() {
        let next = corners.get(index + 1).map_or(beyond[0], |next| next[0].into());
        outline.extend([corner.map(f64::from), [next, corner[1].into()]]);
    }
    let pixels: Vec<Vector> = outline.into_iter().map(|point| chart.at(point)).collect();
    let area = pixels.iter().copied().chain([chart.at(beyond)]);
    html! {
        <g clip-path="url(#plane-area)">
            { path(fill, area) }
            { path(edge, pixels.clone()) }
        </g>
    }
}

/// The start. "At least" makes it a ray.
fn start(chart: &Chart, system: &System, plane: &Projection) -> Html {
    let start = plane.axes.map(|axis| system.start(axis));
    let at = chart.at(start.map(|start| start.tokens.into()));
    let ends = [[chart.x.range[1], at[1]], [at[0], chart.y.range[1]]];
    let rays = (0..2).filter(|&axis| start[axis].at_least).map(|axis| line("ray", at, ends[axis]));
    html! { <>{ for rays }{ symbol("start", at) }</> }
}

/// Without room for its count, a point shows that in its tip alone.
fn cluster(
    tab: &Wired<BackwardTab>,
    plane: &Projection,
    cluster: &Cluster,
    at: Vector,
    is_counted: bool,
) -> Html {
    let markings = &cluster.markings;
    let selected = tab.selection.element().filter(|it| plane.point(it) == cluster.at);
    let is_selected = selected.is_some_and(|marking| markings.contains(&marking));
    let mut names: Vec<String> =
        markings.iter().take(MOST_NAMED).map(|m| tab.search.spell(m)).collect();
    if markings.len() > MOST_NAMED {
        names.push(format!("and {} more", markings.len() - MOST_NAMED));
    }
    let next = cluster.after(selected).clone();
    html! {
        <g class="point" onclick={tab.on(move || ViewAction::Select(Some(next.clone())))}>
            <title>{ format!("{}: {}", names.join(";\n"), cluster.status.word()) }</title>
            <g class={classes!("halo", is_selected.then_some("selected"))}>
                { symbol("ring", at) }
            </g>
            { symbol(cluster.status.class(), at) }
            if markings.len() > 1 && is_counted {
                { text("count", [at[0], at[1] - 15.0], markings.len()) }
            }
        </g>
    }
}

/// Symbols that share a point stand side by side, and never reach the next point.
fn points(
    tab: &Wired<BackwardTab>,
    plane: &Projection,
    chart: &Chart,
    clusters: &[Cluster],
) -> Html {
    let (grid, mut symbols) = (chart.x.at(1.0) - chart.x.at(0.0), Vec::new());
    let is_counted = clusters.iter().filter(|it| it.markings.len() > 1).count() <= MOST_COUNTED;
    for group in clusters.chunk_by(|a, b| a.at == b.at) {
        let [x, y] = chart.at(group[0].at.map(f64::from));
        let pitch = SYMBOL_PITCH.min(grid / group.len() as f64);
        // On the upright axis they go to the right only, since its numbers are on the left.
        let before = if group[0].at[0] == 0 { 0.0 } else { (group.len() - 1) as f64 / 2.0 };
        for (index, member) in group.iter().enumerate() {
            symbols.push(cluster(
                tab,
                plane,
                member,
                [x + (index as f64 - before) * pitch, y],
                is_counted,
            ));
        }
    }
    symbols.into_iter().collect()
}

fn axis_choices(tab: &Wired<BackwardTab>, system: &System, plane: &Projection) -> Html {
    let places = plane.axis_options(&tab.search, system);
    let select = |label, axis: usize| {
        let (options, axes) = (places.clone(), plane.axes);
        let choose = tab.dispatch.reform(move |index: usize| {
            let mut chosen =
                if options[index] == axes[1 - axis] { [axes[1], axes[0]] } else { axes };
            chosen[axis] = options[index];
            Action::View(ViewAction::SetAxes(chosen))
        });
        let names =
            places.iter().map(|&place| system.net.place(place).shown().to_owned()).collect();
        choice(label, names, places.iter().position(|&place| place == axes[axis]), choose)
    };
    html! { <>{ select("Across", 0) }{ select("Up", 1) }</> }
}

/// `has_shadow` says that the projection of ↑M is more than its staircase.
fn legend(places: usize, has_shadow: bool, clusters: &[Cluster]) -> Vec<Legend> {
    let mut legend = match places {
        ..=2 => vec![("region", "Q-coverable"), ("upward", "↑M, above the basis")],
        _ => vec![("region", "Q-coverable, projected"), ("upward", "↑M, projected")],
    };
    if has_shadow {
        legend[1].0 = "shadow";
        legend.push(("upward", "↑M, other places as at the start"));
    }
    legend.push(("initial", "start"));
    for status in STATUSES {
        if clusters.iter().any(|cluster| cluster.status == status) {
            legend.push((status.class(), status.word()));
        }
    }
    legend
}

fn caption(places: usize, left_out: usize, region: Option<&Answer>) -> String {
    let mut sentences = Vec::new();
    if places > 2 {
        sentences.push(format!(
            "A projection onto 2 of {places} places: markings can share a point, and a pruned one \
             can fall inside the region."
        ));
    }
    if left_out > 0 {
        sentences.push(format!("There is no room for {}.", words::count(left_out, "more marking")));
    }
    match region {
        Some(Answer::Region(outline)) => {
            if outline.edges.contains(&false) {
                sentences.push("A dashed boundary is approached, but never reached.".into());
            }
            if outline.vertices.iter().any(|vertex| !vertex.is_included) {
                sentences.push("A hollow corner of the region is not Q-coverable.".into());
            }
        }
        Some(Answer::Failed(cause)) => sentences.push(format!("The region is not shown. {cause}")),
        _ => {}
    }
    sentences.join(" ")
}

fn plot(tab: &Wired<BackwardTab>, system: &System, plane: &Projection, size: Vector) -> [Html; 2] {
    let basis = tab.search.run.shown_trace().basis_rows(tab.search.iteration());
    let (clusters, left_out) = plane.clusters(&tab.search, &basis);
    let (places, answer) = (system.initial.len(), tab.answers.to(&plane.question()));
    let most = plane.extent.map(|most| f64::from(most) + 0.4);
    let (shadow, stairs) = (plane.shadow(&basis), plane.staircase(system, &basis));
    let chart = Chart::new(tab.screen, size, most, &legend(places, shadow != stairs, &clusters));
    let [left, right] = chart.x.range;
    let [bottom, top] = chart.y.range;
    let upright = |value: u64| {
        let x = chart.x.at(value as f64);
        let tick = chart.tick_below(value as f64, value);
        html! { <>{ line("grid", [x, top], [x, bottom]) }{ tick }</> }
    };
    let content = html! {
        <>
            <defs>
                <clipPath id="plane-area">
                    { rectangle("", [left - 2.0, top], [right, bottom + 2.0]) }
                </clipPath>
            </defs>
            { chart.horizontal_grid() }
            { chart.x.ticks(18.0 + 7.0 * most[0].log10().ceil()).map(upright).collect::<Html>() }
            if let Some(Answer::Region(outline)) = answer { { region(&chart, outline) } }
            if shadow != stairs { { staircase(&chart, ["shadow", "rim"], &shadow) } }
            { staircase(&chart, ["upward", "stairs"], &stairs) }
            { start(&chart, system, plane) }
            { points(tab, plane, &chart, &clusters) }
        </>
    };
    let [across, up] = plane.axes.map(|axis| system.net.place(axis).shown());
    let kind = if places > 2 { "projection onto" } else { "plane of" };
    let shown = words::count(clusters.iter().map(|c| c.markings.len()).sum(), "marking");
    let description = format!("The {kind} {across} and {up}, with {shown}");
    let below = html! {
        <>
            if places > 2 { { axis_choices(tab, system, plane) } }
            { prose("", &caption(places, left_out, answer)) }
        </>
    };
    [chart.frame("plane", description, [across, up], answer.is_none(), content), below]
}

#[component]
pub fn Plane(tab: &Wired<BackwardTab>) -> Html {
    let (node, size) = use_size();
    let [picture, below] = match tab.projection().zip(tab.search.input.model.as_ref()) {
        Some((plane, model)) => plot(tab, model.system(), &plane, size),
        None => {
            let need = "The Plane needs a net with two places or more, and a target.";
            [paragraph("placeholder", need), Html::default()]
        }
    };
    html! {
        <div class="plot-view">
            <div class="plot-area" ref={node}>{ picture }</div>
            <div class="plot-caption">{ below }</div>
        </div>
    }
}
