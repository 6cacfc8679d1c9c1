//! The common forms of a claim, in words.

use super::Model;
use petricover::internal::format::petri::spell;
use petricover::internal::net::PlaceId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClaimForm {
    Never,
    Eventually,
    LeadsTo,
    AgainAndAgain,
    CanAlwaysReturn,
}

impl ClaimForm {
    pub const ALL: [Self; 5] =
        [Self::Never, Self::Eventually, Self::LeadsTo, Self::AgainAndAgain, Self::CanAlwaysReturn];

    pub fn name(self) -> &'static str {
        match self {
            Self::Never => "never",
            Self::Eventually => "eventually",
            Self::LeadsTo => "leads to",
            Self::AgainAndAgain => "again and again",
            Self::CanAlwaysReturn => "can always return",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Never => "No run ever gets to this.",
            Self::Eventually => "Every run gets to this at some time.",
            Self::LeadsTo => "Whenever the first holds, the second holds then or later.",
            Self::AgainAndAgain => "Every run gets to this again and again, without end.",
            Self::CanAlwaysReturn => "Whatever has happened, some run still gets back to this.",
        }
    }

    /// The form round the condition that is `typed`, or else round places of the net, as an example.
    pub fn filled_in(self, model: &Model, typed: &str) -> String {
        let own = model.is_condition(typed).then(|| match typed.trim() {
            word if !word.contains([' ', ',']) => word.to_owned(),
            several => format!("({several})"),
        });
        let [first, second, third] = course(model);
        match (self, own) {
            (Self::Never, Some(own)) => format!("never {own}"),
            (Self::Never, None) => format!("never {third} >= 2"),
            (Self::Eventually, own) => format!("eventually {}", own.unwrap_or(third)),
            (Self::LeadsTo, Some(own)) => format!("{own} leads to "),
            (Self::LeadsTo, None) => format!("{second} leads to {third}"),
            (Self::AgainAndAgain, own) => format!("always eventually {}", own.unwrap_or(third)),
            (Self::CanAlwaysReturn, own) => format!("AG EF {}", own.unwrap_or(first)),
        }
    }
}

/// A place that starts with a token, and the next two that a token gets to from there.
fn course(model: &Model) -> [String; 3] {
    let net = &model.drawn;
    let after = |place: PlaceId| {
        let mut outputs =
            net.takers(place).iter().flat_map(|&id| net.transition(id).post().places());
        outputs.find(|&next| next != place).unwrap_or(place)
    };
    let marked = net.place_ids().find(|&place| model.system().start(place).is_marked());
    let Some(first) = marked.or(net.place_ids().next()) else {
        return ["a", "b", "c"].map(String::from);
    };
    let second = after(first);
    [first, second, after(second)].map(|it| spell(super::completion::usable(net.place(it))).into())
}
