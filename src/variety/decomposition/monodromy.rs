//! Irreducible components, by monodromy and the trace test.
//!
//! A loop of slices permutes the witness points within each component. A set of points is a union of components
//! exactly when its sum moves linearly as one hyperplane of the slice moves parallel to itself.
//!
//! Sommese, Verschelde and Wampler, *Symmetric functions applied to decomposing solution sets*, 2002.

use std::collections::BTreeSet;

use super::Witness;
use crate::homotopy::{AffineForm, Homotopy, track_all};
use crate::numeric::{Complex, Point, Real};
use crate::run::{Control, DOUBLE_BITS, Error, Result, cost};

/// With this few groups, trying the trace of every union costs less than one more loop.
const FEW_GROUPS: usize = 10;

/// The most groups whose unions are tried, once loops have stopped joining them: a million sums.
const MAX_GROUPS: usize = 20;

/// Loops in a row that may join nothing. Branch points that are very close are almost never told apart.
const MAX_STALLS: usize = 12;

/// A sum of traces in doubles that is below this is computed again in the working precision.
const ROUGHLY_ZERO: f64 = 1e-12;

/// Witness points that lie on one component.
struct Group<T> {
    members: Vec<usize>,
    /// The second difference of a generic function of the points' sum, relative to the size of all the points.
    trace: Complex<T>,
}

/// Fails unless the set has every witness point of its components.
pub(crate) fn trace_test<T: Real>(witness: &Witness<T>, control: &Control) -> Result<()> {
    singletons(witness, control).map(drop)
}

/// A witness set for each irreducible component.
pub(crate) fn irreducible<T: Real>(witness: &Witness<T>, control: &Control) -> Result<Vec<Witness<T>>> {
    let (mut open, mut closed) = (singletons(witness, control)?, Vec::new());
    let mut stalls = 0;
    loop {
        for group in std::mem::take(&mut open) {
            if is_complete(&group.trace, witness)? { closed.push(group.members) } else { open.push(group) }
        }
        if open.len() <= FEW_GROUPS || stalls == MAX_STALLS {
            break;
        }
        let before = open.len();
        join_by_loop(&mut open, witness, control)?;
        stalls = if open.len() < before { 0 } else { stalls + 1 };
    }
    closed.extend(join_by_trace(&open, witness, control)?);
    let points = |members: Vec<usize>| members.into_iter().map(|i| witness.points[i].clone()).collect();
    Ok(closed.into_iter().map(|members| witness.with_points(points(members))).collect())
}

fn is_complete<T: Real>(trace: &Complex<T>, witness: &Witness<T>) -> Result<bool> {
    witness.precision().vanishes(trace.size(), "a trace")
}

fn total<'a, T: Real>(groups: impl Iterator<Item = &'a Group<T>>) -> Complex<T> {
    groups.fold(Complex::zero(), |sum, group| &sum + &group.trace)
}

/// One group for each point. The whole set is checked on the way.
fn singletons<T: Real>(witness: &Witness<T>, control: &Control) -> Result<Vec<Group<T>>> {
    let mut groups: Vec<_> =
        (0..witness.points.len()).map(|i| Group { members: vec![i], trace: Complex::zero() }).collect();
    if witness.slice.is_empty() {
        return Ok(groups);
    }
    let (mut generator, bits) = (control.generator(), witness.precision().0);
    let function = AffineForm::random(witness.variables, bits, &mut generator);
    let shift = Complex::random(&mut generator).to::<T>(bits);
    let mut size = 0.0;
    for shift in [shift.negated(), shift] {
        let mut slice = witness.slice.clone();
        slice[0] = slice[0].lowered(&shift);
        for ((group, x), y) in groups.iter_mut().zip(&witness.points).zip(witness.moved(&slice, control)?) {
            group.trace = &group.trace + &(&function.at(&y) - &function.at(x));
            size = y[..witness.variables].iter().map(Complex::weight).fold(size, f64::max);
        }
    }
    groups.iter_mut().for_each(|group| group.trace = group.trace.scaled(&T::from_f64(size.recip(), bits)));
    let complete = is_complete(&total(groups.iter()), witness)?;
    if complete {
        Ok(groups)
    } else {
        Err(Error::inconclusive("the trace test shows that a witness point is missing"))
    }
}

/// Carries the points around a random triangle of slices, and joins the groups that it links.
fn join_by_loop<T: Real>(groups: &mut Vec<Group<T>>, witness: &Witness<T>, control: &Control) -> Result<()> {
    let mut generator = control.generator();
    let (home, first, second) =
        (&witness.slice, witness.random_slice(&mut generator), witness.random_slice(&mut generator));
    let sides =
        [witness.homotopy(home, &first), witness.homotopy(&first, &second), witness.homotopy(&second, home)];
    let members: Vec<usize> = groups.iter().flat_map(|group| group.members.iter().copied()).collect();
    let images = track_all(&members, control, |&i| {
        let around = |x: Point<T>, side: &Homotopy<T>| side.follow(&x, control)?.regular();
        let end = sides.iter().try_fold(witness.points[i].clone(), around)?;
        control.spend(cost::floats(4 * members.len(), witness.precision().0))?;
        let found = members.iter().find(|&&j| witness.precision().same(&end, &witness.points[j]) == Ok(true));
        found.copied().ok_or_else(|| Error::inconclusive("a loop ended at an unknown point"))
    })?;
    if images.iter().collect::<BTreeSet<_>>().len() < members.len() {
        return Err(Error::inconclusive("a path jumped to another"));
    }
    for (i, j) in members.into_iter().zip(images) {
        control.spend(cost::scan(witness.points.len()))?;
        let place = |point| groups.iter().position(|group| group.members.contains(&point));
        if let Some((a, b)) = place(i).zip(place(j)).filter(|(a, b)| a != b) {
            let (other, group) = (groups.swap_remove(a.max(b)), &mut groups[a.min(b)]);
            group.members.extend(other.members);
            group.trace = &group.trace + &other.trace;
        }
    }
    Ok(())
}

/// The least unions of groups that pass the trace test.
fn join_by_trace<T: Real>(
    groups: &[Group<T>],
    witness: &Witness<T>,
    control: &Control,
) -> Result<Vec<Vec<usize>>> {
    if groups.len() > MAX_GROUPS {
        return Err(Error::inconclusive(format!(
            "monodromy left {} incomplete sets of points",
            groups.len()
        )));
    }
    let mut sums = vec![Complex::<f64>::zero()];
    for group in groups {
        control.spend(cost::scan(5 * sums.len()))?;
        let trace = group.trace.to::<f64>(DOUBLE_BITS);
        sums.extend_from_within(..);
        let half = sums.len() / 2;
        sums[half..].iter_mut().for_each(|sum| *sum = &*sum + &trace);
    }
    let mut unions: Vec<usize> =
        (1..sums.len()).filter(|&union| sums[union].size() <= ROUGHLY_ZERO).collect();
    unions.sort_by_key(|union| union.count_ones());
    let (mut used, mut components) = (0, Vec::new());
    for union in unions {
        control.spend(cost::floats(4 * groups.len(), witness.precision().0))?;
        let chosen =
            || groups.iter().enumerate().filter(|(i, _)| union >> i & 1 == 1).map(|(_, group)| group);
        if union & used == 0 && is_complete(&total(chosen()), witness)? {
            components.push(chosen().flat_map(|group| group.members.iter().copied()).collect());
            used |= union;
        }
    }
    if used == sums.len() - 1 { Ok(components) } else { Err(Error::inconclusive("a trace test failed")) }
}
