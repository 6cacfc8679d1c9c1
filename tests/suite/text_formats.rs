//! TINA, LoLA and APT, rule by rule, and the files of other tools.

use crate::round_trips::by_name;
use crate::{assert_mentions, document, problem, refusal};
use petricover::internal::format::{self, Format, Question, Topic, petri, read_queries};

const LAMP: &str =
    "PLACE off, on, spare;\nMARKING off: 2;\nTRANSITION flip CONSUME off; PRODUCE on;\n";

/// Asserts that `text` is the problem that `meant` states, and returns what was said about it.
#[track_caller]
fn notes(text: &str, meant: &str) -> String {
    assert_eq!(by_name(&problem(text), true), by_name(&problem(meant), true), "{text}");
    document(text).notes.iter().map(|note| note.located(text) + "\n").collect()
}

/// A formula about the lamp, as a target or a bound, or its refusal.
fn ask(formula: &str) -> String {
    let net = problem(&LAMP.replace("spare", "spare, TRUE, F, max")).system.net;
    match read_queries(formula, &format::Names::new(&net), None)
        .and_then(|queries| queries[0].question(&net))
    {
        Ok(Question::Reach { target, .. }) => {
            petri::spell_any_target(&net, &target, |p| &net.place(p).id)
        }
        Ok(Question::Bound(places)) => {
            places.iter().fold("bound".to_owned(), |all, &p| all + " " + &net.place(p).id)
        }
        Ok(Question::Claim(_)) => "a claim".into(),
        Err(error) => format!("refused: {error}"),
    }
}

#[test]
fn in_tina_a_line_end_is_only_a_separator() {
    for text in [
        "net lamp tr go x -> y pl x (1)",
        "nt n 1 {a note} tr go x -> y\npl x (1)",
        "lb go label pl x (1) tr go x -> y",
        "tr go\n: label [0,\nw[ x # input\n->\ny\npl\nx\n(1)",
        "pl x (1) -> go pl y go ->",
        "NET lamp\nTR go x -> y\nPL x (1)",
    ] {
        assert_eq!(notes(text, "go: x -> y\ninit: x = 1"), "", "{text}");
    }
    let ranked =
        notes("pl x (1) pr go > stay tr go x -> y tr stay", "go: x -> y\nstay: ->\ninit: x = 1");
    assert_mentions(&ranked, &["priorities"]);
}

#[test]
fn a_tina_keyword_in_another_case_yields_to_a_place() {
    assert_eq!(notes("pl Net tr go ->\nNet y PL", "go: -> Net + y + PL"), "");
    assert_mentions(&notes("tr go -> y\nNet z", "go: -> y"), &["`Net` is read as `net`"]);
}

#[test]
fn what_tina_would_refuse_is_read_by_lines_with_a_warning() {
    let by_lines = ["TINA would refuse", "each line"];
    assert_mentions(&notes("pl net (1)\ntr go net -> y", "go: net -> y\ninit: net = 1"), &by_lines);
    for odd in ["net two words", "nt n 2 text", "lb go", "pr go", "tr go [3,2]", "tr go [1,w]"] {
        assert_mentions(&notes(&format!("tr go -> y\n{odd}"), "go: -> y"), &by_lines);
    }
    assert_mentions(&refusal("net n tr go -> y\ntr u ]2,2]"), &["line 2", "no time interval"]);
    assert_mentions(&refusal("tr go x** y -> z"), &["`**` arc between `x` and `go`"]);
}

#[test]
fn a_tina_drawing_keeps_its_positions() {
    let text = "p 10.0 20.4 {in tray} 2K n tray s\ne {in tray} 7 ?3 n\nt 50.0 20.0 7 w 0 w n {} ne\n\
                p 90 -5 out 0 se\nn 1 1 n0 1 {a note}\ne 7 0.3 40.5 out 0.6 41.0 2 n\nh desk small white\n";
    let meant = "\"7\": 3 \"in tray\" -> 3 \"in tray\" + 2 out\ninit: \"in tray\" = 2000";
    assert_eq!(notes(text, meant), "");
    let positions: Vec<_> = document(text).layout.into_values().collect();
    assert_eq!(positions, [[10, 20], [90, -5], [50, 20]]);
}

