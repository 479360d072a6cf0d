//! A problem as a family of systems over the space of its parameters, and its fibres over rational points.

use dashu_ratio::RBig;
use rand::RngExt;

use crate::ideal::{Finite, RurLayout, Zeros};
use crate::poly::{Condition, Poly, Problem, System, Variables};
use crate::prime::{PrimeIdeal, Rur, sliced};
use crate::radical::Projection;
use crate::run::{Control, Error, Result, input_by};
use crate::search::{Cover, Search, Solutions};
use crate::sign::Conjunction;
use crate::text::enumerate;

/// The variables are the hidden ones, which the others determine, then the user's unknowns, then the parameters.
///
/// In a problem with alternatives none come first. Each of its cases may have more variables after the parameters, and
/// stands for its projection.
#[derive(Clone, Debug)]
pub(super) struct ParametricSystem {
    /// The solutions are the union of those of the systems.
    pub systems: Vec<System>,
    pub hidden: usize,
    /// The variables before the parameters.
    pub unknowns: usize,
    pub parameters: Variables,
    /// The names of the user's unknowns.
    pub names: Variables,
    /// The conditions on the parameters alone, which are numbered from 0 here.
    pub domain: Conjunction,
    /// A problem that is still to be split into cases, and its variables in the order here.
    unsplit: Option<(Problem, Vec<usize>)>,
}

input_by!(ParametricSystem, |family| (&family.systems, family.unknowns));

impl ParametricSystem {
    /// Without names, the parameters are those that the problem's text declares.
    pub fn new(problem: &Problem, parameters: &[&str]) -> Result<Self> {
        let declared: Vec<&str> = problem.parameters().iter().map(String::as_str).collect();
        let (variables, parameters) =
            (problem.variables(), if parameters.is_empty() { &declared } else { parameters });
        let numbers = parameters.iter().map(|name| number(variables, name)).collect::<Result<Vec<_>>>()?;
        if let Some(k) = (0..numbers.len()).find(|&k| numbers[..k].contains(&numbers[k])) {
            return Err(Error::invalid(format!("the parameter {} is named twice", parameters[k])));
        }
        let is_whole_angle = |angle: &&str| parameters.contains(&format!("sin_{angle}").as_str());
        if let Some(angle) =
            parameters.iter().filter_map(|name| name.strip_prefix("cos_")).find(is_whole_angle)
        {
            return Err(angle_error(angle));
        }
        let own: Vec<usize> = (0..variables.names().len()).filter(|i| !numbers.contains(i)).collect();
        if numbers.is_empty() || own.is_empty() {
            return Err(Error::invalid(
                "name some of the variables as parameters, and leave at least one unknown",
            ));
        }
        let plain = problem.system();
        let hidden = if problem.is_conjunction() { plain.constants } else { 0 };
        let order: Vec<usize> =
            (plain.variables - hidden..plain.variables).chain(own.iter().chain(&numbers).copied()).collect();
        let (plain, unknowns) = (with_order(&plain, &order), hidden + own.len());
        let domain = plain.conditions.iter().filter(|c| c.polynomial.width() <= order.len());
        let domain =
            domain.filter_map(|c| Some(Condition::new(&in_parameters(&c.polynomial, unknowns)?, c.signs)));
        let named =
            |numbers: &[usize]| Variables::new(numbers.iter().map(|&i| variables.names()[i].as_str()));
        let domain = Conjunction::new(numbers.len(), domain);
        let unsplit = (!problem.is_conjunction()).then(|| (problem.clone(), order));
        Ok(Self {
            domain,
            systems: vec![plain],
            hidden,
            unknowns,
            parameters: named(&numbers)?,
            names: named(&own)?,
            unsplit,
        })
    }

    /// Lists the cases of a problem with alternatives. Nothing may be solved before that.
    pub fn split(&mut self, control: &Control) -> Result<()> {
        if let Some((problem, order)) = &self.unsplit {
            self.systems = crate::formula::systems(problem, control)?
                .iter()
                .map(|case| with_order(case, order))
                .collect();
            self.unsplit = None;
        }
        Ok(())
    }

    /// Whether there is one system, which needs no projection.
    pub fn is_plain(&self) -> bool {
        matches!(&self.systems[..], [system] if system.variables == self.variables())
    }

    /// The plain family of one case, whose further variables are unknowns.
    pub fn case(&self, system: &System) -> Self {
        let order: Vec<usize> = (self.variables()..system.variables).chain(0..self.variables()).collect();
        let hidden = system.variables - self.variables();
        Self {
            systems: vec![with_order(system, &order)],
            hidden,
            unknowns: hidden + self.unknowns,
            ..self.clone()
        }
    }

    pub fn variables(&self) -> usize {
        self.unknowns + self.domain.variables
    }

    /// The systems in the unknowns alone, at some values of the parameters.
    fn at(&self, point: &[RBig], control: &Control) -> Result<Vec<System>> {
        if self.unsplit.is_some() {
            return Err(Error::inconclusive("the cases of the formula are not listed"));
        }
        let free: Vec<usize> = (self.unknowns..self.variables()).collect();
        let substituted = |polynomials: Vec<Poly>| {
            let width = polynomials.iter().map(Poly::width).fold(self.variables(), usize::max);
            let values = sliced(&polynomials, width, &free, point, control)?.split_off(free.len());
            Ok(values
                .iter()
                .map(|p| p.rename(|i| if i < self.unknowns { i } else { i - free.len() }))
                .collect())
        };
        let specialised = |system: &System| -> Result<System> {
            let mut equations: Vec<Poly> = substituted(system.polynomials().cloned().collect())?;
            let conditions = equations.split_off(system.equations.len()).into_iter().zip(&system.conditions);
            let conditions = conditions.map(|(polynomial, c)| Condition { polynomial, signs: c.signs });
            equations.retain(|f| !f.is_zero());
            Ok(System {
                constants: system.constants,
                ..System::new(system.variables - free.len(), equations, conditions.collect())
            })
        };
        self.systems.iter().map(specialised).collect()
    }

