//! Log lines, on standard error.

use std::collections::VecDeque;
use std::io::{self, IsTerminal, Write, stderr};

use tokio::io::{AsyncBufReadExt, AsyncRead, BufReader};
use tracing_subscriber::EnvFilter;

use crate::outlet;

/// Wipes the progress line, which is redrawn below the message.
const WIPE: &[u8] = b"\r\x1b[2K";
/// So many of a child's last lines are kept as the cause of its end.
const LAST_LINES: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum LogFormat {
    #[default]
    Text,
    Json,
}

impl LogFormat {
    /// The value of `--log-format`.
    pub fn name(self) -> &'static str {
        if self == Self::Json { "json" } else { "text" }
    }

    /// Whether a person is watching, for whom a progress line can be redrawn.
    pub fn is_interactive(self) -> bool {
        self == Self::Text && stderr().is_terminal() && std::env::var("TERM").is_ok_and(|term| term != "dumb")
    }

    /// Starts logging; `quiet` leaves only warnings and errors. `PHIPACK_LOG` overrides the level.
    /// Only the first call counts.
    pub fn install(self, quiet: bool) {
        if tracing::dispatcher::has_been_set() {
            return;
        }
        let level = if quiet { "warn" } else { "warn,coordinator=info,phipack=info" };
        let filter = EnvFilter::try_from_env("PHIPACK_LOG").unwrap_or_else(|_| EnvFilter::new(level));
        let interactive = self.is_interactive();
        outlet::open();
        let logger = tracing_subscriber::fmt().with_env_filter(filter).with_writer(move || Lines { interactive });
        let logger = logger.with_target(false).with_ansi(interactive);
        match self {
            Self::Json => logger.json().flatten_event(true).init(),
            Self::Text if interactive => logger.without_time().init(),
            Self::Text => logger.init(),
        }
        std::panic::set_hook(Box::new(|panic| tracing::error!("{panic}")));
    }

    /// Passes a child's standard error on, until it closes. What is no log line, such as the message of a crash or of
    /// another program, is made into one. Gives the last of those.
    pub async fn relay(self, stream: Option<impl AsyncRead + Unpin>) -> String {
        let Some(stream) = stream else { return String::new() };
        let mut lines = BufReader::new(stream).split(b'\n');
        let mut last = VecDeque::new();
        while let Ok(Some(line)) = lines.next_segment().await {
            let line = String::from_utf8_lossy(&line);
            if self.is_log_line(&line) {
                let _ = Lines { interactive: self.is_interactive() }.write(format!("{line}\n").as_bytes());
            } else if !line.trim().is_empty() {
                tracing::warn!("{line}");
                // A backtrace is indented.
                last.extend((!line.starts_with(' ')).then(|| line.into_owned()));
                last.drain(..last.len().saturating_sub(LAST_LINES));
            }
        }
        Vec::from(last).join("; ")
    }

    fn is_log_line(self, line: &str) -> bool {
        match self {
            Self::Json => line.starts_with(r#"{"timestamp":"#) && line.ends_with('}'),
            Self::Text => line.split(' ').next().is_some_and(|first| humantime::parse_rfc3339(first).is_ok()),
        }
    }
}

/// Takes a whole line with each write.
struct Lines {
    interactive: bool,
}

impl Write for Lines {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        outlet::write([if self.interactive { WIPE } else { &[] }, line].concat());
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
