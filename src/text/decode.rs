//! Bytes to text and back, in the encoding that the file came in.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file the guesses about its encoding look at.
const SAMPLE: usize = 64 * 1024;

/// With fewer bytes outside ASCII, statistics cannot tell one code page from another.
const FEW: usize = 200;

/// Why bytes are not text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("it is a PDF, not text; save it as plain text or Markdown")]
    Pdf,
    #[error("it is a Word or other office file, not text; save it as plain text or Markdown")]
    Office,
    #[error("it is encoded as UTF-32; save it as UTF-8")]
    Utf32,
    #[error("it is a binary file, not text; save it as plain text")]
    Binary,
}

/// The encoding of a file, kept so that a rewrite changes no more than it must.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Encoding {
    charset: &'static encoding_rs::Encoding,
    bom: bool,
    /// Some bytes were not valid and were read as U+FFFD.
    pub damaged: bool,
}

impl Default for Encoding {
    fn default() -> Self {
        Self { charset: UTF_8, bom: false, damaged: false }
    }
}

impl Encoding {
    /// Decodes a file. Line ends stay as they are.
    pub fn decode(bytes: Vec<u8>) -> Result<(String, Self), DecodeError> {
        refuse_known_formats(&bytes)?;
        let (charset, bom) = match encoding_rs::Encoding::for_bom(&bytes) {
            Some(found) => found,
            None if memchr::memchr(0, &bytes).is_some() => (bare_utf16(&bytes).ok_or(DecodeError::Binary)?, 0),
            None => {
                return match String::from_utf8(bytes) {
                    Ok(text) => Ok((text, Self::default())),
                    Err(error) => Self::decode_as(guess(error.as_bytes()), 0, error.as_bytes()),
                };
            }
        };
        Self::decode_as(charset, bom, &bytes)
    }

    fn decode_as(
        charset: &'static encoding_rs::Encoding,
        bom: usize,
        bytes: &[u8],
    ) -> Result<(String, Self), DecodeError> {
        let (text, damaged) = charset.decode_without_bom_handling(&bytes[bom..]);
        let controls = text.bytes().filter(|byte| *byte < 8 || (14..27).contains(byte)).count();
        if text.contains('\0') || controls > 8 + text.len() / 50 {
            return Err(DecodeError::Binary);
        }
        Ok((text.into_owned(), Self { charset, bom: bom > 0, damaged }))
    }

    /// Encodes `text` as the file was encoded, or as UTF-8 if that encoding cannot hold it.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let marked = if self.bom { format!("\u{feff}{text}") } else { text.to_owned() };
        if self.charset == UTF_16LE {
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.charset == UTF_16BE {
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            match self.charset.encode(&marked) {
                (bytes, _, false) => bytes.into_owned(),
                (_, _, true) => marked.into_bytes(),
            }
        }
    }

    /// Whether `text`, as it was decoded, can be written back in this encoding with nothing lost.
    /// Some code pages read more characters than they write.
    pub fn can_restore(self, text: &str) -> bool {
        let (_, _, has_unwritable) = self.charset.encode(text);
        !self.damaged && !has_unwritable
    }

    /// A code page leaves no mark in a file, so which one it is can only be guessed.
    pub fn is_guessed(self) -> bool {
        ![UTF_8, UTF_16LE, UTF_16BE].contains(&self.charset)
    }

    pub fn name(self) -> &'static str {
        self.charset.name()
    }
}

fn refuse_known_formats(bytes: &[u8]) -> Result<(), DecodeError> {
    const SIGNATURES: [(&[u8], DecodeError); 6] = [
        (b"%PDF-", DecodeError::Pdf),
        (b"PK\x03\x04", DecodeError::Office),
        (b"\xd0\xcf\x11\xe0", DecodeError::Office),
        (b"{\\rtf", DecodeError::Office),
        (b"\xff\xfe\0\0", DecodeError::Utf32),
        (b"\0\0\xfe\xff", DecodeError::Utf32),
    ];
    SIGNATURES.iter().find(|(magic, _)| bytes.starts_with(magic)).map_or(Ok(()), |(_, error)| Err(*error))
}

