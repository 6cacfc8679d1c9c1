//! The tree of the search, its beats, and its pictures.

use crate::Page;
use petricover::Verdict;
use petricover::internal::layout::Area;
use petricover::internal::net::covers;
use petricover::internal::report::tree::{Above, Fate, Status};
use petricover::internal::report::words;
use petricover::internal::search::Prune;
use playground::drawing::diagram::{
    self, Card, Diagram, Direction, Drawable, Medium, ON_PAPER, ON_SCREEN, Picture, Shape,
};
use playground::drawing::{DetailLevel, Sight, Type, Vector, between};
use playground::gallery::EXAMPLES;
use playground::link::{self, Settings};
use playground::state::{
    AlgorithmLine, Beat, Filter, HeldDrawing, Matrix, Redundancy, RunAction, SearchTable, State,
    TreeAction, Trees, View, ViewAction,
};

fn with_tree(text: &str, actions: impl IntoIterator<Item = TreeAction>) -> Page {
    let mut page = Page::with_text(text);
    page.act(ViewAction::Show(View::Tree));
    for action in actions {
        page.act(ViewAction::Tree(action));
    }
    page
}

fn ferry(actions: impl IntoIterator<Item = TreeAction>) -> Page {
    with_tree(playground::gallery::find("ferry").unwrap(), actions)
}

fn drawn(state: &State) -> HeldDrawing {
    (Trees { search: &state.search() })
        .drawing_of((Trees { search: &state.search() }).tree(Redundancy::Hidden))
        .unwrap()
}

fn picture(drawing: &HeldDrawing, direction: Direction) -> Picture {
    Picture::new(drawing, Shape::fitting(drawing, Medium::Page, ON_SCREEN, [Some(direction), None]))
}

fn file(state: &State) -> Diagram {
    diagram::file(&drawn(state), ON_PAPER, None)
}

fn newest(state: &State, redundancy: Redundancy) -> Vec<(String, Fate)> {
    let (net, nodes) = (
        state.input.current().unwrap().net(),
        (Trees { search: &state.search() }).tree(redundancy).nodes,
    );
    let nodes = nodes.iter().filter(|node| node.iteration == state.search().cursor());
    nodes.map(|node| (words::marking(net, &node.marking), node.fate)).collect()
}

/// Calls `check` at each iteration of each example, with what pruning spared.
fn at_each_iteration(check: impl Fn(&State, &str)) {
    for (name, text) in EXAMPLES {
        let mut page = with_tree(text, [TreeAction::ToggleSpared]);
        while page.state.search().can_step() && page.state.search().iteration() < 12 {
            check(page.act(RunAction::Step), name);
        }
    }
}

#[test]
fn each_node_is_the_predecessor_of_its_parent_and_the_kept_ones_are_the_basis() {
    at_each_iteration(|state, name| {
        let (net, nodes) = (
            state.input.current().unwrap().net(),
            (Trees { search: &state.search() }).tree(Redundancy::Shown).nodes,
        );
        for node in &nodes {
            let Some((parent, transition)) = node.parent else {
                assert_eq!(node.iteration, 0, "{name}");
                continue;
            };
            let mut before = net.transition(transition).predecessors(&nodes[parent].marking);
            assert!(before.any(|it| it.unwrap().to_vec() == node.marking.to_vec()), "{name}");
            assert!(nodes[parent].iteration < node.iteration, "{name}");
        }
        let kept = [Status::Added, Status::InBasis].map(Fate::Decided);
        let basis = state.run.shown_trace().basis_rows(state.search().iteration());
        if !state.run.is_refuted_up_front() {
            assert_eq!(nodes.iter().filter(|it| kept.contains(&it.fate)).count(), basis.len());
        }
    });
}

