//! A table in a few lines of text.

use super::View;
use super::known::{Comparison, Verdict};
use crate::text::{counted, rounded, span};

/// Such as "tree-7: size 1.68, density 60.92 %, 0.412 % behind 1.6731 (52 starts in 3.0s; queued)".
pub fn line(view: &View) -> String {
    let known = view.known.map(|known| format!(", {} {}", against(known), rounded(known.value))).unwrap_or_default();
    let starts = counted(view.starts_done, "start");
    let time = span(view.elapsed_seconds);
    format!("{}: {}{known} ({starts} in {time}; {})", view.title(), view.standing(), view.phase())
}

fn against(known: Comparison) -> String {
    let gap = known.gap.map(|gap| format!("{:.4} % ", 100.0 * gap.abs())).unwrap_or_default();
    match known.verdict {
        Verdict::Ahead => gap + "ahead of",
        Verdict::Level => "level with".into(),
        Verdict::Behind => gap + "behind",
    }
}

/// How many entries are ahead of the known values, level and behind; `None` if none has one.
pub fn tally(views: &[View]) -> Option<String> {
    let verdicts: Vec<Verdict> = views.iter().filter_map(|view| Some(view.known?.verdict)).collect();
    let count = |wanted: Verdict| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
    let [ahead, level, behind] = [Verdict::Ahead, Verdict::Level, Verdict::Behind].map(count);
    (!verdicts.is_empty()).then(|| format!("Against the known values: {ahead} ahead, {level} level, {behind} behind."))
}
