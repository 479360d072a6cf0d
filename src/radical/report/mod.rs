//! A result as text: for people, as JSON or CSV, and for other programs.

mod angle;
mod blocks;
mod field;
mod headline;
mod human;
mod json;
mod language;
mod page;
mod parametrisation;
mod points;
mod spelling;
mod surd;

pub use spelling::Language;

use super::RealRadical;
use crate::poly::Polynomial;

impl RealRadical {
    /// A polynomial of this result, in fractions if it is exact and in decimals if not.
    fn print_one(&self, polynomial: &Polynomial, exact: bool) -> String {
        if exact {
            self.variables.format(polynomial)
        } else {
            self.variables.format_decimal(polynomial, self.digits)
        }
    }

    fn print(&self, polynomials: &[Polynomial], exact: bool) -> Vec<String> {
        polynomials.iter().map(|p| self.print_one(p, exact)).collect()
    }
}
