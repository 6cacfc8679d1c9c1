//! A drawn edit changes only what it names, and says so where the question cannot stay.

use crate::Page;
use petricover::internal::net::{ArcKind, Initial, Node, PlaceId, SpecialArc, TransitionId};
use playground::state::{ArcKey, CanvasAction, Edit, InputAction};

impl Page {
    pub fn node(&self, name: &str) -> Node {
        let net = self.state.input.model.as_ref().unwrap().net();
        Node::all(net).find(|node| node.name(net).shown() == name).unwrap()
    }

    fn place(&self, name: &str) -> PlaceId {
        let Node::Place(place) = self.node(name) else { panic!("{name} is no place") };
        place
    }

    /// Makes an edit, and writes the net out if that is asked. Returns the text without its layout.
    pub fn drawn(&mut self, edit: Edit) -> String {
        if self.act(CanvasAction::Draw(edit)).canvas.waiting.is_some() {
            self.act(CanvasAction::WriteOut);
        }
        let input = &self.state.input;
        assert_eq!((input.error(), &input.target_error), (None, &None), "{}", input.source.text);
        let lines = input.source.text.lines().filter(|line| !line.starts_with("layout"));
        lines.collect::<Vec<_>>().join("\n")
    }

    pub fn renamed(&mut self, old: &str, new: &str) -> String {
        self.drawn(Edit::Rename(self.node(old), new.into()))
    }

    pub fn without(&mut self, name: &str) -> String {
        self.drawn(Edit::Delete([self.node(name)].into()))
    }

    /// The notice of the last edit, which must offer Undo.
    #[track_caller]
    fn remark(&self) -> &str {
        assert!(
            self.state.canvas.has_remarked(self.state.shell.notice.as_deref()),
            "{:?}",
            self.state.shell.notice
        );
        self.state.shell.notice.as_deref().unwrap()
    }
}

const TWO_FAMILIES: &str = "t[1]: a -> p[1] + q[1]\nt[2]: a -> p[2] + q[2]\ninit: a\n";

/// The last line of `net` and `target` after a rename.
fn target_after_rename(target: &str, old: &str, new: &str) -> String {
    let mut page = Page::with_text(&format!("{TWO_FAMILIES}target: {target}"));
    let text = page.renamed(old, new);
    assert_eq!(page.state.shell.notice, None);
    text.rsplit("target: ").next().unwrap().to_owned()
}

#[test]
fn a_renamed_node_stays_in_the_sums_that_it_was_in_and_joins_no_other() {
    for (target, old, new, expected) in [
        ("p[*] >= 2", "p[1]", "x", "x + p[2] >= 2"),
        ("p >= 2  # why", "p[2]", "x", "p[1] + x >= 2  # why"),
        ("2 p[*] > q[*] or q[*] = 1", "p[1]", "x", "2 x + 2 p[2] > q[*] or q[*] = 1"),
        ("p[*] >= 2", "p[1]", "p[7]", "p[*] >= 2"),
        ("p[*] >= 2", "a", "p[3]", "p[1] + p[2] >= 2"),
        ("p >= 2", "a", "p", "p[1] + p[2] >= 2"),
        ("a, enabled(t[*])", "t[1]", "u", "a >= 1, (enabled(u) or enabled(t[2]))"),
        ("exactly p[*]", "p[1]", "x", "exactly x + p[2]"),
        ("deadlock", "a", "deadlock", "Deadlock"),
        ("not a", "a", "not", "Not (\"not\" >= 1)"),
    ] {
        assert_eq!(target_after_rename(target, old, new), expected);
    }
}

#[test]
fn a_renamed_member_keeps_its_arcs() {
    let family = "param: N = 2\nfor i in 1..N:\n  go[i]: a -> wait[i]\ninit: a\n";
    for (line, expected) in [
        ("release: wait[*] -> done", "release: wait[1] + x -> done"),
        ("release: -> done  unless wait[*]", "release: -> done  unless wait[1], x"),
        ("release: ->  move wait[*] to a", "release: ->  move wait[1] to a, x to a"),
    ] {
        let text = Page::with_text(&format!("{family}{line}")).renamed("wait[2]", "x");
        assert!(text.ends_with(expected), "{text}");
    }
}

#[test]
fn a_member_outlives_the_only_line_that_named_it() {
    let mut page = Page::with_text("t: -> p[1]\nu: -> p[2]\nv: p[*] ->");
    assert_eq!(page.without("u"), "t: -> p[1]\nv: p[*] ->\nplaces: p[2]");
}

#[test]
fn a_deleted_node_is_struck_out_of_the_target_with_a_remark() {
    for (target, deleted, expected) in [
        ("b + c >= 3", "c", "b >= 3"),
        ("b >= 1, c >= 1", "c", "b >= 1"),
        ("b > c or not c", "c", "b > 0"),
        ("exactly b + c", "c", "exactly b"),
        ("enabled(t) or b = 2", "t", "b = 2"),
    ] {
        let text = format!("t: a -> b + c\ninit: a\ntarget: {target}");
        let mut page = Page::with_text(&text);
        assert!(page.without(deleted).ends_with(&format!("target: {expected}")), "{target}");
        assert!(page.remark().contains(&format!("“{expected}”")), "{}", page.remark());
        assert_eq!(*page.act(InputAction::Undo).input.source.text, text);
        assert!(!page.state.canvas.has_remarked(page.state.shell.notice.as_deref()));
    }
    let mut page = Page::with_text("t: a -> c\ninit: a\ntarget: c >= 2");
    assert_eq!(page.without("c"), "t: a ->\ninit: a");
    assert!(page.remark().contains("is gone"));
}

