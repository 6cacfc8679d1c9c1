//! The ways in which people write right answers, and the near misses that must not pass.

use crate::exercises::{PUMP, Sheet};
use playground::practice::Exercise::{
    self, Backward, Graph, PlaceInvariant, Property, Run, Siphon,
};
use playground::practice::{Grade, Over, Wanted, readings};

/// An exercise on [`PUMP`], the number of its task, and answers to it.
type Rows = &'static [(Exercise, usize, &'static [&'static str])];

const RIGHT: Rows = &[
    (
        Backward,
        0,
        &[
            "p1 + 2 p4, p2 + 2 p3 + p4",
            "p1=1, p4=2; p2=1, p3=2, p4=1",
            "p1: 1, p4: 2; p2: 1, p3: 2, p4: 1",
            "(p1 >= 1, p4 >= 2) or (p2 ≥ 1, p3 ≥ 2, p4 ≥ 1)",
            "p1 p4 p4, p2 p3 p3 p4",
            "p1p4p4; p2p3p3p4",
            "p1 p4^2, p2 p3² p4",
            "1,0,0,2; 0,1,2,1",
            "1 0 0 2, 0 1 2 1",
            "1002, 0121",
            "t1: (1,0,0,2), t3: (0,1,2,1)",
            "t1: 1,0,0,2 t3: 0,1,2,1",
            "M1 = (1,0,0,2) and M2 = (0,1,2,1).",
            "P1+2P4, P2+2P3+P4",
            "p_1 + 2p_4; p₂ + 2·p₃ + p₄",
            "{(1,0,0,2), (0,1,2,1)}",
            "(1,0,0,2) (0,1,2,1) (1,0,0,2)",
            "<1,0,0,2>, ⟨0,1,2,1⟩",
            "[1 0 0 2]^T, (0 1 2 1)ᵀ",
            "1`p1 ++ 2`p4, 1'p2 + 2'p3 + 1'p4",
            "p1 + 2 x p4 | p2 + p3 * 2 + p4",
        ],
    ),
    (
        Graph,
        1,
        &[
            "(1,0,ω,0)",
            "[1 0 w 0]",
            "(1, 0, Omega, 0)",
            "1,0,inf,0",
            "1 0 ∞ 0",
            "$(1,0,\\omega,0)$",
            "ωp3 + p1",
            "p1 + w*p3",
            "p1 = 1, p3 = ω",
            "p1, w p3",
            "p1 p3^ω",
            "M = p1 + infinity p3.",
        ],
    ),
    (
        Run,
        0,
        &[
            "t1t2t1t2t1t2t1t3t3",
            "T1 T2 T1 T2 T1 T2 T1 T3 T3.",
            "t1; t2; t1; t2; t1; t2; t1; t3; t3",
            "(t1 t2)^4 t3^2 t1",
            "(t1t2)⁴ t3² t1",
            "(t1 t2) × 3, t1, 2 t3",
            "4 x (t1 t2) t3 t3 t1",
            "t1 t2 t1 t3 t2 t1 -> t2 then t1 t3",
            "σ = <t1, t2, t1, t2, t1, t2, t1, t3, t3>",
            "t1.t2.t1.t2·t1·t2 > t1 - t3 - t3",
        ],
    ),
    (
        PlaceInvariant,
        0,
        &[
            "p2 + p1",
            "1/2 p1 + 0.5 p2",
            "-p1 - p2",
            "(-2, -2, 0, 0)",
            "(2 p1 + 2 p2)",
            "p1 + p2 = 1",
            "3 p1 + 3 p2 = 3.",
            "p1 + p2 = const",
            "M(p1) + M(p2) = 1",
            "#p1 + #p2",
            "y = (1,1,0,0)",
        ],
    ),
    (Siphon, 0, &["{p1, p2}", "p2 and p1", "p1 + p2; p3", "P1 P2", "S = {p1,p2}", "1,1,0,0"]),
    (Property, 0, &["no: t1 t2", "No, because t1t2.", "false (t1 t2)^2"]),
];

const NEAR_MISSES: Rows = &[
    (
        Backward,
        0,
        &[
            "p1=1, p4=2",
            "p1=1, p4=1; p2=1, p3=2, p4=1",
            "p1=1, p4=2, p2=1, p3=2, p4=1",
            "p1 p4, p2 p3 p3 p4",
            "1,0,0,2; 0,1,2",
            "1,0,0,2; 0,1,2,2",
            "1020, 0121",
            "(1,0,0,2, (0,1,2,1)",
            "p1 + 2 p4 + p2 + 2 p3 + p4",
            "p1 + 2 p4 = 3, p2 + 2 p3 + p4",
            "p1 + 2 p5, p2 + 2 p3 + p4",
            "p14 p4, p2 + 2 p3 + p4",
            "p9 = 1, p1 + 2 p4; p2 + 2 p3 + p4",
            "none",
            "{}",
        ],
    ),
    (Graph, 1, &["(1,0,1,0)", "1,0,inf,1", "(1,0,ω,0) (0,0,0,0)", "p1 + p3", "w p1 + p3", "1 0 ∞"]),
    (
        Run,
        0,
        &[
            "t1t2t1t2t1t3t3",
            "(t1 t2)^3 t3^2 t1",
            "(t1 t2)^4 t3^2",
            "t1 t2^4 t3^2 t1",
            "(t1 t2)^4 t3^2 t1 2",
            "t12",
            "((t1 t2)^4 t3^2 t1",
        ],
    ),
    (
        PlaceInvariant,
        0,
        &["p1 + p2 = 2", "p1 + 2 p2", "p1 - p2", "p1 + p2 + p3 = 1", "p1 + p2 = 1 p3", "0"],
    ),
    (Siphon, 0, &["{p1}", "1,0,0,0", "p1 p3", "none"]),
    (Property, 0, &["yes", "yes: 2", "no", "no: t1", "no: t2 t1", "t1 t2", "maybe"]),
];

fn misjudged(rows: Rows, is_right: bool) -> Vec<String> {
    let (sheet, mut found) = (Sheet::new(PUMP), Vec::new());
    for &(exercise, number, answers) in rows {
        for answer in answers {
            let feedback = sheet.check(exercise, number, answer);
            if (feedback.grade == Grade::Right) != is_right {
                found.push(format!("{answer}: {}", feedback.remarks[0].text));
            }
        }
    }
    found
}

#[test]
fn every_way_to_write_a_right_answer_is_accepted() {
    assert_eq!(misjudged(RIGHT, true), [""; 0]);
}

#[test]
fn every_near_miss_is_refused() {
    assert_eq!(misjudged(NEAR_MISSES, false), [""; 0]);
}

#[test]
fn an_invariant_may_be_copied_from_properties() {
    let sheet = Sheet::new(playground::gallery::find("readers-writers").unwrap());
    for answer in ["permit + reading + 3 writing = 3", "idle + reading + writing ≥ 1"] {
        assert_eq!(sheet.grade(PlaceInvariant, 0, answer), Grade::Right);
    }
}

#[test]
fn two_readings_are_asked_about_and_each_reads_back_as_itself() {
    let pump = Sheet::new(PUMP);
    let glued = Sheet::new("a: p -> p + q\nb: p -> p\nab: p -> p\ninit: p\ntarget: 5 q");
    for (sheet, exercise, wanted, answer, both) in [
        (&pump, Backward, Wanted::Markings, "p1, 2 p4", ["p1; 2 p4", "p1 + 2 p4"]),
        (
            &pump,
            Backward,
            Wanted::Markings,
            "p1 + 2 p4 p2 + p3",
            ["p1 + p2 + p3 + 2 p4", "p1 + 2 p4; p2 + p3"],
        ),
        (&glued, Run, Wanted::Run, "aab", ["a ab", "a a b"]),
    ] {
        let feedback = sheet.check(exercise, 0, answer);
        assert_eq!(feedback.grade, Grade::Ambiguous);
        assert_eq!(feedback.remarks.iter().map(|it| &it.text).collect::<Vec<_>>(), both);
        for reading in both {
            assert_eq!(readings(&sheet.0, wanted, reading).unwrap(), [reading]);
        }
    }
}

#[test]
fn one_marking_is_not_taken_for_several_and_a_negative_count_teaches() {
    let sheet = Sheet::new(PUMP);
    for answer in ["p1=1, p4=2", "p1 p4 p4"] {
        assert_eq!(sheet.grade(Backward, 0, answer), Grade::Incomplete);
    }
    let negative = sheet.check(Backward, 0, "(1, 0, -1, 2)");
    assert!(negative.grade == Grade::Wrong && negative.remarks[0].text.contains("stop at 0"));
    assert_eq!(sheet.grade(Backward, 0, "none"), Grade::Wrong);
}

#[test]
fn a_name_of_the_net_comes_before_any_other_meaning() {
    let named = Sheet::new("t: w -> w + omega\ninit: w");
    assert_eq!(named.grade(Graph, 0, "w + ω omega"), Grade::Right);
    assert_eq!(named.grade(Graph, 0, "w + omega"), Grade::Incomplete);
    let signed = Sheet::new("t: a-b + f[1] + none -> x.y + A + a");
    let read = |text| readings(&signed.0, Wanted::Sum(Over::Places), text).unwrap();
    assert_eq!(read("{2a-b, f[1], x.y}."), ["2 a-b + f[1] + x.y"]);
    assert_eq!([read("none"), read("A")], [["none"], ["A"]]);
}

#[test]
fn no_mixture_of_signs_makes_the_reader_panic() {
    let parts: Vec<&str> =
        "p1 t1 P 1 0 12 . , ; ( ) [ < > ^ ² ₁ ω w - + = : \" \\ ' / x é M yes no \n"
            .split(' ')
            .chain([" "])
            .collect();
    let (sheet, mut random, mut read) = (Sheet::new(PUMP), fastrand::Rng::with_seed(1), 0);
    for _ in 0..20_000 {
        let text: String =
            (0..random.usize(1..7)).map(|_| parts[random.usize(..parts.len())]).collect();
        for wanted in [
            Wanted::Markings,
            Wanted::Sum(Over::Transitions),
            Wanted::Run,
            Wanted::Guess,
            Wanted::Lasso,
            Wanted::GuessOfClaim,
        ] {
            for reading in readings(&sheet.0, wanted, &text)
                .unwrap_or_default()
                .iter()
                .filter(|it| !it.contains(['=', '-']))
            {
                assert_eq!(&readings(&sheet.0, wanted, reading).unwrap()[0], reading, "{text}");
                read += 1;
            }
        }
    }
    assert!(read > 1_000);
}
