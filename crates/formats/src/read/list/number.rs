//! Numbers with a decimal point or a decimal comma. `1,234` could be either, so the rest of the file decides.

/// Which decimal marks a file is seen to use.
#[derive(Clone, Copy)]
pub(super) struct Marks {
    point: bool,
    comma: bool,
}

impl Marks {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, delimiter: u8) -> Self {
        let mut marks = Self { point: false, comma: false };
        for mark in cells.filter_map(|cell| certain_mark(&compact(cell))) {
            *(if mark == ',' { &mut marks.comma } else { &mut marks.point }) = true;
        }
        // Semicolons hint at a decimal comma, so `1,234` is then a fraction.
        if delimiter == b';' && !marks.point && !marks.comma {
            marks = Self { point: true, comma: true };
        }
        marks
    }

    pub fn read(self, cell: &str) -> Result<f64, String> {
        let text = compact(cell);
        let mark = match (certain_mark(&text), text.contains(','), text.contains('.')) {
            (Some(mark), ..) => mark,
            (None, true, _) if self.comma => ',',
            (None, _, true) if self.point || !self.comma => '.',
            (None, false, false) => '.',
            _ => {
                let (whole, fraction) = (text.replace([',', '.'], ""), text.replace(',', "."));
                return Err(format!(
                    "{cell:?} could be {whole} or {fraction}; write it without a separator of thousands, or add a decimal"
                ));
            }
        };
        let separator = if mark == ',' { '.' } else { ',' };
        let (whole, fraction) = text.split_once(mark).unwrap_or((&text, ""));
        let is_grouped = whole.split(separator).skip(1).all(|group| group.len() == 3) && !fraction.contains(separator);
        let number = text.replace(separator, "").replace(mark, ".").parse::<f64>().ok();
        number.filter(|number| is_grouped && number.is_finite()).ok_or_else(|| format!("{cell:?} is not a number"))
    }
}

/// Without the spaces or apostrophes that set off groups of three digits.
fn compact(cell: &str) -> String {
    let groups: Vec<_> =
        cell.split(|character: char| character.is_whitespace() || matches!(character, '\'' | '’')).collect();
    let is_group = |group: &&str| group.bytes().take_while(u8::is_ascii_digit).count() == 3;
    if groups[1..].iter().all(is_group) { groups.concat() } else { cell.to_owned() }
}

/// The decimal mark, where the number by itself shows it.
fn certain_mark(text: &str) -> Option<char> {
    let at = text.rfind([',', '.'])?;
    let mark = char::from(text.as_bytes()[at]);
    let (before, after) = (&text[..at], &text[at + 1..]);
    if before.contains(mark) {
        return Some(if mark == ',' { '.' } else { ',' });
    }
    let is_digits = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit());
    let could_be_thousands = (1..=3).contains(&before.len())
        && !before.starts_with('0')
        && after.len() == 3
        && is_digits(before)
        && is_digits(after);
    (!could_be_thousands).then_some(mark)
}
