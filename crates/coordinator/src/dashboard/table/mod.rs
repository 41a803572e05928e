//! The page that shows a whole table, as `table.html` in its folder.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::{STYLE, data, document};
use crate::folder::{BEST_SVG, Fence};
use crate::view::{State, View};

pub const TABLE_PAGE: &str = "table.html";

const RENEW_EVERY: Duration = Duration::from_secs(30);
/// The pictures beyond this are not in the page, which shows them from the entries' folders.
const MOST_PICTURE_BYTES: u64 = 24 << 20;

const OWN_STYLE: &str = include_str!("style.css");
const BODY: &str = include_str!("body.html");
const SCRIPT: &str =
    concat!(include_str!("../page/elements.js"), include_str!("../page/charts.js"), include_str!("main.js"));

pub struct TablePage {
    name: String,
    written: Option<Instant>,
}

impl TablePage {
    pub fn new(name: String) -> Self {
        Self { name, written: None }
    }

    /// Writes the page if it is due. The entries' result files must be up to date.
    pub fn renew(&mut self, fence: &Fence, views: &[View], is_last: bool) -> anyhow::Result<()> {
        let is_due = is_last || self.written.is_none_or(|written| written.elapsed() >= RENEW_EVERY);
        let Some(first) = views.first().filter(|_| is_due) else { return Ok(()) };
        let entries: Value = views.iter().zip(pictures(views)).map(|(view, picture)| entry(view, picture)).collect();
        let table = json!({ "name": self.name, "first": data::study(first), "entries": entries });
        let page = document(&[STYLE, OWN_STYLE].concat(), BODY, SCRIPT, "data: 'self' file:", &table);
        self.written = Some(Instant::now());
        fence.replace(TABLE_PAGE, page.as_bytes())
    }
}

fn entry(view: &View, picture: Option<String>) -> Value {
    json!({
        "folder": view.folder.file_name().unwrap_or_default().to_string_lossy(),
        "copies": view.copies,
        "state": view.state,
        "reported": view.state != State::Queued,
        "best": view.best,
        "density": view.density,
        "optimal": view.proof.optimal,
        "known": view.known,
        "starts": view.starts_done,
        "hits": view.hits,
        "seconds": view.elapsed_seconds,
        "warnings": view.warnings,
        "svg": picture,
    })
}

/// As many as there is room for, the smallest first.
fn pictures(views: &[View]) -> Vec<Option<String>> {
    let files: Vec<PathBuf> = views.iter().map(|view| view.folder.join(BEST_SVG)).collect();
    let size = |(index, file): (usize, &PathBuf)| Some((file.metadata().ok()?.len(), index));
    let mut sizes: Vec<(u64, usize)> = files.iter().enumerate().filter_map(size).collect();
    sizes.sort_unstable();
    let mut pictures = vec![None; views.len()];
    let mut total = 0;
    for (bytes, index) in sizes {
        total += bytes;
        if total <= MOST_PICTURE_BYTES {
            pictures[index] = std::fs::read_to_string(&files[index]).ok();
        }
    }
    pictures
}
