//! SLLGEN grammars in Racket and Scheme files, which are read as data and never run.

use sllgen_runtime::__private::Diagnostic;

use crate::report::Report;
use crate::spec::{FileId, Spec};

pub(super) fn spec(_file: FileId, _pick: Option<&str>, report: &mut Report) -> Option<Spec> {
    report.push(Diagnostic::error("a grammar must be a .ron file"));
    None
}
