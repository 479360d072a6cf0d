//! The results as text for people, and as JSON.

use std::fmt;

use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::{Branch, Classification, Endpoint, Formulas, ParameterInterval};
use crate::numeric::Rational;
use crate::poly::Variables;
use crate::radical::{Cause, Status};
use crate::text::{count, enumerate};

/// The significant digits of an irrational end, unless it takes more to tell two apart.
const DIGITS: usize = 5;

/// Without `{:#}`, a list is cut after so many lines, and a polynomial with more terms is only described.
const LISTED: usize = 12;
const TERMS: usize = 24;

/// The fields that every result has.
fn head(
    status: Status,
    reason: Option<&str>,
    cause: Option<Cause>,
    names: [&Variables; 2],
    warnings: &[String],
) -> Value {
    let mut head = json!({
        "format": 1,
        "status": if status == Status::Complete { "complete" } else { "undecided" },
        "reason": reason,
        "variables": names[0].names(),
        "parameters": names[1].names(),
    });
    if let Some(cause) = cause {
        head["cause"] = cause.code().into();
    }
    if !warnings.is_empty() {
        head["warnings"] = warnings.into();
    }
    head
}

/// Ends are written by hand, since they may have more digits than a double or be beyond its range.
#[derive(Serialize)]
struct IntervalText {
    low: Option<Box<RawValue>>,
    high: Option<Box<RawValue>>,
    ends: String,
    count: Option<usize>,
    exact_low: Option<Value>,
    exact_high: Option<Value>,
}

#[derive(Serialize)]
struct ClassificationText {
    #[serde(flatten)]
    head: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    intervals: Option<Vec<IntervalText>>,
}

fn strings(point: &[Rational]) -> Vec<String> {
    point.iter().map(Rational::to_string).collect()
}

