//! Which nodes a pattern such as `p[*]` or `link[2][*]` stands for.

use crate::net::{Name, family_of};
use rustc_hash::FxHashMap;

/// The nodes whose names end in an index, by what comes before their first.
pub struct Families<'a>(FxHashMap<&'a str, Vec<FamilyMember<'a>>>);

struct FamilyMember<'a> {
    /// Its position among all the nodes.
    number: u32,
    /// The rest of its name, such as `[2][4]`.
    indices: &'a str,
}

impl<'a> Families<'a> {
    /// A family of ids hides a family of labels that has the same name.
    pub fn new(all: impl Iterator<Item = &'a Name> + Clone) -> Self {
        let mut families = grouped(all.clone().map(|name| name.label.as_deref()));
        families.extend(grouped(all.map(|name| Some(name.id.as_str()))));
        Self(families)
    }

    /// The positions of the nodes that `pattern` stands for, if there are any. A bare `p` is `p[*]`.
    pub fn members(&self, pattern: &str) -> Option<Vec<u32>> {
        let (family, wanted) = family_of(pattern).unwrap_or((pattern, "[*]"));
        let fitting = self.0.get(family)?.iter().filter(|member| fits(member.indices, wanted));
        let members: Vec<u32> = fitting.map(|member| member.number).collect();
        (!members.is_empty()).then_some(members)
    }
}

fn grouped<'a>(
    names: impl Iterator<Item = Option<&'a str>>,
) -> FxHashMap<&'a str, Vec<FamilyMember<'a>>> {
    let mut families = FxHashMap::<_, Vec<_>>::default();
    for (name, number) in names.zip(0..) {
        if let Some((family, indices)) = name.and_then(family_of) {
            families.entry(family).or_default().push(FamilyMember { number, indices });
        }
    }
    families
}

/// A `[*]` takes the name up to its next `]`, and as the last it takes all the rest. So `p[*]` takes
/// in `p[1].sees[1]` too. Stored nets rely on that, so it must stay.
fn fits(indices: &str, wanted: &str) -> bool {
    let mut own = indices.split_inclusive(']');
    let starts_so = wanted
        .split_inclusive(']')
        .all(|index| own.next().is_some_and(|own| index == "[*]" || index == own));
    starts_so && (wanted.ends_with("[*]") || own.next().is_none())
}
