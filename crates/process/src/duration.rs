//! Lengths of time on a command line.

use std::time::Duration;

const DAY: u64 = 86_400;
const HOUR: u64 = 3600;
const MINUTE: u64 = 60;

/// Reads `90s`, `1h30m`, a bare number of seconds, or SLURM's `1-12:00:00`.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    let duration = match text.parse::<f64>() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => humantime::parse_duration(text).ok().or_else(|| as_slurm_spells_it(text)),
    };
    let expected = "expected a positive time such as 90s, 10m, 2h30m or 1-12:00:00";
    duration.filter(|duration| !duration.is_zero()).ok_or(expected.into())
}

fn as_slurm_spells_it(text: &str) -> Option<Duration> {
    let separators: String = text.matches(['-', ':']).collect();
    let units: &[u64] = match separators.as_str() {
        ":" => &[MINUTE, 1],
        "::" => &[HOUR, MINUTE, 1],
        "-" | "-:" | "-::" => &[DAY, HOUR, MINUTE, 1],
        _ => return None,
    };
    let seconds = |(number, unit): (&str, &u64)| Some(u64::from(number.parse::<u32>().ok()?) * unit);
    text.split(['-', ':']).zip(units).map(seconds).sum::<Option<u64>>().map(Duration::from_secs)
}

#[cfg(test)]
mod tests {
    use super::parse_duration;

    #[test]
    fn reads_each_of_slurms_spellings_but_bare_minutes() {
        let read = |text| parse_duration(text).ok().map(|duration| duration.as_secs());
        for (text, seconds) in [
            ("90", 90),
            ("30:05", 1805),
            ("48:00:01", 172_801),
            ("2-1", 176_400),
            ("0-1:30", 5400),
            ("1-12:00:07", 129_607),
        ] {
            assert_eq!(read(text), Some(seconds), "{text}");
        }
        for text in ["-1", "1-", ":30", "0:00", "1:2:3:4", "1:2-3", "1-2-3", "1:x", "1.5:00"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
