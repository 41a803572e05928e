//! The pieces that messages are worded with.

/// A word at least this like a known one, from 0 to 1, is taken for a slip.
const LIKELY: f64 = 0.6;
/// A message lists no more known words than this.
const MOST_LISTED: usize = 20;
/// Characters of a word that are compared, since the time for that is quadratic.
pub(crate) const LONGEST_WORD: usize = 100;
/// Bytes of a user's text that a message quotes.
const LONGEST_EXCERPT: usize = 60;

/// The end of a message about a word that is not among the `known`: the likely one, or else all of them.
pub(crate) fn suggestion(word: &str, known: &[&str]) -> String {
    let word: String = word.trim().to_lowercase().chars().take(LONGEST_WORD).collect();
    let likeness = |known: &str| strsim::normalized_damerau_levenshtein(&word, &known.to_lowercase());
    let best = known.iter().max_by(|first, second| likeness(first).total_cmp(&likeness(second)));
    match best {
        Some(best) if likeness(best) >= LIKELY => format!("did you mean {best:?}?"),
        _ if known.len() > MOST_LISTED => format!("expected one of {}, ...", known[..MOST_LISTED].join(", ")),
        _ => format!("expected one of {}", known.join(", ")),
    }
}

/// The entries with commas between them, and cut short if there are many.
pub(crate) fn listing(entries: impl IntoIterator<Item = String>) -> String {
    let mut entries = entries.into_iter();
    let listed = entries.by_ref().take(MOST_LISTED / 2).collect::<Vec<_>>().join(", ");
    if entries.next().is_some() { listed + ", ..." } else { listed }
}

/// A number for a message, to three digits.
pub(crate) fn rough(number: f64) -> f64 {
    format!("{number:.2e}").parse().unwrap_or(number)
}

/// The start of a text that may be very long.
pub(crate) fn excerpt(text: &str) -> &str {
    &text[..text.floor_char_boundary(LONGEST_EXCERPT)]
}
