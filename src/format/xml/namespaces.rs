//! Tells the document's own names from those of other vocabularies.

use quick_xml::name::{Namespace, NamespaceError, NamespaceResolver, QName, ResolveResult};

#[derive(Default)]
pub struct Namespaces {
    resolver: NamespaceResolver,
    /// The namespace of the root element.
    home: Option<String>,
}

impl Namespaces {
    /// A look-up is linear in the bindings in force, so their number is limited.
    pub fn new(most_bindings: usize) -> Self {
        let mut namespaces = Self::default();
        namespaces.resolver.set_max_namespace_bindings(most_bindings);
        namespaces
    }

    /// Call before the attributes of an element are read.
    pub fn enter(&mut self) {
        self.resolver.set_level(self.resolver.level() + 1);
    }

    pub fn leave(&mut self) {
        self.resolver.pop();
    }

    /// Takes the attribute if it is a binding, and says whether it was.
    pub fn bind(&mut self, attribute: QName, uri: &str) -> Result<bool, NamespaceError> {
        match attribute.as_namespace_binding() {
            Some(prefix) => self.resolver.add(prefix, Namespace(uri)).map(|()| true),
            None => Ok(false),
        }
    }

    /// The name without its prefix, unless it belongs to another vocabulary.
    pub fn own_element<'a>(&mut self, name: &'a str) -> Option<&'a str> {
        let (namespace, local) = self.resolver.resolve_element(QName(name));
        let home = self.home.get_or_insert_with(|| match namespace {
            ResolveResult::Bound(Namespace(uri)) => uri.to_owned(),
            ResolveResult::Unbound | ResolveResult::Unknown(_) => String::new(),
        });
        is_own(&namespace, home).then(|| local.into_inner())
    }

    /// Unlike an element, an attribute with no prefix belongs to whatever holds it.
    pub fn own_attribute<'a>(&self, name: &'a str) -> Option<&'a str> {
        let (namespace, local) = self.resolver.resolve_attribute(QName(name));
        is_own(&namespace, self.home.as_deref().unwrap_or_default()).then(|| local.into_inner())
    }
}

/// Tools mix PNML's namespaces, old and new, and so each of those counts as the document's own.
fn is_own(namespace: &ResolveResult, home: &str) -> bool {
    match *namespace {
        ResolveResult::Bound(Namespace(uri)) => {
            uri == home || uri.contains("pnml.org/") || uri.contains("/top/pnml")
        }
        ResolveResult::Unbound => true,
        ResolveResult::Unknown(_) => false,
    }
}
