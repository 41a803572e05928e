//! The exit codes of both binaries.

pub const DONE: u8 = 0;
/// No valid packing, a failed check, or a worker that gave up waiting.
pub const FAILED: u8 = 1;
/// Bad input or usage, or a worker that was refused. Trying again will not help.
pub const BAD_INPUT: u8 = 2;
/// A solver process that hung, and is to be replaced (`EX_SOFTWARE`).
pub const HUNG: u8 = 70;
/// The study folder could not be written, or was lost (`EX_IOERR`).
pub const CANNOT_SAVE: u8 = 74;
/// Stopped by SIGTERM, SIGUSR1 or SIGHUP, with work left to do (`EX_TEMPFAIL`).
pub const INTERRUPTED: u8 = 75;
