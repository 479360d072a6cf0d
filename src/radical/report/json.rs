//! The result as JSON, and back. docs/command.md describes the format.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::field::print_over_field;
use super::parametrisation::ParametrisationText;
use crate::certificate::{Certificate, FORMAT, StepText};
use crate::numeric::{Rational, decimal, round_to_digits};
use crate::poly::{Polynomial, Variables};
use crate::radical::unrounded::DOUBLE_DIGITS;
use crate::radical::{Cause, Component, NumberField, RealRadical, Root, Status, Unrounded};
use crate::run::{Error, Options, Over, Result};
use crate::text::angles;

/// The digits of a point that its angles are computed from.
const UNROUNDED_DIGITS: usize = 25;

const CAUSES: [(Cause, &str); 4] = [
    (Cause::TimeLimit, "time_limit"),
    (Cause::Cancelled, "cancelled"),
    (Cause::TooLarge, "too_large"),
    (Cause::Inconclusive, "inconclusive"),
];

impl Cause {
    /// Its name in JSON.
    pub(crate) fn code(self) -> Option<&'static str> {
        CAUSES.iter().find(|(cause, _)| self == *cause).map(|&(_, code)| code)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Status", rename_all = "lowercase")]
enum StatusText {
    Complete,
    Undecided,
}

/// The fields after `certificate` are left out where they say nothing, so a stored result prints as it was.
#[derive(Serialize, Deserialize)]
struct ResultText {
    format: Option<u64>,
    #[serde(with = "StatusText")]
    status: Status,
    reason: Option<String>,
    variables: Vec<String>,
    /// It may be `null`, but not absent.
    #[serde(deserialize_with = "Option::deserialize")]
    basis: Option<Vec<String>>,
    exact: bool,
    digits: Option<usize>,
    components: Vec<ComponentText>,
    certificate: Option<Vec<StepText>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    partial: Option<Vec<ComponentText>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proved: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    over: Option<OverText>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    fields: Vec<FieldText>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    parametrised: Vec<ComponentText>,
}

#[derive(Serialize, Deserialize, PartialEq)]
enum OverText {
    R,
    Q,
}

#[derive(Serialize, Deserialize)]
struct ComponentText {
    dimension: usize,
    degree: usize,
    /// It may be `null`, but not absent.
    #[serde(deserialize_with = "Option::deserialize")]
    equations: Option<Vec<String>>,
    exact: Option<bool>,
    /// Numbers of any length, which must not pass through a double.
    point: Vec<Box<RawValue>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    root: Option<[String; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unrounded: Option<Vec<Box<RawValue>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parametrisation: Option<ParametrisationText>,
}

#[derive(Serialize, Deserialize)]
struct FieldText {
    generator: String,
    minimal: String,
    equations: Vec<String>,
}

impl RealRadical {
    /// The result as one line of JSON, which [`from_json`](Self::from_json) reads back.
    pub fn to_json(&self) -> String {
        let components = |list: &[Component]| list.iter().map(|c| self.component_text(c)).collect();
        let has_partial = self.status == Status::Undecided || !self.partial.is_empty();
        let text = ResultText {
            format: Some(FORMAT),
            status: self.status,
            reason: self.reason.clone(),
            variables: self.variables.names().to_vec(),
            basis: self.has_basis.then(|| self.print(&self.basis, self.exact)),
            exact: self.exact,
            digits: Some(self.digits),
            components: components(&self.components),
            certificate: self.certificate.as_ref().map(|certificate| certificate.to_text(&self.variables)),
            partial: has_partial.then(|| components(&self.partial)),
            proved: (!self.proved).then_some(false),
            over: (self.over == Over::Rationals).then_some(OverText::Q),
            fields: self.fields.iter().map(|field| FieldText::new(field, &self.variables)).collect(),
            warnings: self.warnings.clone(),
            parametrised: components(&self.parametrised),
            cause: self.cause.and_then(Cause::code).map(String::from),
        };
        // Strings, numbers and lists always serialise.
        serde_json::to_string(&text).unwrap_or_default()
    }

    fn component_text(&self, component: &Component) -> ComponentText {
        let number = |text: String| RawValue::from_string(text).unwrap_or_default();
        let coordinate = |(x, unrounded): (&Rational, &Rational)| {
            let longer = (component.is_point() && self.digits >= DOUBLE_DIGITS)
                .then(|| digits_for_double(x, unrounded, self.digits));
            longer.flatten().map_or_else(|| x.to_decimal(self.digits), |digits| unrounded.to_decimal(digits))
        };
        let unrounded = &component.unrounded.0;
        let point: Vec<String> = component.point.iter().zip(unrounded).map(coordinate).collect();
        let long = |x: &Rational| decimal(&x.0, UNROUNDED_DIGITS);
        let has_angles = self.digits < UNROUNDED_DIGITS && !angles(&self.variables).is_empty();
        let long =
            has_angles.then(|| unrounded.iter().map(long).collect::<Vec<_>>()).filter(|long| *long != point);
        ComponentText {
            dimension: component.dimension,
            degree: component.degree,
            equations: component.has_equations().then(|| self.print(&component.equations, component.exact)),
            parametrisation: component
                .parametrisation
                .as_ref()
                .map(|p| ParametrisationText::new(p, component.exact, self)),
            exact: Some(component.exact),
            point: point.into_iter().map(number).collect(),
            unrounded: long.map(|long| long.into_iter().map(number).collect()),
            field: component.root.as_ref().map(|root| root.field),
            root: component.root.as_ref().map(|root| [root.low.to_string(), root.high.to_string()]),
        }
    }

