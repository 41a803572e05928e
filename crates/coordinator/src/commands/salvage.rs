//! `coordinator salvage`: makes a damaged study or batch sound again, and says what was lost.

use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use phipack_process::exit;
use phipack_study::Limits;

use crate::folder::{self, BEST_JSON, Kept, Salvaged};
use crate::text::{counted, rounded};

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder of a study or of a batch
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

pub fn run(Arguments { folder }: &Arguments) -> anyhow::Result<u8> {
    let studies = if folder::holds_study(folder) { vec![folder.clone()] } else { folder::members(folder)? };
    let mut lines = Vec::new();
    let outcome = studies.iter().try_for_each(|study| {
        lines.extend(folder::salvage(study)?.into_iter().flat_map(|salvaged| account(study, &salvaged)));
        anyhow::Ok(())
    });
    if lines.is_empty() && outcome.is_ok() {
        lines.push(format!("{}: nothing is damaged", folder.display()));
    }
    lines.iter().try_for_each(|line| writeln!(stdout(), "{line}"))?;
    outcome.map(|()| exit::DONE)
}

fn account(study: &Path, Salvaged { original, kept }: &Salvaged) -> Vec<String> {
    let mut lines = vec![format!("{}: salvaged; the damaged original is in {}", study.display(), original.display())];
    let has_result = study.join(BEST_JSON).exists();
    let Some(kept) = kept else {
        lines.push("  lost  the stored problem, and with it the record of the starts and any proof".into());
        lines.extend(has_result.then(|| format!("  kept  {BEST_JSON}")));
        lines.push("  The command that began the study, with its problem file, goes on from what is kept.".into());
        return lines;
    };
    let best = kept.ledger.best_value().map(|best| format!(", the best at {}", rounded(best))).unwrap_or_default();
    let packings = counted(kept.ledger.pool.len() as u64, "packing");
    lines.push(format!("  kept  {} and {packings}{best}", counted(kept.ledger.done, "finished start")));
    lines.extend(has_result.then(|| format!("  kept  {BEST_JSON}, which is taken up again if it is better")));
    lines.extend(losses(kept).map(|loss| format!("  lost  {loss}")));
    let open = counted(kept.ledger.open.len() as u64, "start");
    lines.push(format!("  `coordinator {}` resumes it, with {open} to finish or do again.", study.display()));
    lines
}

fn losses(kept: &Kept) -> impl Iterator<Item = String> {
    let some = |count: u64, noun: &str, rest: &str| (count > 0).then(|| format!("{} {rest}", counted(count, noun)));
    [
        kept.is_snapshot_lost.then(|| "the snapshot, with the older history, packings and checkpoints".into()),
        kept.is_journal_lost.then(|| "the journal, with all that happened since the snapshot".into()),
        some(kept.damaged_lines as u64, "damaged part", "of the journal"),
        some(kept.lost_rows, "row", "of `status --csv`; those starts still count"),
        some(kept.losses.packings as u64, "packing", "among the best"),
        some(kept.losses.proof_steps as u64, "step", "of the proof, which goes on from before the damage"),
        (kept.ledger.limits == Limits::default()).then(|| "the limits; give them again".into()),
    ]
    .into_iter()
    .flatten()
}
