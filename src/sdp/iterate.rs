//! Mehrotra's predictor and corrector on the self-dual embedding (Ye, Todd and Mizuno, Math. Oper. Res. 19, 1994;
//! de Klerk, Roos and Terlaky, Oper. Res. Lett. 20, 1997).
//!
//! The iterate has S = τC + A(y) + θ(I − C), A*(X) = τb + θ(A*(I) − b) and a like equation for
//! κ = −bᵀy − ⟨C, X⟩. It starts at S = X = I, τ = κ = θ = 1, and θ falls with μ. A direction d that cuts θ
//! by the share η is held as its *aim* d + η · iterate, which meets those equations with θ = 0.
//! Without an objective there is no C, b, τ or κ.

use super::newton::{NormalFactor, Scaling, Split, StepEquations};
use super::operator::{Operator, add_scaled, inner};
use super::pencil::PRODUCTS;
use super::point::{Objective, PrimalDual};
use crate::numeric::Real;
use crate::numeric::dense::{Matrix, axpy};
use crate::run::{Control, Result, cost};

/// The share of the way to the boundary that a step takes, from a short predictor to a full one.
const BOUNDARY_SHARE: (f64, f64) = (0.85, 0.98);

/// A shorter step than this means that the direction is noise.
const SHORTEST_STEP: f64 = 1e-3;

/// How a step shrinks when the estimate of the boundary was too far.
const BACKTRACK: f64 = 0.8;

/// Matrices made in an iteration for each block. However small, each costs as much as storing a term.
const BLOCK_MATRICES: usize = 100;

/// Matrices of the blocks' shape that are alive at once.
const WORKING_MATRICES: f64 = 32.0;

pub(super) struct Direction<T> {
    pub aim: PrimalDual<T>,
    eta: f64,
    /// L⁻¹ dS L⁻ᵀ and R⁻¹ dX R⁻ᵀ.
    pub relative: [Vec<Matrix<T>>; 2],
    /// Estimates of their least eigenvalues.
    pub least: [f64; 2],
    /// dτ/τ and dκ/κ.
    scalars: [f64; 2],
}

/// What one iteration did.
pub(super) enum Advance<R> {
    Moved,
    Stalled,
    /// The inspection of the predictor gave this, and the iterate stayed.
    Stopped(R),
}

pub(super) struct Iterate<T> {
    pub operator: Operator<T>,
    pub objective: Option<Objective<T>>,
    pub point: PrimalDual<T>,
    pub mu: f64,
    scalings: Vec<Scaling<T>>,
    factor: NormalFactor<T>,
}

/// The part of a direction that is proportional to its τ.
struct Homogenizer<T> {
    split: Split<T>,
    /// κ + τ‖W‖², the pivot of τ.
    pivot: T,
}

impl<T: Real> Iterate<T> {
    pub fn new(operator: Operator<T>, control: &Control) -> Result<Self> {
        let scalars = WORKING_MATRICES * operator.size(2) as f64;
        control.reserve(operator.bytes(scalars), "the semidefinite program")?;
        let s: Vec<_> =
            operator.blocks.iter().map(|block| Matrix::identity(block.side, operator.bits)).collect();
        let scalings = s.iter().map(|identity| Scaling::new(identity, identity)).collect();
        let (y, one) = (vec![T::zero(); operator.unknowns], operator.scalar(1.0));
        let point = PrimalDual { y, x: s.clone(), s, tau: one.clone(), kappa: one };
        Ok(Self {
            factor: NormalFactor::new(&operator, control)?,
            operator,
            objective: None,
            point,
            mu: 1.0,
            scalings,
        })
    }

    /// The size of rounding errors in S and X, whose traces add up to about their side.
    pub fn noise(&self) -> f64 {
        self.operator.epsilon() * self.operator.size(1) as f64
    }

