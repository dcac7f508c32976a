//! Generates the grammars in grammars/, and some random ones.

mod random_grammar;

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    // `sllgen::build` would pass on the warnings that these grammars have on purpose.
    println!("cargo::rerun-if-changed=grammars");
    println!("cargo::rerun-if-env-changed=SLLGEN_RANDOM_GRAMMARS");
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    let mut files = fs::read_dir("grammars")?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<Vec<_>>>()?;
    files.sort();
    for seed in 0..env::var("SLLGEN_RANDOM_GRAMMARS").map_or(Ok(24), |count| count.parse())? {
        files.push(out_dir.join(format!("random_{seed}.ron")));
        fs::write(&files[files.len() - 1], random_grammar::random_grammar(seed))?;
    }

    let (mut modules, mut list) = (String::new(), String::new());
    for file in files {
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        writeln!(
            modules,
            "/// Generated.\npub mod {name} {{\n{}}}",
            sllgen::Config::new().generate(&file)?
        )?;
        writeln!(
            list,
            "Parser::of({name:?}, |arena, text| Ok({name}::parse(arena, text)?), syntax_of({name}::parse)),"
        )?;
    }
    fs::write(out_dir.join("modules.rs"), modules)?;
    fs::write(out_dir.join("list.rs"), format!("vec![{list}]"))?;
    Ok(())
}
