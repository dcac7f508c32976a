//! The inputs. They are random but seeded, and are kept in bench/target/inputs.

mod json;
mod two;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use fastrand::Rng;

const MB: usize = 1_000_000;
const SEED: u64 = 1;

pub const SMALL_PROC: Input = Input { name: "PROC, 1 MB", file: "1.proc", make: || proc(MB) };
pub const PROC: Input = Input { name: "PROC, 10 MB", file: "10.proc", make: || proc(10 * MB) };
pub const LARGE_PROC: Input =
    Input { name: "PROC, 100 MB", file: "100.proc", make: || proc(100 * MB) };
pub const JSON_STRINGS: Input =
    Input { name: "JSON strings, 10 MB", file: "strings.json", make: || seeded(json::strings) };
pub const JSON_NUMBERS: Input =
    Input { name: "JSON numbers, 10 MB", file: "numbers.json", make: || seeded(json::numbers) };
pub const TWO: Input = Input { name: "TWO, 10 MB", file: "10.two", make: || seeded(two::program) };

#[derive(Clone, Copy)]
pub struct Input {
    pub name: &'static str,
    file: &'static str,
    make: fn() -> Result<String>,
}

impl Input {
    /// Its file, which is written the first time.
    pub fn file(self) -> Result<PathBuf> {
        let file = measure::scratch("inputs")?.join(self.file);
        if !file.exists() {
            eprintln!("writing {}", file.display());
            let unfinished = file.with_added_extension("part");
            fs::write(&unfinished, (self.make)()?)?;
            fs::rename(unfinished, &file)?;
        }
        Ok(file)
    }
}

fn proc(bytes: usize) -> Result<String> {
    let mut python = Command::new("python3");
    python.arg(measure::path("inputs/gen_proc.py"));
    measure::output(python.args([bytes.to_string(), SEED.to_string()]))
}

fn seeded(make: fn(&mut Rng, usize) -> String) -> Result<String> {
    Ok(make(&mut Rng::with_seed(SEED), 10 * MB))
}

/// Items joined by `separator`, until they fill about `bytes`.
fn fill(bytes: usize, separator: &str, mut item: impl FnMut() -> String) -> String {
    let mut text = item();
    while text.len() < bytes {
        text = text + separator + &item();
    }
    text
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}