#[test]
fn a_redundant_predecessor_is_above_what_it_is_said_to_be_above() {
    let seen = std::cell::RefCell::new(Vec::new());
    at_each_iteration(|state, name| {
        let (trace, iteration) = (state.run.shown_trace(), state.search().iteration());
        for node in (Trees { search: &state.search() }).tree(Redundancy::Shown).nodes {
            let Fate::Redundant(above) = node.fate else { continue };
            let below: Vec<_> = match above {
                Above::Basis => {
                    trace.up_to(iteration - 1).iter().flat_map(|it| &it.added).collect()
                }
                Above::Pruned => trace.up_to(iteration).iter().flat_map(|it| &it.pruned).collect(),
                Above::Candidate => trace.columns.iter().flat_map(|it| it.candidates()).collect(),
            };
            assert!(below.iter().any(|it| covers(&node.marking, &it.marking)), "{name}");
            seen.borrow_mut().push(above);
        }
    });
    assert!([Above::Basis, Above::Candidate].iter().all(|kind| seen.borrow().contains(kind)));

    let mut page = with_tree("x -> t\na -> t\nx + y -> a\nb -> a\ninit: b = 1\ntarget: t", []);
    let above_x = ("x + y".to_owned(), Fate::Redundant(Above::Pruned));
    assert!(newest(page.act(RunAction::GoTo(2)), Redundancy::Shown).contains(&above_x));
}

fn touches([start, end]: [Vector; 2], card: &Card) -> bool {
    [0, 1].into_iter().all(|axis| {
        start[axis].min(end[axis]) < card.end()[axis] - 0.01
            && start[axis].max(end[axis]) > card.at[axis] + 0.01
    })
}

#[test]
fn no_card_lies_on_another_or_on_an_arrow() {
    at_each_iteration(|state, name| {
        let drawing = (Trees { search: &state.search() })
            .drawing_of((Trees { search: &state.search() }).tree(Redundancy::Shown))
            .unwrap();
        let direction = [Direction::Down, Direction::Across][state.search().iteration() % 2];
        let Some(Diagram { cards, arrows, size, .. }) = picture(&drawing, direction).diagram else {
            return assert_eq!(name, "sweets");
        };
        for card in &cards {
            assert!(card.end()[0] <= size[0] && card.end()[1] <= size[1], "{name}");
            assert_eq!(cards.iter().filter(|it| touches([it.at, it.end()], card)).count(), 1);
            assert_eq!(cards.iter().filter(|it| it.key == card.key).count(), 1, "{name}");
            let mut pieces = arrows.iter().flat_map(|arrow| arrow.points.windows(2));
            let area = Area::around([card.at, card.end()]);
            let inside = Area { half: area.half.map(|half| half - 0.01), ..area };
            let cutting = pieces.find(|piece| inside.is_cut_by([piece[0], piece[1]]));
            assert_eq!(cutting, None, "{name}: {:?}", area.corners());
        }
    });
}

#[test]
fn line_by_line_stops_at_each_beat_and_back_retraces_them() {
    let mut page = ferry([TreeAction::ToggleLineByLine]);
    let place = |state: &State| {
        (
            state.search().cursor(),
            AlgorithmLine::current(&state.search()),
            state.search().iteration(),
        )
    };
    let mut way = vec![place(&page.state)];
    while page.state.search().can_step() {
        assert!(page.state.run.ending().is_none());
        way.push(place(page.act(RunAction::Step)));
    }
    let first = [(Beat::Find, 0), (Beat::Prune, 0), (Beat::Defer, 0), (Beat::Minimise, 1)];
    assert_eq!(way[1..5], first.map(|(beat, whole)| (1, AlgorithmLine::Beat(beat), whole)));
    assert_eq!(
        (way.len(), AlgorithmLine::ending(&page.state.search())),
        (17, Some(AlgorithmLine::End(Verdict::Safe)))
    );
    for earlier in way.into_iter().rev().skip(1) {
        assert_eq!(place(page.act(RunAction::Back)), earlier);
    }

    page.act(RunAction::Configure(Settings { prune: Prune::None, minbottle: None }));
    page.act(RunAction::Step);
    assert_eq!(place(page.act(RunAction::Step)), (1, AlgorithmLine::Beat(Beat::Minimise), 1));
}

