//! `coordinator check`: verifies any solution.

use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::bail;
use phipack_exact::prove;
use phipack_formats::{Input, verify_solution};
use phipack_model::Violation;
use phipack_process::exit;

use super::reading;
use crate::export::Checked;
use crate::strict;
use crate::text::{printable, warn};
use crate::view::Usage;

const MOST_SHOWN: usize = 20;

#[derive(clap::Args)]
pub struct Arguments {
    /// A problem file or files of parts, and then a solution, such as a study's best.json
    #[arg(value_name = "PROBLEM SOLUTION", required = true)]
    files: Vec<PathBuf>,
    /// Also prove in exact arithmetic that the items are apart and inside, with no tolerance
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    reading: reading::Arguments,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<u8> {
    let Some((file, problem @ [_, ..])) = arguments.files.split_last() else {
        bail!("check needs a problem and then a solution");
    };
    let Input { problem, sources, .. } = arguments.reading.read(problem)?;
    // The verdict is in the exit code, even if nobody reads what is printed.
    match verify_solution(file, &problem)? {
        Ok(solution) => {
            if arguments.strict
                && let Err(unproven) = prove(&problem, &solution)
            {
                let reasons = strict::reasons(unproven)?;
                let _ =
                    writeln!(stdout(), "not proven: {} is valid within the tolerance, but{reasons}", file.display());
                return Ok(exit::FAILED);
            }
            let percent = 100.0 * solution.density(&problem);
            let _ = writeln!(stdout(), "valid: value {}, density {percent:.2} %", solution.value(&problem));
            let usage = Usage::new(&problem, &solution);
            let _ = usage.lines().try_for_each(|line| writeln!(stdout(), "  {line}"));
            if arguments.strict {
                let _ = writeln!(stdout(), "{}", strict::verdict(&problem, &solution));
            }
            let checked = Checked { problem: &problem, solution: &solution, sources: &sources };
            checked.warnings().iter().for_each(|warning| warn(warning));
            Ok(exit::DONE)
        }
        Err(violations) => {
            let _ = writeln!(stdout(), "{}", rejection(file, &violations));
            Ok(exit::FAILED)
        }
    }
}

fn rejection(solution: &Path, violations: &[Violation]) -> String {
    let mut lines = vec![format!("not valid: {} is no packing of this problem", solution.display())];
    lines.extend(violations.iter().take(MOST_SHOWN).map(|violation| printable(&violation.message)));
    if violations.len() > MOST_SHOWN {
        lines.push(format!("and {} more", violations.len() - MOST_SHOWN));
    }
    lines.join("\n  ")
}
