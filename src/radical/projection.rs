//! The image of real components under the projection onto the first variables.
//!
//! The real solutions are dense in each real component, and so their images are dense in its image. An image may
//! have a lower dimension or a smaller field, and several may be one. The roots of numbers leave in the same way.

use dashu_base::UnsignedAbs;
use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::ideal::{Basis, eliminate};
use crate::numeric::exact::Ring;
use crate::numeric::{Ball, Balls};
use crate::poly::algebra::RealRoot;
use crate::poly::{Poly, System};
use crate::prime::{Decomposition, PrimeIdeal, Rur, until_settled, vanishing_ideal};
use crate::run::{Control, DOUBLE_BITS, Error, Phase, Result, cost};
use crate::search::{Cover, Solutions};
use crate::sign::RealityTest;

/// The precision at which a witness is first tested for being smooth on the image. It grows with each new witness.
const FIRST_BITS: usize = 128;

/// A random point of a component is smooth on its image, so this many failures in a row have another cause.
const WITNESSES: usize = 8;

/// An exact real point.
type AlgebraicPoint = (Rur, RealRoot);

/// The image of the cover of a system's solutions. Witnesses keep their further coordinates.
pub(super) fn project(cover: &Cover, variables: usize, system: &System, control: &Control) -> Result<Cover> {
    let mut image = Cover::default();
    Projection { variables, system, control }.add(cover, &mut image)?;
    Ok(image)
}

pub(crate) struct Projection<'a> {
    /// So many of the system's variables are kept.
    pub variables: usize,
    pub system: &'a System,
    pub control: &'a Control,
}

impl Projection<'_> {
    /// Adds the image of the cover of the system's solutions to another cover. Its graphs must be expanded.
    pub fn add(&self, cover: &Cover, image: &mut Cover) -> Result<()> {
        let (control, is_identity) = (self.control, self.variables == self.system.variables);
        if !cover.graphs.is_empty() {
            return Err(Error::bug("a component without a basis was to be projected"));
        }
        control.enter(Phase::Groebner);
        for reality in &cover.primes {
            match is_identity {
                true => image.add_components(reality.clone(), control)?,
                false => self.add_components(reality, image)?,
            }
        }
        for Solutions { points, roots } in &cover.finite {
            if is_identity {
                image.add_points(points.clone(), roots.clone(), control)?;
                continue;
            }
            let ideal = self.image_of_points(points)?;
            self.add_points(&ideal, roots.iter().map(|root| (points, root)), image)?;
        }
        Ok(())
    }

    /// The ideal of the images of all points, by interpolation in the kept coordinates.
    fn image_of_points(&self, points: &Rur) -> Result<Basis> {
        Basis::lift(self.control, |tracer| {
            let (count, batch) = (points.count(), tracer.batch);
            self.control.spend(cost::vectors(self.system.variables * count * count))?;
            let generic = points.modulo(&points.eliminant, batch).ok_or_else(Error::unlucky_prime)?;
            vanishing_ideal(&[generic], self.variables, batch, self.control)
        })
    }

    /// Adds the images of some points, which are among the finitely many zeros of an ideal.
    fn add_points<'w>(
        &self,
        ideal: &Basis,
        witnesses: impl Iterator<Item = (&'w Rur, &'w RealRoot)>,
        image: &mut Cover,
    ) -> Result<()> {
        let (control, shadows) = (self.control, Rur::new(ideal, self.variables, self.control)?);
        let (candidates, mut met) = (shadows.real(control)?, Vec::new());
        for (points, root) in witnesses {
            met.push(points.which(&shadows.form, &candidates, &mut root.clone(), control)?.ok_or_else(lost)?);
        }
        met.sort_unstable();
        met.dedup();
        image.add_points(shadows, met.into_iter().map(|k| candidates[k].clone()).collect(), control)
    }

    fn add_components(&self, reality: &RealityTest, image: &mut Cover) -> Result<()> {
        let (variables, control, prime) = (self.variables, self.control, &reality.prime);
        let ideal = eliminate(prime.ideal.elements(), &Vec::from_iter(variables..prime.variables), control)?;
        let hilbert = ideal.hilbert(variables, control)?;
        if hilbert.dimension == 0 {
            let witnesses = reality.conjugates.iter().flat_map(|conjugate| &conjugate.witness);
            return self.add_points(&ideal, witnesses.map(|(points, root)| (points, root)), image);
        }
        let drops_only_constants = variables + self.system.constants == self.system.variables;
        if drops_only_constants && hilbert.degree()? == prime.degree * prime.conjugates() {
            return image.add_components(over_the_same_field(reality, ideal, variables, control)?, control);
        }
        let mut shadow = without_conditions(self.prime_of(ideal, prime)?, control)?;
        for k in (0..reality.conjugates.len()).filter(|&k| reality.conjugates[k].witness.is_some()) {
            let mut witness = self.smooth_witness(reality, k, &shadow.prime)?;
            let conjugate = self.conjugate_through(&mut witness, &mut shadow)?;
            shadow.conjugates[conjugate].witness.get_or_insert(witness);
        }
        image.add_components(shadow, control)
    }

    /// The image of a prime, with its conjugate components. That of one irreducible variety is irreducible.
    fn prime_of(&self, ideal: Basis, source: &PrimeIdeal) -> Result<PrimeIdeal> {
        if ideal.elements().is_empty() {
            return Ok(PrimeIdeal::space(self.variables));
        }
        if source.conjugates() == 1 {
            return PrimeIdeal::absolute(ideal, self.variables, self.control);
        }
        let mut shadow = Decomposition::new(ideal.clone(), ideal.elements(), self.variables);
        self.control.retry(|| shadow.complete(self.control))?;
        shadow.primes.pop().ok_or_else(lost)
    }

    /// A solution on one conjugate component whose image is a smooth point of the image's variety.
    fn smooth_witness(
        &self,
        reality: &RealityTest,
        conjugate: usize,
        image: &PrimeIdeal,
    ) -> Result<AlgebraicPoint> {
        let (control, mut witness) =
            (self.control, reality.conjugates[conjugate].witness.clone().ok_or_else(lost)?);
        for attempt in 0..WITNESSES {
            let balls = Balls { bits: FIRST_BITS << attempt };
            if is_smooth(image, &self.enclosure(&mut witness, &balls)?, &balls, control)? {
                return Ok(witness);
            }
            let mut near = RealityTest::new(reality.prime.clone(), self.system, control)?.ok_or_else(lost)?;
            let mut point = witness.0.coordinates(&mut witness.1, DOUBLE_BITS, control)?;
            point.truncate(self.system.variables);
            near.try_near(&point, control)?;
            witness = near.conjugates[conjugate].witness.take().unwrap_or(witness);
        }
        Err(Error::inconclusive("no solution was found whose projection is a smooth point"))
    }

    /// The conjugate component through the image of a witness. A smooth point lies on one only, and each of the
    /// others has an equation that is seen to fail there at some precision.
    fn conjugate_through(&self, witness: &mut AlgebraicPoint, image: &mut RealityTest) -> Result<usize> {
        let mut candidates: Vec<usize> = (0..image.conjugates.len()).collect();
        until_settled(FIRST_BITS, |balls| {
            if candidates.len() < 2 {
                return candidates.pop().ok_or_else(lost).map(Some);
            }
            let point = self.enclosure(witness, balls)?;
            for k in std::mem::take(&mut candidates) {
                let point = [&point[..], &[image.conjugates[k].theta.ball(balls, self.control)?]].concat();
                let values = image.prime.equations.iter().map(|g| value(g, &point, balls, self.control));
                if values.collect::<Result<Vec<_>>>()?.iter().all(|value| value.sign().is_none()) {
                    candidates.push(k);
                }
            }
            Ok(None)
        })
    }

    /// Balls around the kept coordinates of a witness.
    fn enclosure(&self, (points, root): &mut AlgebraicPoint, balls: &Balls) -> Result<Vec<Ball>> {
        let around = |x: &RBig| {
            let Ball { centre, radius } = balls.of_rational(x);
            Ball { radius: radius + ((&centre).unsigned_abs() >> (balls.bits - 2)) + UBig::ONE, centre }
        };
        Ok(points.coordinates(root, balls.bits, self.control)?[..self.variables].iter().map(around).collect())
    }
}

