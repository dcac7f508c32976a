//! Names in which `-` and `_` are alike, and an exact match wins.

use std::collections::HashMap;

use crate::spec::Name;

#[derive(Default)]
pub(super) struct Namespace {
    /// Each name as it was first declared.
    pub names: Vec<Name>,
    exact: HashMap<String, usize>,
    alike: HashMap<String, usize>,
}

impl Namespace {
    /// The index of the name that this declares, or declares again.
    pub fn declare(&mut self, name: &Name) -> usize {
        let is_twin =
            |other: &Name| name.exact && other.exact && name.place.file == other.place.file;
        let alike = || self.find_alike(&name.text).filter(|&index| !is_twin(&self.names[index]));
        if let Some(index) = self.find_exact(&name.text).or_else(alike) {
            return index;
        }
        let index = self.names.len();
        self.exact.insert(name.text.clone(), index);
        self.alike.entry(folded(&name.text)).or_insert(index);
        self.names.push(name.clone());
        index
    }

    pub fn find(&self, text: &str) -> Option<usize> {
        self.find_exact(text).or_else(|| self.find_alike(text))
    }

    pub fn find_exact(&self, text: &str) -> Option<usize> {
        self.exact.get(text).copied()
    }

    fn find_alike(&self, text: &str) -> Option<usize> {
        self.alike.get(&folded(text)).copied()
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|name| name.text.as_str())
    }
}

impl<'n> FromIterator<&'n Name> for Namespace {
    fn from_iter<I: IntoIterator<Item = &'n Name>>(names: I) -> Self {
        let mut namespace = Self::default();
        for name in names {
            namespace.declare(name);
        }
        namespace
    }
}

pub(super) fn folded(text: &str) -> String {
    text.replace('-', "_")
}
