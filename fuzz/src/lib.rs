//! What each fuzz target does with its bytes. None may panic, hang or run away with memory.

use petricover::Format;
use petricover::internal::certificate::{Certificate, json};
use petricover::internal::format::{self, Diagnostic, Names, decode::decode, petri};
use petricover::internal::link;
use petricover::internal::net::Problem;

/// Safe, since `t` leaves a token in `a`; unsafe with one token more.
const NET: &str = "t: 2 a -> a + b\nu: b -> a\nplaces: s0, l0\ninit: a = 3\ntarget: b >= 3";

fn problem() -> Problem {
    format::read(NET, None).unwrap().problem().unwrap()
}

fn assert_points_into(diagnostic: &Diagnostic, text: &str) {
    assert!(diagnostic.span.clone().is_none_or(|span| text.get(span).is_some()), "{diagnostic:?}");
}

/// `opening` steers the text to one reader. What is read must be written and read back, unless
/// the format cannot hold one of its special arcs.
pub fn net(opening: &str, data: &[u8]) {
    let Ok(text) = decode([opening.as_bytes(), data].concat()) else { return };
    let document = match format::read(&text, None) {
        Ok(document) => document,
        Err(error) => return assert_points_into(&error, &text),
    };
    document.notes.iter().for_each(|note| assert_points_into(note, &text));
    if document.system.initial.len() + document.markings().map_or(0, <[_]>::len) < 200 {
        let output =
            [Format::Petri, Format::Spec, Format::Pnml, Format::Tina, Format::Lola][data.len() % 5];
        let written = match format::write(&document, output) {
            Ok(written) => written,
            Err(refusal) => return assert!(document.system.net.plain().is_none(), "{refusal}"),
        };
        let is_staged = written.remarks.iter().any(|remark| remark.contains("becomes three"));
        let written = written.text;
        let back =
            format::read(&written, None).unwrap_or_else(|error| panic!("{error}\n{written}"));
        let [read, own] = [&back, &document].map(|it| it.system.net.transitions().len());
        assert!(if is_staged { read > own } else { read == own });
    }
}

/// LoLA formulas, BFC properties, contest queries, targets and rational markings.
pub fn queries(data: &[u8]) {
    let (text, net) = (String::from_utf8_lossy(data), problem().system.net);
    let errors = [
        format::read_queries(&text, &Names::new(&net), None)
            .and_then(|all| all.iter().try_for_each(|claim| claim.question(&net).map(drop)))
            .err(),
        petri::read_goal(&text, &Names::new(&net), false).err(),
    ];
    errors.iter().flatten().for_each(|error| assert_points_into(error, &text));
}

/// The bytes as a fragment, and as the text of a link, since chance never meets a checksum.
pub fn link(data: &[u8]) {
    let text = String::from_utf8_lossy(data).into_owned();
    let shared = link::decode(&text).unwrap_or(link::LinkedNet { text, ..Default::default() });
    if let Some(fragment) = link::encode(&shared.text, &shared) {
        assert_eq!(link::decode(&fragment[1..]), Ok(shared));
        assert!(link::decode::<link::LinkedNet>(&fragment[1..fragment.len() * 2 / 3]).is_err());
    }
}

pub fn certificate(data: &[u8]) {
    let (text, safe) = (String::from_utf8_lossy(data), problem());
    let Ok(certificate) = json::read(&safe.net, &text) else { return };
    let mut unsafe_twin = safe.clone();
    unsafe_twin.system.initial[0].tokens = 4;
    let is_safety = matches!(certificate, Certificate::Safe(_));
    let verdicts = [certificate.check(&safe), certificate.check(&unsafe_twin)];
    assert!(verdicts[usize::from(is_safety)].is_err(), "a wrong certificate was accepted");
}
