//! Two places as axes: the staircase ↑M, the Q-coverable region, and the points between them.

use super::chart::{Chart, line, path, symbol};
use crate::components::store::{Store, choice, paragraph, use_size};
use crate::drawing::Vector;
use crate::state::{Action, Points, Slice, Status, ViewAction};
use crate::worker::{Answer, Outline};
use petricover::internal::net::{Count, System};
use petricover::internal::report::words;
use petricover::internal::search::Element;

use yew::prelude::*;

fn region(chart: &Chart, outline: &Outline) -> Html {
    let Some(last) = outline.vertices.last() else { return Html::default() };
    let most = [chart.x.most, chart.y.most];
    let corners = outline.vertices.iter().map(|vertex| chart.at(vertex.0));
    let edges = outline.vertices.windows(2).zip(&outline.edges).map(|(ends, &is_included)| {
        line(
            if is_included { "boundary" } else { "boundary excluded" },
            chart.at(ends[0].0),
            chart.at(ends[1].0),
        )
    });
    // Corners are marked only where they can be missing, since dots also stand for markings.
    let is_closed =
        !outline.edges.contains(&false) && outline.vertices.iter().all(|vertex| vertex.2);
    let vertices = outline
        .vertices
        .iter()
        .filter(|vertex| !is_closed && vertex.0[0] <= most[0] && vertex.0[1] <= most[1])
        .map(|(at, exact, is_included)| {
            let title = format!("{exact} is {}Q-coverable", if *is_included { "" } else { "not " });
            html! {
                <g>
                    <title>{ title }</title>
                    { symbol(if *is_included { "vertex" } else { "vertex open" }, chart.at(*at)) }
                </g>
            }
        });
    let area = corners.chain([chart.at([last.0[0], 0.0]), chart.at([0.0, 0.0])]);
    html! {
        <>
            <g clip-path="url(#plane-area)">{ path("region", area) }{ for edges }</g>
            { for vertices }
        </>
    }
}

fn staircase(chart: &Chart, corners: &[[Count; 2]]) -> Html {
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
            { path("upward", area) }
            { path("stairs", pixels.clone()) }
        </g>
    }
}

/// The initial marking, if it has the tokens that the slice fixes. "At least" makes it a ray.
fn initial(chart: &Chart, system: &System, slice: &Slice) -> Option<Html> {
    let start = slice.axes.map(|axis| system.start(axis));
    let at = chart.at(start.map(|start| start.tokens.into()));
    let ends = [[chart.x.range[1], at[1]], [at[0], chart.y.range[1]]];
    let rays = (0..2).filter(|&axis| start[axis].at_least).map(|axis| line("ray", at, ends[axis]));
    system.starts_above(&slice.rest).then(|| html! { <>{ for rays }{ symbol("start", at) }</> })
}

