//! A batch's `summary.csv`. It has a row for every study in the folder, also for those that this run was not given.

use std::collections::HashMap;

use super::opening::Batch;
use crate::folder::{self, Fence, SUMMARY};
use crate::view::table::{self, folder_cell};
use crate::view::{Unreadable, View, batch};

const FOLDER_COLUMN: usize = 1;

pub struct Summary {
    pub fence: Fence,
    others: Vec<View>,
    damaged: Vec<Unreadable>,
    /// The row that each folder had before this run, and keeps.
    rows: HashMap<String, usize>,
    written: Vec<u8>,
}

impl Summary {
    pub fn new(batch: &Batch) -> Self {
        let fence = batch.lock.fence.clone();
        let mut folders = folder::members(fence.folder()).unwrap_or_default();
        folders.retain(|folder| batch.members.iter().all(|member| member.path != *folder));
        let (others, damaged) = batch::read(folders);
        let former = csv::Reader::from_path(fence.folder().join(SUMMARY)).into_iter();
        let former = former.flat_map(|table| table.into_records().map_while(Result::ok));
        let rows = former.filter_map(|row| Some(row.get(FOLDER_COLUMN)?.to_owned())).zip(0..).collect();
        Self { fence, others, damaged, rows, written: Vec::new() }
    }

    pub fn renew(&mut self, views: &[View]) -> anyhow::Result<()> {
        let mut views: Vec<&View> = views.iter().chain(&self.others).collect();
        views.sort_by_cached_key(|view| self.rows.get(&folder_cell(&view.folder)).copied().unwrap_or(usize::MAX));
        let content = table::summary(views, &self.damaged)?;
        if content != self.written {
            self.fence.replace(SUMMARY, &content)?;
            self.written = content;
        }
        Ok(())
    }
}