    /// One iteration, unless `inspect` finds what it wants in the predictor.
    pub fn advance<R>(
        &mut self,
        inspect: impl Fn(&Self, &Direction<T>) -> Option<R>,
        control: &Control,
    ) -> Result<Advance<R>> {
        while self.mu > self.noise() {
            let (operator, scalings) = (&self.operator, &self.scalings[..]);
            control.spend(
                cost::kernel(2 * PRODUCTS * operator.size(3), operator.bits)
                    + cost::terms(BLOCK_MATRICES * scalings.len()),
            )?;
            let regular = self.factor.update(operator, scalings, &self.point.x, control)?;
            let newton = StepEquations { operator, scalings, factor: &self.factor, mu: self.mu, control };
            match regular.then(|| self.predict_and_correct(&newton, &inspect)).flatten() {
                Some(Err(found)) => return Ok(Advance::Stopped(found)),
                Some(Ok((direction, length))) if self.take(&direction, length) => return Ok(Advance::Moved),
                _ => {}
            }
            if !self.factor.strengthen(&self.operator, control) {
                break;
            }
        }
        control.check().map(|()| Advance::Stalled)
    }

    fn predict_and_correct<R>(
        &self,
        newton: &StepEquations<T>,
        inspect: impl Fn(&Self, &Direction<T>) -> Option<R>,
    ) -> Option<std::result::Result<(Direction<T>, f64), R>> {
        let homogenizer = match &self.objective {
            Some(objective) => Some(self.homogenizer(newton, objective)?),
            None => None,
        };
        let predictor = self.direction(newton, homogenizer.as_ref(), 0.0, None)?;
        if let Some(found) = inspect(self, &predictor) {
            return Some(Err(found));
        }
        let reach = predictor.boundary().min(1.0);
        let corrector =
            self.direction(newton, homogenizer.as_ref(), (1.0 - reach).powi(2), Some(&predictor))?;
        let share = BOUNDARY_SHARE.0 + (BOUNDARY_SHARE.1 - BOUNDARY_SHARE.0) * reach;
        let length = (share * corrector.boundary()).min(1.0);
        Some(Ok((corrector, length)))
    }

    /// Splits −C with BᵀW = b. It starts from C + A(y/τ), whose scaled image is small.
    fn homogenizer(&self, newton: &StepEquations<T>, objective: &Objective<T>) -> Option<Homogenizer<T>> {
        let PrimalDual { y, tau, kappa, .. } = &self.point;
        let mut s = self.operator.evaluate(y);
        add_scaled(&mut s, tau, &objective.c);
        let h = self.scalings.iter().zip(&s).map(|(scaling, s)| scaling.scale_primal(&s.map(|e| -e.clone())));
        let mut split =
            newton.split(h.collect(), &objective.b.iter().map(|b| b.times(tau)).collect::<Vec<_>>())?;
        axpy(&mut split.u, &T::one(), y);
        Some(Homogenizer { pivot: inner(&split.w, &split.w) + &tau.times(kappa), split })
    }

