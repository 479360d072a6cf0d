//! The complete list of zeros, and exact answers about each.

use dashu_base::BitTest;
use dashu_ratio::RBig;
use rand::RngExt;
use rustc_hash::FxHashMap;

use super::isolated::{Cell, Certifier, centre};
use super::search::search;
use crate::homotopy::enclosure::working_bits;
use crate::homotopy::{Enclosures, Precision, is_real, normalised};
use crate::ideal::{Finite, RurLayout, Zeros};
use crate::numeric::exact::{Echelon, Modular, Ring};
use crate::numeric::{BigFloat, Disc, Discs, DoubleDouble};
use crate::poly::{Affine, Poly};
use crate::run::{Control, DOUBLE_BITS, Error, Result, cost};

/// Each real zero is refined to twice as many bits, so past this length a determinant is not sought.
const LONGEST_DETERMINANT: usize = 512;

/// All the complex zeros of a square system. Each is simple.
pub(crate) struct CertifiedZeros {
    equations: Vec<Poly>,
    /// The cells and the prover are in the coordinates of this change.
    balance: Affine,
    certifier: Certifier,
    cells: Vec<Cell>,
    /// For each zero, the narrowest discs so far and their precision.
    refined: FxHashMap<usize, (usize, Vec<Disc>)>,
    /// For some polynomials, the zeros at which they vanish.
    vanishing: FxHashMap<Poly, Vec<usize>>,
    /// For some sets of variables, the equations of the zeros at which they vanish, if those are a square system.
    subspaces: FxHashMap<Vec<usize>, Option<Certifier>>,
    /// For some zeros, variables that are proved to vanish there.
    zero_coordinates: FxHashMap<usize, Vec<usize>>,
}

impl CertifiedZeros {
    /// `None` unless the system is square, its zeros are finitely many and simple, and doubles tell them apart.
    /// It may also be `None` if they are fewer than `least`.
    pub fn find(
        equations: &[Poly],
        variables: usize,
        least: usize,
        control: &Control,
    ) -> Result<Option<Self>> {
        if equations.len() != variables || variables == 0 || equations.iter().any(|p| p.degree() == 0) {
            return Ok(None);
        }
        if least > 0 && !has_regular_point(equations, control)? {
            return Ok(None);
        }
        let balance = Affine::balancing(equations, variables, 0.0, control)?;
        let balanced = balance.pull_all(equations, control)?;
        let certifier = Certifier::new(&balanced, control)?;
        let cells = search(&balanced, &certifier, || count(equations, variables, least, control), control)?;
        Ok(cells.map(|cells| Self {
            equations: equations.to_vec(),
            balance,
            certifier,
            cells,
            refined: FxHashMap::default(),
            vanishing: FxHashMap::default(),
            subspaces: FxHashMap::default(),
            zero_coordinates: FxHashMap::default(),
        }))
    }

    pub fn count(&self) -> usize {
        self.cells.len()
    }

    pub fn is_real(&self, zero: usize) -> bool {
        is_real(&self.cells[zero])
    }

    /// Discs around a zero, in the balanced coordinates.
    fn refine(&mut self, zero: usize, bits: usize, control: &Control) -> Result<&[Disc]> {
        self.refine_all(&[zero], bits, control)?;
        Ok(&self.refined[&zero].1)
    }

    fn refine_all(&mut self, zeros: &[usize], bits: usize, control: &Control) -> Result<()> {
        let is_coarse = |zero: &usize| self.refined.get(zero).is_none_or(|(known, _)| *known < bits);
        let coarse: Vec<usize> = zeros.iter().copied().filter(is_coarse).collect();
        if coarse.is_empty() {
            return Ok(());
        }
        let each = Discs::<BigFloat>::new(bits).work(self.equations.len().pow(3));
        let refined = control.map(&coarse, each as u64, |&zero| {
            let found = self.certifier.refine(&self.cells[zero], bits, control)?;
            Ok((zero, (bits, found.ok_or_else(|| Error::inconclusive("a solution could not be refined"))?)))
        })?;
        self.refined.extend(refined);
        Ok(())
    }

    /// Variables that are proved to vanish at a zero without algebra: setting them to zero leaves a square system,
    /// and that has a zero in the same cell.
    fn zero_coordinates(&mut self, zero: usize, control: &Control) -> Result<&[usize]> {
        if !self.zero_coordinates.contains_key(&zero) {
            let around = self.enclose(zero, Precision::DOUBLE_DOUBLE.0, control)?;
            let small: Vec<usize> = (0..around.len()).filter(|&i| !around[i].excludes_zero()).collect();
            if !self.subspaces.contains_key(&small) {
                let left = self.equations.iter().map(|p| without(p, &small)).filter(|p| !p.is_zero());
                let square: Vec<Poly> = left.chain(small.iter().map(|&i| Poly::variable(i))).collect();
                let certifier = match square.len() == around.len() {
                    true => Some(Certifier::new(&self.balance.pull_all(&square, control)?, control)?),
                    false => None,
                };
                self.subspaces.insert(small.clone(), certifier);
            }
            let proved = match &self.subspaces[&small] {
                Some(certifier) => certifier.precise(&centre(&self.cells[zero]), control)?,
                None => None,
            };
            let proved = proved.is_some_and(|found| self.certifier.lies_in(&found, &self.cells[zero]));
            self.zero_coordinates.insert(zero, if proved { small } else { Vec::new() });
        }
        Ok(&self.zero_coordinates[&zero])
    }

