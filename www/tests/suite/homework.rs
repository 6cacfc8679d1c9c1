//! Homework loses nothing: not a student's points, and not a teacher's marks or edits.

use crate::Page;
use crate::lessons::{do_sheet, mark, read, totals};
use crate::practice::answer;
use playground::lesson::{self, HandIn, LessonOptions, OpenTask, Piece};
use playground::link::{self, LessonProgress, Shared};
use playground::practice::Grade;
use playground::state::{
    CanvasAction, Course, Edit, GameAction, InputAction, LessonAction, Mode, PracticeAction,
    ShellAction, Tool,
};

const SHEET: &str = "\
# Week 1
## The lamp
[n](#example=lamp)
## A trap
[a](#example=lamp&exercise=trap)
## A run
[b](#example=broken-mutex&exercise=run)
## Mend
[c](#example=order&exercise=mend&goal=sound&locked=names,start)
";
const STORED_LESSON: &str = include_str!("../../../tests/stored/lesson-v1.md");

fn course(page: &Page) -> Course {
    page.state.course().unwrap()
}

fn file(page: &Page) -> Result<String, String> {
    Ok(course(page).hand_in().to_text())
}

fn follow(shared: &Shared) -> Page {
    Page::at(&link::encode(shared).unwrap()[1..])
}

fn points(page: &Page) -> Vec<String> {
    totals(page).into_iter().map(|(total, _)| total).collect()
}

fn open_tasks(page: &Page) -> Vec<OpenTask> {
    lesson::open_tasks(&course(page).lesson, &course(page).progress)
}

fn click_to_the_end(page: &mut Page) {
    page.act(ShellAction::SetMode(Mode::Presentation));
    while let Some(action) = page.state.clicker().on_next() {
        page.act(action);
    }
    page.act(ShellAction::SetMode(Mode::Full));
}

#[test]
fn a_class_gets_the_teachers_edits_and_none_of_the_answers() {
    let mut teacher = do_sheet(SHEET, "Ada", 0);
    teacher.act(LessonAction::GoTo(0));
    teacher.act(InputAction::Type("t: a -> b".into(), 0.0));
    let mut student = follow(&lesson::without_answers(teacher.state.shared()));
    assert_eq!(&*student.state.input.source.text, "t: a -> b");
    assert!(course(&teacher).has_answers() && !course(&student).has_answers());
    assert_eq!(open_tasks(&student).len(), 3);
    let to_mend = &student.act(LessonAction::GoTo(3)).input.source.text;
    assert_eq!(&**to_mend, playground::gallery::find("order").unwrap());
    teacher.act(LessonAction::ClearAnswers);
    assert_eq!((open_tasks(&teacher).len(), &*teacher.state.input.source.text), (3, "t: a -> b"));
}

#[test]
fn presenting_changes_no_answer_and_leaves_no_solution_open() {
    let sheet = format!("{SHEET}## Five parts\n[d](#example=lamp&exercise=property)");
    let mut page = Page::with_text(&sheet);
    page.act(LessonAction::Name("Ada".into()));
    let solution = page.act(LessonAction::GoTo(1)).practice_tab().task().unwrap().solution.clone();
    page.act(PracticeAction::Type(solution));
    let before = course(&page).progress.work.clone();
    click_to_the_end(&mut page);
    assert_eq!(course(&page).progress.work, before);
    assert_eq!(
        (page.state.practice_tab().task().unwrap().number, page.state.practice_tab().feedback()),
        (0, None)
    );
    assert_eq!(totals(&mark(&sheet, vec![file(&page)])), [("1".into(), String::new())]);
}

#[test]
fn an_answer_typed_in_a_presentation_counts_for_the_part_on_show() {
    let mut page = Page::with_text("## A\n[d](#example=lamp&exercise=property)");
    page.act(ShellAction::SetMode(Mode::Presentation));
    page.act(PracticeAction::ShowMe);
    let solution =
        page.act(PracticeAction::GoTo(1)).practice_tab().task().unwrap().solution.clone();
    assert_eq!(answer(&mut page, &solution), Grade::Right);
    let answers = course(&page).hand_in().answers;
    assert_eq!(Vec::from_iter(answers.iter().map(|it| (it.part, it.shown))), [(2, false)]);
}

#[test]
fn neither_a_look_at_the_solution_nor_a_step_back_takes_a_right_answer_away() {
    let mut page =
        Page::with_text("## A\n[a](#exercise=run)\n```petri\nt: a -> b\ninit: a\ntarget: b\n```");
    page.act(CanvasAction::UseTool(Tool::Fire));
    let transition = page.state.input.current().unwrap().net().transition_ids().next().unwrap();
    page.act(CanvasAction::Game(GameAction::Fire(transition)));
    let given = course(&page).hand_in();
    assert_eq!(given.answers[0].text, "t");
    page.act(ShellAction::SetMode(Mode::Presentation));
    page.act(page.state.clicker().on_back().unwrap());
    page.act(ShellAction::SetMode(Mode::Full));
    page.act(PracticeAction::Check);
    assert!(page.act(PracticeAction::ShowMe).practice_tab().attempt().is_shown);
    assert_eq!(course(&page).hand_in(), given);
}

#[test]
fn a_task_of_mending_has_its_tools_in_a_presentation() {
    let mut page = Page::with_text(SHEET);
    assert!(!page.act(ShellAction::SetMode(Mode::Presentation)).board().can_draw);
    assert!(page.act(LessonAction::GoTo(3)).board().can_draw);
}

#[test]
fn a_name_that_changes_the_practice_nets_is_warned_of_and_can_be_taken_back() {
    let sheet = playground::gallery::find_lesson("homework").unwrap();
    let mut page = do_sheet(sheet, "Ada", 0);
    assert_eq!(page.act(LessonAction::Name(" ADA ".into())).shell.warning, None);
    let warning = page.act(LessonAction::Name("Ada King".into())).shell.warning.clone().unwrap();
    assert!(warning.contains("scenes 8, 9 and 10") && warning.contains("“ADA”"), "{warning}");
    assert_eq!(page.act(LessonAction::Name("Ada".into())).shell.warning, None);
    assert_eq!(points(&mark(sheet, vec![file(&page)])), ["10"]);
}

#[test]
fn the_parts_that_are_still_open_are_named() {
    let mut page = Page::with_text(&format!("## A\n[d](#example=lamp&exercise=property)\n{SHEET}"));
    let count = page.act(PracticeAction::GoTo(1)).practice_tab().task().unwrap().count;
    answer(&mut page, "yes");
    let place = *page.act(LessonAction::GoTo(4)).canvas.layout.keys().next().unwrap();
    let dragged = page.act(CanvasAction::Draw(Edit::Move([(place, [-50, -50])].into())));
    assert!(dragged.input.source.text.contains("-50 -50"));
    let open = open_tasks(&follow(&page.state.shared()));
    assert_eq!(open[0], OpenTask { scene: 0, parts: (1..=count).filter(|&it| it != 2).collect() });
    assert_eq!(open[3], OpenTask { scene: 4, parts: Vec::new() });
}

#[test]
fn marks_and_answers_follow_their_tasks_through_any_edit() {
    let (ada, bob) = (do_sheet(SHEET, "Ada", 0), do_sheet(SHEET, "Bob", 1));
    let mut page = do_sheet(SHEET, "Teacher", 0);
    let own = course(&page).hand_in();
    page.act(LessonAction::Mark(vec![("a".into(), file(&ada)), ("b".into(), file(&bob))]));
    page.act(LessonAction::Rewrite(SHEET.replace("trap)", "trap")));
    assert_eq!(points(&page), ["2", "2"]);
    page.act(LessonAction::Rewrite(SHEET.replace("=trap", "=siphon")));
    assert!(totals(&page)[0].1.starts_with("Task 1 is not marked. It was set or changed after"));
    page.act(LessonAction::Rewrite(SHEET.into()));
    assert_eq!(totals(&page), [("3".into(), String::new()), ("2".into(), String::new())]);
    assert_eq!(course(&page).hand_in(), own);
    let first = course(&page).gradebook.rows()[0].submission.clone();
    page.act(LessonAction::RemoveHandIn(first));
    assert_eq!(points(&page), ["2"]);
}

#[test]
fn a_hand_in_is_still_marked_after_a_task_is_added_or_nets_are_set_to_vary() {
    let ada = do_sheet(SHEET, "Ada", 0);
    let varying =
        lesson::with_options(SHEET, LessonOptions { hides_solutions: false, varies: true });
    assert_eq!(totals(&mark(&varying, vec![file(&ada)])), [("3".into(), String::new())]);
    let longer = format!("{SHEET}## More\n[d](#example=lamp&exercise=siphon)");
    let (total, remark) = totals(&mark(&longer, vec![file(&ada)])).remove(0);
    assert!(total == "3" && remark.starts_with("Task 4 is not marked"), "{remark}");
}

#[test]
fn a_link_is_read_among_other_words() {
    let ada = do_sheet(SHEET, "Ada", 0);
    let link = format!("https://example.org/{}", link::encode(&ada.state.shared()).unwrap());
    for text in [format!("{link}\n\nBest wishes, Ada"), format!("Sheet #1: <{link}>. Thanks!")] {
        assert_eq!(HandIn::read(&text), Ok(course(&ada).hand_in()));
    }
}

#[test]
fn neither_the_case_nor_the_encoding_of_a_name_matters() {
    let net = |name: &str| {
        let mut page = Page::at("lesson=homework&scene=10");
        page.act(LessonAction::Name(name.into())).input.source.text.clone()
    };
    for (one, other) in [("Émile", "émile"), ("Émile", "E\u{301}MILE"), ("Weiß", "WEISS")] {
        assert_eq!(net(one), net(other));
    }
    assert_ne!(net("Émile"), net("Emile"));
}

#[test]
fn hand_ins_of_both_versions_keep_the_nets_of_their_name() {
    let stored = [
        include_str!("../../../tests/stored/hand-in-v1-accent.json"),
        include_str!("../../../tests/stored/hand-in-v2.json"),
    ];
    let page = mark(STORED_LESSON, stored.map(|it| Ok(it.into())).into());
    assert_eq!(points(&page), ["13", "13"]);

    // Work that was saved under the older rule goes on under it.
    let progress = LessonProgress { scene: 10, student: "Émile".into(), ..Default::default() };
    let mut page = follow(&Shared { text: STORED_LESSON.into(), progress, ..Shared::default() });
    let old = HandIn::read(stored[0]).unwrap();
    let given = old.answers.iter().find(|it| it.task == 8).unwrap();
    page.act(LessonAction::Name("ÉMILE".into()));
    assert_eq!(answer(&mut page, &given.text), Grade::Right);
}

#[test]
fn stored_hand_ins_are_marked_again_beside_their_lesson() {
    let stored = include_str!("../../../tests/stored/saved-v1-hand-ins.json");
    let mut saved: serde_json::Value = serde_json::from_str(stored).unwrap();
    let mut page = follow(&serde_json::from_value(saved["work"].take()).unwrap());
    page.act(LessonAction::RestoreHandIns(
        serde_json::from_value(saved["hand_ins"].take()).unwrap(),
    ));
    assert_eq!(points(&page), ["2", ""]);
}

#[test]
fn markdown_is_read_as_commonmark_has_it() {
    let scene =
        |body: &str| read(&format!("## A\n[n](#example=lamp)\n## B\n{body}")).scenes.remove(1);
    let text = |words: &str| Piece::Text(words.into());
    let paragraph = |inside| Piece::Element("p", inside);
    assert_eq!(scene("```petri mutex\nt: a -> b\n```").opening.unwrap().shared.text, "t: a -> b\n");
    for url in [
        "https://example.org/a.pdf#view=FitH",
        "https://example.org/#v1.2",
        "https://example.org/#example=3",
    ] {
        let foreign = scene(&format!("[x]({url})"));
        assert_eq!(foreign.text, [paragraph(vec![Piece::Link(url.into(), vec![text("x")])])]);
        assert_eq!(foreign.opening, scene("").opening);
    }
    assert!(scene("[x](https://example.org/nets/#exercise=run)").exercise().is_some());
    assert_eq!(
        scene("3. a").text,
        [Piece::Numbered(3, vec![Piece::Element("li", vec![text("a")])])]
    );
    assert_eq!(scene("a\\\nb").text, [paragraph(vec![text("a"), Piece::LineBreak, text("b")])]);
    assert_eq!(scene("a<!-- no -->b").text, [paragraph(vec![text("a"), text("b")])]);
    assert_eq!(scene("<!-- no\nno -->b").text, [paragraph(vec![text("b")])]);
    assert_eq!(scene(" <!-- no -->\n").text, []);
}