#[test]
fn what_a_tina_drawing_adds_to_a_net_is_named() {
    let with = |line: &str| format!("p 0 0 x 1 n\nt 0 9 go 0 w n\n{line}");
    let said = notes(&with("t 9 9 u 1 -4 n\ne go u 1 n"), "go: ->\nu: ->\ninit: x = 1");
    assert_mentions(&said, &["time intervals", "priorities"]);
    for (line, cause) in [
        ("e x go !1 n", "stopwatch"),
        ("e go x ?1 n", "read or inhibitor arc"),
        ("e x x 1 n", "two places"),
        ("e x og 1 n", "no node `og`"),
        ("e x go 1 n 5", "end of the line"),
        ("p 1 1 x 0 n", "already a place"),
        ("q 1 1", "expected `p`"),
    ] {
        assert_mentions(&refusal(&with(line)), &["line 3", cause]);
    }
}

#[test]
fn apt_sections_come_in_any_order() {
    let text = "// tides\n.flows ebb: {2*high, high} -> {} /* none */ ebb: {} -> {7}\n.name \"a // b\"\n\
                .initial_marking {4*high}\n.type LPN .transitions ebb[label=\"e\"] .places high 7";
    assert_eq!(notes(text, "ebb: 3 high -> \"7\"\ninit: high = 4"), "");
    let with = |rest: &str| format!(".type PN .places x .transitions go\n{rest}");
    let said = notes(&with(".places y[capacity=-1.5]"), "go: ->\nplaces: x, y");
    assert_mentions(&said, &["`capacity` is not read"]);
    for (rest, cause) in [
        (".flows go: {z} -> {}", "no place `z`"),
        (".flows stop: {} -> {}", "no transition `stop`"),
        (".flows go: {x} -> {} go: {x} -> {}", "earlier flow"),
        (".initial_marking {4294967295*x, x}", "past the limit"),
        (".initial_marking {} .initial_marking {x}", "already"),
        (".inhibitors", "`.inhibitors`"),
    ] {
        assert_mentions(&refusal(&with(rest)), &["line 2", cause]);
    }
}

#[test]
fn lola_operators_bind_as_in_its_grammar() {
    assert_mentions(&ask("EF (on > 0) AND off > 0"), &["tighter", "`EF ((on > 0) AND off > 0)`"]);
    assert_mentions(&ask("A G on = 0 OR off = 0"), &["tighter than `OR`"]);
    assert_mentions(&ask("AG NOT on > 0 -> off = 0"), &["tighter than `->`"]);
    assert_eq!(ask("(EF on > 0) AND off > 0"), "a claim");
    assert_eq!(ask("REACHABLE on > 0 AND off > 0"), "off >= 1, on >= 1");
    assert_eq!(ask("EF (FALSE -> FALSE -> on >= 3)"), "on >= 3");
    assert_mentions(&ask(&format!("EF ({}on > 0)", "FALSE -> ".repeat(9999))), &["nesting"]);
}

#[test]
fn lola_terms_are_exact() {
    assert_eq!(ask("EF -2 * on <= -5"), "on >= 3");
    let huge = "4000000000 * ".repeat(5);
    assert_mentions(&ask(&format!("EF {huge}on >= {huge}3")), &["overflow"]);
    // Each side fits, and their difference does not.
    let half = "2147483648 * ".repeat(4) + "7";
    assert_mentions(&ask(&format!("EF on + {half} >= 0 - {half}")), &["overflow"]);
    assert_mentions(&ask("AG on < oo"), &["`oo`", "bound"]);
}

#[test]
fn lola_max_asks_for_a_bound() {
    assert_eq!(ask("MAX(on + off)"), "bound off on");
    for weighted in ["MAX(2 * on)", "MAX(on + on)", "MAX(on + 1)", "MAX(on - off)"] {
        assert_mentions(&ask(weighted), &["plain sum"]);
    }
    assert_eq!(ask("max - 1 >= 1"), "max >= 2");
}