    /// Reopens a stored result. It checks the form, not the mathematics.
    ///
    /// ```
    /// use realradical::{Options, Problem, RealRadical, real_radical};
    /// let result = real_radical(&Problem::parse("x^2 + y^2")?, &Options::default())?;
    /// assert_eq!(RealRadical::from_json(&result.to_json())?, result);
    /// # Ok::<(), realradical::Error>(())
    /// ```
    pub fn from_json(json: &str) -> Result<Self> {
        let text: ResultText = crate::certificate::read_result(json)?;
        let variables = Variables::new(text.variables)?;
        let digits = text.digits.unwrap_or(Options::default().digits);
        if !(1..=Options::MAX_DIGITS).contains(&digits) {
            return Err(Error::invalid(format!(
                "the result's digits are not from 1 to {}",
                Options::MAX_DIGITS
            )));
        }
        let components = |list: &[ComponentText]| {
            list.iter().map(|c| c.read(&variables, text.fields.len(), digits)).collect::<Result<_>>()
        };
        Ok(Self {
            status: text.status,
            reason: text.reason,
            cause: CAUSES
                .iter()
                .find(|(_, code)| text.cause.as_deref() == Some(code))
                .map(|&(cause, _)| cause),
            basis: polynomials(text.basis.as_deref().unwrap_or_default(), &variables)?,
            has_basis: text.basis.is_some(),
            exact: text.exact,
            components: components(&text.components)?,
            partial: components(text.partial.as_deref().unwrap_or_default())?,
            parametrised: components(&text.parametrised)?,
            digits,
            certificate: text
                .certificate
                .map(|steps| Certificate::from_text(&steps, &variables))
                .transpose()?,
            proved: text.proved.unwrap_or(true),
            over: if text.over == Some(OverText::Q) { Over::Rationals } else { Over::Reals },
            fields: text.fields.iter().map(|field| field.read(&variables)).collect::<Result<_>>()?,
            warnings: text.warnings,
            variables,
        })
    }
}

impl ComponentText {
    fn read(&self, variables: &Variables, fields: usize, digits: usize) -> Result<Component> {
        if [&self.point]
            .into_iter()
            .chain(&self.unrounded)
            .any(|point| point.len() != variables.names().len())
        {
            return Err(Error::invalid("a component's point does not have one coordinate for each variable"));
        }
        let root = match (self.field, &self.root) {
            (None, None) => None,
            (Some(field), Some([low, high])) if field < fields => {
                Some(Root { field, low: low.parse()?, high: high.parse()? })
            }
            _ => return Err(Error::invalid("a component's root does not belong to one of the fields")),
        };
        let exact = self.exact.unwrap_or_else(|| !self.equations.iter().flatten().any(|p| p.contains('.')));
        let read = |point: &[Box<RawValue>]| {
            point.iter().map(|x| x.get().parse()).collect::<Result<Vec<Rational>>>()
        };
        let unrounded = Unrounded(read(self.unrounded.as_ref().unwrap_or(&self.point))?);
        let point = read(&self.point)?.iter().map(|x| Rational(round_to_digits(&x.0, digits))).collect();
        let equations = polynomials(self.equations.as_deref().unwrap_or_default(), variables)?;
        let parametrisation = self.parametrisation.as_ref().map(|text| text.read(variables)).transpose()?;
        if self.equations.is_none() && parametrisation.is_none() {
            return Err(Error::invalid("a component has neither equations nor a parametrisation"));
        }
        Ok(Component {
            parametrisation,
            root,
            unrounded,
            ..Component::new((self.dimension, self.degree), equations, exact, point)
        })
    }
}

impl FieldText {
    fn new(field: &NumberField, variables: &Variables) -> Self {
        let (alone, all) = (field.after(&Variables::default()), field.after(variables));
        Self {
            generator: field.generator.clone(),
            minimal: alone.format(&field.minimal),
            equations: field
                .equations
                .iter()
                .map(|p| print_over_field(p, variables.names().len(), &all.style()))
                .collect(),
        }
    }

    fn read(&self, variables: &Variables) -> Result<NumberField> {
        let all = Variables::new(variables.names().iter().chain([&self.generator]))?;
        Ok(NumberField {
            generator: self.generator.clone(),
            minimal: Variables::new([&self.generator])?.parse(&self.minimal)?,
            equations: polynomials(&self.equations, &all)?,
        })
    }
}

/// A reader of JSON rounds a number to a double. If the decimal `x` would give another double than the true
/// number does, these digits of the true number give its own double, and still round to `x`.
fn digits_for_double(x: &Rational, unrounded: &Rational, digits: usize) -> Option<usize> {
    let double = Some(unrounded.to_f64()).filter(|&double| double != x.to_f64())?;
    (digits + 1..digits + UNROUNDED_DIGITS).find(|&more| {
        let longer = round_to_digits(&unrounded.0, more);
        longer.to_f64().value() == double && round_to_digits(&longer, digits) == x.0
    })
}

pub(super) fn polynomials(texts: &[String], variables: &Variables) -> Result<Vec<Polynomial>> {
    texts.iter().map(|text| variables.parse(text)).collect()
}
