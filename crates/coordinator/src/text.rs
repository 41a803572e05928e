//! Numbers, times and names as a person reads them.

use std::time::{Duration, SystemTime};

use phipack_process::{LogFormat, outlet};
use serde_json::{Value, json};

/// Enough to tell two local optima apart, and too few to show the margins between items.
const VALUE_DIGITS: usize = 10;

/// Rounds to so many significant digits, which must be at least one.
pub fn significant(value: f64, digits: usize) -> f64 {
    let decimals = digits - 1;
    format!("{value:.decimals$e}").parse().unwrap_or(value)
}

/// A value or a bound, to the digits that are shown of it.
pub fn rounded(value: f64) -> f64 {
    significant(value, VALUE_DIGITS)
}

/// Such as "1 start" or "8 starts".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Such as "4.2s" or "1h 5m 3s".
pub fn span(seconds: f64) -> String {
    let whole = Duration::from_secs(seconds as u64);
    if whole < Duration::from_mins(1) {
        format!("{seconds:.1}s")
    } else {
        humantime::format_duration(whole).to_string()
    }
}

/// Text from a file or a worker, without the characters that steer a terminal or break a log line.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Writes a line to standard error. `eprintln!` would panic on a closed pipe or a full disk, and lose the exit code.
pub fn remark(line: &str) {
    outlet::write(format!("{line}\n"));
}

/// In the form of a JSON log line, for what is printed at any log level.
pub fn json_line(level: &str, message: &str) -> Value {
    let timestamp = humantime::format_rfc3339_micros(SystemTime::now()).to_string();
    json!({ "timestamp": timestamp, "level": level, "message": message })
}

pub fn warn(warning: &str) {
    remark(&format!("warning: {warning}"));
}

/// Logs what the user must see. A terminal shows no such log lines, so there it is also written plainly.
pub fn announce(log_format: LogFormat, line: &str) {
    if log_format.is_interactive() {
        remark(line);
    }
    tracing::info!("{line}");
}
