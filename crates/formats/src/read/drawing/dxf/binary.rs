//! Binary DXF, which has the groups of ASCII DXF in another spelling.

use crate::read::text::LARGEST_FILE;

const SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
/// Up to R12 a group code is one byte, and this byte announces one of two.
const LONG_CODE: u8 = 255;
const COMMENT: u16 = 999;

/// The same file as ASCII DXF; `None` if it is not binary DXF.
pub(crate) fn spelled_out(bytes: &[u8]) -> Option<Result<Vec<u8>, String>> {
    bytes.strip_prefix(SENTINEL).map(spell)
}

fn spell(mut rest: &[u8]) -> Result<Vec<u8>, String> {
    let has_long_codes = rest.starts_with(&[0, 0]) || rest.starts_with(&COMMENT.to_le_bytes());
    let mut text = Vec::new();
    while !rest.is_empty() {
        let (code, value) = group(&mut rest, has_long_codes).ok_or("the file is cut short: it ends within a group")?;
        text.extend(format!("{code}\n").bytes());
        text.extend(value.iter().map(|&byte| if matches!(byte, b'\n' | b'\r') { b' ' } else { byte }));
        text.push(b'\n');
        if text.len() as u64 > LARGEST_FILE {
            return Err(format!("as text, the file is larger than {} MiB, the limit", LARGEST_FILE >> 20));
        }
        if code == 0 && value == b"EOF" {
            break;
        }
    }
    Ok(text)
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    rest.split_off(..N)?.try_into().ok()
}

/// The type of a value goes by its code, in the ranges of the DXF reference.
fn group(rest: &mut &[u8], has_long_codes: bool) -> Option<(u16, Vec<u8>)> {
    let short = if has_long_codes { LONG_CODE } else { take::<1>(rest)?[0] };
    let code = if short == LONG_CODE { u16::from_le_bytes(take(rest)?) } else { short.into() };
    let value = match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => format!("{:?}", f64::from_le_bytes(take(rest)?)),
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            i16::from_le_bytes(take(rest)?).to_string()
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(take(rest)?).to_string(),
        160..=169 => i64::from_le_bytes(take(rest)?).to_string(),
        290..=299 => take::<1>(rest)?[0].to_string(),
        // Raw data, which no curve has.
        310..=319 | 1004 => {
            let [length] = take(rest)?;
            rest.split_off(..usize::from(length)).map(|_| String::new())?
        }
        _ => {
            let length = rest.iter().position(|&byte| byte == 0)?;
            return Some((code, rest.split_off(..=length)?[..length].to_vec()));
        }
    };
    Some((code, value.into_bytes()))
}