fn axis_choices(store: &Store, system: &System, slice: &Slice) -> Html {
    let places = store.axis_options(system, slice);
    let select = |label, axis: usize| {
        let (options, axes) = (places.clone(), slice.axes);
        let choose = store.dispatch.reform(move |index: usize| {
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

#[component]
pub fn Plane(store: &Store) -> Html {
    let (node, size) = use_size();
    let Some((slice, model)) = store.slice().zip(store.input.model.as_ref()) else {
        return html! {
            <div class="plot-view">
                <div class="plot-area" ref={node}>
                    { paragraph(
                        "placeholder",
                        "The Plane needs a net with two places or more, and a target.",
                    ) }
                </div>
                <div />
            </div>
        };
    };
    let (system, trace, iteration) = (model.system(), store.shown_trace(), store.iteration());
    let basis = trace.basis(iteration);
    let Points { inside: points, outside } = store.points(&slice, &basis);
    let has = |status| points.values().any(|point| point.0 == status);
    let statuses =
        [Status::Added, Status::InBasis, Status::Pruned, Status::Deferred, Status::Removed]
            .into_iter()
            .filter(|&status| has(status));
    let mut legend = vec![("region", "Q-coverable"), ("upward", "↑M, above the basis")];
    legend.extend(
        system
            .starts_above(&slice.rest)
            .then_some(("initial", "initial"))
            .into_iter()
            .chain(statuses.map(|s| (s.class(), s.word()))),
    );
    let chart = Chart::new(size, slice.extent.map(|most| f64::from(most) + 0.4), &legend);
    let selected = store.selected().map(|selected| selected.marking);
    let point = |(at, (status, element)): (&[Count; 2], &(Status, &Element))| {
        let (at, marking) = (chart.at(at.map(f64::from)), element.marking.clone());
        let is_selected = selected.as_ref() == Some(&marking);
        html! {
            <g class="point" onclick={store.on(move || ViewAction::Select(Some(marking.clone())))}>
                <title>
                    { format!(
                        "{}: {}",
                        words::short_sum(&system.net, &element.marking),
                        status.word()
                    ) }
                </title>
                <g class={classes!("halo", is_selected.then_some("selected"))}>
                    { symbol("ring", at) }
                </g>
                { symbol(status.class(), at) }
            </g>
        }
    };
    let answer = store.answer(&slice.question());
    let outline = if let Some(Answer::Region(outline)) = answer { Some(outline) } else { None };
    let ([left, right], [bottom, top]) = (chart.x.range, chart.y.range);
    let upright = |value: u64| {
        html! {
            <>
                { line(
                    "grid",
                    [chart.x.at(value as f64), top],
                    [chart.x.at(value as f64), bottom],
                ) }
                { chart.tick_below(value as f64, value) }
            </>
        }
    };
    let content = html! {
        <>
            <defs>
                <clipPath id="plane-area">
                    { super::chart::rectangle("", [left - 2.0, top], [right, bottom + 2.0]) }
                </clipPath>
            </defs>
            { chart.horizontal_grid() }
            { chart
                .x
                .ticks(18.0 + 7.0 * chart.x.most.log10().ceil())
                .map(upright)
                .collect::<Html>() }
            { outline.map(|outline| region(&chart, outline)) }
            { staircase(&chart, &slice.staircase(&basis)) }
            { initial(&chart, system, &slice) }
            { points
                .iter()
                .filter(|(at, _)| at[0] <= slice.extent[0] && at[1] <= slice.extent[1])
                .map(point)
                .collect::<Html>() }
        </>
    };

    let names = slice.axes.map(|axis| system.net.place(axis).shown());
    let fixed = if slice.rest.is_empty() {
        "all other places empty".into()
    } else {
        format!("{}, and the other places empty", words::short_sum(&system.net, &slice.rest))
    };
    let caption = [
        (system.initial.len() > 2).then(|| {
            format!("The slice with {fixed}; {} outside it.", words::count(outside, "marking"))
        }),
        outline
            .filter(|outline| outline.vertices.is_empty())
            .map(|_| "Nothing in this slice is Q-coverable.".into()),
        outline
            .filter(|outline| outline.edges.contains(&false))
            .map(|_| "A dashed boundary is approached, but never reached.".into()),
        outline
            .filter(|outline| outline.vertices.iter().any(|vertex| !vertex.2))
            .map(|_| "A hollow corner of the region is not Q-coverable.".into()),
        if let Some(Answer::Failed(cause)) = answer {
            Some(format!("The region is not shown. {cause}"))
        } else {
            None
        },
    ];
    let description = format!(
        "The plane of {} and {}, with {}",
        names[0],
        names[1],
        words::count(points.len(), "marking")
    );
    html! {
        <div class="plot-view">
            <div class="plot-area" ref={node}>
                { chart.frame("plane", description, names, answer.is_none(), content) }
            </div>
            <div class="plot-caption">
                if system.initial.len() > 2 { { axis_choices(store, system, &slice) } }
                { paragraph("", caption.into_iter().flatten().collect::<Vec<_>>().join(" ")) }
            </div>
        </div>
    }
}
