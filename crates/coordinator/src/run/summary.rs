//! A batch's `summary.csv`. It has a row for every study in the folder, also for those that this run was not given.
//! A table has its page besides.

use std::collections::HashMap;

use super::opening::Batch;
use crate::dashboard::TablePage;
use crate::folder::{self, Fence, SUMMARY};
use crate::view::rows::{self, folder_cell};
use crate::view::{Unreadable, View, batch};

const FOLDER_COLUMN: usize = 1;

pub struct Summary {
    pub fence: Fence,
    others: Vec<View>,
    damaged: Vec<Unreadable>,
    /// The row that each folder had before this run, and keeps. A table's rows go by their copies.
    rows: HashMap<String, usize>,
    written: Vec<u8>,
    page: Option<TablePage>,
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
        let page = batch.table.as_ref().map(|table| TablePage::new(table.stored.name.clone()));
        Self { fence, others, damaged, rows, written: Vec::new(), page }
    }

    pub fn renew(&mut self, views: &[View], is_last: bool) -> anyhow::Result<()> {
        self.page.iter_mut().try_for_each(|page| page.renew(&self.fence, views, is_last))?;
        let mut views: Vec<&View> = views.iter().chain(&self.others).collect();
        let former_row = |view: &View| self.rows.get(&folder_cell(&view.folder)).copied().unwrap_or(usize::MAX);
        views.sort_by_cached_key(|view| if self.page.is_some() { view.copies } else { former_row(view) });
        let content = rows::summary(views, &self.damaged)?;
        if content != self.written {
            self.fence.replace(SUMMARY, &content)?;
            self.written = content;
        }
        Ok(())
    }
}