#[test]
fn a_beat_tells_nothing_that_a_later_one_decides() {
    let mut page = ferry([TreeAction::ToggleLineByLine]);
    let expected = [
        ("2 west + boat_w + 3 east".into(), Fate::Candidate),
        ("5 east + boat_e".into(), Fate::Redundant(Above::Basis)),
    ];
    assert_eq!(newest(page.act(RunAction::Step), Redundancy::Shown), expected);

    page.act(RunAction::GoTo(1));
    let two_boats = page.state.run.main.columns[2].pruned[0].marking.clone();
    page.act(ViewAction::Select(Some(two_boats)));
    assert!(page.act(RunAction::Step).backward().selected().is_none());
    let state = page.act(RunAction::Step);
    let fates: Vec<Fate> = newest(state, Redundancy::Hidden).iter().map(|it| it.1).collect();
    assert_eq!(fates, [Fate::Candidate, Fate::Decided(Status::Pruned)]);
    assert_eq!(state.backward().selected().unwrap().status, Status::Pruned);
}

#[test]
fn what_pruning_spared_grows_behind_a_dead_end() {
    let mut page = ferry([]);
    let spared = ("6 west + 3 boat_w".to_owned(), Fate::Spared);
    assert!(!newest(page.act(RunAction::GoTo(3)), Redundancy::Hidden).contains(&spared));
    let state = page.act(ViewAction::Tree(TreeAction::ToggleSpared));
    assert!(newest(state, Redundancy::Hidden).contains(&spared));
}

#[test]
fn a_large_tree_is_in_bands_that_count_it_and_lead_to_each_marking() {
    let text = "a -> t\nb -> t\nc -> t\nd -> t\ninit: 2 a + 2 b + 30 c + 30 d\ntarget: t >= 30";
    let mut page = with_tree(text, []);
    let (state, room) = (page.act(RunAction::GoTo(20)), [700.0, 400.0]);
    let drawing = drawn(state);
    let picture = picture(&drawing, Direction::Across);
    let pruned = picture.key().into_iter().find(|it| it.0.word == "pruned").unwrap().1;
    assert_eq!(pruned, state.run.main.pruned_up_to(20));
    let fitted = Sight::new(picture.size, room, Type::DESK, None);
    assert_eq!(fitted.detail(&picture), DetailLevel::Bands);
    assert!(fitted.shows([[0.0; 2], picture.size]));
    for node in 0..drawing.count() {
        let frame @ [start, end] = picture.frame(node);
        assert_eq!(picture.nearest(between(start, end, 0.5)), Some(node));
        let near = Sight::new(picture.size, room, Type::DESK, Some(fitted.reading(start)));
        assert_eq!(near.detail(&picture), DetailLevel::Cards);
        assert!(near.shows(frame) && picture.within(near.window()).contains(&node));
    }
    let counted =
        file(state).cards.iter().map(|it| it.lines[0].parse::<usize>().unwrap()).sum::<usize>();
    assert_eq!(drawing.count(), counted);
}

#[test]
fn zooming_keeps_a_point_under_the_pointer_and_ends_in_the_whole_picture() {
    let (size, room, pixel) = ([600.0, 20_000.0], [700.0, 400.0], [120.0, 310.0]);
    let mut sight = Sight::new(size, room, Type::DESK, None);
    let point = sight.point_at(pixel);
    for _ in 0..12 {
        sight = Sight::new(size, room, Type::DESK, sight.zoomed(2.0, pixel));
        assert!(playground::drawing::distance(sight.point_at(pixel), point) < 1e-6);
    }
    assert_eq!(sight.zoomed(1e-6, pixel), None);
}

