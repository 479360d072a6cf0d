//! All the zeros of a square system whose zeros are finitely many and simple.
//!
//! Continuation in doubles proposes them, and Krawczyk's test proves each. They are all there once they are as many
//! as Bézout's bound, or as the system has modulo primes. So a path may be lost or jump without harm.

mod coefficient;
mod isolated;
mod monodromy;
mod paths;
mod search;
#[cfg(test)]
mod tests;
mod zeros;

pub(crate) use zeros::CertifiedZeros;
