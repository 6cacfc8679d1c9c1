//! What people type without having read the docs.

use crate::{assert_mentions, document, problem, refusal};
use petricover::internal::format::{Document, Topic};

fn warnings(document: &Document) -> String {
    document.notes.iter().map(|note| format!("{note}\n")).collect()
}

/// Fails with every case whose message lacks its advice.
fn assert_advice(cases: &[(&str, &str)], message: impl Fn(&str) -> String) {
    let told = cases.iter().map(|&(typed, advice)| (typed, advice, message(typed)));
    let missed: Vec<_> = told.filter(|(_, advice, message)| !message.contains(advice)).collect();
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn a_refused_line_is_shown_in_its_right_form() {
    let cases = [
        ("pear: 3", "`init: pear = 3`"),
        ("pear = 3", "`init: pear = 3`"),
        ("pear(3)", "`init: pear = 3`"),
        ("start = 1", "`init: start = 1`"),
        ("pear = 3, pip = 1", "`init: pear = 3, pip = 1`"),
        ("init pear=1", "`init: pear=1`"),
        ("m0 = (1, 0)", "`init: (1, 0)`"),
        ("M0 = [1 0]", "`init: (1, 0)`"),
        ("marking: 2 pear + pip", "`init: 2 pear + pip`"),
        ("marking:", "`init: a = 3, b = 1`"),
        ("initial marking: {pear: 2, pip: 1}", "`init: pear = 2, pip = 1`"),
        ("init: pear: 2", "`init: pear = 2`"),
        ("init: pear 2", "`init: pear = 2`"),
        ("init: pear(2)", "`init: pear = 2`"),
        ("init: [1,2]", "`init: (1, 2)`"),
        ("init: 1, 0", "`init: (1, 0)`"),
        ("init: {pear, pip}", "`init: pear, pip`"),
        ("init: pear = ω", "`>= 0`"),
        ("init: ripe pear = 1", "put it in quotes: `\"ripe pear\"`"),
        ("init: pear -> pip", "put it in quotes: `\"init\"`"),
        ("goal: pip >= 1", "`target: pip >= 1`"),
        ("target pip >= 1", "`target: pip >= 1`"),
        ("pip >= 1", "`target: pip >= 1`"),
        ("transitions: t1, t2", "`t: 2 a + b -> c`"),
        ("places: a b", "put `,` between"),
        ("places: a = 1", "`init: a = 3`"),
        ("// fruit", "comments start with #"),
        ("/* fruit */", "comments start with #"),
        ("% some fruit", "comments start with #"),
        ("a -> b // why", "comments start with #"),
        ("t a -> b", "`t: a -> b`"),
        ("transition t: a -> b", "write `t: a -> b`"),
        ("1: a -> b", "put it in quotes: `\"1\"`"),
        ("a -> b [t]", "name comes first"),
        ("init: pear = 1,000", "no separators"),
        ("init: pear#1 = 1", "holds `#` in quotes"),
        ("a => b", "the arrow is `->`"),
        ("t: a --> b", "the arrow is `->`"),
        ("a ⇒ b", "the arrow is `->`"),
        ("a -t-> b", "`t: a -> b`"),
        ("a <-> b", "each direction"),
        ("p1 -> t1 -> p2", "`t1: p1 -> p2`"),
        ("t: a, b -> c", "put `+` between"),
        ("a -> b, b -> c", "a line of its own"),
        ("a -> b | c", "two transitions"),
        ("a*2 -> b", "`2 a`"),
        ("a -> b(2)", "`2 b`"),
        ("t: 2 ripe pear -> b", "put it in quotes: `\"ripe pear\"`"),
        ("t: a -> room 1", "put it in quotes: `\"room 1\"`"),
        ("pick a pear: a -> b", "put it in quotes: `\"pick a pear\"`"),
        ("target: EF pip", "leave out EF"),
    ];
    assert_advice(&cases, |line| refusal(&format!("eat: pear -> pip\n{line}")));
}

#[test]
fn a_foreign_comment_on_the_first_line_is_named() {
    for comment in ["/* an orchard */", "// an orchard", "% an orchard"] {
        let error = refusal(&format!("{comment}\ngrow: pip -> tree"));
        assert_mentions(&error, &["line 1", "comments start with #"]);
    }
}

const SHOP: &str = "\"sell one\": \"in stock\" -> sold\nundo: sold -> \"2nd\"\ninit: \"in stock\"";

#[test]
fn a_refused_target_is_shown_in_its_right_form() {
    let cases = [
        ("EF (sold >= 1)", "leave out EF"),
        ("EF(sold >= 1)", "write `(sold >= 1)`"),
        ("E<> sold > 0", "write `sold > 0`"),
        ("AG sold <= 1", "`not (sold <= 1)`"),
        ("in stock >= 1", "put it in quotes: `\"in stock\"`"),
        ("sold, 'in stock' >= 1", "put it in quotes: `\"in stock\"`"),
        ("enabled(sell one)", "put it in quotes: `\"sell one\"`"),
        ("2nd >= 1", "put it in quotes: `\"2nd\"`"),
        ("target: sold", "write `sold`"),
        ("M(sold) >= 1", "`sold >= 1`"),
        ("#sold >= 1", "starts a comment"),
        ("fireable(undo)", "`enabled(undo)`"),
        ("sold => 1", "written `>=`"),
        ("sold sold", "`a >= 1, b >= 2`"),
        (">= (0, 1, 0)", "a vector alone"),
        ("sold*2", "`2 sold`"),
        ("[0, 1, 0]", "`(1, 0, 2)`"),
        ("0, 1, 0", "`(0, 1, 0)`"),
        ("sodl", "did you mean `sold`?"),
    ];
    assert_advice(&cases, |target| document(SHOP).set_target(target).unwrap_err().to_string());
}

#[test]
fn a_refused_start_is_shown_in_its_right_form() {
    let cases = [
        ("in stock = 2", "put it in quotes"),
        ("init: sold = 2", "write `sold = 2`"),
        ("sold 2", "write `sold = 2`"),
        ("{sold: 2}", "write `sold = 2`"),
        ("sodl=2", "did you mean `sold`?"),
        ("(1, 0, 0)", "`places: \"in stock\", sold, \"2nd\"`"),
    ];
    assert_advice(&cases, |start| document(SHOP).set_start(start).unwrap_err().to_string());
}

#[test]
fn what_was_probably_not_meant_keeps_its_meaning_and_warns() {
    let cases = [
        ("a -> t1\n2 b -> t1\nt1 -> c\nt1 -> d", "`t1` is a place here"),
        ("a -> t1\n2 b -> t1\nt1 -> c\nt1 -> d", "`t1: a + 2 b -> c + d`"),
        ("a -> 2'b", "`'b` is a new place, beside `b`"),
        ("a -> 2`b", "is a new place, beside `b`"),
        ("a -> b.", "`b.` is a new place, beside `b`"),
        ("a -> b^2", "`b^2` is a new place, beside `b`"),
        ("%a -> b", "comments start with #"),
        ("-> c\nc-->b", "the arrow is `->`"),
        ("a -> ∅", "`∅` is a place here"),
        ("ε -> a", "leave the side blank"),
    ];
    assert_advice(&cases, |lines| warnings(&document(&format!("{lines}\ninit: a + b"))));
    assert_eq!(problem("a -> 2'b + b + ∅").net.places().len(), 4);
}

#[test]
fn what_was_meant_gets_no_warning() {
    for lines in
        ["a -> a' + a''", "a -> \"'a\" + \"∅\"", "go: a -> t1", "a -> t1 + t2", "a -> a[1]"]
    {
        assert_eq!(warnings(&document(&format!("{lines}\ninit: a"))), "", "{lines}");
    }
    assert_eq!(warnings(&document("-> a\na -> b")), "");
}

#[test]
fn zero_is_the_empty_side() {
    assert_eq!(problem("a -> 0\n0 -> a"), problem("a ->\n-> a"));
}

#[test]
fn a_net_with_no_token_says_so_until_it_has_a_start() {
    let mut read = document("work: sourse -> sink\nredo: sink -> source");
    assert_mentions(&warnings(&read), &["no token", "source place `sourse`", "`init: sourse = 1`"]);
    assert!(!warnings(&read).contains("typo"));
    read.set_start("sourse").unwrap();
    assert_eq!(warnings(&read), "");
    read.set_start("0").unwrap();
    assert_eq!(Vec::from_iter(read.notes.iter().map(|note| note.topic)), [Topic::Start]);
    assert_mentions(&warnings(&document("a -> b\nb -> a")), &["no token", "`init: a = 1`"]);
    assert_mentions(&warnings(&document("tr t i -> o")), &["`--init 'i = 1'`"]);
}

#[test]
fn tokens_on_a_misspelt_place_are_noticed() {
    let read = document("idle -> busy\nbusy -> idle\ninit: idel");
    assert_mentions(&warnings(&read), &["`idel` has tokens but no arc", "typo for `idle`"]);
}

#[test]
fn a_semicolon_in_a_target_means_or_and_says_so() {
    let mut read = document("day -> night\ninit: day");
    read.set_target("day; night").unwrap();
    assert_eq!(read.markings().unwrap().len(), 2);
    assert_mentions(&warnings(&read), &["`;` means \"or\"", "`,`"]);
    for plain in ["day, night;", "day\nnight"] {
        read.set_target(plain).unwrap();
        assert_eq!(warnings(&read), "");
    }
}

#[test]
fn a_name_that_is_also_an_id_warns_when_it_is_used() {
    let place = |id, name| format!(r#"<place id="{id}"><name><text>{name}</text></name></place>"#);
    let places = [place("s0", "s1"), place("s1", "s2"), place("s2", "s3")].concat();
    let mut read = document(&format!("<pnml><net>{places}</net></pnml>"));
    let of = |read: &Document, topic| {
        let notes = read.notes.iter().filter(|note| note.topic == topic);
        notes.map(ToString::to_string).collect::<String>()
    };
    read.set_target("s2 >= 2").unwrap();
    assert_eq!(read.markings().unwrap()[0][0].0.index(), 2);
    assert_mentions(
        &of(&read, Topic::Target),
        &["`s2` was taken as an id", "drawn as `s2`, write its id, `s1`"],
    );
    read.set_target("s3, s0").unwrap();
    assert_eq!(of(&read, Topic::Target), "");
    read.set_start("s1").unwrap();
    assert_mentions(&of(&read, Topic::Start), &["`s1` was taken as an id"]);
}
