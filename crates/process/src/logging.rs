//! Log lines, on standard error.

use std::io::{IsTerminal, Write, stderr};

use tracing_subscriber::EnvFilter;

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
    pub fn install(self, quiet: bool) {
        let level = if quiet { "warn" } else { "warn,coordinator=info,phipack=info" };
        let filter = EnvFilter::try_from_env("PHIPACK_LOG").unwrap_or_else(|_| EnvFilter::new(level));
        let interactive = self.is_interactive();
        let writer = move || {
            if interactive {
                // Wipes the progress line, which is redrawn below the message.
                let _ = stderr().write_all(b"\r\x1b[2K");
            }
            stderr()
        };
        let logger = tracing_subscriber::fmt().with_env_filter(filter).with_writer(writer).with_target(false);
        // A closed pipe or a full disk under the log must not end a study.
        let logger = logger.log_internal_errors(false).with_ansi(interactive);
        match self {
            Self::Json => logger.json().flatten_event(true).init(),
            Self::Text if interactive => logger.without_time().init(),
            Self::Text => logger.init(),
        }
    }
}
