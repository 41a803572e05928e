//! Time that a process had to work in. While it is suspended, as by SIGSTOP, none passes.

use std::io;
use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

const LOOK_EVERY: Duration = Duration::from_millis(100);
/// Of a longer gap between two looks at the clock, only this much counts.
const LONGEST_GAP: Duration = Duration::from_millis(500);

static ORIGIN: LazyLock<Instant> = LazyLock::new(Instant::now);
/// Set once suspensions are watched for.
static LAST_LOOK: OnceLock<Mutex<Look>> = OnceLock::new();

#[derive(Clone, Copy)]
pub struct Stopwatch {
    started: Duration,
}

/// One moment, as time since the origin.
struct Look {
    real: Duration,
    awake: Duration,
}

impl Stopwatch {
    /// Starts a thread that notices suspensions for as long as the process lives. Without it, they count as time.
    pub fn skip_suspensions() -> io::Result<()> {
        let watch = || {
            let real = ORIGIN.elapsed();
            LAST_LOOK.get_or_init(|| Mutex::new(Look { real, awake: real }));
            loop {
                std::thread::sleep(LOOK_EVERY);
                awake();
            }
        };
        std::thread::Builder::new().name("stopwatch".into()).spawn(watch).map(drop)
    }

    pub fn start() -> Self {
        Self { started: awake() }
    }

    pub fn elapsed(self) -> Duration {
        awake().saturating_sub(self.started)
    }
}

fn awake() -> Duration {
    let Some(look) = LAST_LOOK.get() else { return ORIGIN.elapsed() };
    let mut last = look.lock().unwrap_or_else(PoisonError::into_inner);
    let real = ORIGIN.elapsed();
    *last = Look { real, awake: last.awake + (real - last.real).min(LONGEST_GAP) };
    last.awake
}
