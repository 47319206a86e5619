//! From bytes to numbered lines of words.

use std::borrow::Cow;
use std::num::IntErrorKind;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::problem::excerpt;

/// The most lines of title that may stand above a file's content.
const MAX_TITLE_LINES: usize = 5;

/// Why a file cannot be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}{}{text}", if text.is_empty() { "" } else { "\n    " })]
#[non_exhaustive]
pub struct ParseError {
    /// The line, counted from 1.
    pub line: usize,
    /// The start of that line.
    pub text: String,
    /// What is wrong with it.
    pub cause: String,
}

impl ParseError {
    pub(super) fn empty_file() -> Self {
        Self { line: 1, text: String::new(), cause: "the file is empty".into() }
    }
}

/// Decodes by the byte-order mark, else as UTF-16 if it looks so, else UTF-8, else Windows-1252.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let encoding = Encoding::for_bom(bytes).map_or_else(|| guess_encoding(bytes), |(marked, _)| marked);
    let text = encoding.decode_with_bom_removal(bytes).0;
    // Joined files and pasted text carry marks of no width, and DOS tools an end-of-file mark.
    let invisible = ['\u{feff}', '\u{200b}', '\u{2060}', '\u{1a}'];
    if text.contains(invisible) { text.replace(invisible, "").into() } else { text }
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(256)];
    let zeros = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    if 4 * zeros(1) > head.len() {
        UTF_16LE
    } else if 4 * zeros(0) > head.len() {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// A line that is not blank.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub number: usize,
    text: &'a str,
}

pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    // Carriage returns before a line feed belong to it; any other ends a line itself.
    let ends = ['\r', '\u{85}', '\u{2028}', '\u{2029}'];
    let all = text.split('\n').flat_map(move |line| line.trim_end_matches('\r').split(ends));
    all.zip(1..).filter(|(text, _)| !text.trim().is_empty()).map(|(text, number)| Line { number, text })
}

/// Moves `lines` on to the first that `is_content`, if only a few lines of words stand above it.
/// Returns a warning for each line skipped.
pub(super) fn skip_title<'a>(
    lines: &mut (impl Iterator<Item = Line<'a>> + Clone),
    is_content: impl Fn(Line) -> bool,
) -> Vec<String> {
    let above = lines.clone().take(MAX_TITLE_LINES + 1).position(is_content).unwrap_or(0);
    let is_prose = |line: Line| !line.words().all(is_number);
    if !lines.clone().take(above).all(is_prose) {
        return Vec::new();
    }
    let warning = |line: Line| format!("line {} was skipped as a title: {}", line.number, excerpt(line.text));
    lines.take(above).map(warning).collect()
}

pub(super) fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

impl<'a> Line<'a> {
    pub fn words(self) -> std::str::SplitWhitespace<'a> {
        self.text.split_whitespace()
    }

    pub fn error(self, cause: impl ToString) -> ParseError {
        ParseError { line: self.number, text: excerpt(self.text), cause: cause.to_string() }
    }

    /// Reads `word` as the number called `what`.
    pub fn number(self, word: Option<&str>, what: &str) -> Result<u64, ParseError> {
        let word = word.ok_or_else(|| self.error(format!("the line ends before {what}")))?;
        word.parse().map_err(|error: std::num::ParseIntError| {
            let fault = if *error.kind() == IntErrorKind::PosOverflow {
                "is too large"
            } else if word.strip_prefix(['-', '\u{2212}']).is_some_and(is_number) {
                "must not be negative"
            } else if word.contains([',', ';']) {
                "must be plain digits, with white space between values, not commas or semicolons"
            } else {
                "must be a whole number"
            };
            self.error(format!("{what} {fault}: `{}`", excerpt(word)))
        })
    }

    /// Reads `word` as two numbers with a colon between them, as shown by `shape`.
    pub fn pair(self, word: &str, shape: &str, what: [&str; 2]) -> Result<(u64, u64), ParseError> {
        match word.split_once(':') {
            Some((left, right)) if !left.is_empty() && !right.is_empty() => {
                Ok((self.number(Some(left), what[0])?, self.number(Some(right), what[1])?))
            }
            _ => Err(self.error(format!("expected {shape}, found `{}`", excerpt(word)))),
        }
    }
}
