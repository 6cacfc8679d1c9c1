//! The claims and the fairness of a net, as lines of the `.petri` notation.

use super::Written;
use super::spelling::Spelling;
use crate::format::Document;
use crate::format::diagnostic::quoted;
use crate::format::read::petri::{spell, spell_formula};
use crate::logic::Strength;
use crate::net::{Name, Net, TransitionId};

pub fn write(document: &Document, names: &Spelling, out: &mut Written) {
    for strength in [Strength::Weak, Strength::Strong] {
        let fair = document.fairness.iter().filter(|it| it.1 == strength);
        super::petri::list(
            out,
            strength.keyword(),
            fair.map(|(id, _)| spell(names.transition(id)).into_owned()),
        );
    }
    if document.claims.is_empty() {
        return;
    }
    let net = renamed(&document.system.net, names);
    for claim in &document.claims {
        match spell_formula(&net, claim.written()) {
            Some(formula) => out.line(format!("claim {}: {formula}", spell(&claim.name))),
            None => out.remarks.push(format!(
                "the claim {} is not kept, since places have taken a keyword that it needs",
                quoted(&claim.name)
            )),
        }
    }
}

fn renamed(net: &Net, names: &Spelling) -> Net {
    let transition = |id: TransitionId| {
        let mut transition = net.transition(id).clone();
        transition.name = Name::new(names.transition(id));
        transition
    };
    let places = net.place_ids().map(|place| Name::new(names.place(place)));
    Net::new(places.collect(), net.transition_ids().map(transition).collect())
}
