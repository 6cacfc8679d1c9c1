//! A link that a release wrote keeps all its fields.

use petricover::Prune;
use petricover::internal::search::Minbottle;
use playground::link::{self, Settings, Shared};

#[test]
fn a_version_1_link_opens_with_all_its_fields() {
    let expected = Shared {
        text: "careful: ore -> metal\nhasty: 3 ore -> 2 metal\ninit: ore = 7\n".into(),
        target: "metal >= 6".into(),
        places: [("metal".into(), [320, 80]), ("ore".into(), [-40, 80])].into(),
        transitions: [("careful".into(), [160, 0]), ("hasty".into(), [160, 160])].into(),
        settings: Settings {
            prune: Prune::Traps,
            minbottle: Some(Minbottle { c: 3.try_into().unwrap(), k: 2.try_into().unwrap() }),
        },
        view: Some("growth".into()),
        iteration: 3,
        selection: Some([("ore".into(), 6), ("metal".into(), 2)].into()),
        axes: Some(["metal".into(), "ore".into()]),
        ask: "ore = 1/2".into(),
        is_ask_exact: true,
        ..Shared::default()
    };
    let stored = include_str!("../../../tests/stored/link-v1.txt");
    let (_, fragment) = stored.trim().split_once('#').unwrap();
    assert_eq!(link::decode(fragment), Ok(expected));
}
