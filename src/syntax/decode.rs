//! From bytes to text: sizes, encodings, and files that are not text at all.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read as _};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::reader::{Read, Stop};
use crate::base::budget::{Meter, cost};
use crate::messages::{Text, catalogue};

/// The size of the largest file that is read, in bytes.
pub(crate) const LARGEST_FILE: usize = 64 << 20;

/// The content of a file, cut off just past [`LARGEST_FILE`] so that it is refused as too large.
pub(crate) fn read_file(file: File) -> io::Result<Vec<u8>> {
    // Most answers fit here, and then their size need not be asked for.
    const SMALL: usize = 16 << 10;
    // The allocator keeps blocks of up to a kibibyte at hand.
    let mut bytes = Vec::with_capacity(1 << 10);
    if (&file).take(SMALL as u64).read_to_end(&mut bytes)? == SMALL {
        let limit = LARGEST_FILE as u64 + 1;
        bytes.reserve_exact(file.metadata()?.len().min(limit) as usize);
        file.take(limit - SMALL as u64).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// UTF-8 or UTF-16 with or without a byte-order mark, or else Windows-1252.
pub(crate) fn text(bytes: &[u8]) -> Cow<'_, str> {
    decoded(bytes).0
}

/// The text, and whether it was damaged. Two editors can leave one file part UTF-8 and part
/// Windows-1252, and real Windows-1252 is hardly ever valid UTF-8, so there each part gets its own.
fn decoded(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    let (encoding, mark) = encoding(bytes);
    if encoding != WINDOWS_1252 {
        return encoding.decode_without_bom_handling(&bytes[mark..]);
    }
    let legacy = |part| WINDOWS_1252.decode_without_bom_handling(part).0;
    let parts =
        bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]);
    (Cow::Owned(parts.collect()), false)
}

/// The encoding that an XML declaration names.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = bytes[..bytes.len().min(128)].strip_prefix(b"<?xml")?;
    let label = &head[memchr::memmem::find(head, b"encoding=")?..];
    let named = Encoding::for_label(label.split(|byte| b"\"'".contains(byte)).nth(1)?)?;
    (named != UTF_8 && named.is_ascii_compatible()).then_some(named)
}

/// Whether the encoding is only a guess.
pub(crate) fn is_guessed(bytes: &[u8]) -> bool {
    encoding(bytes).0 == WINDOWS_1252 && declared(bytes).is_none()
}

/// The encoding, and the length of its byte-order mark.
fn encoding(bytes: &[u8]) -> (&'static Encoding, usize) {
    let pairs = bytes.as_chunks::<2>().0.iter().take(64);
    let mostly = |test: fn(&&[u8; 2]) -> bool| 2 * pairs.clone().filter(test).count() > pairs.len();
    Encoding::for_bom(bytes).unwrap_or_else(|| {
        if mostly(|pair| pair[0] != 0 && pair[1] == 0) {
            (UTF_16LE, 0)
        } else if mostly(|pair| pair[0] == 0 && pair[1] != 0) {
            (UTF_16BE, 0)
        } else if Encoding::utf8_valid_up_to(bytes) == bytes.len() {
            (UTF_8, 0)
        } else {
            (declared(bytes).unwrap_or(WINDOWS_1252), 0)
        }
    })
}

/// What a file is, if its first bytes show that it is no model.
fn foreign_kind(bytes: &[u8]) -> Option<Text> {
    let has =
        |part: &[u8]| memchr::memmem::find(&bytes[..bytes.len().min(1 << 16)], part).is_some();
    Some(match bytes {
        [b'%', b'P', b'D', b'F', ..] => catalogue::a_pdf(),
        [0x89, b'P', b'N', b'G', ..]
        | [0xff, 0xd8, 0xff, ..]
        | [b'G', b'I', b'F', b'8', ..]
        | [b'I', b'I', b'*', 0, ..]
        | [b'M', b'M', 0, b'*', ..]
        | [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..]
        | [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..]
        | [0, 0, 0, _, b'f', b't', b'y', b'p', ..] => catalogue::an_image(),
        [b'{', b'\\', b'r', b't', b'f', ..] => catalogue::an_rtf_document(),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => catalogue::a_word_document(),
        [b'P', b'K', 3, 4, ..]
            if has(b"word/") || has(b"[Content_Types]") || has(b"opendocument") =>
        {
            catalogue::a_word_document()
        }
        [b'P', b'K', 3, 4, ..]
        | [0x1f, 0x8b, ..]
        | [b'R', b'a', b'r', b'!', ..]
        | [b'7', b'z', 0xbc, 0xaf, ..] => catalogue::an_archive(),
        [0xac, 0xed, 0, ..] => catalogue::a_java_object(),
        _ => return None,
    })
}

