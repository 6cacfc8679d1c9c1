//! Lessons: how they are read, given by clicker, built, done as homework and marked.

use crate::Page;
use crate::practice::answer;
use playground::lesson::{self, Lesson, LessonOptions, Piece};
use playground::link;
use playground::practice::Grade;
use playground::state::{
    CanvasAction, InputAction, LessonAction, Mode, PracticeAction, RunAction, ShellAction, Tab,
    ViewAction,
};

const STORED_LESSON: &str = include_str!("../../../tests/stored/lesson-v1.md");

pub fn read(text: &str) -> Lesson {
    Lesson::read(text).unwrap().unwrap()
}

fn scene(page: &Page) -> usize {
    page.state.course().unwrap().progress.scene
}

#[test]
fn the_clicker_goes_through_every_built_in_lesson_and_back() {
    for (name, text) in playground::gallery::LESSONS {
        let mut page = Page::at(&format!("lesson={name}"));
        page.act(ShellAction::SetMode(Mode::Presentation));
        page.act(LessonAction::Name("Ada".into()));
        let mut presses = vec![0; read(text).scenes.len()];
        while let Some(action) = page.state.clicker().on_next() {
            let (course, at) = (page.state.course().unwrap(), scene(&page));
            assert!(course.set.is_ok() && page.state.input.asked().is_some(), "{name}: scene {at}");
            assert_eq!(
                course.scene().exercise().is_some(),
                page.state.practice_tab().task().is_some(),
                "{name}: scene {at}"
            );
            presses[at] += 1;
            assert!(presses[at] < 30, "{name}: scene {at} is too long");
            page.act(action);
        }
        assert_eq!(scene(&page), presses.len() - 1);
        while let Some(action) = page.state.clicker().on_back() {
            page.act(action);
        }
        assert_eq!(scene(&page), 0);
    }
}

#[test]
fn a_text_that_reads_as_a_net_stays_a_net() {
    for text in [
        "## A [link](#example=ferry)\nt: a -> b",
        "# Title\n## Heading\nt: a -> ->",
        "## A\n[away](https://example.org/#top)",
    ] {
        assert_eq!(Lesson::read(text), None);
    }
    let text = "## One\r\n\r\n```petri\r\nt: a -> b\r\n```\r\n";
    for action in [
        InputAction::Type(text.into(), 0.0).into(),
        playground::state::Action::from(CanvasAction::Paste(text.into(), None)),
    ] {
        let mut page = Page::at("example=ferry");
        assert_eq!(&*page.act(action).input.source.text, "t: a -> b\n");
    }
}

#[test]
fn rules_between_scenes_hide_none_of_them() {
    let scenes = "---\n## A\n[n](#example=ferry)\n\n---\n## B\n\n---\n## C\n";
    for text in [scenes.to_owned(), format!("--- \nsolutions: hidden\n---\n{scenes}")] {
        assert_eq!(read(&text).scenes.len(), 3);
        let options = LessonOptions { hides_solutions: false, varies: true };
        assert_eq!(read(&lesson::with_options(&text, options)).options, options);
    }
}

#[test]
fn only_text_and_safe_links_come_out_of_a_lesson() {
    fn walk(pieces: &[Piece], found: &mut Vec<String>) {
        for piece in pieces {
            match piece {
                Piece::Text(text) => found.push(text.clone()),
                Piece::Element(name, inside) => {
                    (found.push(format!("@{name}")), walk(inside, found)).1
                }
                Piece::Numbered(..) | Piece::LineBreak => found.push(format!("{piece:?}")),
                Piece::Link(href, _) => found.push(format!("->{href}")),
            }
        }
    }
    let text = "## A\n[n](#example=ferry) <i>![alt](https://example.org/a.png)[j](javascript:alert(1))[w](https://example.org)";
    let mut found = Vec::new();
    walk(&read(text).scenes[0].text, &mut found);
    assert_eq!(found, ["@p", "@b", "n", " ", "<i>", "alt", "j", "->https://example.org"]);
    assert_eq!(
        read(&format!("## A\n[n](#example=ferry)\n\n{} deep", ">".repeat(50_000))).scenes.len(),
        1
    );
}

