//! A variety as it was found: a prime variety in few variables, and the graph that gives the others.
//!
//! Its Gröbner basis in all the variables can be far larger than that description. Its degree, and what lies on it,
//! need that basis modulo one batch of primes at most.

use std::sync::{Arc, OnceLock};

use super::embedding::closure;
use super::fibre::specialised;
use super::{PrimeIdeal, Rur};
use crate::ideal::{Basis, FieldReducer, Learned, images};
use crate::numeric::exact::{Batch, LANES, Residues};
use crate::poly::algebra::{RealRoot, factor};
use crate::poly::{Graph, Monomial, Poly};
use crate::run::{Contender, Control, Error, Result, portfolio, schedule};

/// The closure of the image of a prime variety under a graph. No denominator vanishes on the prime.
#[derive(Clone, Debug)]
pub(crate) struct GraphVariety {
    pub prime: PrimeIdeal,
    pub graph: Graph,
    /// In all the variables. Where no denominator vanishes, their zeros are the variety's points.
    pub equations: Vec<Poly>,
    denominators: Vec<Poly>,
    /// A batch of primes and the variety's basis modulo those, once it has been needed.
    image: Arc<OnceLock<([u32; LANES], Basis<Residues>)>>,
}

/// The points of a variety over random values of its free variables, in each field of a batch. A polynomial vanishes on
/// them just if it does on the variety.
pub(crate) struct GenericFibre<'a> {
    variety: &'a GraphVariety,
    batch: &'a Batch,
    /// The values of the free variables.
    point: Vec<Option<Residues>>,
    ideal: FieldReducer<'a, Batch>,
}

impl GraphVariety {
    pub fn new(prime: PrimeIdeal, graph: Graph) -> Self {
        let (equations, mut denominators) = (graph.equations(prime.ideal.elements()), Vec::new());
        for solved in graph.solved.iter().filter(|solved| solved.denominator.degree() > 0) {
            if !denominators.contains(&solved.denominator) {
                denominators.push(solved.denominator.clone());
            }
        }
        Self { prime, graph, equations, denominators, image: Arc::default() }
    }

    pub fn dimension(&self) -> usize {
        self.prime.free.len()
    }

    /// The degree of each conjugate component.
    pub fn degree(&self, control: &Control) -> Result<usize> {
        if self.graph.is_affine() {
            return Ok(self.prime.degree);
        }
        let by_basis = |control: &Control| {
            self.image(control)?.1.hilbert(self.graph.ambient, control)?.degree().map(Some)
        };
        let by_slice = |control: &Control| self.points_on_a_slice(control).map(Some);
        let degree = match self.image.get() {
            Some(_) => by_basis(control)?.unwrap_or_default(),
            None => portfolio(
                &[
                    Contender::new(schedule::DEGREE_BY_SLICE, by_slice),
                    Contender::new(schedule::DEGREE_BY_BASIS, by_basis),
                ],
                control,
            )?,
        };
        Ok(degree / self.prime.conjugates())
    }

    /// The number of points on as many random hyperplanes as the dimension.
    fn points_on_a_slice(&self, control: &Control) -> Result<usize> {
        let (ambient, all) = (self.graph.ambient, self.graph.ambient + self.denominators.len());
        // The inverses of the denominators come first, and so are eliminated first.
        let moved = |p: &Poly| p.rename(|i| i + all - ambient);
        let inverse = |(h, i): (&Poly, usize)| &moved(h).shift(&Monomial::variable(i)) - &Poly::one();
        let equations = Vec::from_iter(
            self.equations.iter().map(moved).chain(self.denominators.iter().zip(0..).map(inverse)),
        );
        let learned = Learned::new(control, |tracer| {
            let (mut system, mut random) = (tracer.images(&equations, control)?, tracer.batch.elements());
            for _ in 0..self.dimension() {
                let monomials = (all - ambient..all).map(Monomial::variable).chain([Monomial::one()]);
                system.push(Poly::from_distinct(monomials.zip(&mut random).collect()));
            }
            Basis::leads_in(&system, tracer, control)
        })?;
        let hilbert = crate::ideal::Hilbert::new(&learned.value, all, control)?;
        if hilbert.dimension > 0 {
            Err(Error::inconclusive("a slice was not generic"))
        } else {
            hilbert.degree()
        }
    }