/// Whether the first bytes of a file show that it is not text.
pub(crate) fn is_foreign(head: &[u8]) -> bool {
    let is_wide = [UTF_16LE, UTF_16BE].contains(&encoding(head).0);
    foreign_kind(head).is_some() || (!is_wide && head.contains(&0))
}

/// The text of a model file, composed (NFC) and without invisible characters. Outside XML, where
/// a blank can be a symbol, blanks and look-alikes become plain.
pub(super) fn model_text<'a>(bytes: &'a [u8], meter: &mut Meter) -> Read<Cow<'a, str>> {
    let refuse = |error| Err(Stop::Refused(error));
    if bytes.len() > LARGEST_FILE {
        return refuse(catalogue::file_too_large(LARGEST_FILE >> 20));
    } else if let Some(kind) = foreign_kind(bytes) {
        return refuse(catalogue::not_text(kind));
    }
    // Old editors end a file with Ctrl-Z.
    let bytes = bytes.strip_suffix(b"\x1a").unwrap_or(bytes);
    let has_nul = memchr::memchr(0, bytes).is_some();
    if !has_nul && bytes.is_ascii() {
        return str::from_utf8(bytes).map(Cow::from).or_else(|_| refuse(catalogue::binary_file()));
    }
    let (encoding, _) = encoding(bytes);
    let is_wide = encoding == UTF_16LE || encoding == UTF_16BE;
    if (has_nul && !is_wide) || is_noise(bytes, is_wide) {
        return refuse(catalogue::binary_file());
    }
    // Appending with another tool leaves one file in two widths. Hardly any UTF-16 has these bytes.
    if is_wide
        && [b"->", b"\r\n"].iter().any(|narrow| memchr::memmem::find(bytes, *narrow).is_some())
    {
        return refuse(catalogue::damaged_text(encoding.name()));
    }
    meter.hold(cost::DECODED_BYTE * bytes.len())?;
    let (text, damaged) = decoded(bytes);
    if text.contains('\0') {
        return refuse(catalogue::binary_file());
    } else if damaged {
        let place = text.find('\u{fffd}').unwrap_or(0);
        return refuse(catalogue::damaged_text(encoding.name()).at(&text, place..place));
    }
    let is_xml = text.trim_start().starts_with("<?xml") || text.trim_start().starts_with("<struc");
    let plain = text.chars().filter_map(|c| if is_xml { visible(c) } else { plain_sign(c) });
    let plain: String = plain.collect();
    Ok(if is_nfc(&plain) { plain } else { plain.nfc().collect() }.into())
}

fn visible(sign: char) -> Option<char> {
    match sign {
        '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{ad}' => None,
        // Marks of writing direction, and invisible operators.
        '\u{200c}'..='\u{200f}'
        | '\u{202a}'..='\u{202e}'
        | '\u{2061}'..='\u{2069}'
        | '\u{61c}'
        | '\u{fe0f}' => None,
        _ => Some(sign),
    }
}

/// What a blank or a look-alike stands for; `None` if it is invisible.
pub(super) fn plain_sign(sign: char) -> Option<char> {
    match visible(sign)? {
        '\u{2028}' | '\u{2029}' | '\u{85}' => Some('\n'),
        _ if sign.is_whitespace() && !sign.is_ascii() => Some(' '),
        // What an equation editor or a PDF gives for a letter, a bar or an epsilon.
        '\u{1d400}'..='\u{1d7ff}' => sign.nfkc().next(),
        // Full-width signs, from an East Asian keyboard.
        '\u{ff01}'..='\u{ff5e}' | '\u{fe59}'..='\u{fe62}' => sign.nfkc().next(),
        '∣' | '│' => Some('|'),
        'ɛ' | 'Ɛ' => Some('ε'),
        // A word processor changes some primes and quotes, and leaves others.
        '‘' | '’' | '′' | '´' => Some('\''),
        _ => Some(sign),
    }
}

/// Whether control characters are too many for text.
fn is_noise(bytes: &[u8], is_wide: bool) -> bool {
    let sample = &bytes[..bytes.len().min(1024)];
    let controls =
        sample.iter().filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
    !is_wide && controls.count() * 20 > sample.len()
}
