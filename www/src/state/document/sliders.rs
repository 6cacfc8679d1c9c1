//! The slider of each parameter: the value that the text has, in a range that holds still.

use petricover::internal::format::Parameter;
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

impl Sliders {
    pub fn of(&self, parameter: &Parameter) -> Slider {
        Slider {
            name: parameter.name.clone(),
            value: parameter.value,
            range: self.range(parameter),
        }
    }

    fn range(&self, parameter: &Parameter) -> [i64; 2] {
        let Parameter { name, value, range: declared, .. } = parameter;
        let slid = self.0.get(name).filter(|it| it.value == *value && it.declared == *declared);
        let mut powers = std::iter::successors(Some(10_i64), |it| it.checked_mul(10));
        let round = powers.find(|it| it >= value).unwrap_or(i64::MAX);
        let [least, most] = slid.map(|it| it.range).or(*declared).unwrap_or([1, round]);
        [least.min(*value), most.max(*value)]
    }

    /// Notes that `parameter` is about to become `value`.
    pub fn slide(&mut self, parameter: &Parameter, value: i64) {
        let slid = Slid { value, declared: parameter.range, range: self.range(parameter) };
        self.0.insert(parameter.name.clone(), slid);
    }
}
