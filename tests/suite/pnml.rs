//! The XML readers account for all of their input.

use crate::round_trips::by_name;
use crate::support::random::config;
use crate::write;
use crate::{assert_mentions, document, problem, refusal};
use petricover::Format;
use petricover::internal::format::{self, Severity, read_queries};
use petricover::internal::net::Node;
use proptest::prelude::*;

/// `{@n}` is where an attribute can be planted, and `{n}` an element.
const NET: &str = r#"<pnml xmlns:o="urn:other"><net id="n"{@0}>{0}<page id="g"{@1}>{1}
<place id="a"{@2}>{2}<name{@3}>{3}<text{@4}>A{4}</text></name>
  <initialMarking{@5}>{5}<text{@6}>2{6}</text></initialMarking>
  <capacity{@7}>{7}<value>0</value></capacity></place>
<place id="b"/><referencePlace id="r" ref="b"{@8}>{8}</referencePlace>
<transition id="t"{@9}>{9}<name{@10}>{10}<text>T</text></name><rate{@11}>{11}<value>1</value></rate></transition>
<arc id="x" source="a" target="t"{@12}>{12}<inscription{@13}>{13}<text{@14}>2{14}</text></inscription></arc>
<arc source="t" target="r"{@15}>{15}</arc>
</page></net></pnml>"#;
const QUERY: &str = r#"<property-set xmlns:o="urn:other"><property{@0}>{0}<id{@1}>q{1}</id><formula{@2}>{2}
<exists-path{@3}>{3}<finally{@4}>{4}<conjunction{@5}>{5}<true{@6}>{6}</true>
<is-fireable{@7}>{7}<transition{@8}>t{8}</transition></is-fireable>
<integer-le{@9}>{9}<integer-constant{@10}>1{10}</integer-constant>
<tokens-count{@11}>{11}<place{@12}>a{12}</place></tokens-count></integer-le>
</conjunction></finally></exists-path></formula></property></property-set>"#;

fn planted(template: &str, slot: &str, part: &str) -> String {
    let slots = (0..16).flat_map(|n| [format!("{{{n}}}"), format!("{{@{n}}}")]);
    slots.fold(template.replace(slot, part), |text, slot| text.replace(&slot, ""))
}

