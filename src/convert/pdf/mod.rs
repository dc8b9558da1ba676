//! A PDF's text in reading order.
//!
//! `glyphs` gathers what each page draws into fragments, `layout` puts those in order as lines, and
//! `flow` joins the lines into paragraphs. `worker` keeps all this from harming its caller.

mod flow;
mod glyphs;
mod layout;
pub mod worker;

use hayro_interpret::InterpreterCache;
use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};

use self::layout::Line;
use super::Extract;
use crate::paper::checked_title;
use crate::read::Limit;
use crate::text::words::{self, brief, counted, listed};
use crate::text::{Encoding, fold};

/// How near to a PDF's end its closing mark is looked for.
const TAIL_BYTES: usize = 8192;
/// A page that has an image and fewer words than this is a picture, with perhaps a stamp on it.
const FEW_WORDS: usize = 15;
/// A title is within so many lines of the top.
const TITLE_LINES: usize = 20;

/// `page_done` is called after each page.
fn read(bytes: Vec<u8>, page_done: &dyn Fn()) -> Result<Extract, String> {
    let damaged = |how: &str| format!("it is damaged: {how}; export or download it again");
    // The reader would make what it could of half a file, and say nothing.
    if memchr::memmem::find(&bytes[bytes.len().saturating_sub(TAIL_BYTES)..], b"%%EOF").is_none() {
        return Err(damaged("its end is missing"));
    }
    let pdf = Pdf::new(bytes).map_err(|error| match error {
        LoadPdfError::Decryption(_) => "it is encrypted; save a copy with no password".to_owned(),
        LoadPdfError::Invalid => damaged("its pages cannot be found"),
    })?;

    let cache = InterpreterCache::new();
    let (mut pages, mut pictures, mut images, mut glyphs, mut unnamed) = (Vec::new(), Vec::new(), 0, 0, 0);
    for (page, number) in pdf.pages().iter().zip(1..) {
        let drawn = glyphs::of_page(page, &cache);
        (images, glyphs, unnamed) = (images + drawn.images, glyphs + drawn.glyphs, unnamed + drawn.unnamed);
        Limit::LARGE.check(glyphs).map_err(|_| super::Error::TooLarge.to_string())?;
        let count: usize = drawn.fragments.iter().map(|fragment| words::count(&fragment.text)).sum();
        pictures.extend((count == 0 || (drawn.images > 0 && count < FEW_WORDS)).then_some(number));
        pages.push(layout::lines(drawn.fragments));
        page_done();
    }
    if unnamed * 5 > glyphs {
        return Err("its fonts do not say which letters they draw; export it again, or run it through OCR".to_owned());
    }
    if pictures.len() == pages.len() {
        return Err(
            "it has no text to read, so it is probably scanned; run it through OCR, or use its source".to_owned()
        );
    }

    let title =
        pdf.metadata().title.as_deref().zip(pages.first()).and_then(|(title, lines)| agreed_title(title, lines));
    layout::drop_running_heads(&mut pages);
    let left_out = [
        (!pictures.is_empty()).then(|| {
            format!("{} with next to no text ({})", counted(pictures.len(), "page"), brief(&listed(pictures)))
        }),
        Some(if images > 0 {
            format!("{} and any drawn figures", counted(images, "image"))
        } else {
            "any drawn figures".to_owned()
        }),
        (unnamed > 0).then(|| format!("{} that its fonts do not name", counted(unnamed, "symbol"))),
    ];
    Ok(Extract { text: flow::text(&pages), title, left_out: left_out.into_iter().flatten().collect() })
}

/// The title in a PDF's metadata is often a file's name or another paper's. It is taken only if it is
/// one or more whole lines near the top of the first page.
fn agreed_title(stated: &[u8], lines: &[Line]) -> Option<String> {
    let title = checked_title(&Encoding::decode(stated.to_vec()).ok()?.0)?;
    let wanted = fold::letters(&title);
    let top: Vec<Vec<u8>> = lines.iter().take(TITLE_LINES).map(|line| fold::letters(&line.text)).collect();
    // A footnote's number may follow it.
    let is_title = |letters: Vec<u8>| letters.strip_prefix(wanted.as_slice()).is_some_and(|rest| rest.len() < 2);
    let agrees = (0..top.len()).any(|first| (first..top.len()).any(|last| is_title(top[first..=last].concat())));
    (agrees && !wanted.is_empty()).then_some(title)
}
