//! Each word of the field that the page uses, with what it means. Tips and Help both read it.

macro_rules! glossary {
    ($($term:ident [$($form:literal),+] $meaning:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Term { $($term),* }

        impl Term {
            /// From the most basic on.
            pub const ALL: &[Self] = &[$(Self::$term),*];
        }

        const ENTRIES: &[(&[&str], &str)] = &[$((&[$($form),+], $meaning)),*];
    };
}

// A term, the forms of it that `split` looks for, and its meaning.
glossary! {
    Place ["Place"] "A circle in the net. It holds tokens, which are drawn as dots."
    Transition ["Transition", "transitions"]
        "A square in the net. When it fires, it takes tokens along the arrows that come in, and \
         puts tokens along those that go out."
    Firing ["Firing", "firings"]
        "One move of the net: a transition takes tokens along the arrows that come in, and puts \
         tokens along those that go out."
    Marking ["Marking", "markings"]
        "How many tokens lie in each place. “2 west + boat” means two tokens in west, one in \
         boat, and none elsewhere."
    Start ["The start", "initial marking"] "The tokens that the net begins with."
    Target ["Target"] "The tokens that the question asks for. More than those will do too."
    Cover ["Cover", "covers", "covered"]
        "To have at least these tokens in every place, and perhaps more."
    Safe ["Safe"]
        "The field's word for “no, the target is never met”. It comes from checking programs, \
         where the target is a fault."
    Unsafe ["Unsafe"]
        "The field's word for “yes, the target can be met”. It comes from checking programs, \
         where the target is a fault. If you wanted to get there, it is good news."
    Iteration ["Iteration", "iterations"]
        "One round of the search. Each looks one firing further back from the target."
    Basis ["Basis"]
        "The smallest markings found so far that lead to the target. Whatever has more tokens \
         leads there too, so it need not be listed."
    Upward ["↑M"]
        "All markings with at least the tokens of one in the basis M. Each leads to the target."
    Above ["Above"]
        "One marking is above another if it has at least as many tokens in every place. It then \
         adds nothing to the search."
    Redundant ["Nothing new"]
        "The search has already met a marking that needs no more tokens in any place."
    Element ["Element", "elements"] "A marking of the basis."
    Predecessor ["Predecessor", "predecessors"]
        "The fewest tokens from which one firing of a transition gives at least a given marking."
    Candidate ["Candidate", "candidates"]
        "A marking that an iteration has just found, before it is added, pruned or deferred."
    Added ["Added"] "New in the basis: from this marking, the target can be covered."
    Pruned ["Pruned", "pruning", "prune", "prunes"]
        "Dropped from the search, because the start can never get to this marking. All that lies \
         behind it is spared too."
    Spared ["Spared"] "The search would have gone on to this marking, had it not pruned."
    Removed ["Removed"] "No longer needed in the basis, because a smaller marking does as well."
    Deferred ["Deferred"]
        "Made to wait while markings with fewer tokens go first. One of those often makes it \
         needless."
    Minbottle ["Minbottle"]
        "The rule that lets an iteration add only its smallest candidates: c + |B|/k of the \
         candidates B that pruning leaves. The others are deferred."
    Fractions ["Fractions"]
        "Pretend that a transition may fire in part: “t × 1/2” moves half of the tokens that t \
         would. That allows more, and is quick to decide. What fails even so is truly impossible."
    QCoverable ["Q-coverable", "Q-coverability"]
        "The start can get to at least these tokens if transitions may fire by fractions. What is \
         not Q-coverable can never be covered."
    QReachable ["Q-reachable"]
        "The start can get to exactly these tokens if transitions may fire by fractions."
    Weights ["Weights"]
        "Count the tokens of some places, each as often as its badge says: ×1 is once. If no \
         transition raises that sum, it never exceeds what the start has."
    Siphon ["Siphon", "siphons"]
        "Places that stay empty once they are all empty, because whatever puts a token into them \
         also takes one."
    Trap ["Trap", "traps"]
        "Places that keep a token once they have one, because whatever takes a token from them \
         also puts one back."
    StateEquation ["State equation", "state inequation"]
        "A quick test that only adds up what firings take and give, and ignores their order."
    Projection ["Projection", "projected"]
        "A picture of two places alone, which ignores the tokens in all others."
    Bound ["Bound"] "The most tokens that some places can ever hold together."
    Bounded ["Bounded", "unbounded"]
        "A net is bounded if there is a number of tokens that no place ever exceeds. If some \
         place can grow without end, it is unbounded."
    OneSafe ["1-safe"] "A net is 1-safe if no place ever holds more than one token."
    DeadlockFree ["Deadlock-free"]
        "A net is deadlock-free if it can never get stuck, with no transition that can fire."
    QuasiLive ["Quasi-live"]
        "A net is quasi-live if each transition can fire at least once. One that cannot is dead."
    Live ["Live"]
        "A net is live if, whatever has happened, each transition can still fire some time later."
    Reversible ["Reversible"]
        "A net is reversible if, whatever has happened, it can get back to its start."
    Terminates ["Terminates"] "A net terminates if no run goes on for ever."
    Claim ["Claim"]
        "Something that is to be true of whole runs, such as “wait leads to crit”: whoever waits \
         gets in at last."
    Starves ["Starves", "starve"]
        "A process starves if it never gets what it waits for, though the net goes on for ever."
    StronglyFair ["Strongly fair"]
        "A run is strongly fair to a transition if it does not pass it over for ever while it is \
         enabled again and again, even if only for a moment."
    Fair ["Fair"]
        "A run is fair to a transition if it does not pass it over for ever while it stays enabled."
    Sound ["Sound"]
        "A workflow net leads from one first place to one last. It is sound if a case, which is one \
         token in the first, can always reach the last, then leaves no other token behind, and \
         has a use for each transition."
    IncidenceMatrix ["Incidence matrix"]
        "A row for each place and a column for each transition, with the tokens that one firing \
         adds there, less those that it takes."
    PlaceInvariant ["Place invariant"]
        "A sum of places, each counted as often as its weight says, that no firing changes."
    TransitionInvariant ["Transition invariant"]
        "Firings that together change nothing: if they can all happen, the net is back where it \
         was."
    Algorithm1 ["Algorithm 1"] "The textbook backward search, which prunes nothing."
    Algorithm2 ["Algorithm 2"]
        "The test of whether the start can get to a marking by fractions of firings."
    Algorithm3 ["Algorithm 3"]
        "The backward search that prunes each marking that the start cannot get to even by \
         fractions of firings."
    Deadlock ["Deadlock"] "A marking in which no transition can fire. The net is stuck there."
    Omega ["ω"] "Omega: more tokens than any number that you name. Firing never uses it up."
    Ancestor ["Ancestor"] "A node on the way by which the graph first got here from the start."
    ReachabilityGraph ["Reachability graph"]
        "Every marking that the start can get to, with an arrow for each firing."
    CoverabilityGraph ["Coverability graph"]
        "What stands in for an infinite reachability graph. It has ω where tokens can pile up \
         without end."
    DecisionDiagram ["Decision diagram"]
        "A way to hold very many markings in little room. Each is a path, and paths that begin or \
         end alike share those parts."
    SharingTree ["Sharing tree"]
        "The basis with a column for each place and a path for each marking. Paths that begin or \
         end alike share those parts, so a few nodes can hold very many markings."
    Prefix ["Prefix"]
        "All runs in one picture, with no order among firings that do not depend on each other. \
         It is complete once it holds every reachable marking."
    Event ["Event", "events"]
        "One firing in a prefix. It takes conditions, each of which is one token, and gives new ones."
    Extension ["Possible extension"]
        "A candidate for the next event: a transition whose tokens can all be there at once. Its \
         size is that of its local configuration."
    LocalConfiguration ["Local configuration"] "An event, with all the events that must come before it."
    Cut ["Cut of an event", "its cut"] "The tokens that are there once its local configuration has fired."
    Cutoff ["Cut-off", "cut-offs", "companion"]
        "A cut-off leads to the same marking as its companion, which is the start or an event that \
         is earlier in the order. What could follow it is in the prefix already."
    Conflict ["In conflict"] "No run has both events, since they or their causes need the same token."
    Concurrent ["Concurrent"] "A run can have both events, in either order."
    Foata ["Foata normal form"]
        "Events in levels: first all that can fire at the start, then all that can fire after \
         those, and so on. Levels compare by their size, and then by their transitions."
    Certificate ["Certificate"]
        "The proof of the answer, in words and as a file that can be checked without any search."
}

impl Term {
    pub fn word(self) -> &'static str {
        ENTRIES[self as usize].0[0]
    }

    pub fn meaning(self) -> &'static str {
        ENTRIES[self as usize].1
    }

    /// The length of the form of this term that `text` opens with, as a whole word.
    fn opening(self, text: &str) -> Option<usize> {
        let opens = |form: &&&str| {
            text.split_at_checked(form.len()).is_some_and(|(head, rest)| {
                head.eq_ignore_ascii_case(form) && !rest.starts_with(is_in_word)
            })
        };
        ENTRIES[self as usize].0.iter().find(opens).map(|form| form.len())
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '-')
}

/// The meaning of the first term in `text`, for a label that can have one tip only.
pub fn tip(text: &str) -> Option<&'static str> {
    split(text).into_iter().find_map(|part| part.1).map(Term::meaning)
}

/// Cuts `text` into stretches, so that the first mention of each term is one of its own.
pub fn split(text: &str) -> Vec<(&str, Option<Term>)> {
    let (mut parts, mut done) = (Vec::new(), 0);
    for (at, _) in text.char_indices() {
        if at < done || text[..at].ends_with(is_in_word) {
            continue;
        }
        let found = Term::ALL.iter().find_map(|&term| Some((term, term.opening(&text[at..])?)));
        if let Some((term, length)) = found
            && parts.iter().all(|&(_, earlier)| earlier != Some(term))
        {
            parts.extend([(&text[done..at], None), (&text[at..at + length], Some(term))]);
            done = at + length;
        }
    }
    parts.push((&text[done..], None));
    parts
}
