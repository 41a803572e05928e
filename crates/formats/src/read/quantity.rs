//! How often the parts of a file are wanted, as in `bracket.dxf:40`.

use std::path::Path;

use phipack_model::Item;

use crate::error::Error;
use crate::wording::excerpt;

#[derive(Clone, Copy)]
pub(super) enum Quantity {
    Times(usize),
    /// As many as fit.
    Any,
}

impl Quantity {
    pub fn parse(text: &str) -> Result<Self, String> {
        // Spreadsheets write 40 as 40.0 or 40,00. With three zeros it could be thousands.
        let decimals = [".0", ",0", ".00", ",00"];
        let whole = decimals.iter().find_map(|ending| text.strip_suffix(ending)).unwrap_or(text);
        match whole.trim().parse() {
            Ok(count @ 1..) => Ok(Self::Times(count)),
            _ if text.trim().eq_ignore_ascii_case("any") => Ok(Self::Any),
            _ => Err(format!("a quantity must be a positive whole number or \"any\", not {:?}", excerpt(text))),
        }
    }

    pub fn apply(self, item: &mut Item) {
        match self {
            Self::Times(times) => item.count = item.count.saturating_mul(times),
            Self::Any => item.demand.is_unlimited = true,
        }
    }
}

/// The file, and what follows its last colon. A colon in the name of a file that exists is part of that name.
fn split(path: &Path) -> (&Path, Option<&str>) {
    let is_quantity = |text: &str| !text.contains(['/', '\\']) && !path.exists();
    match path.to_str().and_then(|text| text.rsplit_once(':')) {
        Some((file, quantity))
            if is_quantity(quantity) && (Quantity::parse(quantity).is_ok() || Path::new(file).exists()) =>
        {
            (Path::new(file), Some(quantity))
        }
        _ => (path, None),
    }
}

/// The file that an argument names, and its quantity.
pub(super) fn of(argument: &Path) -> Result<(&Path, Quantity), Error> {
    let (path, text) = split(argument);
    let quantity = text.map_or(Ok(Quantity::Times(1)), Quantity::parse);
    Ok((path, quantity.map_err(|cause| Error::new(argument, cause))?))
}

/// The file that an argument such as `bracket.dxf:40` names.
pub fn without_quantity(path: &Path) -> &Path {
    split(path).0
}