/// UTF-16 with no byte-order mark shows as zeros on one side of each pair of bytes.
fn bare_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let zeros = |side| sample.iter().skip(side).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let dominates = |many: usize, few: usize| many * 8 > sample.len() && few * 10 < many;
    if dominates(odd, even) { Some(UTF_16LE) } else { dominates(even, odd).then_some(UTF_16BE) }
}

/// Picks a reading for bytes that are not valid UTF-8: damaged UTF-8, or a legacy code page.
fn guess(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let cut_mid_character = str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none());
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    if (cut_mid_character && sound > 0) || sound > 2 * broken {
        return UTF_8;
    }
    if could_be_western(bytes) {
        return WINDOWS_1252;
    }
    let first = encoding_rs::Encoding::ascii_valid_up_to(bytes).saturating_sub(16);
    let end = bytes.len().min(first + SAMPLE);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[first..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

/// Whether there are few bytes outside ASCII, and nothing in them that Windows-1252 would make
/// nonsense of: an unused code, a whole word of accents, or a symbol inside a word.
fn could_be_western(bytes: &[u8]) -> bool {
    const UNUSED: &[u8] = b"\x81\x8d\x8f\x90\x9d";
    const SYMBOLS: &[u8] = b"\xa1\xa3\xa5\xa6\xac\xaf\xb3\xb6\xb9\xbc\xbe\xbf";
    let is_letter = |byte: u8| byte.is_ascii_alphabetic() || byte >= 0xc0;
    bytes.iter().filter(|byte| !byte.is_ascii()).count() < FEW
        && !bytes.iter().any(|byte| UNUSED.contains(byte))
        && !bytes.windows(4).any(|run| run.iter().all(|byte| *byte > 0xa0))
        && !bytes.windows(3).any(|run| is_letter(run[0]) && SYMBOLS.contains(&run[1]) && is_letter(run[2]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_round_trips() {
        let text = "Café — “quoted”\r\nscore: warn\r\n";
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [
            text.as_bytes().to_vec(),
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
            [b"\xff\xfe", utf16.as_slice()].concat(),
            utf16,
            encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        ] {
            let (decoded, encoding) = Encoding::decode(bytes.clone()).unwrap();
            assert_eq!(decoded, text);
            assert_eq!(encoding.encode(&decoded), bytes);
        }
    }

    #[test]
    fn a_short_file_is_western_unless_it_plainly_is_not() {
        use encoding_rs::{GBK, WINDOWS_1250, WINDOWS_1251};
        for (charset, text) in [
            (WINDOWS_1252, "5 µg ± 2"),
            (WINDOWS_1252, "£5"),
            (WINDOWS_1252, "café"),
            (WINDOWS_1252, "41.5±2.0 g at 20°C, 3 m² “½”"),
            (WINDOWS_1251, "Доверительные интервалы не указаны."),
            (WINDOWS_1250, "Próba była zbyt mała i może zawierać błędy."),
            (GBK, "论文没有报告置信区间，样本也太小。"),
        ] {
            assert_eq!(Encoding::decode(charset.encode(text).0.into_owned()).unwrap().0, text);
        }
    }

    #[test]
    fn a_stream_cut_inside_a_character_is_still_utf8() {
        let (text, encoding) = Encoding::decode("置信区间".as_bytes()[..10].to_vec()).unwrap();
        assert_eq!(text, "置信区\u{fffd}");
        assert!(encoding.damaged);
    }

    #[test]
    fn text_that_its_code_page_cannot_write_cannot_be_restored() {
        let restores = |bytes: &[u8]| {
            let (text, encoding) = Encoding::decode_as(encoding_rs::BIG5, 0, bytes).unwrap();
            assert!(!encoding.damaged);
            encoding.can_restore(&text)
        };
        assert!(restores(b"\xa4\xa4\xa4\xe5"));
        assert!(!restores(b"\xa4\xa4\x87\x40"));
    }

    #[test]
    fn what_is_not_text_is_named() {
        assert_eq!(Encoding::decode(b"%PDF-1.7".to_vec()), Err(DecodeError::Pdf));
        assert_eq!(Encoding::decode(b"\x7fELF\0\0\0\0\0\0".to_vec()), Err(DecodeError::Binary));
    }
}
