//! The values of one variable on finitely many zeros, and the other variables in terms of it.
//!
//! This is the sparse FGLM of Faugère and Mou (2017): Wiedemann's sequence of a random functional on the powers of
//! the variable, and its recurrence by Berlekamp and Massey. The numerators are those of Bostan, Salvy and Schost (2003).

use rustc_hash::FxHashMap;

use super::Basis;
use super::f4::Shape;
use super::hilbert::Hilbert;
use crate::numeric::exact::{Field, Ring};
use crate::poly::Monomial;
use crate::poly::algebra::{Extension, Univariates};
use crate::run::{Control, Result, cost};

/// Where the normal form of a monomial is found.
#[derive(Clone, Copy)]
enum BorderForm {
    /// It is the standard monomial with this number.
    Standard(usize),
    /// It leads the wanted polynomial with this number.
    Reduced(usize),
}

/// Multiplication by one variable in the quotient algebra, without the coefficients.
pub(crate) struct Multiplication {
    pub variable: usize,
    /// The product with each standard monomial.
    products: Vec<BorderForm>,
    coordinates: Vec<BorderForm>,
    /// The monomials whose normal forms are needed.
    pub wanted: Vec<Monomial>,
    numbers: FxHashMap<Monomial, usize>,
    /// The standard monomials in the tail of each wanted polynomial.
    tails: Vec<Vec<u32>>,
}

/// At each root t of `eliminant` there is a zero, which has xᵢ = numeratorᵢ(t) / eliminant′(t) if t tells the zeros apart.
pub(crate) struct Representation<C> {
    /// Monic and square-free.
    pub eliminant: Vec<C>,
    /// Whether the variable's own minimal polynomial has no repeated root.
    pub square_free: bool,
    /// Each has a coefficient for every power below the degree.
    pub numerators: Vec<Vec<C>>,
}

impl Multiplication {
    /// By the given variable or else the last standard one, for the first `coordinates` of the variables. `None` if
    /// the leading monomials leave no zeros, or infinitely many.
    pub fn new(
        leads: &[Monomial],
        (coordinates, variables): (usize, usize),
        variable: Option<usize>,
        control: &Control,
    ) -> Result<Option<Self>> {
        let is_bounded = |i: usize| leads.iter().any(|m| m.exponent(i) as usize == m.degree());
        if leads.first().is_some_and(Monomial::is_one) || !(0..variables).all(is_bounded) {
            return Ok(None);
        }
        let length = Hilbert::new(leads, variables, control)?.degree;
        control.reserve(400.0 * length as f64 * variables as f64, "the algebra of a finite system")?;
        control.spend(cost::operations(length, cost::scan(variables * leads.len())))?;
        let standard = Basis::<()>::of_monomials(leads).standard_monomials(variables, usize::MAX);
        let numbers: FxHashMap<Monomial, usize> = standard.iter().cloned().zip(0..).collect();
        let last = (0..variables).rfind(|&i| numbers.contains_key(&Monomial::variable(i)));
        let variable = variable.or(last).unwrap_or(0);

        let (mut wanted, mut places) = (Vec::new(), FxHashMap::default());
        let mut form = |m: Monomial| match numbers.get(&m) {
            Some(&number) => BorderForm::Standard(number),
            None => BorderForm::Reduced(*places.entry(m).or_insert_with_key(|m| {
                wanted.push(m.clone());
                wanted.len() - 1
            })),
        };
        let products = standard.iter().map(|m| form(m * &Monomial::variable(variable))).collect();
        let coordinates = (0..coordinates).map(|i| form(Monomial::variable(i))).collect();
        Ok(Some(Self { variable, products, coordinates, wanted, numbers, tails: Vec::new() }))
    }

    /// Takes the monomials of the wanted polynomials.
    pub fn with_shape(self, shape: &Shape) -> Self {
        let tail = |support: &Vec<Monomial>| support[1..].iter().map(|m| self.numbers[m] as u32).collect();
        Self { tails: shape.supports.iter().map(tail).collect(), ..self }
    }

    /// The number of zeros, with multiplicity.
    pub fn length(&self) -> usize {
        self.products.len()
    }

    /// From the coefficients of the wanted polynomials, and random elements.
    pub fn represent<F: Field>(
        &self,
        rows: &[Vec<F::Element>],
        random: impl Iterator<Item = F::Element>,
        field: &F,
        control: &Control,
    ) -> Result<Representation<F::Element>> {
        let (length, each) = (self.length(), field.cost(&field.one(), &field.one()));
        let value = |form: &BorderForm, functional: &[F::Element]| match *form {
            BorderForm::Standard(number) => functional[number].clone(),
            BorderForm::Reduced(k) => field.neg(
                &field.dot(rows[k][1..].iter().zip(self.tails[k].iter().map(|&j| &functional[j as usize]))),
            ),
        };
        let entries = length + self.tails.iter().map(|tail| 8 + tail.len()).sum::<usize>();
        let mut functional: Vec<F::Element> = random.take(length).collect();
        let (mut sequence, mut shifted) = (Vec::new(), vec![Vec::new(); self.coordinates.len()]);
        for power in 0..2 * length {
            control.spend(cost::operations(entries, each) / 4)?;
            sequence.push(functional[0].clone());
            if power < length {
                shifted
                    .iter_mut()
                    .zip(&self.coordinates)
                    .for_each(|(own, x)| own.push(value(x, &functional)));
            }
            functional = self.products.iter().map(|form| value(form, &functional)).collect();
        }

        let (polynomials, step) = (Univariates(field), cost::operations(length * length, each));
        control.spend(3 * step)?;
        let recurrence = recurrence(&sequence, field);
        let ring = Extension::new(field, polynomials.square_free_part(&recurrence));
        // Σ sₖ / Tᵏ⁺¹ is this polynomial over the recurrence.
        let numerator = |sequence: &[F::Element]| {
            let coefficient = |j: usize| field.dot(recurrence[j..].iter().zip(sequence));
            ring.reduce((1..recurrence.len()).map(coefficient).collect())
        };
        let mut numerators = Vec::new();
        if !shifted.is_empty() {
            let scale = ring.div(&polynomials.derivative(&ring.modulus), &numerator(&sequence));
            for own in &shifted {
                control.spend(step)?;
                numerators.push(ring.padded(ring.mul(&numerator(own), &scale)));
            }
        }
        Ok(Representation {
            square_free: ring.modulus.len() == recurrence.len(),
            eliminant: ring.modulus,
            numerators,
        })
    }
}

/// The monic polynomial of least degree that annihilates a sequence.
fn recurrence<F: Field>(sequence: &[F::Element], field: &F) -> Vec<F::Element> {
    // The connection polynomial; and the one before its last growth, with the inverse of its discrepancy and its age.
    let (mut current, mut previous, mut inverse, mut age) =
        (vec![field.one()], vec![field.one()], field.one(), 0);
    for n in 0..sequence.len() {
        age += 1;
        let discrepancy = field.dot(current.iter().zip(sequence[..=n].iter().rev()));
        if field.is_zero(&discrepancy) {
            continue;
        }
        let order = current.len() - 1;
        let before = (2 * order <= n).then(|| current.clone());
        current.resize(current.len().max(n + 2 - order), field.zero());
        field.add_multiple(&mut current[age..], &previous, &field.neg(&field.mul(&discrepancy, &inverse)));
        if let Some(before) = before {
            (previous, inverse, age) = (before, field.inverse(&discrepancy), 0);
        }
    }
    current.reverse();
    current
}
