//! The file that starts this program again, as a worker or as a study of its own.

use std::io;
use std::path::PathBuf;
use std::sync::OnceLock;

static SCRIPT: OnceLock<PathBuf> = OnceLock::new();

pub fn own_program() -> io::Result<PathBuf> {
    SCRIPT.get().cloned().map_or_else(std::env::current_exe, Ok)
}

/// For a command that runs inside an interpreter, whose own executable is not the command. Only the first call counts.
pub fn set_own_program(script: PathBuf) {
    SCRIPT.get_or_init(|| script);
}