    fn image(&self, control: &Control) -> Result<&([u32; LANES], Basis<Residues>)> {
        if let Some(image) = self.image.get() {
            return Ok(image);
        }
        let generators = Vec::from_iter(self.prime.ideal.elements().iter().map(|g| self.graph.embed(g)));
        let learned = Learned::new(control, |tracer| {
            closure(
                &generators,
                &self.graph,
                |p| p.modulo(tracer.batch).ok_or_else(Error::unlucky_prime),
                tracer,
                control,
            )
        })?;
        Ok(self.image.get_or_init(|| (learned.batch.primes(), learned.value)))
    }

    /// Asks a question of a generic fibre.
    pub fn on_generic_fibre<T>(
        &self,
        control: &Control,
        ask: impl Fn(&mut GenericFibre) -> Result<T>,
    ) -> Result<T> {
        Ok(Learned::new(control, |tracer| ask(&mut self.generic_fibre(tracer.batch, control)?))?.value)
    }

    fn generic_fibre<'a>(&'a self, batch: &'a Batch, control: &Control) -> Result<GenericFibre<'a>> {
        let mut point = vec![None; self.graph.ambient];
        self.prime
            .free
            .iter()
            .zip(batch.elements())
            .for_each(|(&i, value)| point[self.graph.kept[i]] = Some(value));
        let equations = images(&self.equations, batch, control)?;
        let sliced =
            equations.iter().map(|f| specialised(f, &point, batch, control)).collect::<Result<Vec<_>>>()?;
        let ideal = Basis::new_in(&sliced, batch, control)?.reducer_in(batch);
        Ok(GenericFibre { variety: self, batch, point, ideal })
    }

    /// Removes the real points that lie on the variety.
    pub fn absorb_points(&self, points: &Rur, roots: &mut Vec<RealRoot>, control: &Control) -> Result<()> {
        let on_equations = points.zeros(&self.equations, control)?;
        if !roots.iter().any(|root| root.is_root_of(&on_equations)) {
            return Ok(());
        }
        let poles =
            self.denominators.chunks(1).map(|h| points.zeros(h, control)).collect::<Result<Vec<_>>>()?;
        roots
            .retain(|root| !root.is_root_of(&on_equations) || poles.iter().any(|pole| root.is_root_of(pole)));
        if !roots.iter().any(|root| root.is_root_of(&on_equations)) {
            return Ok(());
        }
        let (primes, ideal) = self.image(control)?;
        for orbit in factor(&on_equations, control)? {
            if roots.iter().any(|root| root.is_root_of(&orbit)) {
                let batch = &Batch::new(*primes);
                let (ring, point) = points.modulo(&orbit, batch).ok_or_else(Error::unlucky_prime)?;
                if super::rur::common_zeros(ideal.elements(), &ring, &point, control)?.len() == orbit.len() {
                    roots.retain(|root| !root.is_root_of(&orbit));
                }
            }
        }
        Ok(())
    }
}