/// A slot, what to plant there, and its name.
fn plantings(slots: usize) -> impl Strategy<Value = (String, String, String)> {
    // A known name in another namespace is unknown too.
    let name = prop_oneof!["z[a-z]{3,8}", "o:(weight|text|name|graphics|type|place|z[a-z]{3})"];
    (0..slots, name, 0..4).prop_map(|(slot, name, shape)| match shape {
        0 => (format!("{{@{slot}}}"), format!(r#" {name}="7""#), name),
        1 => (format!("{{{slot}}}"), format!("<{name}/>"), name),
        2 => (format!("{{{slot}}}"), format!("<{name}><text>7</text></{name}>"), name),
        _ => (format!("{{{slot}}}"), format!(r#"<{name} value="7"/>"#), name),
    })
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn nothing_planted_in_a_net_is_passed_over((slot, part, name) in plantings(16)) {
        prop_assert_eq!(document(&planted(NET, "{0}", "")).notes, []);
        let text = planted(NET, &slot, &part);
        let said = match format::read(&text, None) {
            Ok(read) => read.notes.into_iter().find(|note| note.severity == Severity::Warning),
            Err(error) => Some(error),
        };
        // On a node an empty element may be a flag, but between the nodes it says nothing.
        let is_harmless = ["{0}", "{1}"].contains(&&*slot) && part == format!("<{name}/>");
        prop_assert!(said.map_or(is_harmless, |said| said.message.contains(&name)), "{}", text);
    }

    #[test]
    fn nothing_planted_in_a_query_is_passed_over((slot, part, _) in plantings(13)) {
        let net = problem("t: a -> b").system.net;
        let ask = |text: &str| read_queries(text, &format::Names::new(&net), None)?[0].question(&net);
        ask(&planted(QUERY, "{0}", "")).unwrap();
        let text = planted(QUERY, &slot, &part);
        prop_assert!(ask(&text).is_err(), "{}", text);
    }
}

fn pnml(content: &str) -> String {
    format!(
        r#"<pnml xmlns:o="urn:other"><net id="n"><place id="p"/><transition id="t"/>{content}</net></pnml>"#
    )
}

#[track_caller]
fn reads_quietly_as(text: &str, meant: &str) {
    assert_eq!(by_name(&problem(text), true), by_name(&problem(meant), true));
    assert_eq!(document(text).notes, []);
}

fn warnings(text: &str) -> String {
    document(text).notes.iter().map(|note| format!("{note}\n")).collect()
}

#[test]
fn harmless_data_hides_nothing_that_says_it_changes_the_net() {
    let of =
        |tool: &str, part: &str| format!(r#"<toolspecific tool="{tool}">{part}</toolspecific>"#);
    let arc =
        |part: &str| pnml(&format!(r#"<arc source="p" target="t">{}</arc>"#, of("PIPE", part)));
    for part in ["<inhibitor>true</inhibitor>", "<weight>2</weight>"] {
        assert_mentions(&format::read(&arc(part), None).unwrap_err().message, &["which tokens"]);
    }
    assert!(!warnings(&arc("<inhibitor>false</inhibitor>")).contains("inhibitor"));
    let hidden = r#"<place id="q"><graphics><initialMarking>1</initialMarking></graphics></place>"#;
    assert_mentions(&format::read(&pnml(hidden), None).unwrap_err().message, &["hold tokens"]);
    let choice = of("WoPeD", r#"<operator id="u" type="104"/>"#);
    for (part, name) in [
        (
            format!(r#"<place id="q">{}</place>"#, of("PIPE", "<capacity>1</capacity>")),
            "`capacity`",
        ),
        (format!(r#"<transition id="u">{choice}</transition>"#), "`operator`"),
        (r#"<token place="p" count="3"/>"#.into(), "`token`"),
        (r#"<transition id="u"><priority>5</priority></transition>"#.into(), "priorities"),
    ] {
        assert_mentions(&warnings(&pnml(&part)), &[name]);
    }
}

#[test]
fn tokens_that_cannot_be_read_are_refused() {
    for (place, cause) in [
        (
            "<initialMarking><text>1</text><colors><color>blue</color></colors></initialMarking>",
            "coloured",
        ),
        ("<o:dataTokens><o:item>4</o:item></o:dataTokens>", "`o:dataTokens`"),
        ("<currentMarking><text>4</text></currentMarking>", "seems to hold tokens"),
        (
            "<initialMarking><token><value>1</value></token><token><value>1</value></token></initialMarking>",
            "structured",
        ),
        ("<type><text>store</text></type>", "<type>"),
    ] {
        assert_mentions(
            &refusal(&pnml(&format!(r#"<place id="q">{place}</place>"#))),
            &["`q`", cause],
        );
    }
    assert_mentions(&refusal(&pnml(r#"<place id="q" numTokens="2"/>"#)), &["`numTokens`"]);
    assert_mentions(
        &refusal(&pnml(r#"<arc source="p" target="t" arcWeight="2"/>"#)),
        &["`arcWeight`"],
    );
}

#[test]
fn an_exclusive_node_is_refused_and_an_ordinary_one_is_read() {
    let node = |kind| {
        pnml(&format!(r#"<transition id="u"><type><text>{kind}</text></type></transition>"#))
    };
    assert_mentions(&refusal(&node("XOR")), &["XOR node `u`"]);
    reads_quietly_as(&node("AND"), "t: ->\nu: ->\nplaces: p");
    assert_mentions(&warnings(&node("subnet")), &["`subnet`", "not read"]);
}

#[test]
fn names_of_another_namespace_are_not_ours() {
    let text = pnml(
        r#"<arc source="t" target="p" o:weight="5"><inscription><text>3</text></inscription></arc>"#,
    );
    assert_eq!(by_name(&problem(&text), true), by_name(&problem("t: -> 3 p"), true));
    assert_mentions(&warnings(&text), &["`o:weight`"]);
    let prefixed = r#"<x:pnml xmlns:x="urn:ours"><x:net><x:place x:id="p"><x:marking>2</x:marking></x:place></x:net></x:pnml>"#;
    reads_quietly_as(prefixed, "init: p = 2");
    assert_mentions(
        &refusal(&pnml(r#"<place id="q"><marking xmlns="urn:other">2</marking></place>"#)),
        &["hold tokens"],
    );
}

#[test]
fn safe_is_promised_of_the_original_only_if_all_else_was_read() {
    let guarded = r#"<transition id="u" guard="x &gt; 1"/>"#;
    assert_mentions(&warnings(&pnml(guarded)), &["data guards", "\"safe\" holds"]);
    let doubtful = warnings(&pnml(&format!("{guarded}<mystery>7</mystery>")));
    assert_mentions(&doubtful, &["data guards", "`mystery`"]);
    assert!(!doubtful.contains("\"safe\" holds"));
}

#[test]
fn two_counts_that_differ_and_stray_text_are_reported() {
    let twice = |second| {
        format!(
            r#"<place id="q"><initialMarking>1</initialMarking><marking>{second}</marking></place>"#
        )
    };
    assert_eq!(warnings(&pnml(&twice(1))), "");
    assert_mentions(&warnings(&pnml(&twice(4))), &["second count", "`q`"]);
    assert_mentions(&warnings(&pnml(r#"<place id="q">3</place>"#)), &["the text in <place>"]);
    assert_mentions(&warnings(&pnml("3")), &["text between"]);
    let tool =
        r#"<transition id="u"><toolspecific tool="Novel"><rule/></toolspecific></transition>"#;
    assert_mentions(&warnings(&pnml(tool)), &["tool `Novel`"]);
}

#[test]
fn stochastic_priorities_are_reported_when_they_differ() {
    let ranked = |id: &str, rank: u8| {
        let property = format!(r#"<property key="priority">{rank}</property>"#);
        format!(
            r#"<transition id="{id}"><toolspecific tool="StochasticPetriNet" version="1">{property}</toolspecific></transition>"#
        )
    };
    assert_eq!(warnings(&pnml(&(ranked("u", 1) + &ranked("v", 1)))), "");
    // The net's own transition has no priority, so two of rank 3 differ from it.
    for (u, v) in [(1, 0), (3, 3)] {
        let said = warnings(&pnml(&(ranked("u", u) + &ranked("v", v))));
        assert_mentions(&said, &["priorities are ignored"]);
    }
}

#[test]
fn a_net_of_dots_is_a_plain_net() {
    let dots = |label: &str, times: u8| {
        let number = format!(
            r#"<subterm><numberconstant value="{times}"><positive/></numberconstant></subterm>"#
        );
        format!(
            "<{label}><structure><numberof>{number}<subterm><dotconstant/></subterm></numberof></structure></{label}>"
        )
    };
    let net = |sort: &str, attributes: &str, features: &str| {
        let typed = r#"<type><structure><usersort declaration="S"/></structure></type>"#;
        let declared = format!(
            r#"<declaration><structure><declarations><namedsort id="S">{sort}</namedsort></declarations></structure></declaration>"#
        );
        let (marking, weight) = (dots("hlinitialMarking", 3), dots("hlinscription", 2));
        let nodes = format!(
            r#"<place id="p">{typed}{marking}</place><transition id="t"/><arc source="p" target="t" {attributes}>{weight}</arc>"#
        );
        format!(
            r#"<pnml><net id="n" type="grammar/pt-hlpng">{nodes}{declared}</net>{features}</pnml>"#
        )
    };
    reads_quietly_as(&net("<dot/>", "", ""), "t: 2 p ->\ninit: p = 3");
    let two_colours =
        r#"<finiteenumeration><feconstant id="x"/><feconstant id="y"/></finiteenumeration>"#;
    assert_mentions(&refusal(&net(two_colours, "", "")), &["line 1", "sort"]);
    assert_mentions(&refusal(&net("<dot/>", r#"weight="1""#, "")), &["counts 1", "one 2"]);
    for (is_coloured, meant) in [(true, "t: 2 p ->\ninit: p = 3"), (false, "t: p ->\ninit: p = 3")]
    {
        reads_quietly_as(
            &net("<dot/>", r#"weight="1""#, &format!(r#"<feature isColored="{is_coloured}"/>"#)),
            meant,
        );
    }
}

#[test]
fn a_net_in_a_module_is_read_unless_it_needs_other_modules() {
    let module = |extra| {
        format!(r#"<pnml><module>{extra}<net id="n"><place id="p"/></net></module></pnml>"#)
    };
    reads_quietly_as(&module(""), "places: p");
    assert_mentions(&refusal(&module("<interface/>")), &["<interface>"]);
}

#[test]
fn arcs_may_come_first_and_text_may_be_escaped() {
    let text = r#"<net><arc source="t" target="a&amp;b"/><transition id="t"/>
        <place id="a&#38;b"><name><text>x &lt; <![CDATA[<y>]]>&#27;</text></name></place></net>"#;
    reads_quietly_as(text, "t: -> \"a&b\"");
    assert_eq!(problem(text).net.places()[0].shown(), "x < <y>");
}

#[test]
fn xml_that_would_exhaust_a_parser_is_refused() {
    let attributes: String = (0..60_000).map(|n| format!(r#" a{n}="""#)).collect();
    assert_mentions(&refusal(&format!("<pnml{attributes}/>")), &["200 attributes"]);
    let deep = format!("<pnml><!--> <!-- -->{}", "<page>".repeat(100_000));
    assert_mentions(&refusal(&deep), &["nesting 200"]);
    assert_mentions(&refusal(&pnml(r#"<place id="q" id="r"/>"#)), &["`id` is given twice"]);
    assert_mentions(&refusal(&(pnml("") + "<pnml/>")), &["second element"]);
    assert_mentions(&refusal("<pnml><net><place id='p'/>"), &["ends before"]);
}

#[test]
fn only_the_query_asked_for_is_parsed() {
    let property = |id: &str, place: &str| {
        format!(
            "<property><id>{id}</id><formula><place-bound><place>{place}</place></place-bound></formula></property>"
        )
    };
    let text = format!(
        "<property-set>{}{}</property-set>",
        property("bad", "nowhere"),
        property("good", "a")
    );
    let net = problem("a -> b").system.net;
    assert!(read_queries(&text, &format::Names::new(&net), None).is_err());
    let chosen = read_queries(&text, &format::Names::new(&net), Some("good")).unwrap();
    assert_eq!(chosen.iter().map(|claim| &*claim.id).collect::<Vec<_>>(), ["good"]);
}

#[test]
fn written_pnml_has_xml_ids_and_a_spot_for_each_node() {
    let written = write(&document("µ: x² -> ªb + é\ninit: x² >= 1"), Format::Pnml).text;
    assert_mentions(
        &written,
        &[r#"id="_""#, r#"id="x_""#, r#"id="_b""#, r#"id="é""#, "<text>x²</text>"],
    );
    assert_eq!(written.matches("<position").count(), 5);
    let back = document(&written);
    let spots: std::collections::BTreeSet<_> =
        back.layout.values().filter(|at| at[0] > 0 && at[1] > 0).collect();
    assert_eq!(spots.len(), Node::all(&back.system.net).count());
}

#[test]
fn free_room_does_not_count_as_a_token_at_the_start() {
    let empty = r#"<place id="q"><capacity>2</capacity></place><arc source="q" target="t"/>"#;
    assert_mentions(&warnings(&pnml(empty)), &["no token at all", "`q`"]);
}
