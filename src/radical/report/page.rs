//! A page of text whose long lists are cut short.

use std::fmt::{self, Formatter};

use crate::poly::Polynomial;
use crate::radical::unrounded::DOUBLE_DIGITS;
use crate::text::count;

/// The characters that a list of polynomials may take, for each digit of the result's decimals or of a double's.
/// That is about half a screen.
const LETTERS_PER_DIGIT: usize = 80;

/// The most lines of one list of polynomials.
const MAX_POLYNOMIALS: usize = 30;

/// The columns of a terminal.
const WIDTH: usize = 80;

const REMEDY: &str = "--all or --json shows everything";

fn width(text: &str) -> usize {
    text.chars().count()
}

pub(super) struct Page<'f, 'a> {
    out: &'f mut Formatter<'a>,
    letters: usize,
}

impl<'f, 'a> Page<'f, 'a> {
    pub fn new(out: &'f mut Formatter<'a>, digits: usize) -> Self {
        let letters =
            if out.alternate() { usize::MAX } else { LETTERS_PER_DIGIT * digits.max(DOUBLE_DIGITS) };
        Self { out, letters }
    }

    /// Starts a new line.
    pub fn line(&mut self, text: impl fmt::Display) -> fmt::Result {
        write!(self.out, "\n{text}")
    }

    /// Whether nothing is to be left out.
    pub fn is_whole(&self) -> bool {
        self.out.alternate()
    }

    /// Writes items after a label, on as many lines as they need.
    pub fn wrap<'i>(
        &mut self,
        label: &str,
        items: impl Iterator<Item = &'i str>,
        separator: &str,
    ) -> fmt::Result {
        let mut line = label.to_string();
        for (k, item) in items.enumerate() {
            line += if k > 0 { separator } else { "" };
            if k > 0 && width(&line) + width(item) + 2 > WIDTH {
                self.line(std::mem::replace(&mut line, "   ".into()))?;
            }
            line += &format!(" {item}");
        }
        self.line(line)
    }

    /// Writes rows of equal length. A table that is too wide is transposed if that makes it narrower, and is then
    /// cut into parts that each repeat the first column.
    pub fn table(&mut self, rows: &[Vec<String>]) -> fmt::Result {
        let column = |k: usize| rows.iter().map(move |row| &row[k]);
        let widths: Vec<_> =
            (0..rows[0].len()).map(|k| column(k).map(|cell| width(cell)).max().unwrap_or(0)).collect();
        let fits = |part: &[usize]| widths[0] + part.iter().map(|width| width + 2).sum::<usize>() <= WIDTH;
        if !fits(&widths[1..]) && rows.len() < widths.len() {
            return self.table(&(0..widths.len()).map(|k| column(k).cloned().collect()).collect::<Vec<_>>());
        }
        let mut start = 1;
        while start < widths.len() {
            let end = (start + 2..=widths.len()).take_while(|&end| fits(&widths[start..end])).last();
            let part = start..end.unwrap_or(start + 1);
            self.line("")?;
            for row in rows {
                let padded = |k: usize| row[k].clone() + &" ".repeat(widths[k] + 2 - width(&row[k]));
                self.line([0].into_iter().chain(part.clone()).map(padded).collect::<String>().trim_end())?;
            }
            start = part.end;
        }
        Ok(())
    }

    /// How many items of a list to show: all up to `most`, and else a third of that.
    pub fn shown(&self, items: usize, most: usize) -> usize {
        if self.is_whole() || items <= most { items } else { most / 3 }
    }

    /// Tells what was left out, if anything was.
    pub fn omit(&mut self, left: usize, noun: &str) -> fmt::Result {
        if left == 0 {
            return Ok(());
        }
        self.line(format_args!("  … {} ({REMEDY})", count(left, &format!("more {noun}"))))
    }

    /// Writes each polynomial on a line, while there is room. What has no room is never formatted.
    pub fn polynomials(&mut self, list: &[Polynomial], print: impl Fn(&Polynomial) -> String) -> fmt::Result {
        let (mut room, mut whole) = (self.letters, 0);
        for polynomial in &list[..self.shown(list.len(), MAX_POLYNOMIALS)] {
            // A term takes three characters or more, and a digit holds under four bits.
            let least = 3 * polynomial.0.len() + polynomial.0.height() / 4;
            let Some(text) = (least <= room).then(|| print(polynomial)).filter(|text| text.len() <= room)
            else {
                break;
            };
            self.line(format_args!("  {text}"))?;
            (room, whole) = (room - text.len(), whole + 1);
        }
        if whole == list.len() {
            return Ok(());
        }
        let terms: usize = list[whole..].iter().map(|p| p.0.len()).sum();
        let degree = list[whole..].iter().map(Polynomial::degree).max().unwrap_or(0);
        let rest = count(list.len() - whole, if whole == 0 { "polynomial" } else { "more polynomial" });
        self.line(format_args!(
            "  … {rest} with {}, of degree up to {degree} ({REMEDY})",
            count(terms, "term")
        ))
    }
}
