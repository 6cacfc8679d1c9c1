//! Symmetric nets unfold to the nets that they stand for.

use crate::support::process::petricover;
use crate::support::shared;
use crate::{assert_mentions, refusal};
use petricover::{ErrorKind, Marking, Net};

fn apply(operator: &str, parts: &[&str]) -> String {
    let parts: String = parts.iter().map(|part| format!("<subterm>{part}</subterm>")).collect();
    format!("<{operator}>{parts}</{operator}>")
}

fn constant(name: &str) -> String {
    format!(r#"<useroperator declaration="{name}"/>"#)
}

fn sort(name: &str) -> String {
    format!(r#"<usersort declaration="{name}"/>"#)
}

fn all(name: &str) -> String {
    format!("<all>{}</all>", sort(name))
}

fn times(count: u32, term: &str) -> String {
    apply(
        "numberof",
        &[&format!(r#"<numberconstant value="{count}"><positive/></numberconstant>"#), term],
    )
}

fn label(name: &str, term: &str) -> String {
    if term.is_empty() {
        String::new()
    } else {
        format!("<{name}><structure>{term}</structure></{name}>")
    }
}

fn place(id: &str, colours: &str, start: &str) -> String {
    format!(
        r#"<place id="{id}">{}{}</place>"#,
        label("type", &sort(colours)),
        label("hlinitialMarking", start)
    )
}

fn transition(id: &str, guard: &str) -> String {
    format!(r#"<transition id="{id}">{}</transition>"#, label("condition", guard))
}

fn arc(from: &str, to: &str, term: &str) -> String {
    format!(
        r#"<arc id="{from}-{to}" source="{from}" target="{to}">{}</arc>"#,
        label("hlinscription", term)
    )
}

const X: &str = r#"<variable refvariable="x"/>"#;
const Y: &str = r#"<variable refvariable="y"/>"#;
const I: &str = r#"<variable refvariable="i"/>"#;
const J: &str = r#"<variable refvariable="j"/>"#;
const K: &str = r#"<variable refvariable="k"/>"#;

/// `x` and `y` are hues; `i`, `j` and `k` are numbers from 1 to `most`.
fn symmetric(most: u32, nodes: &[String]) -> String {
    let (hue, number, nodes) = (sort("Hue"), sort("Number"), nodes.join("\n"));
    let [red, green, blue] = ["red", "green", "blue"].map(constant);
    format!(
        r#"<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/symmetricnet"><page id="g">
{nodes}</page><declaration><structure><declarations>
<namedsort id="Hue" name="Hue"><cyclicenumeration><feconstant id="red" name="red"/>
  <feconstant id="green" name="green"/><feconstant id="blue" name="blue"/></cyclicenumeration></namedsort>
<namedsort id="Number" name="Number"><finiteintrange start="1" end="{most}"/></namedsort>
<namedsort id="Card" name="Card"><productsort>{hue}{number}</productsort></namedsort>
<namedsort id="Dot" name="Dot"><dot/></namedsort>
<partition id="Tone" name="Tone">{hue}<partitionelement id="warm" name="warm">{red}</partitionelement>
  <partitionelement id="cold" name="cold">{green}{blue}</partitionelement></partition>
<variabledecl id="x" name="x">{hue}</variabledecl><variabledecl id="y" name="y">{hue}</variabledecl>
<variabledecl id="i" name="i">{number}</variabledecl><variabledecl id="j" name="j">{number}</variabledecl>
<variabledecl id="k" name="k">{number}</variabledecl>
</declarations></structure></declaration></net></pnml>"#
    )
}

fn spelt(marking: &Marking) -> String {
    let term = |(place, count): (&String, &u64)| format!("{count} {place}");
    marking.iter().map(term).collect::<Vec<_>>().join(" + ")
}

/// What `t` gives to a place of these colours, in the binding in which it takes a red `x`.
fn given(colours: &str, term: &str) -> String {
    let nodes = [place("p", "Hue", &all("Hue")), place("q", colours, ""), transition("t", "")];
    let arcs = [arc("p", "t", X), arc("t", "q", term)];
    let net = Net::parse(symmetric(2, &[&nodes[..], &arcs].concat())).unwrap();
    spelt(&net.transitions().find(|it| it.name == "t[red]").unwrap().post)
}

/// `t` takes an `x` and gives a `y`.
fn recolouring(guard: &str) -> String {
    let nodes = [place("p", "Hue", &all("Hue")), place("q", "Hue", ""), transition("t", guard)];
    symmetric(2, &[&nodes[..], &[arc("p", "t", X), arc("t", "q", Y)]].concat())
}

/// The first letters of `x` and `y` in each binding that the guard allows.
fn allowed(guard: &str) -> String {
    let net = Net::parse(recolouring(guard)).unwrap();
    let initials = |name: &str| name.split('[').skip(1).map(|hue| &hue[..1]).collect::<String>();
    net.transitions().map(|it| initials(&it.name)).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_operator_on_colours_gives_its_multiset() {
    let two = r#"<finiteintrangeconstant value="2"><finiteintrange start="1" end="2"/></finiteintrangeconstant>"#;
    let tone = format!(
        r#"<partitionelementof refpartition="Tone"><subterm>{X}</subterm></partitionelementof>"#
    );
    for (colours, term, expected) in [
        ("Hue", apply("successor", &[X]), "1 q[green]"),
        ("Hue", apply("predecessor", &[X]), "1 q[blue]"),
        ("Hue", apply("add", &[&times(2, X), X, &constant("blue")]), "1 q[blue] + 3 q[red]"),
        ("Hue", apply("subtract", &[&all("Hue"), X]), "1 q[blue] + 1 q[green]"),
        ("Hue", times(2, &constant("cold")), "2 q[blue] + 2 q[green]"),
        ("Card", apply("tuple", &[X, two]), "1 q[red][2]"),
        ("Card", apply("tuple", &[X, &all("Number")]), "1 q[red][1] + 1 q[red][2]"),
        ("Tone", tone, "1 q[warm]"),
        ("Dot", times(4, "<dotconstant/>"), "4 q"),
    ] {
        assert_eq!(given(colours, &term), expected, "{term}");
    }
}

#[test]
fn each_guard_allows_its_bindings() {
    let (same, is_red) = (apply("equality", &[X, Y]), apply("equality", &[X, &constant("red")]));
    for (guard, expected) in [
        (same.clone(), "rr gg bb"),
        (apply("inequality", &[X, Y]), "rg rb gr gb br bg"),
        (apply("lessthan", &[X, Y]), "rg rb gb"),
        (apply("lessthanorequal", &[X, Y]), "rr rg rb gg gb bb"),
        (apply("greaterthan", &[X, Y]), "gr br bg"),
        (apply("greaterthanorequal", &[X, Y]), "rr gr gg br bg bb"),
        (apply("equality", &[&apply("successor", &[X]), Y]), "rg gb br"),
        (apply("and", &[&same, &apply("not", &[&is_red])]), "gg bb"),
        (apply("or", &[&same, &is_red]), "rr rg rb gg bb"),
        (apply("imply", &[&apply("not", &[&same]), &is_red]), "rr rg rb gg bb"),
        (apply("and", &[&same, &apply("equality", &[X, &constant("cold")])]), "gg bb"),
    ] {
        assert_eq!(allowed(&guard), expected, "{guard}");
    }
}

fn number(value: u32) -> String {
    format!(r#"<numberconstant value="{value}"><natural/></numberconstant>"#)
}

#[test]
fn numbers_multisets_and_conditions_can_hold_one_another() {
    let reds = apply("add", &[&times(2, &constant("red")), &constant("green")]);
    let of_x = apply("cardinalityof", &[&reds, X]);
    let size = apply("cardinality", &[&reds]);
    for (factor, expected) in [
        (of_x.clone(), "2 q[red]"),
        (apply("mult", &[&size, &apply("addition", &[&of_x, &number(1)])]), "9 q[red]"),
        (apply("mod", &[&apply("div", &[&number(17), &size]), &size]), "2 q[red]"),
    ] {
        assert_eq!(given("Hue", &apply("scalarproduct", &[&factor, X])), expected, "{factor}");
    }
    let [is_red, is_green] =
        [(X, "red"), (Y, "green")].map(|(it, hue)| apply("equality", &[it, &constant(hue)]));
    for (guard, expected) in [
        (apply("contains", &[&reds, &apply("add", &[X, Y])]), "rr rg gr"),
        (apply("gt", &[&of_x, &apply("cardinalityof", &[&reds, Y])]), "rg rb gb"),
        (apply("equality", &[&is_red, &is_green]), "rg gr gb br bb"),
        (apply("equality", &[&apply("add", &[X, Y, Y]), &reds]), "gr"),
    ] {
        assert_eq!(allowed(&guard), expected, "{guard}");
    }
    let by_zero = apply("gt", &[&apply("div", &[&size, &of_x]), &number(0)]);
    assert_mentions(&refusal(&recolouring(&by_zero)), &["line ", "divided by 0"]);
}

#[test]
fn a_named_operator_stands_for_its_definition() {
    let with = |definition: &str| {
        let operator = format!(
            r#"<namedoperator id="f"><parameter><variabledecl id="x">{}</variabledecl></parameter>
            <def>{definition}</def></namedoperator></declarations>"#,
            sort("Hue")
        );
        let call = |it: &str| {
            format!(r#"<useroperator declaration="f"><subterm>{it}</subterm></useroperator>"#)
        };
        recolouring(&apply("equality", &[X, &call(&call(Y))])).replace("</declarations>", &operator)
    };
    let net = Net::parse(with(&apply("successor", &[X]))).unwrap();
    assert_eq!(net.transitions().next().unwrap().name, "t[red][green]");
    let itself = format!(r#"<useroperator declaration="f"><subterm>{X}</subterm></useroperator>"#);
    assert_mentions(&refusal(&with(&itself)), &["nesting"]);
    assert_mentions(&refusal(&with(&constant("f"))), &["takes 1 terms, and gets 0"]);
}

#[test]
fn no_second_term_is_dropped() {
    let second = format!("</structure><structure>{X}");
    for term in [apply("add", &[&format!("{X}{Y}")]), format!("{X}{Y}"), format!("{Y}{second}")] {
        assert_mentions(&refusal(&recolouring("").replace(Y, &term)), &["line ", " one "]);
    }
}

#[test]
fn an_inhibitor_with_colours_blocks_colour_by_colour() {
    let bound = |term: &str| {
        let stop = arc("q", "t", term).replace("source", r#"type="inhibitor" source"#);
        let nodes =
            [place("p", "Hue", &times(3, &all("Hue"))), place("q", "Hue", ""), transition("t", "")];
        let text =
            symmetric(2, &[&nodes[..], &[arc("p", "t", X), arc("t", "q", X), stop]].concat());
        petricover("bound - q --json", &text).json()["bound"].clone()
    };
    assert_eq!(
        [all("Hue"), times(2, &all("Hue")), times(2, X), constant("red")].map(|it| bound(&it)),
        [1, 4, 6, 7]
    );
}

#[test]
fn a_colour_that_many_bindings_give_is_one_place() {
    let nodes =
        [place("p", "Number", &all("Number")), place("q", "Number", ""), transition("t", "")];
    let text = symmetric(
        2_900,
        &[&nodes[..], &[arc("p", "t", I), arc("t", "q", &all("Number"))]].concat(),
    );
    assert_eq!(Net::parse(text).unwrap().places().len(), 5_800);
}

#[test]
fn in_a_question_a_place_is_its_sum_and_a_transition_any_of_its_bindings() {
    let text = recolouring(&apply("lessthan", &[X, Y]));
    let bound = |places: &str| petricover(&format!("bound - {places} --json"), &text).json();
    assert_eq!(
        [&bound("p")["bound"], &bound("q")["bound"], &bound("q[green]")["bound"]],
        [3, 2, 1]
    );
    for (target, status) in [
        ("q >= 2", 1),
        ("q[*] >= 3", 0),
        ("q[red]", 0),
        ("enabled(t), p[red] = 0", 1),
        ("enabled(t), q = 2", 0),
    ] {
        assert_eq!(
            petricover(&format!("check - --target '{target}'"), &text).status,
            status,
            "{target}"
        );
    }
}

#[test]
fn a_transition_with_no_binding_is_dead() {
    let text = recolouring(&apply("lessthan", &[X, X]));
    assert_eq!(petricover("check - --target 'enabled(t)'", &text).status, 0);
    assert_eq!(petricover("properties - --json", &text).json()["quasi_live"]["answer"], false);
}

/// One token goes from `p` to `q`, under a million million bindings.
fn sparse(start: &str, guard: &str) -> String {
    let nodes = [place("p", "Number", start), place("q", "Number", ""), transition("t", guard)];
    symmetric(1_000_000, &[&nodes[..], &[arc("p", "t", I), arc("t", "q", J)]].concat())
}

const SEVEN: &str = r#"<finiteintrangeconstant value="7"><finiteintrange start="1" end="1000000"/></finiteintrangeconstant>"#;

#[test]
fn only_the_colours_that_can_arrive_are_unfolded() {
    let text = sparse(SEVEN, &apply("equality", &[J, &apply("successor", &[I])]));
    let mut net = Net::parse(text).unwrap();
    assert_eq!(net.places().map(|it| it.name).collect::<Vec<_>>(), ["p[7]", "q[8]"]);
    assert_eq!(net.transitions().map(|it| it.name).collect::<Vec<_>>(), ["t[7][8]"]);
    // With another start, the transitions that were left out might fire.
    assert_mentions(&net.set_start("2 p[7]").unwrap_err().to_string(), &["start"]);
}

#[test]
fn an_unfolding_past_the_limits_is_refused_with_its_cause() {
    let free = [
        place("q", "Number", ""),
        transition("t", ""),
        arc("t", "q", &apply("add", &[I, &times(2, J)])),
    ];
    let never = apply("and", &[&apply("lessthan", &[J, K]), &apply("lessthan", &[K, J])]);
    for (text, cause) in [
        (symmetric(2_000, &free), "transitions"),
        (symmetric(1_000_000, &[place("p", "Card", &all("Card"))]), "places"),
        (sparse(SEVEN, &never), "too many bindings"),
    ] {
        let error = Net::parse(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert_mentions(&error.to_string(), &["line ", cause]);
    }
}

#[test]
fn what_is_no_symmetric_net_is_refused_by_name() {
    let text = recolouring("");
    for (old, new, cause) in [
        (Y, r#"<variable refvariable="z"/>"#, "no variable `z`"),
        (Y, "<stringconstant/>", "`stringconstant` is no term"),
        (Y, I, "sort"),
        (&sort("Hue"), "<integer/>", "`integer` is no sort"),
        (&all("Hue"), X, "variable `x`"),
    ] {
        assert_mentions(&refusal(&text.replace(old, new)), &["line ", cause]);
    }
}

#[test]
fn an_inhibitor_of_tapaal_counts_the_tokens_of_all_colours() {
    let nodes = [
        place("p", "Hue", &all("Hue")),
        place("q", "Hue", ""),
        transition("t", ""),
        arc("p", "t", X).replace("source", r#"type="timed" inscription="[0,inf)" source"#),
        arc("t", "q", X).replace("source", r#"type="normal" source"#),
        r#"<arc id="stop" source="q" target="t" type="tapnInhibitor" inscription="[0,inf)" weight="2"/>"#.into(),
    ];
    let features = r#"<feature isColored="true" isGame="false" isTimed="false"/></pnml>"#;
    let text = symmetric(2, &nodes).replace("</pnml>", features);
    assert_eq!(petricover("bound - q --json", &text).json()["bound"], 2);
}

#[test]
fn the_contests_coloured_nets_have_the_contests_graphs() {
    let Some(folder) = shared::folder("colours") else { return };
    let nets = shared::unpacked(&folder);
    let table = std::fs::read_to_string(folder.join("graphs.tsv")).unwrap();
    let rows: Vec<_> = table.lines().skip(1).filter_map(|row| row.split_once('\t')).collect();
    for (file, nodes) in &rows {
        let reply = petricover(
            &format!("graph '{}' --counts --json", nets.path().join(file).display()),
            "",
        );
        assert_eq!(reply.json()["counts"]["nodes"].to_string(), *nodes, "{file}");
    }
    assert_eq!(rows.len(), 23);
}
