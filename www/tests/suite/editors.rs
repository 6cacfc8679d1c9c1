//! What the files of other editors bring to the page beside their nets.

use crate::Page;
use petricover::Verdict;
use playground::state::{InputAction, RunAction};

fn opened(name: &str, text: &str) -> Page {
    let mut page = Page::default();
    page.act(InputAction::OpenFiles(vec![(name.into(), Ok(text.into()))]));
    page
}

fn verdict(page: &mut Page) -> Option<Verdict> {
    page.act(RunAction::Run).response().map(|response| response.verdict)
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
fn a_template_of_greatspn_has_a_slider() {
    let text = r#"<project><gspn name="n"><nodes><template name="N" type="INTEGER" last-binding="5"/>
        <place name="a" marking="N" x="1" y="1"/><place name="b" x="9" y="1"/><transition name="t" x="5" y="1"/></nodes>
        <edges><arc tail="a" head="t" kind="INPUT"/><arc tail="t" head="b" kind="OUTPUT"/></edges></gspn></project>"#;
    let mut page = opened("n.PNPRO", text);
    page.act(InputAction::SetTarget("b >= 3".into()));
    assert_eq!(verdict(&mut page), Some(Verdict::Unsafe));
    page.act(InputAction::SetParameter("N".into(), 2, 0.0));
    assert_eq!(page.state.parameters()[0].value, 2);
    assert_eq!(verdict(&mut page), Some(Verdict::Safe));
}