#[test]
fn a_sum_over_a_converted_net_stays_a_sum() {
    let mut page = Page::with_text("net n\ntr t a -> b c\npl a (1)");
    page.act(InputAction::SetTarget("b + c >= 3".into()));
    assert!(page.without("c").ends_with("target: b >= 3"));
}

#[test]
fn the_target_field_follows_an_edit_and_leaves_the_text_its_comments() {
    let text = "# Title\nt: a -> b + c  # why\ninit: a\ntarget: c >= 5";
    let mut page = Page::with_text(text);
    page.act(InputAction::SetTarget("b + c >= 3".into()));
    assert_eq!(page.drawn(Edit::Move([(page.node("a"), [500, 500])].into())), text);
    page.renamed("b", "x");
    assert_eq!(page.state.input.source.target, "x + c >= 3");
    assert_eq!(page.without("x"), text.replace("b + ", ""));
    assert_eq!(page.state.input.source.target, "c >= 3");
    assert_eq!(page.drawn(Edit::Target(page.place("a"), 2)), text.replace("b + ", ""));
    assert_eq!(page.state.input.source.target, "c >= 3, a >= 2");
}

#[test]
fn a_sum_from_a_file_of_queries_stays_a_sum() {
    let mut page = Page::with_text("# Title\nt: a -> b + c\ninit: a");
    page.act(InputAction::OpenFiles(vec![("q.formula".into(), Ok("EF b + c >= 3".into()))]));
    assert_eq!(page.without("c"), "# Title\nt: a -> b\ninit: a");
    assert_eq!(page.state.input.source.target, "b >= 3");
}

#[test]
fn the_target_field_is_written_out_with_its_family() {
    let mut page = Page::with_text("# Title\nparam: N = 2\nfor i in 1..N: t[i]: -> p[i]");
    page.act(InputAction::SetTarget("p[*] >= N".into()));
    assert!(page.renamed("p[1]", "x").starts_with("# Title\n"));
    assert_eq!(page.state.input.source.target, "x + p[2] >= 2");
}

#[test]
fn asking_for_tokens_changes_only_what_is_asked_of_that_place() {
    let asked = |target: &str, count| {
        let mut page = Page::with_text(&format!("t: 2 a -> b\ninit: 2 a\n{target}"));
        let text = page.drawn(Edit::Target(page.place("a"), count));
        page.state.shell.notice.unwrap_or_else(|| text.lines().skip(2).collect())
    };
    assert_eq!(asked("", 2), "target: a >= 2");
    assert_eq!(asked("target: a > 0, 2 b >= 3  # why", 4), "target: a >= 4, 2 b >= 3  # why");
    assert_eq!(asked("target: a + 2 b", 3), "target: 3 a + 2 b");
    assert_eq!(asked("target: a >= 1", 0), "");
    assert!(asked("target: enabled(t)", 1).contains("edit it in the text"));
    assert!(asked("target: a + b >= 2", 1).contains("several alternatives"));
}

#[test]
fn a_move_that_keeps_an_arc_or_loses_its_goal_gets_a_remark() {
    let mut page = Page::with_text("t: a -> b\ninit: a");
    let (a, b) = (page.place("a"), page.place("b"));
    let arc =
        ArcKey { place: a, transition: TransitionId(0), is_input: true, kind: ArcKind::Ordinary };
    page.drawn(Edit::Recast(arc, Some(SpecialArc::Move(a, b))));
    assert!(page.remark().starts_with("The arc from t to b stays"));
    assert_eq!(page.without("b"), "t: ->  reset a\ninit: a");
    assert!(page.remark().contains("becomes a reset"));
}

#[test]
fn a_target_outlives_a_capacity_whose_room_it_names() {
    for (target, expected) in [
        ("b_free >= 2", "3 - b >= 2"),
        ("a + b_free", "a >= 1, 3 - b >= 1"),
        ("exactly b", "exactly b"),
    ] {
        let mut page = Page::with_text(&format!("a -> b\ncapacity: b = 3\ntarget: {target}"));
        let text = page.drawn(Edit::Capacity(page.place("b"), 0));
        assert_eq!(text, format!("t1: a -> b\ntarget: {expected}"));
        assert_eq!(
            page.state.canvas.has_remarked(page.state.shell.notice.as_deref()),
            target != expected
        );
    }
}

#[test]
fn tokens_change_in_the_line_that_gives_them() {
    let text = "t: a + b -> c\ninit: a = 1  # workers\ninit: b = 1  # the lock";
    let started = |name: &str, tokens| {
        let mut page = Page::with_text(text);
        page.drawn(Edit::Start(page.place(name), Initial { tokens, at_least: false }))
    };
    assert_eq!(started("b", 2), text.replace("b = 1", "b = 2"));
    assert_eq!(started("c", 2), format!("{text}\ninit: c = 2"));
}

#[test]
fn a_family_is_written_out_with_each_comment_where_it_belongs() {
    let text = "# Title\nparam: N = 2  # how many\nfor i in 1..N:  # each\n  # first\n  \
                t[i]: a -> p[i]  # beside\n\n# the start\ninit: a  # one";
    assert_eq!(
        Page::with_text(text).renamed("a", "x"),
        "# Title\n\n# param: N = 2  # how many\n# each\n# first\nt[1]: x -> p[1]  # beside\n\
         t[2]: x -> p[2]\n\n# the start\ninit: x  # one"
    );
}
