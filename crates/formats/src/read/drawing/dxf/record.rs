//! ASCII DXF is pairs of lines, a group code and its value. Code 0 starts a record.

use std::str::FromStr;

use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS};
use phipack_geometry::DVec2;

use super::codes;
use crate::read::fault::Fault;
use crate::read::text::offset_in;
use crate::wording::excerpt;

#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub code: i32,
    pub value: &'a str,
    pub offset: usize,
}

/// An entity, a table entry or a section marker.
pub(super) struct Record<'a> {
    pub kind: String,
    pub offset: usize,
    pub groups: Vec<Group<'a>>,
}

/// The records before the end-of-file marker.
pub(super) fn records(text: &str) -> Result<Vec<Record<'_>>, Fault> {
    let mut records: Vec<Record<'_>> = Vec::new();
    let mut lines = text.lines();
    let mut is_embedded = false;
    while let Some(line) = lines.find(|line| !line.trim().is_empty()) {
        let code = line.trim().parse().map_err(|_| {
            let shown = excerpt(line);
            Fault::at(offset_in(text, line), format!("not valid DXF: {shown:?} stands where a group code should"))
        })?;
        let Some(value) = lines.next() else { break };
        let offset = offset_in(text, value);
        let value = if matches!(code, codes::TEXT | codes::MORE_TEXT) { value } else { value.trim() };
        is_embedded = code == codes::EMBEDDED_OBJECT || (is_embedded && code != 0);
        match (code, records.last_mut()) {
            (0, _) if value.eq_ignore_ascii_case("EOF") => return Ok(records),
            (0, _) => records.push(Record { kind: value.to_ascii_uppercase(), offset, groups: Vec::new() }),
            (_, Some(record)) if !is_embedded => record.groups.push(Group { code, value, offset }),
            _ => {}
        }
    }
    match records.last() {
        Some(last) if last.kind == "ENDSEC" => Ok(records),
        Some(_) => Err(Fault::at(text.len(), "the file is cut short: it ends in the middle of a section")),
        None => Err(Fault { offset: None, cause: "the file is empty".into() }),
    }
}

impl Group<'_> {
    pub fn number(&self) -> Result<f64, Fault> {
        // Some exporters follow their locale and write a decimal comma. DXF has no separator of thousands.
        let number = f64::from_str(&self.value.replace(',', ".")).ok().filter(|number| number.is_finite());
        let shown = excerpt(self.value);
        number.ok_or_else(|| Fault::at(self.offset, format!("group {} must be a number, not {shown:?}", self.code)))
    }
}

impl<'a> Record<'a> {
    pub fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        Fault::at(self.offset, format!("{}: {cause}", self.kind))
    }

    pub fn all(&self, code: i32) -> impl Iterator<Item = &Group<'a>> {
        self.groups.iter().filter(move |group| group.code == code)
    }

    pub fn text(&self, code: i32) -> Option<&'a str> {
        self.all(code).next().map(|group| group.value)
    }

    pub fn number(&self, code: i32) -> Result<f64, Fault> {
        self.all(code).next().ok_or_else(|| self.fault(format!("group {code} is missing")))?.number()
    }

    pub fn number_or(&self, code: i32, default: f64) -> Result<f64, Fault> {
        self.all(code).next().map_or(Ok(default), Group::number)
    }

    /// A whole number that is 0 when left out.
    pub fn whole(&self, code: i32) -> Result<i32, Fault> {
        Ok(self.number_or(code, 0.0)? as i32)
    }

    /// Whether any of these bits is among the record's flags.
    pub fn has(&self, flags: i32) -> Result<bool, Fault> {
        Ok(self.whole(codes::FLAGS)? & flags != 0)
    }

    pub fn numbers(&self, code: i32) -> Result<Vec<f64>, Fault> {
        self.all(code).map(Group::number).collect()
    }

    /// The point with its x under `code`. A drawing is seen from above, so z plays no part.
    pub fn point(&self, code: i32) -> Result<DVec2, Fault> {
        Ok(DVec2::new(self.number(code)?, self.number(code + codes::TO_Y)?))
    }

    pub fn optional_point(&self, code: i32) -> Result<Option<DVec2>, Fault> {
        self.text(code).map(|_| self.point(code)).transpose()
    }

    pub fn points(&self, code: i32) -> Result<Vec<DVec2>, Fault> {
        let (xs, ys) = (self.numbers(code)?, self.numbers(code + codes::TO_Y)?);
        if xs.len() != ys.len() {
            return Err(self.fault(format!("it has {} x coordinates but {} y coordinates", xs.len(), ys.len())));
        }
        Ok(xs.into_iter().zip(ys).map(DVec2::from).collect())
    }
}

/// Text with DXF's escapes undone: `\U+00E9` for Unicode, and `\M+5CDBC` for two bytes of an East Asian code page.
pub(super) fn unescaped(text: &str) -> String {
    let number = |digits: &str| u16::from_str_radix(digits.get(..4)?, 16).ok();
    let escape = |rest: &str| match rest.get(..2)? {
        "U+" | "u+" => Some((char::from_u32(number(&rest[2..])?.into())?.to_string(), 6)),
        "M+" | "m+" => {
            let encoding = match rest.get(2..3)? {
                "1" => SHIFT_JIS,
                "2" => BIG5,
                "3" => EUC_KR,
                "5" => GBK,
                _ => return None,
            };
            Some((encoding.decode_without_bom_handling(&number(&rest[3..])?.to_be_bytes()).0.into_owned(), 7))
        }
        _ => None,
    };
    let mut parts = text.split('\\');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |plain, part| match escape(part) {
        Some((meant, length)) => plain + &meant + &part[length..],
        None => plain + "\\" + part,
    })
}