impl Classification {
    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        let names = &self.parameters;
        let mut head =
            head(self.status, self.reason.as_deref(), self.cause, [&self.variables, names], &self.warnings);
        head["dimension"] = self.dimension.into();
        head["boundary"] =
            json!(self.boundary.as_ref().map(|all| Vec::from_iter(all.iter().map(|p| names.format(p)))));
        head["counts"] = self.counts().into();
        head["regions"] = self
            .regions
            .iter()
            .map(|region| json!({"sample": strings(&region.sample), "count": region.count}))
            .collect();
        if let Some(count) = self.selected {
            head["only"] = count.into();
        }
        let interval = |ParameterInterval { low, high, count }: &ParameterInterval| {
            let digits = |end: &Endpoint| {
                if end.minimal.degree() == 1 { self.digits.max(20) } else { self.digits + 20 }
            };
            let number = |end: &Endpoint| RawValue::from_string(end.value.to_decimal(digits(end))).ok();
            let exact =
                |end: &Endpoint| json!({"minimal": names.format(&end.minimal), "root": strings(&end.root)});
            let is_closed = |end: &Option<Endpoint>| end.as_ref().is_some_and(|end| end.closed);
            IntervalText {
                low: low.as_ref().and_then(number),
                high: high.as_ref().and_then(number),
                ends: [if is_closed(low) { '[' } else { '(' }, if is_closed(high) { ']' } else { ')' }]
                    .iter()
                    .collect(),
                count: *count,
                exact_low: low.as_ref().map(exact),
                exact_high: high.as_ref().map(exact),
            }
        };
        let intervals = self.intervals.as_ref().map(|all| all.iter().map(interval).collect());
        serde_json::to_string(&ClassificationText { head, intervals }).unwrap_or_default()
    }

    /// `a = 1, b = 2`
    fn point(&self, point: &[Rational]) -> String {
        Vec::from_iter(self.parameters.names().iter().zip(point).map(|(name, x)| format!("{name} = {x}")))
            .join(", ")
    }

    fn headline(&self) -> String {
        let counts = self.counts();
        let listed = match counts.split_last() {
            Some((&last, [])) => count(last, "real solution"),
            Some((last, rest)) => format!(
                "{} or {last} real solutions",
                Vec::from_iter(rest.iter().map(usize::to_string)).join(", ")
            ),
            None => String::new(),
        };
        let names = enumerate(self.parameters.names().to_vec());
        match (&self.reason, self.selected) {
            (Some(reason), _) if counts.is_empty() => format!("Undecided: {reason}."),
            (Some(reason), _) => format!("Undecided: {reason}.\nSeen so far: {listed}."),
            _ if self.dimension > 0 => {
                format!(
                    "Infinitely many real solutions, of dimension {}, for an open set of values of {names}.",
                    self.dimension
                )
            }
            (_, Some(only)) if counts.is_empty() => {
                format!("No open set of values of {names} has {}.", count(only, "real solution"))
            }
            (_, Some(_)) => format!("{listed} for an open set of values of {names}."),
            _ if counts.is_empty() => format!("The conditions on {names} leave no open set."),
            _ => format!("{listed}, for almost all values of {names}."),
        }
    }

    fn interval_lines(&self, intervals: &[ParameterInterval]) -> Vec<String> {
        let ends = || intervals.iter().flat_map(|interval| [&interval.low, &interval.high]).flatten();
        let are_apart = |digits: &usize| {
            ends()
                .zip(ends().skip(1))
                .all(|(a, b)| a.root == b.root || a.value.to_decimal(*digits) != b.value.to_decimal(*digits))
        };
        let (digits, name) =
            ((DIGITS..self.digits).find(are_apart).unwrap_or(self.digits), &self.parameters.names()[0]);
        let number = |end: &Endpoint| match end.value.to_string() {
            exact if end.minimal.degree() == 1 && exact.len() <= 2 * DIGITS => exact,
            _ => end.value.to_decimal(digits),
        };
        let relation = |end: &Endpoint, sign: &str| format!("{sign}{}", if end.closed { "=" } else { "" });
        let line = |interval: &ParameterInterval| {
            let place = match (&interval.low, &interval.high) {
                (None, None) => format!("every {name}"),
                (Some(low), None) => format!("{name} {} {}", relation(low, ">"), number(low)),
                (None, Some(high)) => format!("{name} {} {}", relation(high, "<"), number(high)),
                (Some(low), Some(high)) if low == high && low.closed => format!("{name} = {}", number(low)),
                (Some(low), Some(high)) => {
                    format!(
                        "{} {} {name} {} {}",
                        number(low),
                        relation(low, "<"),
                        relation(high, "<"),
                        number(high)
                    )
                }
            };
            format!(
                "{} for {place}",
                interval.count.map_or("infinitely many solutions".into(), |n| count(n, "solution"))
            )
        };
        intervals.iter().map(line).collect()
    }

    /// A sample, its count, and the signs of the boundary's polynomials there.
    fn region_line(&self, region: &super::Region) -> String {
        let point: Vec<_> = region.sample.iter().map(|x| x.0.clone()).collect();
        let sign = |p: &crate::Polynomial| if p.0.evaluate(&point) > Default::default() { '+' } else { '-' };
        let signs: String = self.boundary.iter().flatten().map(sign).collect();
        format!(
            "{} at {}{}{signs}",
            count(region.count, "solution"),
            self.point(&region.sample),
            if signs.is_empty() { "" } else { "  " }
        )
    }
}

/// A heading and its lines. Those past the limit are only counted.
fn section(
    f: &mut fmt::Formatter,
    heading: &str,
    lines: impl ExactSizeIterator<Item = String>,
    limit: usize,
) -> fmt::Result {
    let all = lines.len();
    if all > 0 {
        write!(f, "\n{heading}")?;
    }
    lines.take(limit).try_for_each(|line| write!(f, "\n  {line}"))?;
    if all > limit { write!(f, "\n  and {} more", all - limit) } else { Ok(()) }
}