    /// The zeros at which a polynomial vanishes. Primes give their number, and discs rule out all the others.
    fn zeros_of(&mut self, p: &Poly, control: &Control) -> Result<Vec<usize>> {
        let unlucky = || Error::inconclusive("the solutions at which a polynomial vanishes were miscounted");
        let both = [&self.equations[..], std::slice::from_ref(p)].concat();
        let wanted = count(&both, self.equations.len(), 0, control)?.ok_or_else(unlucky)?;
        let (balanced, doubles) = (normalised(&self.balance.pull(p, control)?), Discs::new(DOUBLE_BITS));
        control.spend(cost::fractions(self.count() * balanced.len(), balanced.height()))?;
        let mut left: Vec<usize> = (0..self.count())
            .filter(|&zero| !doubles.value(&balanced, &self.cells[zero]).excludes_zero())
            .collect();
        let mut bits = Precision::DOUBLE_DOUBLE.0;
        while left.len() > wanted {
            let discs = Discs::new(bits);
            for zero in std::mem::take(&mut left) {
                control.spend(discs.work(balanced.len() * balanced.degree()))?;
                if !discs.value(&balanced, self.refine(zero, bits, control)?).excludes_zero() {
                    left.push(zero);
                }
            }
            bits *= 2;
        }
        if left.len() == wanted { Ok(left) } else { Err(unlucky()) }
    }
}

impl Enclosures for CertifiedZeros {
    fn equations(&self) -> &[Poly] {
        &self.equations
    }

    fn enclose(&mut self, zero: usize, bits: usize, control: &Control) -> Result<Vec<Disc>> {
        let (discs, axes) = (Discs::new(bits), self.balance.axes().collect::<Vec<_>>());
        let push = |(u, (centre, scale)): (&Disc, (RBig, RBig))| match centre.is_zero() && scale.is_one() {
            true => u.clone(),
            false => discs.add(&discs.of_rational(&centre), &discs.mul(&discs.of_rational(&scale), u)),
        };
        Ok(self.refine(zero, bits, control)?.iter().zip(axes).map(push).collect())
    }

    fn prepare(&mut self, zeros: &[usize], bits: usize, control: &Control) -> Result<()> {
        self.refine_all(zeros, working_bits(bits), control)
    }

    fn vanishes(&mut self, p: &Poly, zero: usize, control: &Control) -> Result<bool> {
        if without(p, self.zero_coordinates(zero, control)?).is_zero() {
            return Ok(true);
        }
        if let Some(point) = self.rational(zero, control)? {
            return Ok(p.evaluate(&point).is_zero());
        }
        if !self.vanishing.contains_key(p) {
            let zeros = self.zeros_of(p, control)?;
            self.vanishing.insert(p.clone(), zeros);
        }
        Ok(self.vanishing[p].contains(&zero))
    }

    fn is_point(&mut self, point: &[RBig], zero: usize, _: &Control) -> Result<bool> {
        let discs = Discs::<DoubleDouble>::new(Precision::DOUBLE_DOUBLE.0);
        let around: Vec<_> =
            self.balance.inverse().push(point).iter().map(|u| discs.of_rational(u)).collect();
        Ok(self.certifier.lies_in(&around, &self.cells[zero]))
    }

    fn fraction_bits(&self) -> usize {
        let height = self.equations.iter().map(Poly::height).max().unwrap_or(0);
        Precision::DOUBLE_DOUBLE.0.max(2 * height + 32)
    }

    /// Where linear factors of the equations meet, Cramer's rule gives fractions as long as all of their coefficients
    /// together. A point with longer ones is given in decimals.
    fn point_bits(&self) -> usize {
        let length = |p: &Poly| p.primitive().coefficients().map(BitTest::bit_len).max().unwrap_or(0) + 1;
        let determinant: usize = self.equations.iter().map(length).sum();
        self.fraction_bits().max(2 * determinant.min(LONGEST_DETERMINANT) + 32)
    }
}

/// Whether the Jacobian of a square system is regular at a random point. A network that conserves mass has none.
fn has_regular_point(equations: &[Poly], control: &Control) -> Result<bool> {
    let mut generator = control.generator();
    let (field, variables) = (Modular::random(&mut generator), equations.len());
    let point: Vec<u64> = (0..variables).map(|_| field.of_word(generator.random_range(0..field.p))).collect();
    let mut rows = Echelon::new(&field, variables);
    for f in equations {
        control.spend(cost::lookups(f.len() * (variables + f.degree())))?;
        let Some(f) = f.modulo(&field) else { return Ok(true) };
        let partial = |i| f.derivative_in(i, &field).evaluate_in(&point, |&c| c, &field);
        rows.insert((0..variables).map(partial).collect(), control)?;
    }
    Ok(rows.rank() == variables)
}

/// A polynomial with some variables set to zero.
fn without(p: &Poly, variables: &[usize]) -> Poly {
    let kept = p.terms().iter().filter(|(m, _)| m.powers().all(|(i, _)| !variables.contains(&i)));
    Poly::from_distinct(kept.cloned().collect())
}

/// The number of zeros with their multiplicities, modulo primes. `None` if they are infinitely many, or if there are
/// fewer than `least` or one is seen to be multiple.
fn count(equations: &[Poly], variables: usize, least: usize, control: &Control) -> Result<Option<usize>> {
    let count =
        match Finite::new(equations, RurLayout { variables, coordinates: 0, parameter: None }, control)? {
            Zeros::Empty => 0,
            Zeros::Finite(zeros) if zeros.length() >= least && zeros.image(control)?.square_free => {
                zeros.length()
            }
            _ => return Ok(None),
        };
    Ok((count >= least).then_some(count))
}
