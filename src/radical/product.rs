//! Problems whose constraints fall into blocks that share no variable.
//!
//! The real set is then the product of the blocks' sets. Its components are the products of theirs, and its reduced
//! basis is the union of theirs. So 16 square roots cost 16 quadratics, and not a field of degree 2¹⁶.

use super::unrounded::{UnroundedComponent, rounded};
use super::{Component, Parametrisation, RealRadical, Status, Value};
use crate::poly::{Condition, Poly, Polynomial, System, Variables};
use crate::run::{Control, Error, Result, cost};

/// The constraints on some variables, in numbers of their own.
pub(super) struct IndependentBlock {
    /// The problem's number of each variable, increasing.
    variables: Vec<usize>,
    system: System,
}

/// The blocks, the smallest first. Linear constraints and free variables cost little, and join the first.
pub(super) fn blocks(system: &System) -> Vec<IndependentBlock> {
    let labels = system.linked_variables();
    let label = |p: &Poly| p.width().checked_sub(1).map(|i| labels[i]);
    let (mut sizes, unknowns) = (vec![0; system.variables], system.variables - system.constants);
    for p in system.polynomials().filter(|p| p.degree() > 1) {
        sizes[labels[p.width() - 1]] += p.len() * p.degree();
    }
    let mut nonlinear = Vec::from_iter((0..unknowns).filter(|&i| sizes[i] > 0));
    nonlinear.sort_by_key(|&i| sizes[i]);
    let mut place = vec![0; system.variables];
    nonlinear.iter().enumerate().for_each(|(k, &i)| place[i] = k);
    let mut blocks = Vec::from_iter(
        nonlinear.iter().map(|_| IndependentBlock { variables: Vec::new(), system: System::default() }),
    );
    if blocks.len() < 2 {
        return Vec::new();
    }
    let mut own = vec![0; system.variables];
    for (i, own) in own.iter_mut().enumerate() {
        let block = &mut blocks[place[labels[i]]];
        *own = block.system.variables;
        block.system.variables += 1;
        block.system.constants += usize::from(i >= unknowns);
        block.variables.extend((i < unknowns).then_some(i));
    }
    let (of, renamed) = (|p: &Poly| label(p).map_or(0, |i| place[i]), |p: &Poly| p.rename(|i| own[i]));
    system.equations.iter().for_each(|f| blocks[of(f)].system.equations.push(renamed(f)));
    for Condition { polynomial, signs } in &system.conditions {
        blocks[of(polynomial)]
            .system
            .conditions
            .push(Condition { polynomial: renamed(polynomial), signs: *signs });
    }
    for summands in &system.written {
        let k = summands.iter().find(|p| p.degree() > 0).map_or(0, of);
        if summands
            .iter()
            .flat_map(Poly::monomials)
            .flat_map(|m| m.powers())
            .all(|(i, _)| place[labels[i]] == k)
        {
            blocks[k].system.written.push(summands.iter().map(renamed).collect());
        }
    }
    blocks
}

