//! What the files of other editors bring to the page beside their nets.

use crate::Page;
use petricover::Verdict;
use petricover::internal::net::{Node, TransitionId};
use playground::state::{CanvasAction, Edit, InputAction, RunAction, View, ViewAction};

fn opened(name: &str, text: &str) -> Page {
    let mut page = Page::default();
    page.act(InputAction::OpenFiles(vec![(name.into(), Ok(text.into()))]));
    page
}

fn verdict(page: &mut Page) -> Option<Verdict> {
    page.act(RunAction::Run).search().response().map(|response| response.verdict)
}

#[test]
fn the_queries_in_a_file_of_tapaal_are_offered() {
    let text = r#"<pnml><net active="true" id="Garden">
        <place id="seed" initialMarking="2"/><place id="flower"/><transition id="grow"/>
        <arc source="seed" target="grow"/><arc source="grow" target="flower"/></net>
        <query name="two" query="EF Garden.flower >= 2"/><query name="three" query="EF Garden.flower > 2"/></pnml>"#;
    let mut page = opened("garden.tapn", text);
    assert_eq!(Vec::from_iter(page.state.input.queries.iter().map(|it| &*it.id)), ["two", "three"]);
    assert_eq!(verdict(&mut page), Some(Verdict::Unsafe));
    page.act(InputAction::PickQuery(1));
    assert_eq!(verdict(&mut page), Some(Verdict::Safe));
}

#[test]
fn a_template_of_greatspn_has_a_slider_and_a_chart() {
    let text = r#"<project><gspn name="n"><nodes><template name="N" type="INTEGER" last-binding="5"/>
        <place name="a" marking="N" x="1" y="1"/><place name="b" x="9" y="1"/><transition name="t" x="5" y="1"/></nodes>
        <edges><arc tail="a" head="t" kind="INPUT"/><arc tail="t" head="b" kind="OUTPUT"/></edges></gspn></project>"#;
    let mut page = opened("n.PNPRO", text);
    let sweep = page.act(ViewAction::Show(View::Growth)).backward().sweep().unwrap();
    assert_eq!(sweep.series[0].at(5), Some(&6.into()));
    page.act(InputAction::SetTarget("b >= 3".into()));
    assert_eq!(verdict(&mut page), Some(Verdict::Unsafe));
    page.act(InputAction::SetParameter("N".into(), 2, 0.0));
    assert_eq!(page.state.input.parameters()[0].value, 2);
    assert_eq!(verdict(&mut page), Some(Verdict::Safe));
}

#[test]
fn shared_labels_and_silence_survive_drawn_edits() {
    let text = r#"<pnml><net id="n"><place id="p"/>
        <transition id="a" name="Check"/><transition id="b" name="Check"/><transition id="c" name="Check"/>
        <transition id="skip"><toolspecific tool="ProM" activity="$invisible$"/></transition>
        <arc source="p" target="a"/></net></pnml>"#;
    let mut page = opened("claim.pnml", text);
    let mut after = |edit: Edit| {
        let state = page.act(CanvasAction::Draw(edit));
        let read = petricover::internal::format::read(&state.input.source.text, None).unwrap();
        assert!(read.notes.iter().all(|note| !note.message.contains("left out")));
        let names = read.system.net.transitions().iter().map(|it| &it.name);
        names
            .map(|it| format!("{}{}", it.drawn(), if it.is_silent { "*" } else { "" }))
            .collect::<Vec<_>>()
    };
    let node = |index| Node::Transition(TransitionId(index));
    assert_eq!(
        after(Edit::Move([(node(0), [900, 900])].into())),
        ["Check", "Check", "Check", "skip*"]
    );
    assert_eq!(after(Edit::Delete([node(0)].into())), ["Check", "Check", "skip*"]);
    assert_eq!(after(Edit::Rename(node(2), "tau".into())), ["Check", "Check", "tau*"]);
    assert_eq!(after(Edit::Rename(node(0), "Pay".into())), ["Pay", "Check", "tau*"]);
    assert_eq!(after(Edit::Delete([node(2)].into())), ["Pay", "Check"]);
}
