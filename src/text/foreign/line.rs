//! The lines by which the files of msolve, PHCpack and Bertini are recognised.

use crate::text::names::span;
use crate::text::source::{ends_line, is_blank};

pub(super) fn is_natural(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|b| b.is_ascii_digit())
}

/// A line without its comment and its outer blanks.
pub(super) struct CodeLine<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl CodeLine<'_> {
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.text.split(is_blank).filter(|word| !word.is_empty())
    }

    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }
}

/// The lines that are not empty.
pub(super) fn lines(text: &str) -> impl Iterator<Item = CodeLine<'_>> {
    let line = |end: &mut usize, whole| {
        let (whole, start): (&str, _) = (whole, *end);
        *end += whole.len();
        let text =
            whole[..span(whole, |c| !matches!(c, '#' | '%') && !ends_line(c))].trim_end_matches(is_blank);
        let indent = span(text, is_blank);
        Some(CodeLine { text: &text[indent..], at: start + indent })
    };
    text.split_inclusive(ends_line).scan(0, line).filter(|line| !line.text.is_empty())
}