/// Fills an empty result with the product of those that `solve` fills for the blocks. False if the product would need
/// number fields, which are not kept as products.
pub(super) fn solve_apart(
    result: &mut RealRadical,
    blocks: &[IndependentBlock],
    solve: impl Fn(&mut RealRadical, &System) -> Result<()>,
    control: &Control,
) -> Result<bool> {
    let answer = |block: &IndependentBlock, digits: usize| {
        let variables = Variables::new(block.variables.iter().map(|&i| result.variables.names()[i].clone()))?;
        let mut factor = RealRadical { has_basis: result.has_basis, ..RealRadical::new(variables, digits) };
        solve(&mut factor, &block.system).map(|()| factor)
    };
    let (mut factors, mut digits) = (Vec::<RealRadical>::new(), result.digits);
    while let Some(block) = blocks.get(factors.len()) {
        let factor = answer(block, digits)?;
        if factor.status == Status::Undecided || factor.components.is_empty() {
            let known = factors.iter().chain([&factor]).zip(blocks).filter(|(factor, _)| factor.exact);
            result.basis = known.flat_map(|(factor, block)| block.embed(&factor.basis)).collect();
            if factor.status == Status::Complete {
                result.basis.clone_from(&factor.basis);
            }
            (result.status, result.reason, result.cause) = (factor.status, factor.reason, factor.cause);
            return Ok(true);
        }
        if !factor.fields.is_empty() {
            return Ok(false);
        }
        // One block needs more digits to tell its components apart, and all numbers of a result have the same.
        if factor.digits > digits && !factors.is_empty() {
            factors.clear();
        } else {
            factors.push(factor.clone());
        }
        digits = factor.digits;
    }
    let count = factors.iter().map(|factor| factor.components.len() as f64).product::<f64>();
    control.reserve(count * 600.0 * result.variables.names().len() as f64, "the list of all components")?;
    let mut components = Vec::new();
    for number in 0..count as usize {
        control.spend(cost::fractions(20 * result.variables.names().len(), 128))?;
        let choose = |rest: &mut usize, factor: &'_ RealRadical| {
            let k = *rest % factor.components.len();
            *rest /= factor.components.len();
            Some(k)
        };
        let chosen =
            factors.iter().scan(number, choose).zip(&factors).map(|(k, factor)| &factor.components[k]);
        components.push(product(&Vec::from_iter(chosen.zip(blocks)), result.variables.names().len())?);
    }
    result.components = UnroundedComponent::components(components, digits, control)?;
    (result.digits, result.exact) = (digits, factors.iter().all(|factor| factor.exact));
    let mut basis =
        Vec::from_iter(factors.iter().zip(blocks).flat_map(|(f, block)| block.embed(&f.basis)).map(|g| g.0));
    basis.sort_by_cached_key(Poly::initial);
    result.basis = rounded(basis, result.exact, digits);
    result.warnings.extend(factors.into_iter().flat_map(|factor| factor.warnings));
    result.warnings.dedup();
    Ok(true)
}

impl IndependentBlock {
    fn embed(&self, polynomials: &[Polynomial]) -> Vec<Polynomial> {
        polynomials.iter().map(|p| Polynomial(p.0.rename(|i| self.variables[i]))).collect()
    }
}

fn product(factors: &[(&Component, &IndependentBlock)], variables: usize) -> Result<UnroundedComponent> {
    let mut whole = UnroundedComponent::point(vec![Default::default(); variables], true);
    let mut formulas = Parametrisation::default();
    whole.equations.clear();
    for &(component, block) in factors {
        let too_large =
            || Error::TooLarge(format!("a component has a degree of more than {} bits", usize::BITS));
        whole.degree = whole.degree.checked_mul(component.degree).ok_or_else(too_large)?;
        whole.dimension += component.dimension;
        whole.exact &= component.exact;
        whole.equations.extend(block.embed(&component.equations).into_iter().map(|g| g.0));
        block.variables.iter().zip(&component.unrounded.0).for_each(|(&i, x)| whole.point[i] = x.0.clone());
        let Some(Parametrisation { free, values, relations }) = &component.parametrisation else {
            formulas.free.extend(&block.variables);
            formulas.relations.extend(block.embed(&component.equations));
            continue;
        };
        formulas.free.extend(free.iter().map(|&i| block.variables[i]));
        formulas.relations.extend(block.embed(relations));
        let embed = |p: &Polynomial| p.0.rename(|i| block.variables[i]);
        let value =
            |v: &Value| Value::new(block.variables[v.variable], embed(&v.numerator), embed(&v.denominator));
        formulas.values.extend(values.iter().map(value));
    }
    whole.equations.sort_by_cached_key(Poly::initial);
    if factors.iter().any(|(component, _)| !component.has_equations()) {
        whole.equations.clear();
    }
    formulas.free.sort_unstable();
    formulas.relations.sort_by_cached_key(|g| g.0.initial());
    whole.parametrisation = Some(formulas).filter(|formulas| !formulas.values.is_empty());
    Ok(whole)
}