#[test]
fn a_lola_keyword_is_no_place() {
    assert_mentions(&ask("EF TRUE > 0"), &["both a keyword and a place"]);
    assert_eq!(ask("EF F > 0"), "F >= 1");
}

#[test]
fn lola_comments_on_one_line() {
    assert_eq!(notes("{ a { b } c }\nPLACE x; { d }\nMARKING x; { e } { f }", "init: x = 1"), "");
    let said = notes("PLACE x;\nMARKING { one } x { two };", "init: x = 1");
    assert_mentions(&said, &["line 2, column 17", "LoLA 2"]);
    assert_mentions(&ask("EF (on > 0 {a} AND off > 0 {b})"), &["refused", "LoLA 2"]);
    assert_eq!(format::detect("/* a mill */\ngrind: corn -> flour"), Format::Petri);
}

#[test]
fn the_formula_that_ends_a_lola_net_is_its_question() {
    let meant = "flip: off -> on\nplaces: spare\ninit: off = 2\n";
    for (task, holds) in [("EXPATH EVENTUALLY on > 1", true), ("ALLPATH ALWAYS on < 2", false)] {
        let text = format!("{LAMP}FORMULA {task}");
        assert_eq!(notes(&text, &format!("{meant}target: on >= 2")), "");
        assert_eq!(document(&text).holds_if_reached, Some(holds));
    }
    assert_eq!(document(&format!("{LAMP}FORMULA EXPATH ALWAYS on = 1")).claims.len(), 1);
    for task in ["ANALYSE TRANSITION flip", "FORMULA MAX(on)"] {
        let text = format!("{LAMP}{task}");
        assert_mentions(&notes(&text, meant), &["line 4", "left out"]);
        assert!(document(&text).target.is_none());
    }
    let late = format!("{LAMP}ANALYSE PLACE on\nTRANSITION back CONSUME on; PRODUCE off;");
    assert_mentions(&refusal(&late), &["the task comes last"]);
}

#[test]
fn nothing_hides_among_the_invariants_of_a_spec() {
    let with = |rest: &str| format!("vars x rules init x = 1 invariants x = 1{rest}");
    assert_eq!(notes(&with(", x = 2 x = 3"), "init: x = 1"), "");
    for rest in ["\nx >= 2", "\ny = 1", "\ntraget x >= 2"] {
        assert_mentions(&notes(&with(rest), "init: x = 1"), &["line 2", "no invariant"]);
    }
    assert_eq!(document("vars x rules init").notes[0].topic, Topic::Start);
}

#[test]
fn the_tool_behind_a_file_is_named() {
    for (text, tool) in [
        ("|0|\n|\nf 0 1 0 1 0 0 0\n", "GreatSPN"),
        ("<?xml version='1.0'?><!-- <a> --><specificationSet version='4.0'/>", "YAWL"),
        ("<log xes.version='1.0'><trace/></log>", "event log"),
        ("<Snoopy version='2'><netclass name='Petri Net'/></Snoopy>", "Snoopy"),
        ("/* x */\nspn [mill] {\nplaces:\n a = 1;\n}", "ANDL"),
        ("11\n    de.renew.gui.CPNDrawing 2\n", "Renew"),
        ("<workspaceElements><cpnet/></workspaceElements>", "CPN Tools"),
        ("<document><initials>A</initials></document>", "Netgrif"),
        ("# x\n.model m\n.inputs a\n.graph\na+ a-\n.end", "petrify"),
        (".name m\n.graph\na+ a-\n.end", "petrify"),
        ("PEP\nPTNet\nFORMAT_N\nPL\n", "PEP"),
        ("digraph G {\n a -> b;\n}", "Graphviz"),
        (".name \"x\"\n.type LTS\n.states s", "transition system"),
        ("SORT id = [1, 3];\nPLACE x: id;", "high-level"),
        ("PLACE x: id;", "high-level"),
        ("PLACE x; MARKING; TRANSITION t VAR i: id;", "high-level"),
    ] {
        let error = format::read(text, None).unwrap_err();
        assert_mentions(&error.message, &[tool]);
        assert_eq!(error.topic, Topic::Unsupported, "{text}");
    }
    assert_eq!(document("digraph -> PEP").format, Format::Petri);
}
