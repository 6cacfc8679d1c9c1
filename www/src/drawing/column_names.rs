//! Short headings for columns, which still differ wherever the names do.

/// A name of up to so many letters stays whole.
const LONGEST_WHOLE: usize = 12;
/// Of a longer one, so many are kept at its start, and from each point where it parts from another.
const KEPT: usize = 5;

/// `process_waiting_left` and `process_waiting_right` become `proce…left` and `proce…right`.
///
/// Two names agree up to the letter at which they part, and so do the forks before it. So their
/// headings agree up to that letter too, and both have it.
pub fn shortened_apart(names: &[&str]) -> Vec<String> {
    let letters: Vec<Vec<char>> = names.iter().map(|name| name.chars().collect()).collect();
    let mut sorted: Vec<usize> = (0..names.len()).collect();
    sorted.sort_by_key(|&index| &letters[index]);
    let mut headings = vec![String::new(); names.len()];
    // Each group of names has passed the same forks.
    let mut groups = vec![(&sorted[..], Vec::new())];
    while let Some((group, forks)) = groups.pop() {
        let Some((&first, &last)) = group.first().zip(group.last()) else { continue };
        let [first, last] = [&letters[first], &letters[last]];
        if first == last {
            group.iter().for_each(|&index| headings[index] = heading(first, &forks));
            continue;
        }
        let fork = first.iter().zip(last).take_while(|(a, b)| a == b).count();
        let parts = group.chunk_by(|&a, &b| letters[a].get(fork) == letters[b].get(fork));
        groups.extend(parts.map(|part| (part, [&forks[..], &[fork]].concat())));
    }
    headings
}

/// `forks` rise.
fn heading(name: &[char], forks: &[usize]) -> String {
    if name.len() <= LONGEST_WHOLE {
        return name.iter().collect();
    }
    let start = LONGEST_WHOLE - 1;
    let start = if forks.last().is_none_or(|&fork| fork < start) { start } else { KEPT };
    let is_kept = |at| at < start || forks.iter().any(|&fork| (fork..fork + KEPT).contains(&at));
    let mut heading = String::new();
    for (at, &letter) in name.iter().enumerate() {
        if is_kept(at) {
            heading.push(letter);
        } else if is_kept(at - 1) {
            heading.push('…');
        }
    }
    heading
}
