//! Runs SLURM's programs.

use std::process::Stdio;
use std::time::Duration;

use anyhow::{Context, ensure};
use tokio::process::Command;
use tokio::time::timeout;

/// How long one of them may take.
const COMMAND_PATIENCE: Duration = Duration::from_secs(60);
const TRANSIENT: [&str; 7] = [
    "does not answer",
    "timed out",
    "Unable to contact slurm controller",
    "temporarily",
    "Zero Bytes were transmitted",
    "in standby mode",
    "Communication connection failure",
];

/// One of SLURM's programs. It has a process group of its own, so that Ctrl-C reaches the coordinator alone.
pub fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    command.stdin(Stdio::null()).process_group(0).kill_on_drop(true);
    command
}

/// Runs a command to its end, and gives what it printed.
pub async fn output(command: &mut Command) -> anyhow::Result<String> {
    let program = command.as_std().get_program().display().to_string();
    let done =
        timeout(COMMAND_PATIENCE, command.output()).await.with_context(|| format!("{program} does not answer"))?;
    let done = done.with_context(|| format!("cannot run {program}, which --launch slurm needs"))?;
    ensure!(done.status.success(), "{program} failed: {}", String::from_utf8_lossy(&done.stderr).trim());
    Ok(String::from_utf8_lossy(&done.stdout).into_owned())
}

/// Whether the message is that of a controller that is busy or away, so that the same command may work later.
pub fn is_transient(message: &str) -> bool {
    TRANSIENT.iter().any(|phrase| message.contains(phrase))
}
