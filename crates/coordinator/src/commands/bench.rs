//! `coordinator bench`: one study after another, for each problem and seed, and a table of what they reached.

use std::ffi::OsStr;
use std::io::{Write, stdout};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use phipack_formats::read_problem;
use phipack_model::{Objective, Problem};
use phipack_process::{exit, parse_duration};
use phipack_study::Ending;

use crate::text::{printable, rounded};
use crate::view::View;

#[derive(clap::Args)]
pub struct Arguments {
    /// Problem files, or folders of .toml and .json problem files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// The length of each study
    #[arg(long, value_name = "DURATION", value_parser = parse_duration, default_value = "10s")]
    time: Duration,
    /// One study is run for each
    #[arg(long, value_name = "S,...", value_delimiter = ',', default_value = "1,2,3")]
    seeds: Vec<u64>,
    /// Worker processes [default: the cores this process may use]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    workers: Option<u16>,
    /// Give the time to --strategy classic, and measure how soon the default search matches it
    #[arg(long)]
    against_classic: bool,
    /// A new folder to keep the studies in [default: they are not kept]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<u8> {
    let files = problem_files(&arguments.paths)?;
    let problems = files.iter().map(read_problem).collect::<Result<Vec<Problem>, _>>()?;
    let scratch = tempfile::tempdir()?;
    if let Some(out) = &arguments.out {
        // A study that is already there would be resumed, and seem to take no time.
        ensure!(out.read_dir().map_or(true, |mut entries| entries.next().is_none()), "{} is not empty", out.display());
    }
    let root = arguments.out.as_deref().unwrap_or(scratch.path());
    let stems: Vec<_> = files.iter().map(|file| file.file_stem().unwrap_or_default().to_string_lossy()).collect();
    let width = stems.iter().map(|stem| stem.chars().count()).fold("problem".len(), usize::max);
    let print = |name: &str, items: &str, cells: [String; 4]| {
        writeln!(stdout(), "{name:width$} {items:>6}{}", cells.map(|cell| format!(" {cell:>14}")).concat())
    };
    let headings = match arguments.against_classic {
        true => ["classic", "seeds matched", "seconds", "times sooner"],
        false => ["best", "median", "worst", "density"],
    };
    print("problem", "items", headings.map(String::from))?;
    let mut code = exit::DONE;
    for (index, ((file, problem), stem)) in files.iter().zip(&problems).zip(&stems).enumerate() {
        let folder = root.join(format!("{}-{stem}", index + 1));
        let trial = Trial { arguments, file, objective: problem.objective, folder };
        let cells = if arguments.against_classic { trial.race()? } else { trial.values()? };
        if cells.is_none() {
            code = exit::FAILED;
        }
        let cells = cells.unwrap_or(["no packing", "", "", ""].map(String::from));
        print(&printable(stem), &problem.copy_count().to_string(), cells)?;
    }
    Ok(code)
}

fn problem_files(paths: &[PathBuf]) -> anyhow::Result<Vec<PathBuf>> {
    let is_problem = |path: &PathBuf| {
        let extension = path.extension().unwrap_or_default();
        extension.eq_ignore_ascii_case("toml") || extension.eq_ignore_ascii_case("json")
    };
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let entries = path.read_dir().with_context(|| format!("cannot read the folder {}", path.display()))?;
        let mut found: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).filter(is_problem).collect();
        ensure!(!found.is_empty(), "{} holds no .toml or .json file", path.display());
        found.sort();
        files.extend(found);
    }
    Ok(files)
}

/// The studies of one problem. A row is `None` if one of them found no valid packing.
struct Trial<'a> {
    arguments: &'a Arguments,
    file: &'a Path,
    objective: Objective,
    folder: PathBuf,
}

impl Trial<'_> {
    fn values(&self) -> anyhow::Result<Option<[String; 4]>> {
        let mut results = Vec::new();
        for &seed in &self.arguments.seeds {
            let (view, _) = self.study("search", seed, None)?;
            let Some(result) = view.best.zip(view.density) else { return Ok(None) };
            results.push(result);
        }
        let (value, density) = median(&mut results, |(value, _)| self.objective.cost(value));
        let [best, value, worst] = [results[0].0, value, results[results.len() - 1].0].map(digits);
        Ok(Some([best, value, worst, format!("{:.2} %", 100.0 * density)]))
    }

    fn race(&self) -> anyhow::Result<Option<[String; 4]>> {
        let mut values = Vec::new();
        let mut times = Vec::new();
        for &seed in &self.arguments.seeds {
            let Some(value) = self.study("classic", seed, None)?.0.best else { return Ok(None) };
            let (view, seconds) = self.study("search", seed, Some(value))?;
            values.push(value);
            times.push(if view.ending == Some(Ending::Target) { seconds } else { f64::INFINITY });
        }
        let matched = format!("{} of {}", times.iter().filter(|seconds| seconds.is_finite()).count(), times.len());
        let value = median(&mut values, |value| self.objective.cost(value));
        let seconds = median(&mut times, |time| time);
        let sooner = self.arguments.time.as_secs_f64() / seconds;
        Ok(Some([digits(value), matched, format!("{seconds:.2}"), format!("{sooner:.1}")]))
    }

    /// Runs a study as a user would. The seconds are those of the whole process.
    fn study(&self, strategy: &str, seed: u64, target: Option<f64>) -> anyhow::Result<(View, f64)> {
        let folder = self.folder.join(format!("{strategy}-{seed}"));
        let mut command = Command::new(phipack_process::own_program()?);
        command.args(["--strategy", strategy]).arg(format!("--seed={seed}"));
        command.arg(format!("--time={}", humantime::format_duration(self.arguments.time)));
        command.args(self.arguments.workers.map(|workers| format!("--workers={workers}")));
        command.args(target.map(|target| format!("--target={target}")));
        command.args([OsStr::new("--out"), folder.as_os_str(), OsStr::new("--"), self.file.as_os_str()]);
        let started = Instant::now();
        let output = command.stdin(Stdio::null()).env("PHIPACK_LOG", "error").output()?;
        let seconds = started.elapsed().as_secs_f64();
        let has_ended = [exit::DONE, exit::FAILED].iter().any(|code| output.status.code() == Some(i32::from(*code)));
        let cause = String::from_utf8_lossy(&output.stderr);
        ensure!(has_ended, "the study of {} failed ({}): {}", self.file.display(), output.status, cause.trim());
        Ok((View::read(&folder)?, seconds))
    }
}

/// Sorts the best first, and gives the middle one; of two, the worse.
fn median<T: Copy>(values: &mut [T], cost: impl Fn(T) -> f64) -> T {
    values.sort_by(|first, second| cost(*first).total_cmp(&cost(*second)));
    values[values.len() / 2]
}

fn digits(value: f64) -> String {
    rounded(value).to_string()
}
