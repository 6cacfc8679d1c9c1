//! Places that a reader adds are filled in, and do not count as the user's.

use crate::support::process::petricover;
use crate::{assert_mentions, document, write};
use petricover::Format;

/// Two tokens of any colours in `p` block `t`.
pub const COUNTED_COLOURS: &str = r#"<pnml><net id="n" type="symmetricnet">
<declaration><structure><declarations><namedsort id="C" name="C"><cyclicenumeration>
  <feconstant id="r" name="r"/><feconstant id="b" name="b"/>
</cyclicenumeration></namedsort></declarations></structure></declaration>
<place id="p"><type><structure><usersort declaration="C"/></structure></type>
  <hlinitialMarking><structure><all><usersort declaration="C"/></all></structure></hlinitialMarking></place>
<place id="go"><type><structure><dot/></structure></type><initialMarking><text>1</text></initialMarking></place>
<place id="bad"><type><structure><dot/></structure></type></place>
<transition id="t"/><arc source="go" target="t"/><arc source="t" target="bad"/>
<arc source="p" target="t" type="inhibitor"><inscription><text>2</text></inscription></arc>
</net></pnml>"#;

fn verdict(options: &str, net: &str) -> String {
    let report = petricover(&format!("check - --json {options}"), net).json();
    report["verdict"].as_str().unwrap().into()
}

#[test]
fn an_exact_marking_leaves_a_total_unsaid() {
    assert_eq!(verdict("--target 'exactly p[r] + p[b] + go'", COUNTED_COLOURS), "unsafe");
    assert_eq!(verdict("--target 'exactly p[r] + go'", COUNTED_COLOURS), "safe");
    let reached = petricover("continuous - --reach 'p[r] + p[b] + go'", COUNTED_COLOURS);
    let covered = petricover("continuous - --target 'p[r] + p[b] + go'", COUNTED_COLOURS);
    assert_eq!(reached.status, covered.status, "{}{}", reached.out, reached.err);
}

#[test]
fn a_new_start_sets_a_total() {
    assert_eq!(verdict("--init 'p[r] + go' --target bad", COUNTED_COLOURS), "unsafe");
    assert_eq!(verdict("--init '2 p[r] + go' --target bad", COUNTED_COLOURS), "safe");
    for (start, cause) in [("p[r] >= 1", "exact count"), ("p[r] + 2 p_total", "which is 1")] {
        let error = document(COUNTED_COLOURS).set_start(start).unwrap_err();
        assert_mentions(&error.located(start), &[cause]);
    }
}

#[test]
fn a_total_does_not_count_against_being_one_safe() {
    let mut net = petricover::Net::parse(COUNTED_COLOURS).unwrap();
    let properties = net.survey().unwrap().properties(&Default::default());
    assert_eq!(properties.answer(petricover::Property::OneSafe), Some(true));
}

#[test]
fn a_capacity_is_written_back_whatever_its_complement_is_called() {
    for taken in ["places: b_free", "b_free: a -> a"] {
        let net = format!("t: a -> b\n{taken}\ninit: a\ncapacity: b = 3\ntarget: exactly b");
        let written = write(&document(&net), Format::Petri);
        assert_mentions(&written.text, &["capacity: b = 3"]);
        assert!(written.remarks.is_empty(), "{:?}", written.remarks);
        assert_eq!(verdict("", &written.text), "unsafe");
    }
}

#[test]
fn an_export_names_the_helper_that_becomes_an_ordinary_place() {
    let limited = document("t: a -> b\ninit: a\ncapacity: b = 3");
    for format in [Format::Pnml, Format::Spec, Format::Tina, Format::Lola] {
        let remarks = write(&limited, format).remarks.join("\n");
        assert_mentions(&remarks, &["`b_free`", "capacity", "1-safe"]);
    }
    let remarks = write(&document(COUNTED_COLOURS), Format::Petri).remarks.join("\n");
    assert_mentions(&remarks, &["`p_total`", "1-safe"]);
}

#[test]
fn at_least_survives_in_a_place_whose_name_ends_in_a_space() {
    let net = document("t: \"a \" ->\ninit: \"a \" >= 1\ntarget: deadlock");
    for format in [Format::Pnml, Format::Tina, Format::Lola] {
        assert_eq!(verdict("", &write(&net, format).text), "unsafe", "{format:?}");
    }
}
