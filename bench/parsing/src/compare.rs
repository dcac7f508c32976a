//! The generated parsers against their peers.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use measure::Target::{self, AtLeast, AtMost};
use measure::{Options, Table, interleave, median, ratio};

use crate::contenders::*;
use crate::inputs::{self, Input};
use crate::worker::{self, Worker};

/// The table that it belongs to, the input, ours, the peer, and how many times faster ours should be.
type Row = (&'static str, Input, Contender, Contender, Target);

const ROWS: [Row; 11] = [
    ("proc", inputs::PROC, PROC, PROC_WINNOW, AtLeast(1.5)),
    ("proc", inputs::PROC, PROC, PROC_LOGOS, AtLeast(1.7)),
    ("proc", inputs::PROC, PROC, PROC_LALRPOP, AtLeast(6.0)),
    ("proc", inputs::PROC, PROC, PROC_PEST, AtLeast(13.0)),
    ("proc", inputs::PROC, PROC, PROC_TABLES, AtMost(8.0)),
    ("racket", inputs::SMALL_PROC, PROC, PROC_RACKET, AtLeast(1000.0)),
    ("json", inputs::JSON_STRINGS, JSON, JSON_WINNOW, AtLeast(1.2)),
    ("json", inputs::JSON_STRINGS, JSON_DECODED, JSON_SERDE, AtLeast(1.5)),
    ("json", inputs::JSON_NUMBERS, JSON, JSON_WINNOW, AtLeast(1.2)),
    ("json", inputs::JSON_NUMBERS, JSON_DECODED, JSON_SERDE, AtLeast(1.5)),
    ("two", inputs::TWO, TWO, TWO_LALRPOP, AtLeast(2.0)),
];

pub fn contender(id: &str) -> Option<Contender> {
    ROWS.iter().flat_map(|row| [row.2, row.3]).find(|contender| contender.id == id)
}

/// Prints a table for reused pages and one for fresh pages, unless no row is wanted.
pub fn print(options: &Options) -> Result<()> {
    let mut rows = ROWS.to_vec();
    rows.retain(|(table, _, _, peer, _)| {
        options.wants_table(table) && options.wants_row(peer.name)
    });
    if rows.iter().any(|row| row.3.id == PROC_RACKET.id) && !measure::is_installed("racket", "-v") {
        eprintln!("`racket` is not installed, so its row is left out");
        rows.retain(|row| row.3.id != PROC_RACKET.id);
    }
    if rows.is_empty() {
        return Ok(());
    }
    let rounds = options.rounds(15);
    let figures = run(jobs(&rows)?, rounds)?;
    let method = format!(
        "Medians of {rounds} shuffled rounds, by each thread's CPU clock, with the dropping of the \
         tree. Each contender has a process of its own, whose allocator keeps its pages."
    );
    println!("{}", table("Parsing, pages reused", &method, &rows, &figures, Pages::Reused));
    if rows.iter().any(|row| row.3.run.is_some()) {
        let method = "From the same rounds. Each sample is the first parse of a new process.";
        println!("{}", table("Parsing, fresh pages", method, &rows, &figures, Pages::Fresh));
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Pages {
    Reused,
    Fresh,
}

/// The names of an input and a contender, and the kind of pages.
type Key = (&'static str, &'static str, Pages);

struct Job {
    key: Key,
    contender: Contender,
    file: PathBuf,
    /// For reused pages.
    worker: Option<Worker>,
}

struct Figure {
    key: Key,
    megabytes_a_second: f64,
    faults: f64,
}

/// Checks each contender on its input, and starts its worker.
fn jobs(rows: &[Row]) -> Result<Vec<Job>> {
    let mut jobs: Vec<Job> = Vec::new();
    for &(_, input, ours, peer, _) in rows {
        for contender in [ours, peer] {
            let key = |pages| (input.name, contender.id, pages);
            if jobs.iter().any(|job| job.key == key(Pages::Reused)) {
                continue;
            }
            let file = input.file()?;
            (contender.check)(&fs::read_to_string(&file)?)
                .with_context(|| format!("{} is wrong on {}", contender.name, input.name))?;
            let worker = Some(Worker::on_reused_pages(contender, &file)?);
            jobs.push(Job { key: key(Pages::Reused), contender, file: file.clone(), worker });
            // Racket's collector decides about its pages.
            if contender.run.is_some() {
                jobs.push(Job { key: key(Pages::Fresh), contender, file, worker: None });
            }
        }
    }
    Ok(jobs)
}

fn run(mut jobs: Vec<Job>, rounds: usize) -> Result<Vec<Figure>> {
    let samples = interleave(&mut jobs, rounds, |job| match &mut job.worker {
        Some(worker) => worker.sample(),
        None => worker::on_fresh_pages(job.contender, &job.file),
    })?;
    let figures = jobs.iter().zip(samples).map(|(job, samples)| {
        let megabytes = fs::metadata(&job.file)?.len() as f64 / 1e6;
        let seconds = median(samples.iter().map(|sample| sample.cost.seconds));
        let faults = median(samples.iter().map(|sample| sample.cost.faults));
        let (input, contender, pages) = job.key;
        ensure!(
            pages == Pages::Fresh || faults < 100.0,
            "{contender} takes {faults} page faults on {input}, so its pages are not reused: \
             is the allocator glibc's?"
        );
        Ok(Figure { key: job.key, megabytes_a_second: megabytes / seconds, faults })
    });
    figures.collect()
}

fn table(title: &str, method: &str, rows: &[Row], figures: &[Figure], pages: Pages) -> Table {
    let header =
        ["Input", "Against", "Ours, MB/s", "Theirs, MB/s", "Ratio", "Target", "Page faults"];
    let mut table = Table::new(title, method, &header);
    for (_, input, ours, peer, target) in rows {
        let find = |id| figures.iter().find(|figure| figure.key == (input.name, id, pages));
        let (Some(ours), Some(theirs)) = (find(ours.id), find(peer.id)) else { continue };
        let speed = |figure: &Figure| match figure.megabytes_a_second {
            slow @ ..10.0 => format!("{slow:.2}"),
            fast => format!("{fast:.0}"),
        };
        let times = ours.megabytes_a_second / theirs.megabytes_a_second;
        let verdict =
            if pages == Pages::Reused { target.verdict(times, "×") } else { "–".into() };
        let their_faults = peer.run.map_or("–".into(), |_| format!("{:.0}", theirs.faults));
        let faults = format!("{:.0} / {their_faults}", ours.faults);
        let (ours, theirs) = (speed(ours), speed(theirs));
        table.row(&[&input.name, &peer.name, &ours, &theirs, &ratio(times), &verdict, &faults]);
    }
    table
}