impl GenericFibre<'_> {
    fn slice(&self, p: &Poly, control: &Control) -> Result<Poly<Residues>> {
        specialised(
            &images(std::slice::from_ref(p), self.batch, control)?[0],
            &self.point,
            self.batch,
            control,
        )
    }

    /// Whether all of these polynomials vanish on the variety.
    pub fn is_zero_of(&mut self, polynomials: &[Poly], control: &Control) -> Result<bool> {
        for p in polynomials.chunks(1) {
            if !self.ideal.contains(&[self.slice(&p[0], control)?], control)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the variety lies on another. `None` if it meets the other's equations only where a denominator
    /// vanishes, so that [`GenericFibre::lies_on_closure`] must tell.
    pub fn lies_on(&mut self, larger: &GraphVariety, control: &Control) -> Result<Option<bool>> {
        if !self.is_zero_of(&larger.equations, control)? {
            return Ok(Some(false));
        }
        for h in larger.denominators.chunks(1) {
            if self.is_zero_of(h, control)? {
                return Ok((larger.dimension() <= self.variety.dimension()).then_some(false));
            }
        }
        Ok(Some(true))
    }

    /// Whether the variety lies on another. Taking a closure commutes with passing to a generic fibre, so only the
    /// other's part over the same values is needed, which has far fewer dimensions than the whole.
    pub fn lies_on_closure(&mut self, larger: &GraphVariety, control: &Control) -> Result<bool> {
        let generators = Vec::from_iter(larger.prime.ideal.elements().iter().map(|g| larger.graph.embed(g)));
        let part = closure(&generators, &larger.graph, |p| self.slice(p, control), self.batch, control)?;
        self.ideal.contains(part.elements(), control)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Solved;
    use crate::poly::samples::{poly, polys};

    fn variety(equations: &str, control: &Control) -> PrimeIdeal {
        PrimeIdeal::absolute(Basis::new(&polys(equations), None, control).unwrap(), 3, control).unwrap()
    }

    /// z as a quotient in x and y, over the plane and over curves in it.
    #[test]
    fn a_graph_has_the_degree_and_the_subvarieties_of_its_basis() {
        let control = &Control::default();
        let lines =
            ["x, y", "x, y - 1", "x, z", "y, z", "x - 1, y - 1", "x - y, z - 1", "x, y - z", "x - 1, z - y"];
        let (mut on, mut doubtful) = (0, 0);
        for (below, numerator, denominator) in [
            ("", "y", "x"),
            ("", "y^2", "x"),
            ("", "x*y", "x^2 + y^2"),
            ("", "y - 1", "x*(x - 1)"),
            ("", "x^3 + y", "1"),
            ("y^2 - x^3 - x^2", "y", "x"),
        ] {
            let generators = if below.is_empty() { Vec::new() } else { polys(below) };
            let prime =
                PrimeIdeal::absolute(Basis::new(&generators, None, control).unwrap(), 2, control).unwrap();
            let graph = Graph::identity(3).solving(&[Solved::new(2, poly(numerator), poly(denominator))]);
            let (whole, larger) = (prime.along(&graph, control).unwrap(), GraphVariety::new(prime, graph));
            assert_eq!(larger.points_on_a_slice(control), Ok(whole.degree), "{numerator}/{denominator}");
            assert_eq!(larger.degree(control), Ok(whole.degree));
            for line in lines {
                let smaller = GraphVariety::new(variety(line, control), Graph::identity(3));
                let quick =
                    smaller.on_generic_fibre(control, |fibre| fibre.lies_on(&larger, control)).unwrap();
                let sure = smaller
                    .on_generic_fibre(control, |fibre| fibre.lies_on_closure(&larger, control))
                    .unwrap();
                assert_eq!(Ok(sure), smaller.prime.ideal.contains(whole.ideal.elements(), control), "{line}");
                assert!(quick.is_none_or(|quick| quick == sure), "{line} on {numerator}/{denominator}");
                (on, doubtful) = (on + usize::from(sure), doubtful + usize::from(quick.is_none()));
            }
            let points = Rur::of(&polys("x^2 - x, y^2 - y, z^3 - z"), 3, control).unwrap().finite().unwrap();
            let mut roots = points.real(control).unwrap();
            larger.absorb_points(&points, &mut roots, control).unwrap();
            let held = points.zeros(whole.ideal.elements(), control).unwrap();
            assert!(roots.len() + held.len() - 1 == 12 && !roots.iter().any(|root| root.is_root_of(&held)));
        }
        assert!(on >= 6 && doubtful >= 4, "{on} {doubtful}");
    }
}