fn value(p: &Poly, point: &[Ball], balls: &Balls, control: &Control) -> Result<Ball> {
    control.spend(cost::operations(p.len() * (p.degree() + 1), balls.cost(&balls.one(), &balls.one())))?;
    Ok(p.evaluate_in(point, |c| balls.of_rational(c), balls))
}

/// Whether Gaussian elimination shows that the Jacobian has full rank at a point of a prime's variety.
fn is_smooth(prime: &PrimeIdeal, point: &[Ball], balls: &Balls, control: &Control) -> Result<bool> {
    let (codimension, mut pivots) = (prime.variables - prime.free.len(), Vec::<(usize, Vec<Ball>)>::new());
    for g in prime.ideal.elements() {
        if pivots.len() == codimension {
            break;
        }
        let entries = (0..prime.variables).map(|i| value(&g.derivative(i), point, balls, control));
        let mut row = entries.collect::<Result<Vec<_>>>()?;
        for (column, pivot) in &pivots {
            let factor = row[*column].clone();
            row.iter_mut().zip(pivot).for_each(|(x, y)| *x = balls.sub(x, &balls.mul(&factor, y)));
        }
        let nonzero = (0..row.len()).filter(|&i| row[i].sign().is_some());
        if let Some(column) = nonzero.max_by_key(|&i| (&row[i].centre).unsigned_abs()) {
            let scaled: Option<Vec<Ball>> = row.iter().map(|x| balls.div(x, &row[column])).collect();
            pivots.extend(scaled.map(|scaled| (column, scaled)));
        }
    }
    Ok(pivots.len() == codimension)
}

fn without_conditions(prime: PrimeIdeal, control: &Control) -> Result<RealityTest> {
    let space = System { variables: prime.variables, ..System::default() };
    RealityTest::new(prime, &space, control)?.ok_or_else(lost)
}

/// The image without the roots of numbers, where no two conjugate components have the same one. Its ideal is given.
fn over_the_same_field(
    reality: &RealityTest,
    ideal: Basis,
    variables: usize,
    control: &Control,
) -> Result<RealityTest> {
    let theta = reality.prime.variables;
    // In a reduced basis each constant leads an equation of its own, and occurs in no other.
    let is_kept =
        |g: &&Poly| g.monomials().flat_map(|m| m.powers()).all(|(i, _)| i < variables || i == theta);
    let equations = reality.prime.equations.iter().filter(is_kept).map(|g| g.rename(|i| i.min(variables)));
    let prime = PrimeIdeal { ideal, variables, equations: equations.collect(), ..reality.prime.clone() };
    let mut image = without_conditions(prime, control)?;
    for (image, conjugate) in image.conjugates.iter_mut().zip(&reality.conjugates) {
        image.witness.clone_from(&conjugate.witness);
    }
    Ok(image)
}

fn lost() -> Error {
    Error::bug("a component was not found again in its projection")
}