#[test]
fn a_fault_in_a_lesson_names_its_cause_and_place() {
    let lesson = read(
        "# T\n\n## A\n[n](#example=ferry)\n\n## B\n[n](#example=fery)\n## C\n[n](#example=ferry&task=0)",
    );
    let faults: Vec<_> = lesson.scenes.iter().filter_map(|it| it.opening.clone().err()).collect();
    assert!(faults[0].contains("line 6: There is no example called “fery”"), "{faults:?}");
    assert!(faults[1].contains("line 8: In this link, task counts from 1"));
    for (head, cause) in
        [("lesson-version: 2", "has version 2"), ("solutions: hiden", "hidden or shown")]
    {
        let text = format!("---\n{head}\n---\n## A\n[n](#example=ferry)");
        let page = Page::with_text(&text);
        assert!(page.state.shell.warning.unwrap().contains(cause));
        assert_eq!(*page.state.input.source.text, text);
    }
}

#[test]
fn a_lesson_is_built_from_what_is_on_show() {
    let mut page = Page::with_text("# *Odd* <b> [title]\nt: a -> b\ninit: 2 a\ntarget: 2 b");
    let text = page.act(RunAction::Step).new_scene().added_to(lesson::NEW_LESSON).unwrap();
    page.act(ViewAction::Open(Tab::YourTurn));
    answer(&mut page, "2 a");
    let text = page.state.new_scene().added_to(&text).unwrap();
    let text = page.act(PracticeAction::Another(5)).new_scene().added_to(&text).unwrap();
    let text = lesson::with_options(&text, LessonOptions { hides_solutions: true, varies: true });

    let (lesson, mut page) = (read(&text), Page::with_text(&text));
    assert_eq!(
        (&*lesson.scenes[0].title, page.state.search().iteration()),
        ("*Odd* <b> [title]", 1)
    );
    let task = page.act(LessonAction::GoTo(1));
    assert_eq!(
        (task.practice_tab().task().unwrap().number, &*task.practice_tab().attempt().answer),
        (2, "")
    );
    assert!(!task.practice_tab().can_show_solution() && lesson.is_personal(&lesson.scenes[2]));
}

/// Answers each task of the sheet, the first `wrong` of them wrongly.
pub fn do_sheet(lesson: &str, name: &str, wrong: usize) -> Page {
    let mut page = Page::with_text(lesson);
    page.act(LessonAction::Name(name.into()));
    for (number, (index, _)) in read(lesson).tasks().enumerate() {
        let task = page.act(LessonAction::GoTo(index)).practice_tab().task().unwrap().clone();
        if task.solution.is_empty() {
            let mended =
                page.state.input.source.text.replace("cancel: to_bill", "cancel: packed + to_bill");
            page.act(InputAction::Type(mended, 0.0));
        } else {
            let grade = answer(&mut page, if number < wrong { "none" } else { &task.solution });
            assert_eq!(grade == Grade::Right, number >= wrong);
        }
    }
    page
}

pub fn mark(lesson: &str, texts: Vec<Result<String, String>>) -> Page {
    let mut page = Page::with_text(lesson);
    page.act(InputAction::OpenFiles((1..).map(|it| format!("file {it}")).zip(texts).collect()));
    page
}

pub fn totals(page: &Page) -> Vec<(String, String)> {
    page.state
        .course()
        .unwrap()
        .gradebook
        .rows()
        .iter()
        .map(|it| (it.total(), it.remark()))
        .collect()
}

