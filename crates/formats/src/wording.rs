//! The pieces that messages are worded with.

/// The end of a message about a word that is not among the `known`: the likely one, or else all of them.
pub(crate) fn suggestion(word: &str, known: &[&str]) -> String {
    let word: String = word.trim().to_lowercase().chars().take(100).collect();
    let likeness = |known: &str| strsim::normalized_damerau_levenshtein(&word, &known.to_lowercase());
    let best = known.iter().max_by(|first, second| likeness(first).total_cmp(&likeness(second)));
    match best {
        Some(best) if likeness(best) >= 0.6 => format!("did you mean {best:?}?"),
        _ if known.len() > 20 => format!("expected one of {}, ...", known[..20].join(", ")),
        _ => format!("expected one of {}", known.join(", ")),
    }
}

/// A length for a message, to three digits.
pub(crate) fn rough(length: f64) -> f64 {
    format!("{length:.2e}").parse().unwrap_or(length)
}
