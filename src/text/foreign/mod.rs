//! The files of other programs, recognised by their content.

mod bertini;
mod line;
mod macaulay2;
mod msolve;
mod phcpack;
mod script;
mod singular;
mod smtlib;

use super::algebra::Meter;
use crate::poly::Problem;
use crate::run::Result;

/// Reads a text, or gives `None` if it is not in the format.
type FormatReader = fn(&str, &mut Meter) -> Option<Result<Problem>>;

/// `None` if the text is in none of these formats.
pub(super) fn read(text: &str, meter: &mut Meter) -> Option<Result<Problem>> {
    let formats: [FormatReader; 6] =
        [smtlib::read, phcpack::read, msolve::read, singular::read, macaulay2::read, bertini::read];
    formats.into_iter().find_map(|read| read(text, meter))
}
