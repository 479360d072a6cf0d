//! The hash of a call's input, from which all its random choices follow.
//!
//! A modular algorithm errs only if its primes divide a number that the input fixes. With primes that depend on the
//! input through SHA-256, nobody can write such an input. The encoding is our own, because that of
//! [`std::hash::Hash`] may change between releases of Rust and differs between platforms.

use dashu_base::{Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use sha2::{Digest, Sha256};

/// A running hash.
pub(crate) struct Fingerprint(Sha256);

/// What a call is given. Two values of one type that differ write different bytes, and neither is a prefix of the other.
pub(crate) trait Input {
    fn write_to(&self, fingerprint: &mut Fingerprint);
}

impl Fingerprint {
    pub fn of(input: &(impl Input + ?Sized)) -> [u8; 32] {
        let mut fingerprint = Self(Sha256::new());
        input.write_to(&mut fingerprint);
        fingerprint.0.finalize().into()
    }

    fn bytes(&mut self, bytes: &[u8]) {
        bytes.len().write_to(self);
        self.0.update(bytes);
    }
}

impl Input for u64 {
    fn write_to(&self, fingerprint: &mut Fingerprint) {
        fingerprint.0.update(self.to_le_bytes());
    }
}

/// Implements [`Input`] for a type by the value that an expression makes of it.
macro_rules! input_by {
    ($type:ty, |$value:ident| $parts:expr) => {
        impl $crate::run::Input for $type {
            fn write_to(&self, fingerprint: &mut $crate::run::Fingerprint) {
                let $value = self;
                $crate::run::Input::write_to(&$parts, fingerprint);
            }
        }
    };
}
pub(crate) use input_by;

input_by!(u32, |n| u64::from(*n));
input_by!(usize, |n| *n as u64);
input_by!(f64, |x| x.to_bits());
input_by!(IBig, |n| (u64::from(n.sign() == Sign::Negative), n.unsigned_abs()));
input_by!(RBig, |x| (x.numerator(), x.denominator()));
input_by!(String, |text| text.as_str());

impl Input for UBig {
    fn write_to(&self, fingerprint: &mut Fingerprint) {
        fingerprint.bytes(&self.to_le_bytes());
    }
}

impl Input for str {
    fn write_to(&self, fingerprint: &mut Fingerprint) {
        fingerprint.bytes(self.as_bytes());
    }
}

impl<T: Input> Input for [T] {
    fn write_to(&self, fingerprint: &mut Fingerprint) {
        self.len().write_to(fingerprint);
        self.iter().for_each(|item| item.write_to(fingerprint));
    }
}

impl<T: Input> Input for Vec<T> {
    fn write_to(&self, fingerprint: &mut Fingerprint) {
        self.as_slice().write_to(fingerprint);
    }
}

impl<T: Input> Input for Option<T> {
    fn write_to(&self, fingerprint: &mut Fingerprint) {
        self.as_slice().write_to(fingerprint);
    }
}

impl<T: Input + ?Sized> Input for &T {
    fn write_to(&self, fingerprint: &mut Fingerprint) {
        (**self).write_to(fingerprint);
    }
}

impl<A: Input, B: Input> Input for (A, B) {
    fn write_to(&self, fingerprint: &mut Fingerprint) {
        self.0.write_to(fingerprint);
        self.1.write_to(fingerprint);
    }
}

impl<A: Input, B: Input, C: Input> Input for (A, B, C) {
    fn write_to(&self, fingerprint: &mut Fingerprint) {
        (&self.0, (&self.1, &self.2)).write_to(fingerprint);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected digest is SHA-256 of the words 7, 1 and 2, the bytes of 258, the word 1, and the byte 5.
    #[test]
    fn the_encoding_is_fixed() {
        let digest = Fingerprint::of(&(7usize, RBig::from(-258) / RBig::from(5)));
        let hex: String = digest.iter().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!(hex, "cac2ec2cf5871730ac3730ab3684b03560044e765e0043cd2dc795b68fb6d09f");
    }
}
