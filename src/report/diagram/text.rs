//! The text on a card: how wide it is, where it breaks, and what stands for a long marking.

use crate::net::{Count, Entry, Marking, Net, PlaceId};
use crate::report::words;
use crate::structure::Processes;
use crate::upward::OMEGA;

/// A marking with more places than this is long.
const MOST_TERMS: usize = 6;

/// An estimate that is enough for the wider of the usual sans-serif fonts.
pub fn text_width(text: &str) -> f64 {
    let width = |character| match character {
        ' ' | 'i' | 'j' | 'l' | 'I' | '.' | ',' | '\'' => 0.32,
        'f' | 'r' | 't' | '(' | ')' => 0.41,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.93,
        '+' => 0.84,
        'A'..='Z' => 0.8,
        '!'..='~' => 0.64,
        _ => 1.0,
    };
    text.chars().map(width).sum()
}

/// Breaks a sum before a sign, or a vector after a comma, into lines of about `width`. Nothing is
/// ever cut off: a longer term gets a longer line.
pub fn wrapped(marking: &str, width: f64) -> Vec<String> {
    let (mut lines, mut used) = (Vec::<String>::new(), 0.0);
    let terms = marking.replace(" + ", "\n + ").replace(" − ", "\n − ").replace(", ", ",\n ");
    for term in terms.split('\n') {
        used += text_width(term);
        match lines.last_mut() {
            Some(line) if used <= width => line.push_str(term),
            _ => {
                used = text_width(term.trim_start());
                lines.push(term.trim_start().into());
            }
        }
    }
    lines
}

/// The entries of a marking in the order in which a card lists them.
pub fn in_reading_order(marking: &Marking, lanes: Option<&Processes>) -> Vec<Entry> {
    let mut entries = marking.to_vec();
    if let Some(lanes) = lanes {
        lanes.sort_for_reading(&mut entries);
    }
    entries
}

/// `… + a − 2 b`: how a long marking differs from the one that it was found from, which the dots
/// stand for. One that was found from none gives its first terms. A short one needs neither.
pub fn change(net: &Net, marking: &Marking, origin: Option<&Marking>) -> Option<String> {
    if marking.len() <= MOST_TERMS {
        return None;
    }
    let before = |place| origin.map_or(0, |origin| origin.count(place));
    let term = |(place, count): (PlaceId, Count)| match count {
        _ if count == before(place) => None,
        OMEGA => Some((place, "ω".to_owned())),
        _ => Some((place, (i64::from(count) - i64::from(before(place))).to_string())),
    };
    let emptied = origin.into_iter().flat_map(|it| it.places()).filter(|&p| marking.count(p) == 0);
    let all = marking.iter().copied().chain(emptied.map(|place| (place, 0)));
    let terms: Vec<(PlaceId, String)> = all.filter_map(term).collect();
    let sum = words::sum(net, &terms, if origin.is_some() { MOST_TERMS } else { MOST_TERMS / 2 });
    Some(match sum.strip_prefix('−') {
        _ if origin.is_none() => sum,
        Some(rest) => format!("… − {rest}"),
        None => format!("… + {sum}"),
    })
}
