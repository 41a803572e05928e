//! Runs the real binary in a scratch folder.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_coordinator");
/// Only a hang takes this long, however busy the machine.
const PATIENCE: Duration = Duration::from_secs(120);

/// Three discs in a strip that they just fit: the best width is 6.
pub const ROW: &str = r#"
container = { shape = "rectangle", height = 2 }
items = [{ name = "disc", shape = "circle", radius = 1, count = 3 }]
"#;

/// Small, with many local optima.
const MIXED: &str = r#"
container = { shape = "circle" }
items = [{ shape = "circle", radius = 1, count = 3 }, { shape = "circle", radius = 1.7, count = 3 }]
"#;

/// A folder that holds `row.toml` and `mixed.toml`.
pub struct Scratch {
    folder: TempDir,
    logs: AtomicUsize,
}

/// Killed when dropped.
pub struct Process {
    child: Child,
    log: PathBuf,
}

impl Scratch {
    pub fn new() -> Self {
        let scratch = Self { folder: tempfile::tempdir().unwrap(), logs: AtomicUsize::new(0) };
        scratch.write("row.toml", ROW);
        scratch.write("mixed.toml", MIXED);
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Starts `coordinator` with these words as arguments.
    pub fn start(&self, words: &str) -> Process {
        self.spawn(Command::new(BINARY).args(words.split_whitespace()))
    }

    /// The same after a command of the shell, such as `ulimit`.
    pub fn start_after(&self, preparation: &str, words: &str) -> Process {
        self.spawn(Command::new("sh").args(["-c", &format!("{preparation}; exec \"$0\" {words}"), BINARY]))
    }

    pub fn spawn(&self, command: &mut Command) -> Process {
        let log = self.path(&format!("{}.log", self.logs.fetch_add(1, Ordering::Relaxed)));
        let file = File::create(&log).unwrap();
        command.current_dir(self.folder.path()).stdin(Stdio::null()).stdout(file.try_clone().unwrap()).stderr(file);
        Process { child: command.spawn().unwrap(), log }
    }

    /// Runs `coordinator` to its end, and gives what it printed.
    #[track_caller]
    pub fn run(&self, words: &str, code: i32) -> String {
        self.start(words).expect(code)
    }

    /// `null` while there is no study yet.
    pub fn status(&self, folder: &str) -> Value {
        let output = Command::new(BINARY).arg("status").arg(self.path(folder)).arg("--json").output().unwrap();
        serde_json::from_slice(&output.stdout).unwrap_or_default()
    }

    /// Waits until a number in the status is at least `least`.
    #[track_caller]
    pub fn await_status(&self, folder: &str, key: &str, least: u64) -> Value {
        until(|| Some(self.status(folder)).filter(|status| status[key].as_f64() >= Some(least as f64)))
    }
}

impl Process {
    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn output(&self) -> String {
        fs::read_to_string(&self.log).unwrap()
    }

    pub fn is_running(&mut self) -> bool {
        self.child.try_wait().unwrap().is_none()
    }

    #[track_caller]
    pub fn await_output(&self, text: &str) {
        until(|| self.output().contains(text).then_some(()));
    }

    /// Waits for the exit, and gives what was printed.
    #[track_caller]
    pub fn expect(mut self, code: i32) -> String {
        let status = until(|| self.child.try_wait().unwrap());
        assert_eq!(status.code(), Some(code), "{}", self.output());
        self.output()
    }

    /// The whole answer of the `--metrics` endpoint, from its status line on.
    pub fn get(&self, route: &str) -> String {
        let address = until(|| Some(self.output().split_once("http://")?.1.split_once("/metrics")?.0.to_owned()));
        let mut stream = TcpStream::connect(address).unwrap();
        let mut answer = String::new();
        write!(stream, "GET {route} HTTP/1.0\r\n\r\n").unwrap();
        stream.read_to_string(&mut answer).unwrap();
        answer
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Whether the process was there to get it.
pub fn signal(process: u32, signal: Signal) -> bool {
    kill_process(Pid::from_raw(process as i32).unwrap(), signal).is_ok()
}

#[track_caller]
pub fn until<T>(mut poll: impl FnMut() -> Option<T>) -> T {
    let since = Instant::now();
    loop {
        if let Some(value) = poll() {
            return value;
        }
        assert!(since.elapsed() < PATIENCE, "waited in vain");
        std::thread::sleep(Duration::from_millis(25));
    }
}
