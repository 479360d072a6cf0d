//! Points as the rows of a table, for people and as CSV.

use dashu_ratio::RBig;

use super::angle::Angle;
use super::surd::Notation;
use crate::numeric::{Rational, decimal};
use crate::poly::{Monomial, Polynomial};
use crate::radical::{Component, RealRadical};
use crate::text::angles;

/// The digits of an angle that a sample's doubles determine.
const ANGLE_DIGITS: usize = 15;

/// A fraction is shown in place of its decimal unless it is longer by this many characters.
const LONGER_FRACTION: usize = 8;

impl RealRadical {
    /// The names of the columns: each angle in radians and in degrees, then the variables.
    pub(super) fn columns(&self) -> Vec<String> {
        let angles =
            angles(&self.variables).into_iter().flat_map(|(name, _)| [name.into(), format!("{name} in °")]);
        angles.chain(self.variables.names().iter().cloned()).collect()
    }

    /// A component's point in those columns. The coordinates of an isolated point are exact where they can be.
    pub(super) fn row(&self, component: &Component) -> Vec<String> {
        let mut cells: Vec<String> = component.point.iter().map(|x| x.to_decimal(self.digits)).collect();
        if component.is_point() {
            self.make_exact(component, &mut cells);
        }
        let both = |angle: Option<Angle>| {
            [angle.as_ref().map(Angle::radians), angle.as_ref().map(Angle::degrees)]
                .map(|x| self.print_angle(x))
        };
        self.angles_at(&component.unrounded.0).into_iter().flat_map(both).chain(cells).collect()
    }

    /// `None` where a cosine and a sine are off the circle by more than rounding, as mere namesakes may be.
    fn angles_at(&self, point: &[Rational]) -> Vec<Option<Angle>> {
        let rounding = 0.1f64.powi(self.digits.min(ANGLE_DIGITS) as i32 - 2);
        let at = |(_, i): (&str, usize)| {
            let (cosine, sine) = (point.get(i)?, point.get(i + 1)?);
            let is_on_circle = (cosine.to_f64().hypot(sine.to_f64()) - 1.0).abs() <= rounding;
            is_on_circle.then(|| Angle::of(&cosine.0, &sine.0))?
        };
        angles(&self.variables).into_iter().map(at).collect()
    }

    fn print_angle(&self, angle: Option<RBig>) -> String {
        angle.map_or(String::new(), |angle| decimal(&angle, self.digits.min(ANGLE_DIGITS)))
    }

    /// Replaces decimals by what the equations x − c say.
    fn make_exact(&self, component: &Component, cells: &mut [String]) {
        let solved = |p: &Polynomial| {
            let support: Vec<_> =
                p.0.monomials().flat_map(|m| m.powers()).filter(|&(i, _)| i < cells.len()).collect();
            match support[..] {
                [(i, 1)] if p.0.coefficient(&Monomial::variable(i)).is_some_and(|c| c.is_one()) => Some(i),
                _ => None,
            }
        };
        let mut exact = Vec::new();
        if component.exact {
            for (i, p) in component.equations.iter().filter_map(|p| Some((solved(p)?, p))) {
                let fraction = p.0.terms().get(1).map_or("0".into(), |(_, c)| (-c).to_string());
                if fraction.len() <= self.digits + LONGER_FRACTION {
                    exact.push((i, fraction));
                }
            }
        }
        for p in self.field_of(component).iter().flat_map(|field| &field.equations) {
            let Some((i, terms)) = solved(p).zip(self.surd_terms(component, p)) else { continue };
            exact.push(match terms.get(1).map(|(_, surd)| surd.negated()) {
                None => (i, "0".into()),
                Some(surd) if surd.is_rational() => (i, surd.print(Notation::Plain)),
                Some(surd) => (i, format!("{} ≈ {}", surd.print(Notation::Plain), cells[i])),
            });
        }
        exact.into_iter().for_each(|(i, text)| cells[i] = text);
    }

    /// The isolated real points as CSV: a line of names, then a line of decimals for each point. Each angle comes
    /// after the variables, in radians. Components that are not single points are left out.
    ///
    /// ```
    /// use realradical::{Options, Problem, real_radical};
    /// let result = real_radical(&Problem::parse("2x = 1, y = -3")?, &Options::default())?;
    /// assert_eq!(result.to_csv(), "x,y\n0.5,-3.0");
    /// # Ok::<(), realradical::Error>(())
    /// ```
    pub fn to_csv(&self) -> String {
        let line = |component: &Component| {
            self.csv_line(component.point.iter().map(|x| x.to_decimal(self.digits)), &component.unrounded.0)
        };
        let lines = self.components.iter().filter(|component| component.is_point()).map(line);
        [self.csv_header()].into_iter().chain(lines).collect::<Vec<_>>().join("\n")
    }

    /// The [`samples`](crate::samples) of this result as CSV, in the same columns and then the component's
    /// number, from 1.
    pub fn samples_to_csv(&self, samples: &[Vec<Vec<f64>>]) -> String {
        let mut name = String::from("component");
        while self.variables.has(&name) {
            name.push('_');
        }
        let mut text = format!("{},{name}", self.csv_header());
        for (number, points) in (1..).zip(samples) {
            for point in points {
                let exact: Vec<Rational> =
                    point.iter().map_while(|&x| RBig::try_from(x).ok().map(Rational)).collect();
                text +=
                    &format!("\n{},{number}", self.csv_line(point.iter().map(|x| format!("{x:?}")), &exact));
            }
        }
        text
    }

    fn csv_header(&self) -> String {
        let angles = angles(&self.variables).into_iter().map(|(name, _)| name);
        let names = self.variables.names().iter().map(String::as_str).chain(angles);
        let quoted = names.map(|name| if name.contains(',') { format!("\"{name}\"") } else { name.into() });
        quoted.collect::<Vec<_>>().join(",")
    }

    fn csv_line(&self, coordinates: impl Iterator<Item = String>, point: &[Rational]) -> String {
        let angles = self
            .angles_at(point)
            .into_iter()
            .map(|angle| self.print_angle(angle.map(|angle| angle.radians())));
        coordinates.chain(angles).collect::<Vec<_>>().join(",")
    }
}
