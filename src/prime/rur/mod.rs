//! Finitely many points, held exactly as a rational univariate representation (Rouillier, 1999).

mod real;
mod solve;
mod subsets;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use dashu_base::BitTest;
use dashu_int::IBig;
use dashu_ratio::RBig;
pub(crate) use real::until_settled;
use rustc_hash::FxHashMap;
pub(crate) use solve::RurOrBasis;
pub(super) use solve::{SPLIT_ZEROS, repeats};
pub(super) use subsets::common_zeros;
pub(crate) use subsets::vanishing_ideal;

use crate::numeric::Ball;
use crate::numeric::exact::{Field, PrimeField, Ring};
use crate::poly::algebra::{Extension, Univariates};
use crate::poly::{Graph, Poly};

/// A rational univariate representation: for each root t of `eliminant`, the point with
/// xᵢ = numeratorᵢ(t) / eliminant′(t). The real points are those of
/// the real roots.
#[derive(Clone, Debug)]
pub(crate) struct Rur {
    /// The linear form whose value at each point is its t.
    pub form: Poly,
    pub eliminant: Vec<IBig>,
    /// Each is a polynomial over ℤ, times a fraction.
    numerators: Arc<[(Vec<IBig>, RBig)]>,
    /// From the coordinates of the numerators to those of the points.
    graph: Graph,
    /// Generators of the points' ideal, where the equations that they came from are such.
    generators: Option<Arc<[Poly]>>,
    cache: Arc<Mutex<RurCache>>,
}

/// What `RealRoot::name` gives.
type RootName = (IBig, isize);

/// Answers that are asked for again and again.
#[derive(Debug, Default)]
struct RurCache {
    /// The divisor of `eliminant` at which a polynomial vanishes.
    zeros: FxHashMap<Poly, Vec<IBig>>,
    /// The coordinates at a root, by its name and the precision.
    enclosures: FxHashMap<(RootName, usize), Option<Vec<Ball>>>,
    /// Whether a prime has been found that leaves no room for a rational root.
    irrational: Option<bool>,
}

/// The points of a divisor of `eliminant`, as one point over the quotient ring.
type Generic<'a, F> = (Extension<'a, F>, Vec<Vec<<F as Ring>::Element>>);

impl Rur {
    /// The images under a graph. Where a denominator vanishes, the quotient counts as zero.
    pub fn along(self, graph: &Graph) -> Self {
        if graph.solved.is_empty() {
            return self;
        }
        let is_polynomial = graph.solved.iter().all(|solved| solved.denominator.degree() == 0);
        let generators =
            self.generators.as_ref().filter(|_| is_polynomial).map(|own| graph.equations(own).into());
        Self {
            form: graph.embed(&self.form),
            graph: graph.solving(self.graph.solved.iter().map(Arc::as_ref)),
            generators,
            cache: Arc::default(),
            ..self
        }
    }

    pub fn count(&self) -> usize {
        self.eliminant.len() - 1
    }

    /// About the bits of one point's coordinates: their height in Weil's sense.
    pub fn height(&self) -> usize {
        let longest = |integers: &[IBig]| integers.iter().map(BitTest::bit_len).max().unwrap_or(0);
        let all = self.numerators.iter().map(|(integers, _)| longest(integers));
        let quotients = self.graph.solved.iter().flat_map(|solved| [&solved.numerator, &solved.denominator]);
        let each = all.fold(longest(&self.eliminant), usize::max) / self.count().max(1);
        quotients.map(Poly::height).fold(each, usize::max)
    }

    /// Whether they are the simple zeros of the equations that they came from.
    pub fn is_simple(&self) -> bool {
        self.generators.is_some()
    }

    /// The numerators of the coordinates and their common denominator, before any graph.
    pub fn fractions(&self) -> (Vec<Vec<RBig>>, Vec<RBig>) {
        let numerator = |(integers, scale): &(Vec<IBig>, RBig)| integers.iter().map(|c| scale * c).collect();
        let slope = self.eliminant.iter().zip(0..).skip(1).map(|(c, i): (_, usize)| RBig::from(c * i));
        (self.numerators.iter().map(numerator).collect(), slope.collect())
    }

    /// The points of a divisor of `eliminant` modulo a prime. `None` if that is unlucky.
    pub fn modulo<'a, F: PrimeField>(&self, divisor: &[IBig], field: &'a F) -> Option<Generic<'a, F>> {
        let polynomials = Univariates(field);
        let image = |f: &[IBig]| polynomials.trim(f.iter().map(|c| field.of_integer(c)).collect());
        let eliminant = image(&self.eliminant);
        let ring = Extension::new(field, polynomials.monic(&image(divisor)));
        if eliminant.len() < self.eliminant.len() {
            return None;
        }
        let slope = ring.reduce(polynomials.derivative(&eliminant));
        let inverse = ring.inverse(&slope);
        if !ring.is_zero(&ring.reduce(ring.sub(&ring.mul(&slope, &inverse), &ring.one()))) {
            return None;
        }
        let coordinate = |(integers, scale): &(Vec<IBig>, RBig)| {
            Some(
                polynomials
                    .scale(&ring.mul(&ring.reduce(image(integers)), &inverse), &field.of_rational(scale)?),
            )
        };
        let point = self.numerators.iter().map(coordinate).collect::<Option<_>>()?;
        let embed = |c: &RBig| Some(ring.embed(&field.of_rational(c)?));
        let point = self.graph.apply(
            point,
            embed,
            |a, b| Some(ring.mul(a, &ring.pseudoinverse(b))),
            |_, _| Some(()),
            &ring,
        )?;
        Some((ring, point))
    }

    fn cache(&self) -> MutexGuard<'_, RurCache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
