//! Tells the document's own names from those of other vocabularies.

/// A prefix, which is empty for the default namespace, as an open element has bound it.
struct PrefixBinding<'a> {
    prefix: &'a str,
    uri: &'a str,
    depth: usize,
}

#[derive(Default)]
pub struct Namespaces<'a> {
    bindings: Vec<PrefixBinding<'a>>,
    /// The namespace of the root element.
    home: Option<&'a str>,
}

impl<'a> Namespaces<'a> {
    /// A look-up is linear in the bindings in force, so their number is limited.
    pub const MOST_BINDINGS: usize = 200;

    /// Takes the attribute if it is a binding, and says whether it was.
    pub fn bind(&mut self, attribute: &'a str, uri: &'a str, depth: usize) -> bool {
        let prefix = match attribute.strip_prefix("xmlns") {
            Some("") => Some(""),
            rest => rest.and_then(|rest| rest.strip_prefix(':')),
        };
        self.bindings.extend(prefix.map(|prefix| PrefixBinding { prefix, uri, depth }));
        prefix.is_some()
    }

    pub fn len(&self) -> usize {
        self.bindings.len()
    }

    /// Forgets what the element at `depth` has bound.
    pub fn leave(&mut self, depth: usize) {
        while self.bindings.pop_if(|binding| binding.depth >= depth).is_some() {}
    }

    /// The name without its prefix, unless it belongs to another vocabulary.
    pub fn own_element(&mut self, name: &'a str) -> Option<&'a str> {
        let (prefix, local) = split(name);
        let uri = self.uri(prefix);
        let home = *self.home.get_or_insert(uri.unwrap_or_default());
        match uri {
            None => prefix.is_empty(),
            Some(uri) => std::ptr::eq(uri, home) || is_own(uri, home),
        }
        .then_some(local)
    }

    /// Unlike an element, an attribute with no prefix belongs to whatever holds it.
    pub fn own_attribute(&self, name: &'a str) -> Option<&'a str> {
        match split(name) {
            ("", local) => Some(local),
            (prefix, local) => is_own(self.uri(prefix)?, self.home?).then_some(local),
        }
    }

    fn uri(&self, prefix: &str) -> Option<&'a str> {
        // Comparing by bytes spares a call for the usual, empty prefix.
        let found = self.bindings.iter().rfind(|bound| bound.prefix.bytes().eq(prefix.bytes()));
        found.map(|binding| binding.uri)
    }
}

fn split(name: &str) -> (&str, &str) {
    name.bytes()
        .position(|byte| byte == b':')
        .map_or(("", name), |at| (&name[..at], &name[at + 1..]))
}

fn is_own(uri: &str, home: &str) -> bool {
    uri == home || uri.is_empty() || uri.contains("pnml.org/") || uri.contains("/top/pnml")
}
