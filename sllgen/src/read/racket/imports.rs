//! `require`, `load` and `provide`: which files a name may come from, and what it is called there.

use super::datum::{Datum, Kind};
use crate::spec::Place;

const LOADS: [&str; 4] = ["load", "load-relative", "load/use-compiled", "include"];

/// One file that another takes definitions from.
pub(super) struct Import {
    pub path: String,
    pub place: Place,
    /// Whether its definitions replace earlier ones, as `load`'s do.
    pub is_load: bool,
    /// The forms around the path, such as `(only-in …)`, outermost first.
    wrappers: Vec<Datum>,
}

impl Import {
    /// The files that a form imports. Libraries are left out, since they hold no one's grammar.
    pub fn all_in(head: &str, arguments: &[Datum]) -> Vec<Self> {
        let mut imports = Vec::new();
        let is_load = LOADS.contains(&head);
        if is_load || matches!(head, "require" | "#%require" | "local-require") {
            collect(arguments, is_load, &mut Vec::new(), &mut imports);
        }
        imports
    }

    /// How much text [`Self::outer_name`] may search.
    pub fn wrapper_bytes(&self) -> usize {
        self.wrappers.iter().map(Datum::bytes).sum()
    }

    /// The name under which the file would provide what is called `name` here.
    pub fn outer_name<'n>(&'n self, name: &'n str) -> Option<&'n str> {
        self.wrappers.iter().try_fold(name, |name, wrapper| match wrapper.form()? {
            ("only-in" | "only", [_, kept @ ..]) => {
                renamed(kept, name).or(lists(kept, name).then_some(name))
            }
            ("except-in" | "all-except", [_, dropped @ ..]) => {
                (!lists(dropped, name)).then_some(name)
            }
            ("rename-in", [_, pairs @ ..]) => renamed(pairs, name).or_else(|| {
                let is_moved = |pair: &Datum| pair.form().is_some_and(|(old, _)| old == name);
                (!pairs.iter().any(is_moved)).then_some(name)
            }),
            ("rename", [_, new, old]) => old.symbol().filter(|_| new.symbol() == Some(name)),
            ("prefix-in" | "prefix" | "prefix-all-except", [prefix, ..]) => {
                name.strip_prefix(prefix.symbol()?)
            }
            _ => Some(name),
        })
    }
}

fn collect(specs: &[Datum], is_load: bool, wrappers: &mut Vec<Datum>, imports: &mut Vec<Import>) {
    for spec in specs {
        if let Kind::Text(path) = &spec.value {
            let (path, wrappers) = (path.clone(), wrappers.clone());
            imports.push(Import { path, place: spec.place, is_load, wrappers });
        }
        let inner = match spec.form() {
            None | Some(("lib" | "planet" | "for-label" | "build-path" | "string-append", _)) => {
                continue;
            }
            Some((_, inner)) => inner,
        };
        wrappers.push(spec.clone());
        collect(inner, is_load, wrappers, imports);
        wrappers.pop();
    }
}

/// The name within a file of what its `provide` forms offer as `name`.
pub(super) fn inner_name<'n>(exports: &'n [Datum], name: &'n str) -> Option<&'n str> {
    exports.iter().find_map(|export| match export.form() {
        None => export.symbol().filter(|&offered| offered == name),
        Some(("rename-out", pairs)) => renamed(pairs, name),
        Some(("rename", pair)) => original(pair, name),
        Some(("prefix-out", [prefix, inner @ ..])) => {
            inner_name(inner, name.strip_prefix(prefix.symbol()?)?)
        }
        Some(("except-out", [inner, dropped @ ..])) => {
            inner_name(std::slice::from_ref(inner), name).filter(|_| !lists(dropped, name))
        }
        Some(("all-defined-out" | "all-defined" | "all-from-out" | "all-from", _)) => Some(name),
        Some((_, inner)) => inner_name(inner, name),
    })
}

fn renamed<'d>(pairs: &'d [Datum], name: &str) -> Option<&'d str> {
    pairs.iter().find_map(|pair| original(pair.list()?, name))
}

/// The `old` of `[old name]`.
fn original<'d>(pair: &'d [Datum], name: &str) -> Option<&'d str> {
    let [old, new] = pair else { return None };
    old.symbol().filter(|_| new.symbol() == Some(name))
}

fn lists(names: &[Datum], name: &str) -> bool {
    names.iter().any(|listed| listed.symbol() == Some(name))
}
