//! Users' text in LaTeX. It stays text, and pdflatex sets it without any package.

use crate::net::{Net, Node};

/// The width and the height of an article's text, in points.
pub const PAGE: [f64; 2] = [345.0, 540.0];
/// Smaller type than this, in points, gets a remark.
pub const LEAST_TYPE: f64 = 7.0;

/// Those beyond ASCII that LaTeX's default fonts have, or can put together.
const LETTERS: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
                       ĀāĂăĆćČčĎďĒēĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŤťŪūŮůŰűŸŹźŻżŽž–—…‘’“”";
/// Each sign, and then its command in maths.
const MATHS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda \
                     μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma \
                     ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ≥geq ≤leq ≠neq ×times \
                     →to ←gets ↑uparrow ¬neg ∧wedge ∨vee ∞infty ⊕oplus ●bullet ○circ ✕times \
                     ▲triangle ◇diamond ★star ✓surd";

fn command(sign: char) -> Option<String> {
    Some(match sign {
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '{' | '}' | '$' | '&' | '#' | '_' | '%' => format!("\\{sign}"),
        '₀'..='₉' => format!("$_{}$", sign as u32 - '₀' as u32),
        '\u{a0}' => "~".into(),
        '−' => "$-$".into(),
        _ if sign.is_control() || sign.is_whitespace() => " ".into(),
        _ if sign.is_ascii() || LETTERS.contains(sign) => sign.into(),
        _ => format!("$\\{}$", MATHS.split(' ').find_map(|entry| entry.strip_prefix(sign))?),
    })
}

/// A character that pdflatex cannot set becomes its code point, so that the file still compiles.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for sign in text.chars() {
        // These would join the sign before them, as two hyphens make a dash.
        if matches!(sign, '-' | '`' | '\'') && escaped.ends_with(['-', '`', '\'', '!', '?']) {
            escaped += "{}";
        }
        escaped += &command(sign).unwrap_or_else(|| format!("(U+{:04X})", sign as u32));
    }
    escaped
}

/// As [`escape`], but a word of one letter and a number is set as in print: `p1` is `$p_1$`.
pub fn with_subscripts(text: &str) -> String {
    let word = |word: &str| {
        let (name, rest) = word.split_at(word.trim_end_matches([' ', ',']).len());
        let index = name.strip_prefix(|c: char| c.is_ascii_alphabetic()).unwrap_or_default();
        match index.len() {
            _ if !index.bytes().all(|byte| byte.is_ascii_digit()) => escape(word),
            0 => escape(word),
            1 => format!("${}_{index}${rest}", &name[..1]),
            _ => format!("${}_{{{index}}}${rest}", &name[..1]),
        }
    };
    text.split_inclusive(' ').map(word).collect()
}

/// A warning, if some name of the net does not survive [`escape`].
pub fn remarks(net: &Net) -> Vec<String> {
    let mut names = Node::all(net).map(|node| node.name(net).shown());
    let first = names.find(|name| name.chars().any(|sign| command(sign).is_none()));
    let remark = |name| {
        format!("pdflatex cannot set all of a name such as “{name}”, so code points stand in")
    };
    first.map(remark).into_iter().collect()
}
