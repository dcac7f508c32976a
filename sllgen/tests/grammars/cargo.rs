//! A user's crate, built by Cargo: when its build script runs, and what it reports.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use pretty_assertions::assert_eq;

use crate::support::large_grammar;

const BASE: &str = r#"Language(lexical_spec: [(n, [Digit], Number)], grammar: [(s, [n], "one")])"#;
const MAIN: &str = r#"#![deny(warnings)]
#![forbid(unsafe_code)]
use sllgen_runtime::{Arena, Node};
sllgen_runtime::include_grammars!();
fn main() {
    print!("{}", my_lang::parse(&Arena::new(), "7").unwrap().sexp());
}"#;

struct UserCrate(PathBuf);

/// What `cargo run` did.
struct Run {
    stdout: String,
    stderr: String,
}

impl Run {
    fn has_rebuilt(&self) -> bool {
        self.stderr.contains("Compiling user")
    }
}

impl UserCrate {
    fn new() -> Self {
        let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let user = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("a user's crate"));
        if user.0.exists() {
            fs::remove_dir_all(&user.0).unwrap();
        }
        let (runtime, generator) = (workspace.join("sllgen-runtime"), workspace.join("sllgen"));
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2021\"\n[workspace]\n\
             [dependencies]\nsllgen-runtime.path = {runtime:?}\n[build-dependencies]\nsllgen.path = {generator:?}\n"
        );
        user.write("Cargo.toml", manifest);
        user.write("Cargo.lock", fs::read(workspace.join("Cargo.lock")).unwrap());
        user.write(
            "build.rs",
            r#"fn main() { sllgen::build("grammars"); sllgen::build("old.rkt"); }"#,
        );
        user.write("old.rkt", "(define l '((n (digit) number))) (define g '((s (n) one)))");
        user.write("src/main.rs", MAIN);
        user.write("other folder/base.ron", BASE);
        user.write("grammars/My Lang.RON", r#"Language(extends: "../other folder/base.ron")"#);
        user
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn remove(&self, name: &str) {
        fs::remove_file(self.0.join(name)).unwrap();
    }

    fn run(&self) -> Run {
        let mut cargo = Command::new(env!("CARGO"));
        // The settings of the other tests that build crates, so that all share their dependencies.
        cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
        cargo.args(["run", "--offline", "--color=never", "--target-dir"]);
        let output = cargo
            .arg(Path::new(env!("CARGO_TARGET_TMPDIR")).join("new-crates"))
            .current_dir(&self.0)
            .output()
            .unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { stdout, stderr }
    }

    fn assert_prints(&self, tree: &str) -> Run {
        let run = self.run();
        assert_eq!(run.stdout, tree, "{}", run.stderr);
        run
    }

    fn assert_fails_with(&self, message: &str) {
        let Run { stdout, stderr } = self.run();
        assert!(
            stdout.is_empty() && stderr.contains(message) && !stderr.contains("panicked"),
            "{stderr}"
        );
    }
}

/// One test, since each step builds on the one before.
#[test]
fn the_build_reruns_just_when_it_should_and_reports_what_it_finds() {
    let user = UserCrate::new();
    user.assert_prints("(one 7)");
    user.write("README.md", "hello");
    assert!(!user.assert_prints("(one 7)").has_rebuilt());

    // Only the extended file changes. It is saved as Notepad might.
    let saved = format!("\u{FEFF}{}\r\n// no last newline", BASE.replace("one", "uno"));
    user.write(
        "other folder/base.ron",
        saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    user.assert_prints("(uno 7)");

    user.write("grammars/large.ron", large_grammar(500));
    user.write("src/main.rs", MAIN.replace("fn main", "pub use {large::N9, old::S};\nfn main"));
    user.assert_prints("(uno 7)");
    user.remove("grammars/large.ron");
    user.assert_fails_with("unresolved import `large`");
    user.write("src/main.rs", MAIN);

    user.write("grammars/bad.ron", r#"Language(grammar: [(s, [Arbno("a"), "a"], "s")])"#);
    user.assert_fails_with("grammars/bad.ron:1:25");
    user.assert_fails_with("grammars/bad.ron:1:25");

    user.write("grammars/bad.ron", r#"Language(grammar: [(s, ["a"], "s"), (lost, [], "lost")])"#);
    let warned = user.assert_prints("(uno 7)").stderr;
    assert!(
        warned.contains("warning: user@0.0.0: warning: the nonterminal `lost` is unreachable"),
        "{warned}"
    );

    user.write("grammars/my-lang.ron", BASE);
    user.assert_fails_with("would both be the module `my_lang`");
    user.remove("grammars/my-lang.ron");

    let older = sllgen::Config::new()
        .generate(user.0.join("old.rkt"))
        .unwrap()
        .replace(env!("CARGO_PKG_VERSION"), "0.0.9");
    user.write("src/older.rs", older);
    user.write("src/main.rs", "mod older;\nfn main() {}");
    user.assert_fails_with("this code was generated by sllgen 0.0.9, but sllgen-runtime is");
}
