//! The files of GreatSPN, TAPAAL, PNEditor and PIPE mean here what they mean in those editors.

use crate::support::process::petricover;
use crate::support::shared;
use crate::{assert_mentions, refusal};
use petricover::{Format, Marking, Net};

fn spelt(marking: &Marking) -> String {
    let term = |(place, count): (&String, &u64)| format!("{count} {place}");
    marking.iter().map(term).collect::<Vec<_>>().join(" + ")
}

#[track_caller]
fn bound(arguments: &str, text: &str) -> u64 {
    petricover(&format!("bound - {arguments} --json"), text).json()["bound"].as_u64().unwrap()
}

fn remarks(text: &str) -> String {
    Net::parse(text).unwrap().remarks().iter().map(|remark| format!("{remark:#}\n")).collect()
}

fn gspn(name: &str, nodes: &str, arcs: &[[&str; 4]]) -> String {
    let arc = |[tail, kind, head, weight]: &[&str; 4]| {
        let weight = escaped(weight);
        format!(r#"<arc head="{head}" kind="{kind}" mult="{weight}" tail="{tail}"/>"#)
    };
    let arcs: String = arcs.iter().map(arc).collect();
    format!(r#"<gspn name="{name}"><nodes>{nodes}</nodes><edges>{arcs}</edges></gspn>"#)
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

fn project(pages: &str) -> String {
    format!(
        r#"<?xml version="1.0"?><!-- saved --><project name="x" version="121">{pages}</project>"#
    )
}

/// `N` wait outside, and at most `limit` get in.
fn sauna(name: &str, template: &str, limit: &str) -> String {
    let nodes = format!(
        r#"<place marking="N" name="outside" x="4.0" y="6.0"/><place name="bench"/>
        <transition name="enter" type="EXP"/><template {template} name="N" type="INTEGER"/>
        <constant consttype="INTEGER" name="K" value="Min[N, 2] + 1"/>"#
    );
    let arcs = [
        ["outside", "INPUT", "enter", ""],
        ["enter", "OUTPUT", "bench", "1"],
        ["bench", "INHIBITOR", "enter", limit],
    ];
    gspn(name, &nodes, &arcs)
}

#[test]
fn a_template_of_greatspn_is_a_parameter() {
    let text = project(&sauna("Sauna", "last-binding = '5'", "K"));
    let net = Net::parse(text.as_str()).unwrap();
    assert_eq!((net.format(), net.parameters().collect()), (Format::GreatSpn, vec![("N", 5)]));
    assert_eq!(remarks(&text), "");
    assert_eq!([bound("bench", &text), bound("bench --set N=2", &text)], [3, 2]);
    assert_mentions(&petricover("info - --set M=2", &text).err, &["`M`", "`N`"]);

    let open = sauna("Sauna", "", "K");
    assert_mentions(&refusal(&project(&open)), &["`N`", "--set N=3"]);
    assert_eq!(bound("bench --set N=1", &project(&open)), 1);
    let measures = r#"<measures gspn-name="Sauna"><assignments>
        <assignment bind-model="SINGLE_VALUE" single-val="2" varname="N"/></assignments></measures>"#;
    assert_eq!(bound("bench", &project(&(open + measures))), 2);
}

#[test]
fn an_arc_of_greatspn_that_takes_all_tokens_is_a_reset() {
    let nodes = r#"<place name="p" marking="4"/><transition name="t" type="EXP"/>"#;
    // Pictures are stored in the project, and may come first.
    let pictures = format!("<resource-list>{}</resource-list>", "A".repeat(20_000));
    let text = project(&(pictures + &gspn("n", nodes, &[["p", "INPUT", "t", "#p"]])));
    let transition = Net::parse(text).unwrap().transitions().next().unwrap();
    assert_eq!(transition.transfers, [("p".to_owned(), None)].into());
}

#[test]
fn each_net_of_a_project_can_be_picked() {
    let text = project(&(sauna("One", r#"last-binding="5""#, "1") + &sauna("Two", "", "0")));
    assert_mentions(&remarks(&text), &["2 nets", "`Two`"]);
    // In GreatSPN an inhibitor of weight 0 never blocks.
    assert_eq!([bound("bench", &text), bound("bench --net Two --set N=7", &text)], [1, 7]);
}

#[test]
fn what_greatspn_has_beyond_a_net_is_refused_or_warned_of() {
    let text = project(&sauna("Sauna", r#"last-binding="5""#, "3"));
    for (old, new, cause) in [
        (r#"mult="3""#, r##"mult="#outside""##, "depends on the marking"),
        (r#"mult="3""#, r#"mult="M""#, "`M`"),
        (r#"mult="3""#, r#"mult="3 / (N - 5)""#, "divided by 0"),
        (r#"mult="3""#, r#"mult="2.5""#, "`2.5`"),
        (r#"type="EXP""#, r#"type="CONT""#, "continuous transition `enter`"),
        (r#"value="Min[N, 2] + 1"/>"#, r#"value="K"/><place name="q" marking="K"/>"#, "nesting"),
    ] {
        assert_mentions(&refusal(&text.replace(old, new)), &["line ", cause]);
    }
    for (new, cause) in [
        (r#"type="GEN""#, "timing"),
        (r#"type="EXP"/><transition name="now" type="IMM""#, "priorities"),
        (r##"type="EXP" guard="#bench == 0""##, "guards on the marking"),
        (r#"type="EXP" novel="1""#, "`novel`"),
    ] {
        assert_mentions(&remarks(&text.replace(r#"type="EXP""#, new)), &[cause]);
    }
}

/// `t` takes an `x` from `p`, which has `c1` to `c4`, and gives `term` to `q`.
fn coloured(domain: &str, term: &str, guard: &str) -> String {
    let guard = escaped(guard);
    let nodes = format!(
        r#"<color-class name="C" definition="circular c{{1..N}} is Low + {{c3, c4}} is High"/>
        <color-class name="CxC" definition="C * C"/><color-var name="x" domain="C"/>
        <constant consttype="INTEGER" name="N" value="2"/>
        <constant consttype="INTEGER" name="m" domain="C" value="&lt;All> - &lt;c1>"/>
        <place name="p" domain="C" marking="&lt;All>"/><place name="q" domain="{domain}"/>
        <transition name="t" type="EXP" guard="{guard}"/>"#
    );
    project(&gspn("n", &nodes, &[["p", "INPUT", "t", "<x>"], ["t", "OUTPUT", "q", term]]))
}

#[test]
fn each_multiset_of_greatspn_has_its_colours() {
    for (domain, term, expected) in [
        ("C", "N<x++> + <x-->", "2 q[c2] + 1 q[c4]"),
        ("C", "(<All> - (<x> + <High>))", "1 q[c2]"),
        ("C", "<x> - <All> + <c2> + <c2>", "1 q[c2]"),
        ("C", "<x + Low>", "1 q[c1] + 1 q[c2]"),
        ("C", "<All - x - c4>", "1 q[c2] + 1 q[c3]"),
        ("C", "(N + 1)[x == c1]<c3> + [x != c1]<c4>", "3 q[c3]"),
        ("C", "m - <c2>", "1 q[c3] + 1 q[c4]"),
        ("C", "Card[<Low>]<Subclass[x]>", "2 q[c1] + 2 q[c2]"),
        ("CxC", "<x, High>", "1 q[c1][c3] + 1 q[c1][c4]"),
        ("CxC", "<Low, Low>[@[0] != @C[1]]", "1 q[c1][c2] + 1 q[c2][c1]"),
        ("", "If[CN[x] == 1, Pow[2, 3], 0] - Abs[-1]*-2", "10 q"),
    ] {
        let net = Net::parse(coloured(domain, term, "x == c1")).unwrap();
        assert_eq!(spelt(&net.transitions().next().unwrap().post), expected, "{term}");
    }
}

#[test]
fn each_guard_of_greatspn_allows_its_bindings() {
    for (guard, expected) in [
        ("x in High", "t[c3] t[c4]"),
        ("x !in High && !(x == c1)", "t[c2]"),
        ("x == c1 || x > c2 && x++ != c1", "t[c1] t[c3]"),
        ("Mod[CN[x], N] == 0", "t[c2] t[c4]"),
        ("CN[x] - 1 >= N -> x == c4", "t[c1] t[c2] t[c4]"),
        ("x in Low <-> x == c1", "t[c1] t[c3] t[c4]"),
    ] {
        let net = Net::parse(coloured("C", "<x>", guard)).unwrap();
        assert_eq!(Vec::from_iter(net.transitions().map(|it| it.name)).join(" "), expected);
    }
}

fn component(id: &str, places: &[(&str, u32)], arcs: &[[&str; 2]]) -> String {
    let place = |(name, tokens): &(&str, u32)| {
        format!(r#"<place id="{name}" name="{name}" initialMarking="{tokens}"/>"#)
    };
    let arc =
        |[from, to]: &[&str; 2]| format!(r#"<arc source="{from}" target="{to}" weight="1"/>"#);
    let parts: String = places.iter().map(place).chain(arcs.iter().map(arc)).collect();
    format!(r#"<net active="true" id="{id}"><transition id="go" name="go"/>{parts}</net>"#)
}

/// Both components have a `stock` and a `go`.
fn shop(beside: &str) -> String {
    let kitchen =
        component("Kitchen", &[("stock", 2), ("tray", 0)], &[["stock", "go"], ["go", "tray"]]);
    let arcs = [["tray", "go"], ["stock", "go"], ["go", "bag"]];
    let shop = component("Shop", &[("stock", 9), ("tray", 0), ("bag", 0)], &arcs);
    format!(r#"<pnml><shared-place name="tray" initialMarking="1"/>{beside}{kitchen}{shop}</pnml>"#)
}

#[test]
fn the_components_of_tapaal_share_nodes_by_name() {
    let net = Net::parse(shop("")).unwrap();
    let places = Vec::from_iter(net.places().map(|it| it.name));
    assert_eq!(places, ["Kitchen.stock", "tray", "Shop.stock", "bag"]);
    assert_eq!(remarks(&shop("")), "");
    assert_eq!(bound("bag", &shop("")), 3);
    assert_eq!(bound("bag", &shop(r#"<shared-transition name="go"/>"#)), 2);
    assert_eq!(bound("bag", &shop("").replacen("true", "false", 1)), 1);
}

#[test]
fn components_that_share_nothing_are_all_read_and_the_first_keeps_its_ids() {
    let [one, two] = [("A", 1), ("B", 2)].map(|(id, tokens)| component(id, &[("p", tokens)], &[]));
    let text = format!(r#"<pnml>{one}{two}<k-bound bound="3"/></pnml>"#);
    assert_eq!(["p", "A.p", "B.p", "p --net B"].map(|place| bound(place, &text)), [1, 1, 2, 2]);
}

#[test]
fn the_queries_that_tapaal_stores_are_answered() {
    let typed =
        |name: &str, query: &str| format!(r#"<query name="{name}" query="{}"/>"#, escaped(query));
    let formula = "<formula><exists-path><finally><conjunction>
        <is-fireable><transition>Shop.go</transition></is-fireable>
        <integer-eq><tokens-count><place>Kitchen.stock</place></tokens-count>
        <integer-constant>0</integer-constant></integer-eq></conjunction></finally></exists-path></formula>";
    let text = shop(
        &[
            typed("three", "EF Shop.bag>=3 and Shop.stock == 6"),
            typed("four", "E<> (Shop.bag*2 - tray > 6 || false)"),
            typed("ends", "AG (!(deadlock) or Shop.bag = 3)"),
            format!(r#"<query name="xml" type="CTL">{formula}</query>"#),
            typed("path", "EG tray = 0"),
            typed("stray", "EF Kitchen.bag = 0"),
            r#"<query name="off" active="false" query="EF true"/>"#.into(),
        ]
        .concat(),
    );
    let reply = petricover("check - --json", &text).json();
    let answers = reply["queries"].as_array().unwrap();
    let holds = Vec::from_iter(answers.iter().map(|answer| answer["holds"].as_bool()));
    assert_eq!(holds, [Some(true), Some(false), Some(true), Some(true), Some(false), None]);
    assert_mentions(answers[5]["refused"].as_str().unwrap(), &["`Kitchen.bag`"]);
    assert_eq!(petricover("check - --property four --json", &text).json()["holds"], false);
    assert_eq!(petricover("check - --target 'bag >= 4'", &text).status, 0);
    assert_eq!(petricover("convert - --to petri", &text).status, 0);
    let game = text.replace("</pnml>", r#"<feature isGame="true"/></pnml>"#);
    assert_mentions(&petricover("check - --property three", &game).err, &["strategy"]);
}

#[test]
fn pneditor_reaches_into_subnets_through_references() {
    let arc = |from: u8, to: u8, more: &str| {
        format!("<arc><sourceId>{from}</sourceId><destinationId>{to}</destinationId>{more}</arc>")
    };
    let text = format!(
        "<document><id/><x/><y/><label/><subnet><id>0</id>
        <place><id>1</id><x>6</x><y>0</y><label>lemon</label><tokens>7</tokens><isStatic>false</isStatic></place>
        <referenceArc><placeId>1</placeId><subnetId>9</subnetId></referenceArc>
        <subnet><id>9</id><label>press</label><place><id>2</id><label/><tokens>0</tokens></place>
        <transition><id>3</id><label>squeeze</label></transition>
        <referencePlace><id>4</id><connectedPlaceId>1</connectedPlaceId></referencePlace>{}{}{}
        </subnet></subnet><roles><role><id>1</id></role></roles></document>",
        arc(4, 3, "<type>regular</type><multiplicity>2</multiplicity>"),
        arc(3, 2, "<multiplicity>1</multiplicity><breakPoint><x>1</x><y>2</y></breakPoint>"),
        arc(2, 3, "<type>inhibitor</type><multiplicity>9</multiplicity>"),
    );
    assert_eq!(remarks(&text), "");
    assert_eq!(bound("p2", &text), 3);
    assert_eq!(bound("p2", &text.replace(">9</mult", ">2</mult")), 2);
    assert_eq!(bound("p2", &text.replace("inhibitor", "reset")), 1);
    assert_mentions(&refusal(&text.replace("inhibitor", "variable")), &["variable"]);
    assert_mentions(&refusal(&text.replace("<sourceId>4", "<sourceId>8")), &["`8`"]);
}

/// `wash` moves `moved` from `basket` to `washed`.
fn pipe(start: &str, moved: &str, capacity: u32, more: &str) -> String {
    let inscription = format!("<inscription><value>{moved}</value></inscription>");
    format!(
        r#"<pnml><net id="n" type="P/T net"><transition id="wash"/>{more}
        <place id="basket"><initialMarking><value>{start}</value></initialMarking></place>
        <place id="washed"><capacity><value>{capacity}</value></capacity></place>
        <arc source="basket" target="wash">{inscription}</arc>
        <arc source="wash" target="washed">{inscription}</arc></net></pnml>"#
    )
}

fn pipe_inhibitor(weight: &str) -> String {
    format!(
        r#"<arc source="washed" target="wash"><inscription><value>{weight}</value></inscription>
        <type value="inhibitor"/></arc>"#
    )
}

#[test]
fn the_token_classes_of_pipe_are_colours() {
    let (start, red) = ("Default,1,Red,4", "Default,0,Red,1");
    assert_eq!(bound("washed", &pipe(start, red, 0, "")), 4);
    assert_eq!(bound("'washed[Default]'", &pipe(start, red, 0, "")), 0);
    assert_eq!(bound("'washed[Default]'", &pipe(start, "1", 0, "")), 1);
    assert_eq!(bound("washed", &pipe(start, red, 3, "")), 3);
    assert_eq!(bound("washed", &pipe(start, red, 0, &pipe_inhibitor("Default,1,Red,0"))), 4);
    assert_eq!(bound("washed", &pipe(start, red, 0, &pipe_inhibitor("Red,2"))), 2);
    assert_eq!(bound("washed", &pipe(start, red, 0, &pipe_inhibitor(""))), 1);
}

#[test]
fn the_weight_of_an_inhibitor_counts_where_its_tool_counts_it() {
    let tapaal = r#"<inhibitorArc source="washed" target="wash"><inscription><value>3</value></inscription></inhibitorArc>"#;
    let prom = r#"<arc source="washed" target="wash"><inscription><text>3</text></inscription><arctype><text>inhibitor</text></arctype></arc>"#;
    let pipe_5 = format!(r#"<token id="Default" red="0"/>{}"#, pipe_inhibitor("Default,3"));
    for (inhibitor, most) in [(tapaal, 3), (&pipe_inhibitor("3"), 3), (prom, 1), (&pipe_5, 1)] {
        let text = pipe("5", "1", 0, inhibitor);
        assert_eq!(bound("washed", &text), most, "{inhibitor}");
        assert_eq!(remarks(&text).contains("any token blocks"), most == 1);
    }
}

fn two_places(arcs: &str) -> String {
    format!(
        r#"<pnml><net id="n"><place id="a" initialMarking="4"/><place id="b"/><transition id="t"/>{arcs}</net></pnml>"#
    )
}

#[test]
fn a_transport_arc_leads_through_its_transition() {
    let arc = r#"<transportArc source="a" transition="t" target="b"><inscription><value>3</value></inscription></transportArc>"#;
    assert_eq!(bound("b", &two_places(arc)), 3);
}

#[test]
fn a_count_in_the_data_of_an_unknown_tool_is_read_or_refused() {
    let with = |label: &str, data: &str| {
        two_places(&format!(
            r#"<arc source="a" target="t"/><arc source="t" target="b">{label}<toolspecific tool="Novel">{data}</toolspecific></arc>"#
        ))
    };
    for data in [
        "<weight>3</weight>",
        r#"<arc multiplicity="3.0"/>"#,
        r#"<property key="arcWeight">3</property>"#,
    ] {
        assert_eq!(bound("b", &with("", data)), 12);
        assert_mentions(&remarks(&with("", data)), &["apart from its weight", "`Novel`"]);
    }
    assert_eq!(bound("b", &with("", "<lineWeight>3</lineWeight>")), 4);
    let two = "<inscription><text>2</text></inscription>";
    for (label, data) in [
        (two, "<weight>3</weight>"),
        ("", "<weight>n</weight>"),
        ("", "<inhibitor>true</inhibitor>"),
    ] {
        assert_mentions(&refusal(&with(label, data)), &["`Novel`", "which tokens"]);
    }
    let place =
        r#"<place id="c"><toolspecific tool="Novel"><tokens>5</tokens></toolspecific></place>"#;
    assert_eq!(bound("c", &two_places(place)), 5);
}

#[test]
fn the_broadcasts_of_bfc_between_two_shared_states_are_one() {
    let text = "3 5\n0 0 -> 0 1\n0 1 ~> 1 3\n0 0 -> 0 2\n0 2 ~> 1 4\n1 0 -> 2 0\n";
    assert_eq!(petricover("check -", &format!("{text}2|3,4")).status, 1);
    assert_eq!(petricover("check -", &format!("{text}2|1")).status, 0);
    assert_mentions(&refusal(&format!("{text}0 1 ~> 1 4")), &["line 7", "several goals"]);
}

#[test]
fn a_lone_reset_of_mist_gets_a_note() {
    let spec = |updates: &str| format!("vars x y rules x >= 1 -> {updates}; init x = 1, y = 0");
    assert_mentions(&remarks(&spec("x' = 0")), &["lone", "no change"]);
    assert_eq!(remarks(&spec("y' = y + x, x' = 0")), "");
}

#[test]
fn the_small_files_of_other_tools_have_their_bounds() {
    let Some(folder) = shared::folder("faults") else { return };
    for (file, places, most) in [
        ("inhibitor-weight.xml", "cabin", 3),
        ("pipe25-inhibitor.xml", "lift", 3),
        ("tool-weight.pnml", "slice", 3),
        ("greatspn.PNPRO", "bench", 3),
        ("shared.tapn", "bag", 1),
        ("pneditor.pflow", "jug", 2),
        ("token-classes.xml", "washed", 2),
        ("contains.pnml", "plate", 2),
        ("cardinalityof.pnml", "plate", 1),
        ("scalarproduct.pnml", "plate", 9),
        ("boolean-equality.pnml", "plate", 2),
        ("namedoperator.pnml", "plate", 5),
        ("untyped-place.pnml", "plate", 2),
        ("inhibitor-all.pnml", "plate", 1),
        ("inhibitor-colour.pnml", "plate", 3),
    ] {
        let text = std::fs::read_to_string(folder.join(file)).unwrap();
        assert_eq!(bound(places, &text), most, "{file}");
    }
}
