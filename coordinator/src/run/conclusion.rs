//! What a run prints at its end.

use std::io::{Write, stdout};
use std::path::Path;

use crate::dashboard::REPORT;
use crate::folder::{BEST_JSON, BEST_SVG};
use crate::text::{counted, printable, span};
use crate::view::{State, View, proof};

pub fn conclude(views: &[View], was_finished: bool, summary: Option<&Path>) -> std::io::Result<()> {
    let mut out = stdout().lock();
    for view in views {
        let (title, starts, time) = (view.title(), counted(view.starts_done, "start"), span(view.elapsed_seconds));
        writeln!(out, "{title}: {} ({starts} in {time}; {})", view.standing(), view.phase())?;
        proof::lines(view).iter().try_for_each(|line| writeln!(out, "  {line}"))?;
        if view.best.is_some() {
            for file in [BEST_JSON, BEST_SVG, REPORT] {
                writeln!(out, "  {}", view.folder.join(file).display())?;
            }
        }
        if let Some((_, cause)) = view.set_aside.last_key_value() {
            writeln!(out, "  {} set aside; the last: {}", counted(view.starts_set_aside, "start"), printable(cause))?;
        }
    }
    summary.iter().try_for_each(|summary| writeln!(out, "{}", summary.display()))?;
    if was_finished && views.iter().all(|view| view.proof.optimal || view.proof.infeasible) {
        writeln!(out, "Already proven. Give a smaller --gap to go on, or a new --out to start afresh.")?;
    } else if was_finished {
        writeln!(
            out,
            "Already finished. Raise a limit, such as --time, to go on, or give a new --out to start afresh."
        )?;
    } else if views.iter().any(|view| view.state != State::Finished) {
        writeln!(out, "The same command resumes it.")?;
    }
    Ok(())
}
