//! Keeps solver processes running. Each has a process of its own, since Ipopt is not safe on two threads and a crash
//! should cost one task only.

use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::Context;
use phipack_process::{LogFormat, exit, open_files};
use tokio::process::Command;
use tokio::sync::watch;
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};

/// How long a process has to hand in its checkpoint before it is killed.
const GRACE: Duration = Duration::from_millis(600);
const FIRST_PAUSE: Duration = Duration::from_millis(50);
const LONGEST_PAUSE: Duration = Duration::from_secs(5);
const AFTER_SIGNAL: Duration = Duration::from_secs(2);
/// A process that lasted this long is not in a loop of crashes.
const STEADY: Duration = Duration::from_millis(250);
const LONGEST_LAST_WORDS: usize = 300;
const SIGKILL: i32 = 9;

/// How to start a solver process from this very binary.
#[derive(Clone)]
pub struct Recipe {
    pub subcommand: Option<&'static str>,
    pub join: PathBuf,
    pub address: Option<String>,
    pub patience: Duration,
    pub log_format: LogFormat,
}

/// Solver processes, restarted when they crash. Each holds a pipe from its parent, and so cannot outlive it.
pub struct Crew {
    supervisors: JoinSet<u8>,
    stop: watch::Sender<bool>,
    worst: u8,
}

impl Recipe {
    fn command(&self, program: &Path, died: Option<&str>) -> Command {
        let mut command = Command::new(program);
        command.args(self.subcommand).args(["--child", "--log-format", self.log_format.name()]);
        command.arg(format!("--patience={}", self.patience.as_secs_f64()));
        // With `./` before it, no path can be taken for a flag.
        command.arg("--join").arg(PathBuf::from(".").join(&self.join));
        command.args(self.address.iter().flat_map(|address| ["--address", address]));
        // A coordinator has logged the end of its own worker already.
        command.args(died.filter(|_| self.address.is_none()).map(|cause| format!("--died={cause}")));
        // One core each: the linear algebra must not start thread pools.
        command.env("FERAL_PARALLEL", "0").env("OMP_NUM_THREADS", "1").env("OPENBLAS_NUM_THREADS", "1");
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).kill_on_drop(true);
        command
    }
}

impl Crew {
    pub fn start(recipe: &Recipe, count: usize) -> anyhow::Result<Self> {
        let program = phipack_process::own_program().context("cannot find this program, to start workers from it")?;
        let stop = watch::Sender::new(false);
        let mut supervisors = JoinSet::new();
        let most = open_files::most_children();
        if count > most {
            tracing::warn!("only {most} of {count} solver processes fit under the limit on open files (ulimit -n)");
        }
        for _ in 0..count.min(most) {
            supervisors.spawn(keep_running(program.clone(), recipe.clone(), stop.subscribe()));
        }
        Ok(Self { supervisors, stop, worst: exit::DONE })
    }

    /// Waits until every process has ended for good, and gives the worst exit code.
    pub async fn ended(&mut self) -> u8 {
        while let Some(code) = self.supervisors.join_next().await {
            let code = code.unwrap_or(exit::FAILED);
            self.worst = self.worst.max(code);
            if code == exit::DONE {
                // One process has heard that the study is over. The others may have been between links.
                self.stop.send_replace(true);
            }
        }
        self.worst
    }

    pub async fn stop(mut self) {
        self.stop.send_replace(true);
        self.ended().await;
    }
}

async fn keep_running(program: PathBuf, recipe: Recipe, mut stop: watch::Receiver<bool>) -> u8 {
    let mut pause = FIRST_PAUSE;
    let mut died = None;
    loop {
        let started = Instant::now();
        let mut child = match recipe.command(&program, died.as_deref()).spawn() {
            Ok(child) => child,
            Err(error) => {
                tracing::error!("cannot start a solver process: {error}");
                return exit::FAILED;
            }
        };
        let lifeline = child.stdin.take();
        let last_words = tokio::spawn(recipe.log_format.relay(child.stderr.take()));
        let status = tokio::select! {
            status = child.wait() => status,
            _ = stop.changed() => {
                drop(lifeline);
                if timeout(GRACE, child.wait()).await.is_err() {
                    let _ = child.kill().await;
                }
                let _ = last_words.await;
                return exit::DONE;
            }
        };
        let last_words = last_words.await.unwrap_or_default();
        let Ok(status) = status else { return exit::FAILED };
        if let Some(code @ (exit::DONE | exit::FAILED | exit::BAD_INPUT)) = status.code().map(|code| code as u8) {
            return code;
        }
        pause = if started.elapsed() > STEADY { FIRST_PAUSE } else { LONGEST_PAUSE.min(pause * 2) };
        if status.code() == Some(exit::INTERRUPTED.into()) {
            // The signal has most likely gone to the parent too, which is about to stop.
            pause = pause.max(AFTER_SIGNAL);
        }
        let cause = died.insert(cause_of_death(status, &last_words));
        tokio::select! {
            () = sleep(pause) => tracing::warn!("a solver process ended ({cause}); starting another"),
            _ = stop.changed() => return exit::DONE,
        }
    }
}

fn cause_of_death(status: ExitStatus, last_words: &str) -> String {
    match last_words {
        _ if status.code() == Some(exit::HUNG.into()) => "its solver hung".to_owned(),
        "" if status.signal() == Some(SIGKILL) => format!("{status}, as when the system is out of memory"),
        "" => status.to_string(),
        words => format!("{status}: {:.LONGEST_LAST_WORDS$}", words.replace(char::is_control, " ")),
    }
}
