//! What users stored with a release opens whole in every later one. The files in `tests/stored`
//! are never edited: a new version adds files.

use crate::round_trips::by_name;
use crate::support::process::petricover;
use crate::{FERRY, document, problem};
use petricover::internal::link::{self, LinkError, LinkedNet, Settings};
use petricover::internal::search::{Minbottle, Prune};
use petricover::{Certificate, Problem, Verdict};

fn stored(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/stored/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn fragment(name: &str) -> String {
    stored(name).trim()[1..].to_owned()
}

fn decode(fragment: &str) -> Result<LinkedNet, LinkError> {
    link::decode(fragment)
}

#[test]
fn a_version_1_link_opens_with_its_net() {
    let expected = LinkedNet {
        text: "careful: ore -> metal\nhasty: 3 ore -> 2 metal\ninit: ore = 7\n".into(),
        target: "metal >= 6".into(),
        settings: Settings {
            prune: Prune::Traps,
            minbottle: Some(Minbottle { c: 3.try_into().unwrap(), k: 2.try_into().unwrap() }),
        },
    };
    assert_eq!(decode(&fragment("link-v1.txt")), Ok(expected));
}

#[test]
fn a_damaged_link_says_how() {
    let whole = fragment("link-v1.txt");
    (2..whole.len() - 1).for_each(|length| {
        assert_eq!(decode(&whole[..length]), Err(LinkError::CutOff), "{length}")
    });
    for at in 8..whole.len() - 1 {
        let changed = format!(
            "{}{}{}",
            &whole[..at],
            if &whole[at..=at] == "A" { "Q" } else { "A" },
            &whole[at + 1..]
        );
        assert!(
            decode(&changed) == Err(LinkError::Corrupt) || decode(&changed) == decode(&whole),
            "{at}"
        );
    }
    assert_eq!(decode("v2.AAAA"), Err(LinkError::Newer));
    assert_eq!(decode(&fragment("link-oversized.txt")), Err(LinkError::Oversized));
}

#[test]
fn the_command_line_links_a_net_with_its_target() {
    let printed = petricover("link - --target east --base https://example.org/nets/", FERRY).out;
    let shared =
        decode(printed.trim().strip_prefix("https://example.org/nets/#").unwrap()).unwrap();
    assert_eq!((shared.text.as_str(), shared.target.as_str()), (FERRY, "east"));
}

#[test]
fn a_version_1_net_opens() {
    let meant = "enter: idle + lock -> critical\nt1: critical -> idle + lock\n\"2 by 2\": idle + idle -> team\nt2: -> spare\n\
                 init: idle >= 1, lock = 1\nplaces: unused\ntarget: 2 critical or idle + lock + unused or idle + lock + critical";
    let read = document(&stored("net-v1.petri"));
    assert_eq!(by_name(&crate::problem_of(&read), true), by_name(&problem(meant), true));
    assert_eq!(read.layout.into_values().collect::<Vec<_>>(), [[0, 0], [80, -20]]);
}

#[test]
fn a_version_1_family_opens() {
    let meant = "send[1][2]: ready[1] + 2 slot -> mail[2]\nt1[1]: mail[1] -> ready[0]\nt1[2]: mail[2] -> ready[1]\n\
                 sweep: mail[1] + mail[2] -> 3 slot\ninit: ready[1] = 1, ready[2] = 2, slot >= 4\ntarget: mail[1] + mail[2] >= 2";
    let read = document(&stored("family-v1.petri"));
    assert_eq!(by_name(&crate::problem_of(&read), true), by_name(&problem(meant), true));
    let parameters = read.parameters().iter().map(|it| (&*it.name, it.value, it.range));
    assert_eq!(parameters.collect::<Vec<_>>(), [("N", 2, Some([2, 9])), ("K", 2, None)]);
}

#[test]
fn version_1_certificates_verify() {
    for (kind, net, target, verdict) in [
        ("witness", "pump", Some("coin >= 1000"), Verdict::Unsafe),
        ("cover", "pump", Some("a, b"), Verdict::Safe),
        ("basis", "peterson", None, Verdict::Safe),
        ("pairs", "net", None, Verdict::Safe),
        ("split", "lots", None, Verdict::Safe),
    ] {
        let problem = Problem::parse(stored(&format!("{net}-v1.petri")), target).unwrap();
        assert_eq!(
            problem.verify(&Certificate::from_json(stored(&format!("certificate-v1-{kind}.json")))),
            Ok(verdict)
        );
    }
}

#[test]
fn version_2_proofs_of_safety_verify() {
    for (kind, net, target) in [
        ("closed", "peterson-v1", Some("deadlock")),
        ("unreachable", "pump-v1", Some("exactly 2 a")),
        ("cases", "cases-v2", None),
    ] {
        let problem = Problem::parse(stored(&format!("{net}.petri")), target).unwrap();
        let proof = Certificate::from_json(stored(&format!("certificate-v2-{kind}.json")));
        assert_eq!(problem.verify(&proof), Ok(Verdict::Safe), "{kind}");
    }
}

#[test]
fn a_version_2_certificate_of_growth_verifies() {
    let net = petricover::Net::parse("write: a -> b\nsubmit: b -> a + queue\ninit: a").unwrap();
    let proof = Certificate::from_json(stored("certificate-v2-unbounded.json"));
    assert_eq!(net.verify(&proof), Ok(petricover::Proved::Unbounded(vec!["queue".into()])));
}

#[test]
fn a_version_3_certificate_of_classes_verifies_and_no_altered_one() {
    let problem = Problem::parse(stored("classes-v1.petri"), None).unwrap();
    let proof = stored("certificate-v3-classes.json");
    assert_eq!(problem.verify(&Certificate::from_json(&proof)), Ok(Verdict::Safe));
    for (old, new, cause) in [
        (r#""threshold":4"#, r#""threshold":5"#, "leads out of the classes"),
        (r#""modulus":1"#, r#""modulus":0"#, "from 1 to 1024"),
        (r#"[{"a":1},"#, "[", "an initial marking"),
        (r#"[{"a":1},"#, r#"[{"a":1},{"b":2},"#, "the target may hold"),
    ] {
        let refusal = problem.verify(&Certificate::from_json(proof.replace(old, new))).unwrap_err();
        assert!(refusal.to_string().contains(cause), "{refusal}");
    }
}

#[test]
fn a_version_4_certificate_of_a_diagram_verifies() {
    let problem = Problem::parse(stored("diagram-v4.petri"), None).unwrap();
    let proof = Certificate::from_json(stored("certificate-v4-diagram.json"));
    assert_eq!(problem.verify(&proof), Ok(Verdict::Safe));
}