    /// The direction towards the central point at σμ, with the predictor's second-order term.
    fn direction(
        &self,
        newton: &StepEquations<T>,
        homogenizer: Option<&Homogenizer<T>>,
        sigma: f64,
        predictor: Option<&Direction<T>>,
    ) -> Option<Direction<T>> {
        let scalar = |x| self.operator.scalar(x);
        let eta = 1.0 - sigma;
        let target = |(k, scaling): (usize, &Scaling<T>)| {
            let mut h = scaling.point.clone();
            if let Some(Direction { relative: [ds, dx], .. }) = predictor {
                h.scale(&scalar(2.0 * eta - 1.0));
                h.add_scaled(
                    &scalar(sigma * self.mu),
                    &scaling.r_inverse.product_transposed(&scaling.l_inverse),
                );
                h.add_scaled(&scalar(-1.0), &dx[k].product(&scaling.point).product(&ds[k]));
            }
            h
        };
        let h: Vec<_> = self.scalings.iter().enumerate().map(target).collect();
        let along = homogenizer.map(|homogenizer| inner(&homogenizer.split.w, &h));
        let Split { u, w, v } = newton.split(h, &[])?;
        let mut aim = PrimalDual { y: u, s: Vec::new(), x: v, tau: T::zero(), kappa: T::zero() };
        let mut scalars = [0.0; 2];
        if let Some((Homogenizer { split, pivot }, along)) = homogenizer.zip(along) {
            // With t and k the aim's τ and κ: κt + τk = rest, and τk = ⟨W₂, 2W − H⟩ + ‖W₂‖² t/τ.
            let product = self.point.tau.times(&self.point.kappa);
            let second_order = predictor.map_or(0.0, |p| p.scalars[0] * p.scalars[1]);
            let rest = product.times(&scalar(2.0 * eta - 1.0 - second_order)) + &scalar(sigma * self.mu);
            let t = (along + &rest - &(inner(&split.w, &w) * &scalar(2.0))).over(pivot);
            let k = rest.over(&product) - &t;
            axpy(&mut aim.y, &t, &split.u);
            add_scaled(&mut aim.x, &t, &split.v);
            scalars = [t.to_f64() - eta, k.to_f64() - eta];
            (aim.tau, aim.kappa) = (t * &self.point.tau, k * &self.point.kappa);
        }
        aim.s = self.operator.evaluate(&aim.y);
        self.objective.iter().for_each(|objective| add_scaled(&mut aim.s, &aim.tau, &objective.c));
        self.measure(aim, eta, scalars)
    }

    fn measure(&self, aim: PrimalDual<T>, eta: f64, scalars: [f64; 2]) -> Option<Direction<T>> {
        let relative = |inverse: &Matrix<T>, aim: &Matrix<T>| {
            let mut change = inverse.product(aim).product_transposed(inverse);
            change.shift(&self.operator.scalar(-eta));
            change
        };
        let relative: [Vec<_>; 2] = [
            self.scalings.iter().zip(&aim.s).map(|(scaling, s)| relative(&scaling.l_inverse, s)).collect(),
            self.scalings.iter().zip(&aim.x).map(|(scaling, x)| relative(&scaling.r_inverse, x)).collect(),
        ];
        let least = |blocks: &[Matrix<T>]| {
            blocks.iter().filter(|block| block.rows() > 0).try_fold(f64::INFINITY, |least, block| {
                Some(block.map(T::to_f64).least_eigenvalue_estimate())
                    .filter(|e| e.is_finite())
                    .map(|e| e.min(least))
            })
        };
        Some(Direction { aim, eta, least: [least(&relative[0])?, least(&relative[1])?], relative, scalars })
    }

    /// Takes a point as the iterate, if it is inside the cone.
    pub fn move_to(&mut self, point: PrimalDual<T>, mu: f64) -> bool {
        let scaling = |(s, x): (&Matrix<T>, &Matrix<T>)| Some(Scaling::new(&s.cholesky()?, &x.cholesky()?));
        let Some(scalings) = point.s.iter().zip(&point.x).map(scaling).collect() else { return false };
        (self.point, self.scalings, self.mu) = (point, scalings, mu);
        true
    }

    /// Moves as far as `length`, or less if that leaves the cone.
    fn take(&mut self, direction: &Direction<T>, mut length: f64) -> bool {
        while length >= SHORTEST_STEP {
            let kept = 1.0 - length * direction.eta;
            let point =
                self.point.blend(&self.operator.scalar(kept), &self.operator.scalar(length), &direction.aim);
            if self.move_to(point, self.mu * kept) {
                return true;
            }
            length *= BACKTRACK;
        }
        false
    }
}

impl<T> Direction<T> {
    /// The length at which the direction leaves the cone.
    fn boundary(&self) -> f64 {
        1.0 / self.least.iter().chain(&self.scalars).fold(0.0, |rate: f64, change| rate.max(-change))
    }
}
