//! Turns the bytes of a file, as an editor saved them, into normalised text.

use crate::limits;

/// Why bytes are not source text. `before` is the text up to the fault, which locates it.
#[derive(Debug, thiserror::Error)]
pub enum DecodeError {
    #[error("This file is not valid UTF-8: the byte 0x{byte:02X} cannot stand here")]
    Utf8 { before: String, byte: u8 },
    #[error("This file is marked as UTF-16, but it has half a character here")]
    Utf16 { before: String },
    #[error("This file is not UTF-8: its encoding looks like {0}")]
    Unsupported(&'static str),
    #[error("This file is larger than the limit of {} MiB", limits::FILE_SIZE >> 20)]
    TooLarge,
}

impl DecodeError {
    pub fn text_before(&self) -> &str {
        match self {
            Self::Utf8 { before, .. } | Self::Utf16 { before } => before,
            Self::Unsupported(_) | Self::TooLarge => "",
        }
    }
}

/// Reads UTF-8, or UTF-16 with a byte-order mark.
pub fn decode(bytes: Vec<u8>) -> Result<String, DecodeError> {
    if bytes.len() > limits::FILE_SIZE {
        return Err(DecodeError::TooLarge);
    }
    match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(DecodeError::Unsupported("UTF-32")),
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        [0, 1..=0x7F, ..] | [1..=0x7F, 0, ..] => {
            Err(DecodeError::Unsupported("UTF-16 without a byte-order mark"))
        }
        _ => String::from_utf8(bytes).map(normalize).map_err(|error| {
            let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let before = normalize(String::from_utf8_lossy(valid).into_owned());
            DecodeError::Utf8 { before, byte: rest[0] }
        }),
    }
}

/// Takes text that someone else has decoded.
pub fn from_text(text: String) -> Result<String, DecodeError> {
    if text.len() > limits::FILE_SIZE { Err(DecodeError::TooLarge) } else { Ok(normalize(text)) }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => return Err(DecodeError::Utf16 { before: normalize(text) }),
        }
    }
    let text = normalize(text);
    if odd_byte.is_empty() { Ok(text) } else { Err(DecodeError::Utf16 { before: text }) }
}

/// Drops a byte-order mark and makes every line end `\n`. Lines and columns stay as they were.
pub fn normalize(mut text: String) -> String {
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}