#[test]
fn the_basis_view_groups_what_was_pruned_and_filters_by_place() {
    let mut page = ferry([]);
    let matrix = Matrix::new(&page.act(RunAction::Run).search());
    assert_eq!(Vec::from_iter(matrix.rows.iter().map(|row| row.iteration)), [0, 1, 2, 3]);
    let causes =
        Vec::from_iter(matrix.causes.iter().map(|it| (it.count.to_string(), it.text.as_str())));
    assert_eq!(
        (causes.len(), &causes[0]),
        (3, &("1".into(), "boat_w + boat_e starts at 1 and never grows"))
    );
    let (place, cause) = (matrix.columns.last().copied(), Some(matrix.causes[0].id));
    let rows = |page: &mut Page, filter| {
        let state = page.act(ViewAction::Filter(filter));
        Vec::from_iter(
            Matrix::new(&state.search()).rows.iter().map(|row| state.search().spell(&row.marking)),
        )
    };
    assert_eq!(rows(&mut page, Filter { place, cause: None }), ["2 west + 3 east + boat_e"]);
    assert_eq!(rows(&mut page, Filter { place: None, cause }).len(), 1);
}

#[test]
fn markings_that_wait_again_and_again_are_recorded_once_and_still_counted() {
    let places = (0..14).map(|n| format!("p{n} -> t\ninit: p{n} >= 0\n")).collect::<String>();
    let mut page = with_tree(&format!("{places}target: t >= 12"), []);
    let state = page.act(RunAction::GoTo(9));
    let column = &state.run.main.columns[9];
    assert!(!column.still_deferred.is_empty());
    let deferred = Fate::Decided(Status::Deferred);
    let nodes = (Trees { search: &state.search() }).tree(Redundancy::Hidden).nodes;
    assert_eq!(nodes.iter().filter(|it| it.fate == deferred).count(), column.counts().deferred);
    assert!(SearchTable::new(&state.search()).unwrap().table.rows.len() <= 9);
}

#[test]
fn long_markings_show_where_they_differ_and_files_show_them_whole() {
    let wide = (0..50).map(|n| format!("w{n}")).collect::<Vec<_>>().join(" + ");
    let name = "a_transition_whose_name_goes_on_and_on";
    let target = format!("target: {}, z >= 2", wide.replace(" +", ","));
    let text = format!("u: {wide} -> {wide}\n{name}: a -> z\ninit: {wide} + 2 a\n{target}");
    let mut page = with_tree(&text, []);
    let state = page.act(RunAction::Run);
    let cards = picture(&drawn(state), Direction::Down).diagram.unwrap().cards;
    let texts: Vec<String> = cards.iter().map(|it| it.lines.join(" ")).collect();
    assert_eq!(texts, ["w0 + w1 + w2 + … (48 more places)", "… + a − z", "… + a − z"]);
    let file = file(state);
    assert_eq!(file.cards[0].lines.join(" "), format!("{wide} + 2 z"));
    assert!(file.svg().contains(name) && file.tikz().contains(&name.replace('_', "\\_")));
}

#[test]
fn names_stay_text_in_files() {
    let mut page = with_tree("\"<b>&\": \"$x%\" -> b\ninit: \"$x%\" = 1\ntarget: b", []);
    let file = file(page.act(RunAction::Run));
    assert!(file.svg().contains(">&lt;b&gt;&amp;</text>"));
    assert!(file.tikz().contains("{\\$x\\%}"));
}

#[test]
fn each_released_link_opens_at_its_iteration_and_selection() {
    let stored = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/stored");
    let mut selections = 0;
    for entry in stored.read_dir().unwrap().map(Result::unwrap) {
        if !entry.file_name().to_string_lossy().starts_with("link-v") {
            continue;
        }
        let fragment = std::fs::read_to_string(entry.path()).unwrap().trim()[1..].to_owned();
        let (meant, mut page) = (link::decode(&fragment).unwrap(), Page::at(&fragment));
        let state = page.act(ViewAction::Show(View::Tree));
        let opened = state.shared();
        assert_eq!((opened.iteration, &opened.selection), (meant.iteration, &meant.selection));
        let selected = state.selection.element().and_then(|it| drawn(state).node_of(it));
        assert_eq!(selected.is_some(), meant.selection.is_some());
        selections += usize::from(meant.selection.is_some());
    }
    assert!(selections > 0);
}