    /// The real solutions at some values of the parameters. `None` if they are infinitely many.
    pub fn fibre(&self, point: &[RBig], control: &Control) -> Result<Option<Vec<Solutions>>> {
        control.on_budget(u64::MAX, || finite_solutions(&self.at(point, control)?, self.unknowns, control))
    }

    pub fn count(&self, point: &[RBig], control: &Control) -> Result<Option<usize>> {
        Ok(self.fibre(point, control)?.as_deref().map(total))
    }

    /// The real components in the space of the unknowns and the parameters.
    pub fn cover(&self, control: &Control) -> Result<Cover> {
        cover(&self.systems, self.variables(), control)
    }
}

fn number(variables: &Variables, name: &str) -> Result<usize> {
    variables.number(name).ok_or_else(|| match variables.has(&format!("cos_{name}")) {
        true => angle_error(name),
        false => Error::invalid(format!(
            "the parameter `{name}` is not among the variables, which are {}",
            enumerate(variables.names().to_vec())
        )),
    })
}

/// The cosine and the sine lie on a circle, which has no open set of the plane.
fn angle_error(angle: &str) -> Error {
    Error::invalid(format!(
        "the angle {angle} cannot be a parameter: write its cosine as (1 - u^2)/(1 + u^2) and its sine as 2*u/(1 + u^2)"
    ))
}

/// The polynomial with each variable numbered by its place in a list.
pub(super) fn reordered(p: &Poly, order: &[usize]) -> Poly {
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &i)| places[i] = place);
    p.rename(|i| places.get(i).copied().unwrap_or(i))
}

/// The system with its first variables in another order. Its constants are such only if they stay the last.
fn with_order(system: &System, order: &[usize]) -> System {
    let condition = |c: &Condition| Condition { polynomial: reordered(&c.polynomial, order), signs: c.signs };
    let equations = system.equations.iter().map(|f| reordered(f, order)).collect();
    let constants = if order.len() < system.variables { system.constants } else { 0 };
    System {
        constants,
        ..System::new(system.variables, equations, system.conditions.iter().map(condition).collect())
    }
}

/// A polynomial that has no unknown, with the parameters numbered from 0.
pub(super) fn in_parameters(p: &Poly, unknowns: usize) -> Option<Poly> {
    p.monomials().all(|m| m.powers().all(|(i, _)| i >= unknowns)).then(|| p.rename(|i| i - unknowns))
}

/// The real components of a union of systems, in their first variables.
fn cover(systems: &[System], variables: usize, control: &Control) -> Result<Cover> {
    let mut cover = Cover::default();
    for system in systems {
        let mut search = Search::new(system);
        search.run(control)?;
        search.cover.expand(control)?;
        if systems.len() == 1 && system.variables == variables {
            return Ok(search.cover);
        }
        Projection { variables, system, control }.add(&search.cover, &mut cover)?;
    }
    Ok(cover)
}

/// The real solutions of a union of systems, in their first variables. `None` if they are infinitely many.
pub(super) fn finite_solutions(
    systems: &[System],
    kept: usize,
    control: &Control,
) -> Result<Option<Vec<Solutions>>> {
    if let [system @ System { equations, variables, .. }] = systems
        && *variables == kept
        && equations.len() >= *variables
    {
        let mut zeros = Rur::of(equations, *variables, control)?;
        if let (Zeros::Infinite(_), nonzero @ [_, ..]) = (&zeros, &system.nonzero_factors()[..]) {
            zeros = Rur::avoiding(equations, nonzero, *variables, control)?;
        }
        match zeros {
            Zeros::Empty => return Ok(Some(Vec::new())),
            Zeros::Finite(points) => return Ok(Some(vec![Solutions::new(points, system, control)?])),
            Zeros::Infinite(_) => {}
        }
    }
    let cover = cover(systems, kept, control)?;
    Ok(cover.primes.is_empty().then_some(cover.finite))
}

pub(super) fn total(solutions: &[Solutions]) -> usize {
    solutions.iter().map(|set| set.roots.len()).sum()
}

/// The distinct primes of a cover.
pub(super) fn primes(cover: &Cover) -> Vec<&PrimeIdeal> {
    let mut primes: Vec<&PrimeIdeal> = Vec::new();
    for prime in cover.primes.iter().map(|reality| &reality.prime) {
        if primes.iter().all(|known| known.ideal != prime.ideal) {
            primes.push(prime);
        }
    }
    primes
}

/// Integers that are zeros of a given polynomial of degree d with a chance of about d / 2⁶².
pub(super) fn generic_values(count: usize, control: &Control) -> Vec<RBig> {
    let mut generator = control.generator();
    (0..count).map(|_| generator.random_range(1..1i64 << 62).into()).collect()
}

/// Whether a prime's variety has points over generic values of some variables.
pub(super) fn is_dominant(prime: &PrimeIdeal, free: &[usize], control: &Control) -> Result<bool> {
    if prime.free.len() < free.len() {
        return Ok(false);
    }
    let (variables, values) = (prime.variables, generic_values(free.len(), control));
    let fibre = sliced(prime.ideal.elements(), variables, free, &values, control)?;
    let layout = RurLayout { variables, coordinates: 0, parameter: None };
    Ok(!matches!(Finite::new(&fibre, layout, control)?, Zeros::Empty))
}
