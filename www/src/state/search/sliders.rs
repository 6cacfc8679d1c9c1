//! The slider of each parameter: the value that the text has, in a range that holds still.

use crate::state::Input;
use petricover::internal::format::{Parameter, petri};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq)]
pub struct Slider {
    pub name: String,
    pub value: i64,
    /// The least and the largest value on offer.
    pub range: [i64; 2],
}

/// Where a slider was last put. Its range holds until the parameter is changed in another way.
#[derive(Clone)]
struct Slid {
    value: i64,
    declared: Option<[i64; 2]>,
    range: [i64; 2],
}

#[derive(Clone, Default)]
pub struct Sliders(BTreeMap<String, Slid>);

/// Those of the text, even if their values make no net, or it is still being read.
fn parameters(input: &Input) -> Vec<Parameter> {
    let known = input.model.as_ref().map_or(&[][..], |model| model.document.parameters());
    let is_outdated = !known.is_empty() && (input.is_reading() || input.shows_error());
    let written = is_outdated.then(|| petri::parameters(&input.source.text).ok()).flatten();
    written.unwrap_or_else(|| known.to_vec())
}

impl Sliders {
    pub fn of(&self, input: &Input) -> Vec<Slider> {
        let slider =
            |it: Parameter| Slider { range: self.range(&it), value: it.value, name: it.name };
        parameters(input).into_iter().map(slider).collect()
    }

    pub fn range(&self, parameter: &Parameter) -> [i64; 2] {
        let Parameter { name, value, range: declared, .. } = parameter;
        let slid = self.0.get(name).filter(|it| it.value == *value && it.declared == *declared);
        let mut powers = std::iter::successors(Some(10_i64), |it| it.checked_mul(10));
        let round = powers.find(|it| it >= value).unwrap_or(i64::MAX);
        let [least, most] = slid.map(|it| it.range).or(*declared).unwrap_or([1, round]);
        [least.min(*value), most.max(*value)]
    }

    /// Notes that the parameter `name` of `input` is about to become `value`.
    pub(in crate::state) fn slide(&mut self, input: &Input, name: &str, value: i64) {
        if let Some(parameter) = parameters(input).into_iter().find(|it| it.name == name) {
            let slid = Slid { value, declared: parameter.range, range: self.range(&parameter) };
            self.0.insert(parameter.name, slid);
        }
    }
}