/// The counts with a witness each, then the intervals, the boundary and the regions. With `{:#}` nothing is cut short.
impl fmt::Display for Classification {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (listed, terms) = if f.alternate() { (usize::MAX, usize::MAX) } else { (LISTED, TERMS) };
        f.write_str(&self.headline())?;
        for n in self.counts() {
            write!(f, "\n  {} at {}", count(n, "solution"), self.point(self.witness(n).unwrap_or_default()))?;
        }
        if let Some(intervals) = &self.intervals {
            section(f, "Intervals:", self.interval_lines(intervals).into_iter(), usize::MAX)?;
        }
        let Some(boundary) = &self.boundary else { return Ok(()) };
        let line = |p: &crate::Polynomial| match p.0.len() {
            long if long > terms => format!("a polynomial of degree {} with {long} terms", p.degree()),
            _ => self.parameters.format(p),
        };
        section(f, "The count changes only where one of these is zero:", boundary.iter().map(line), listed)?;
        if self.intervals.is_none() && self.status == Status::Complete && !boundary.is_empty() {
            let heading = "At least one sample of each region, with the signs of those polynomials:";
            section(f, heading, self.regions.iter().map(|region| self.region_line(region)), listed)?;
        }
        Ok(())
    }
}

impl Formulas {
    /// The name of the generator, which no variable has.
    pub fn generator(&self) -> &str {
        self.symbols.names().last().map_or("", String::as_str)
    }

    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        let mut head = head(
            self.status,
            self.reason.as_deref(),
            self.cause,
            [&self.variables, &self.parameters],
            &self.warnings,
        );
        let names = self.variables.names();
        let solution = |branch: &Branch| {
            let values =
                names.iter().zip(&branch.values).map(|(name, value)| (name.clone(), value.text.as_str()));
            let mut solution = json!({
                "degree": branch.degree,
                "values": Value::from_iter(values),
                "free": Vec::from_iter(branch.free.iter().map(|&i| &names[i])),
                "exceptions": Vec::from_iter(branch.exceptions.iter().map(|p| self.symbols.format(p))),
            });
            if let Some(minimal) = &branch.minimal {
                (solution["generator"], solution["minimal"]) =
                    (self.generator().into(), self.symbols.format(minimal).into());
            }
            solution
        };
        head["solutions"] = self.solutions.iter().map(solution).collect();
        head.to_string()
    }
}

/// Each branch, and where its formulas fail.
impl fmt::Display for Formulas {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (names, found) = (enumerate(self.parameters.names().to_vec()), self.solutions.len());
        let branches = if found == 1 { "1 branch".into() } else { format!("{found} branches") };
        match &self.reason {
            Some(reason) => write!(f, "Undecided: {reason}.\nFound so far: {branches}.")?,
            None if found == 0 => write!(f, "No real solution, for almost all values of {names}.")?,
            None => write!(f, "{branches} of real solutions, in terms of {names}.")?,
        }
        for (k, branch) in self.solutions.iter().enumerate() {
            let line = |(i, (name, value))| match branch.free.contains(&i) {
                true => format!("{name} is free"),
                false => format!("{name} = {value}"),
            };
            let mut lines: Vec<String> =
                self.variables.names().iter().zip(&branch.written).enumerate().map(line).collect();
            if let Some(minimal) = branch.minimal.as_ref().filter(|_| branch.degree > 2) {
                let (style, mut terms) = (self.symbols.style(), minimal.0.terms().to_vec());
                terms.sort_by_key(|(m, _)| std::cmp::Reverse(m.exponent(self.symbols.names().len() - 1)));
                let terms = terms.iter().map(|(m, c)| style.term(c, m.powers()));
                lines.push(format!(
                    "for each real root {} of {}",
                    self.generator(),
                    crate::text::join_terms(terms)
                ));
            }
            if !branch.exceptions.is_empty() {
                let zeros = branch.exceptions.iter().map(|p| format!("{} = 0", self.symbols.format(p)));
                lines.push(format!("unless {}", Vec::from_iter(zeros).join(" or ")));
            }
            section(f, &format!("Branch {}:", k + 1), lines.into_iter(), usize::MAX)?;
        }
        if self.has_conditions && found > 0 {
            f.write_str(
                "\nA value is a solution only where it meets the conditions, and the signs of any roots.",
            )?;
        }
        f.write_str("\nSpecial values of the parameters may have other solutions.")
    }
}
