//! A user's crate, written against the first release. Later releases must build it unchanged.

fn main() -> Result<(), sllgen::Error> {
    sllgen::build("grammars/every_form.ron");
    sllgen::Config::new().module("base").deny_warnings(true).build("grammars/every_form_base.ron")
}
