//! From files to [`Spec`]s.

mod racket;
mod ron;

use std::fs::File;
use std::io;
use std::path::Path;

use sllgen_runtime::__private::Source;

use crate::report::Report;
use crate::spec::{FileId, Spec};

/// DrRacket's files hold their pictures, so this is far above any grammar's text.
const MAX_FILE_BYTES: usize = 64 << 20;

/// Reads a file into the report's sources.
pub fn open(path: &Path, report: &mut Report) -> io::Result<FileId> {
    let bytes = Source::read_bytes(File::open(path)?, MAX_FILE_BYTES)?;
    let source = Source::decode(path.display().to_string(), bytes)?;
    Ok(report.add_source(path.to_owned(), source))
}

/// The grammar in a file. `pick` names one of several in a Racket file.
///
/// Where it gives `None` it has reported an error. It may report errors and give a spec too.
pub fn spec(file: FileId, pick: Option<&str>, report: &mut Report) -> Option<Spec> {
    if is_ron(&report.paths[file]) {
        ron::spec(file, report)
    } else {
        racket::spec(file, pick, report)
    }
}

/// Whether a path ends in `.ron`, in any case.
pub fn is_ron(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
}
