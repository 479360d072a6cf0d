//! A parametrisation as text and as JSON, and back.

use serde::de::{Deserializer, MapAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};

use super::json::polynomials;
use crate::poly::{Poly, Variables};
use crate::radical::{Parametrisation, RealRadical, Value};
use crate::run::{Error, Result};

/// What stands between a numerator and its denominator.
const OVER: &str = ")/(";

#[derive(Serialize, Deserialize)]
pub(super) struct ParametrisationText {
    free: Vec<String>,
    values: OrderedObject,
    relations: Vec<String>,
}

/// A JSON object whose keys keep their order.
struct OrderedObject(Vec<(String, String)>);

impl Serialize for OrderedObject {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de> Deserialize<'de> for OrderedObject {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for OrderedObject {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an object of strings")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

impl RealRadical {
    /// The variable's name and its value, such as `x` and `(y - 1)/(z)`.
    pub(super) fn print_value(&self, value: &Value) -> (String, String) {
        let numerator = self.variables.format(&value.numerator);
        let quotient = match value.denominator.0 == Poly::one() {
            true => numerator,
            false => format!("({numerator}{OVER}{})", self.variables.format(&value.denominator)),
        };
        (self.name_of(value.variable), quotient)
    }

    pub(super) fn name_of(&self, variable: usize) -> String {
        self.variables.names().get(variable).cloned().unwrap_or_else(|| format!("?{variable}"))
    }
}

impl ParametrisationText {
    pub fn new(formulas: &Parametrisation, exact: bool, result: &RealRadical) -> Self {
        Self {
            free: formulas.free.iter().map(|&i| result.name_of(i)).collect(),
            values: OrderedObject(formulas.values.iter().map(|value| result.print_value(value)).collect()),
            relations: result.print(&formulas.relations, exact),
        }
    }

    pub fn read(&self, variables: &Variables) -> Result<Parametrisation> {
        let number = |name: &String| {
            let number = variables.names().iter().position(|known| known == name);
            number
                .ok_or_else(|| Error::invalid(format!("a parametrisation has the unknown variable `{name}`")))
        };
        let value = |(name, text): &(String, String)| {
            let sides = text.strip_prefix('(').and_then(|text| text.strip_suffix(')')?.split_once(OVER));
            let (above, below) = sides.unwrap_or((text, "1"));
            let (variable, above, below) =
                (number(name)?, variables.parse(above)?.0, variables.parse(below)?.0);
            if below.is_zero() || above.degree_in(variable) + below.degree_in(variable) > 0 {
                return Err(Error::invalid(format!(
                    "the value of `{name}` divides by zero, or has `{name}` in it"
                )));
            }
            Ok(Value::new(variable, above, below))
        };
        Ok(Parametrisation {
            free: self.free.iter().map(number).collect::<Result<_>>()?,
            values: self.values.0.iter().map(value).collect::<Result<_>>()?,
            relations: polynomials(&self.relations, variables)?,
        })
    }
}
