//! JSON documents like those that services exchange.

use fastrand::Rng;

use super::{fill, pick};

const WORDS: [&str; 16] = [
    "the",
    "a",
    "of",
    "parser",
    "grammar",
    "language",
    "interpreter",
    "token",
    "value",
    "with",
    "environment",
    "is",
    "and",
    "procedure",
    "tree",
    "every",
];
const RARE_WORDS: [&str; 8] = [
    "café",
    "語法",
    "λόγος",
    r#"\"quoted\""#,
    r"line\n",
    r"a\\b\t",
    r"na\u00efve",
    r"\ud83d\ude00",
];

/// Indented messages. Their strings are short and long, and some have escapes or are not ASCII.
pub fn strings(rng: &mut Rng, bytes: usize) -> String {
    let messages = fill(bytes, ",\n", || {
        let tags: Vec<String> = (0..rng.usize(..5)).map(|_| sentence(rng, 1)).collect();
        let members = [
            ("id", format!("\"{:016x}\"", rng.u64(..))),
            ("title", sentence(rng, 8)),
            ("body", sentence(rng, 80)),
            (
                "author",
                format!("{{\"name\": {}, \"bio\": {}}}", sentence(rng, 2), sentence(rng, 20)),
            ),
            ("tags", format!("[{}]", tags.join(", "))),
            ("replies", rng.u32(..500).to_string()),
            ("pinned", pick(rng, &["true", "false", "null"]).to_owned()),
        ];
        let lines = members.map(|(key, value)| format!("    \"{key}\": {value}"));
        format!("  {{\n{}\n  }}", lines.join(",\n"))
    });
    format!("[\n{messages}\n]\n")
}

/// Compact tracks: pairs of long decimals, integers of many lengths, and some exponents.
pub fn numbers(rng: &mut Rng, bytes: usize) -> String {
    let tracks = fill(bytes, ",\n", || {
        let points = fill(rng.usize(100..2000), ",", || {
            let digits = pick(rng, &[4, 6, 6, 13]);
            format!("[{:.digits$},{:.digits$}]", rng.f64() * 360.0 - 180.0, rng.f64() * 90.0)
        });
        let counts = fill(rng.usize(50..1000), ",", || {
            let limit = 10_i64.pow(rng.u32(1..10));
            rng.i64(-limit / 8..limit).to_string()
        });
        let error = format!("{:.5e}", rng.f64() / 1e6);
        format!(r#"{{"points":[{points}],"counts":[{counts}],"error":{error}}}"#)
    });
    format!("[{tracks}]\n")
}

fn sentence(rng: &mut Rng, most_words: usize) -> String {
    let words: Vec<&str> = (0..rng.usize(1..=most_words))
        .map(|_| if rng.u8(..40) == 0 { pick(rng, &RARE_WORDS) } else { pick(rng, &WORDS) })
        .collect();
    format!("\"{}\"", words.join(" "))
}
