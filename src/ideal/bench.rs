//! The modular engine, for `cargo bench --features bench` alone. Nothing here is stable.

use super::basis::Basis;
use crate::numeric::exact::Modular;
use crate::poly::Polynomial;
use crate::run::{Control, Error, Options, Result};

/// Computes the reduced Gröbner basis modulo a prime on one thread, and gives its number of elements.
pub fn basis_size_modulo(generators: &[Polynomial], prime: u32) -> Result<usize> {
    let field = Modular::new(prime.into());
    let images: Option<Vec<_>> = generators.iter().map(|g| g.0.modulo(&field)).collect();
    let images = images.ok_or_else(|| Error::invalid("the prime divides a denominator"))?;
    Ok(Basis::new_in(&images, &field, &Control::new(&Options::default().threads(1), generators))?
        .elements()
        .len())
}