#[test]
fn hand_ins_are_marked_afresh_and_a_bad_one_stops_no_other() {
    let sheet = playground::gallery::find_lesson("homework").unwrap();
    let file = |page: &Page| page.state.course().unwrap().hand_in().to_text();
    let (ada, bob) = (do_sheet(sheet, "Ada", 0), do_sheet(sheet, "=Bob(), \"Jr\"", 2));
    assert_ne!(ada.state.input.source.text, bob.state.input.source.text);
    let foreign = do_sheet(playground::gallery::find_lesson("runs").unwrap(), "Cy", 0);
    let mut page = mark(
        &sheet.replace("Break", "Please break"),
        vec![
            Ok(file(&ada)),
            Ok(file(&bob)),
            Ok(file(&ada).replace("Ada", "Eve")),
            Ok(file(&ada).replace("\"name\"", "\"total\":10,\"name\"")),
            Ok(file(&ada)[..200].into()),
            Ok(file(&ada).replace("\"version\":1", "\"version\":3")),
            Ok(file(&foreign)),
            Ok("t: a -> b".into()),
            Err("it is no text.".into()),
        ],
    );
    page.act(CanvasAction::Paste(
        format!("From Ada: https://example.org/{}", link::encode(&ada.state.shared()).unwrap()),
        None,
    ));
    let expected = [
        ("10", ""),
        ("8", ""),
        ("", "changed after"),
        ("", "unknown field `total`"),
        ("", "damaged"),
        ("", "version 3"),
        ("", "another sheet"),
        ("", "no hand-in"),
        ("", "no text"),
        ("10", "same name"),
    ];
    assert_eq!(totals(&page).len(), expected.len());
    for (row, (total, remark)) in totals(&page).iter().zip(expected) {
        assert!(
            row.0 == total && row.1.contains(remark) && row.1.is_empty() == remark.is_empty(),
            "{row:?}"
        );
    }
    let csv = &page.act(LessonAction::ExportMarks).shell.downloads[0].1.content;
    assert_eq!(
        csv.lines().nth(2).unwrap(),
        r#""'=Bob(), ""Jr""","file 2",0,0,1,1,1,1,1,1,1,1,8,"""#
    );
}

#[test]
fn answers_survive_scenes_links_and_a_rewrite_and_a_task_keeps_its_net() {
    let sheet = playground::gallery::find_lesson("homework").unwrap();
    let done = do_sheet(sheet, "Ada", 0);
    let mut page = Page::at(&link::encode(&done.state.shared()).unwrap()[1..]);
    assert_eq!(scene(&page), 9);
    page.act(LessonAction::Rewrite(
        sheet.replace("## Predecessors", "## New\n[n](#example=lamp)\n## Predecessors"),
    ));
    let text = page.act(LessonAction::GoTo(1)).input.source.text.clone();
    assert_eq!(page.act(InputAction::Type("t: a ->".into(), 0.0)).input.source.text, text);
    assert_eq!(page.state.practice_tab().feedback().unwrap().grade, Grade::Right);
    assert_eq!(page.state.course().unwrap().hand_in(), done.state.course().unwrap().hand_in());
}

#[test]
fn a_solution_that_was_shown_earns_nothing() {
    let sheet = "## A\n[a](#example=lamp&exercise=trap)";
    let mut page = Page::with_text(sheet);
    page.act(LessonAction::Name("Ada".into()));
    let file = page.act(PracticeAction::ShowMe).course().unwrap().hand_in().to_text();
    assert_eq!(
        totals(&mark(sheet, vec![Ok(file)])),
        [("0".into(), "In task 1, Show me was pressed.".into())]
    );
}

#[test]
fn the_stored_lesson_and_its_hand_ins_are_marked_as_ever() {
    let stored = [
        include_str!("../../../tests/stored/hand-in-v1.json"),
        include_str!("../../../tests/stored/hand-in-v1-link.txt"),
    ];
    let page = mark(STORED_LESSON, stored.map(|it| Ok(it.into())).into());
    assert_eq!(totals(&page), [("13".into(), String::new()), ("12".into(), String::new())]);
    assert!(page.state.practice_tab().rules.hides_solutions);
}
