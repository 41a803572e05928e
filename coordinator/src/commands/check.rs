//! `coordinator check`: verifies any solution.

use std::io::{Write, stdout};
use std::path::PathBuf;

use phipack_formats::verify_solution;
use phipack_process::exit;

use crate::reading;
use crate::text::printable;

const MOST_SHOWN: usize = 20;

#[derive(clap::Args)]
pub struct Arguments {
    /// A problem file, or files of parts
    #[arg(required = true)]
    problem: Vec<PathBuf>,
    /// Such as a study's best.json
    solution: PathBuf,
    #[command(flatten)]
    reading: reading::Arguments,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<u8> {
    let problem = arguments.reading.read(&arguments.problem)?.problem;
    let (report, code) = match verify_solution(&arguments.solution, &problem)? {
        Ok(layout) => {
            let (value, density) = (layout.value(&problem), 100.0 * layout.density(&problem));
            (format!("valid: value {value}, density {density:.2} %"), exit::DONE)
        }
        Err(violations) => {
            let mut lines = vec![format!("not valid: {} is no packing of this problem", arguments.solution.display())];
            lines.extend(violations.iter().take(MOST_SHOWN).map(|violation| printable(&violation.message)));
            lines
                .extend((violations.len() > MOST_SHOWN).then(|| format!("and {} more", violations.len() - MOST_SHOWN)));
            (lines.join("\n  "), exit::FAILED)
        }
    };
    // The verdict is in the exit code, even if nobody reads this.
    let _ = writeln!(stdout(), "{report}");
    Ok(code)
}
