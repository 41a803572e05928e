//! The value of `--count`.

use std::ops::RangeInclusive;

use phipack_model::MOST_COPIES;

/// Every entry is a folder, and is held in memory.
const MOST_ENTRIES: usize = 5000;

#[derive(Clone)]
pub enum Counts {
    One(usize),
    /// Makes a table.
    Range(RangeInclusive<usize>),
}

impl Counts {
    pub fn parse(text: &str) -> Result<Self, String> {
        let Some((first, last)) = text.split_once("..") else { return count(text).map(Self::One) };
        let (first, last) = (count(first)?, count(last.trim_start_matches('='))?);
        if first > last {
            Err(format!("the smaller count comes first, as in {last}..{first}"))
        } else if last - first >= MOST_ENTRIES {
            Err(format!("a range has at most {MOST_ENTRIES} counts"))
        } else {
            Ok(Self::Range(first..=last))
        }
    }

    /// For the commands that read one problem.
    pub fn parse_one(text: &str) -> Result<Self, String> {
        match Self::parse(text)? {
            Self::Range(_) => Err("this command takes one count; a range is for running a table".into()),
            one => Ok(one),
        }
    }
}

fn count(text: &str) -> Result<usize, String> {
    match text.trim().parse() {
        Ok(count @ 1..=MOST_COPIES) => Ok(count),
        Ok(_) => Err(format!("a count is from 1 to {MOST_COPIES}")),
        Err(_) => Err("expected a whole number, or a range with both its ends, such as 1..200".into()),
    }
}
