//! The ideal in the language of another program.

use dashu_ratio::RBig;

use super::blocks::{BaseField, RingSection};
use super::field::{print_over_field, print_surds};
use super::spelling::{Language, Speller};
use super::surd::Notation;
use crate::numeric::decimal;
use crate::poly::Polynomial;
use crate::radical::unrounded::DOUBLE_DIGITS;
use crate::radical::{NumberField, RealRadical, Status};
use crate::run::DOUBLE_BITS;
use crate::text::{Style, rounded::is_caveat};

struct Writer<'a> {
    result: &'a RealRadical,
    language: Language,
    speller: Speller,
    names: Vec<String>,
}

impl RealRadical {
    /// The basis, ready to paste into another program. Comments tell of renamed variables, of rounding
    /// and of an undecided run.
    ///
    /// A result with [`fields`](Self::fields) or without a basis gives the ideal of each component. Exact equations
    /// then take the place of a rounded basis.
    pub fn to_language(&self, language: Language) -> String {
        let mut speller = Speller::new(language);
        let names = speller.spell_all(self.variables.names());
        let mut writer = Writer { result: self, language, speller, names };
        let mut text = writer.comment(&writer.remarks());
        if writer.names.is_empty() {
            // A polynomial ring needs a variable.
            writer.names.push(writer.speller.spell("x"));
        }
        let parts: Vec<String> = self.blocks().into_iter().map(|block| writer.block(block)).collect();
        text += &match language {
            Language::Julia => {
                let using = "using DynamicPolynomials  # or RealRadical.Polynomials";
                format!("{using}\n@polyvar {}\n{}", writer.names.join(" "), parts.join("\n"))
            }
            Language::Latex if !self.shows_components() => parts.concat(),
            Language::Latex => format!("\\begin{{array}}{{l}}\n{}\n\\end{{array}}", parts.join(" \\\\\n")),
            _ => parts.join("\n"),
        };
        text
    }
}

impl Writer<'_> {
    fn remarks(&self) -> Vec<String> {
        let result = self.result;
        let mut lines = Vec::new();
        match (result.status, result.has_basis) {
            (Status::Undecided, true) => {
                lines.push(
                    "Undecided: these vanish on the real solutions, but may not generate their ideal.".into(),
                );
            }
            (Status::Undecided, false) => lines.push("Undecided: there may be more components.".into()),
            (_, false) if result.components.is_empty() => lines.push("There is no real solution.".into()),
            _ => {}
        }
        if !result.proved {
            lines.push("Not proved: this rests on floating point alone.".into());
        }
        lines.extend(
            result
                .warnings
                .iter()
                .filter(|warning| is_caveat(warning))
                .map(|text| text.replace(char::is_control, " ")),
        );
        for (old, new) in result.variables.names().iter().zip(&self.names) {
            if old != new && self.language != Language::Latex {
                lines.push(format!("{new} is {old}"));
            }
        }
        lines
    }

    fn comment(&self, lines: &[String]) -> String {
        let mark = match self.language {
            Language::Singular => "//",
            Language::Macaulay2 => "--",
            Language::Julia => "#",
            Language::Latex => "%",
        };
        lines.iter().map(|line| format!("{mark} {line}\n")).collect()
    }

    fn block(&mut self, block: RingSection) -> String {
        let RingSection { ring, coefficients, ideals, comments } = block;
        let (list, mut names) = (self.names.join(", "), self.names.clone());
        let (mut t, mut minimal) = (String::new(), String::new());
        if let BaseField::Algebraic(field) = coefficients {
            t = self.speller.spell_again(&field.generator);
            minimal = self.style(std::slice::from_ref(&t), coefficients).polynomial(&field.minimal.0);
            names.push(t.clone());
            if self.language == Language::Latex {
                return self.latex_over(field, &names, &minimal);
            }
        }
        let ring = self.speller.spell(&ring);
        let mut lines = vec![match (self.language, coefficients) {
            (Language::Singular, BaseField::Rational) => format!("ring {ring} = 0, ({list}), dp;"),
            (Language::Singular, BaseField::Rounded(_)) => {
                format!("ring {ring} = (real, {}), ({list}), dp;", self.result.digits.max(DOUBLE_DIGITS))
            }
            (Language::Singular, _) => format!("ring {ring} = (0, {t}), ({list}), dp;\nminpoly = {minimal};"),
            (Language::Macaulay2, BaseField::Rational) => format!("{ring} = QQ[{list}];"),
            (Language::Macaulay2, BaseField::Rounded(bits)) => {
                format!("{ring} = RR_{}[{list}];", bits.unwrap_or(DOUBLE_BITS))
            }
            (Language::Macaulay2, _) => {
                let base = self.speller.spell_again("K");
                format!("{base} = QQ[{t}];\n{ring} = (toField({base}/({minimal})))[{list}];")
            }
            (Language::Julia, BaseField::Rounded(Some(bits))) => format!("setprecision(BigFloat, {bits})"),
            (Language::Julia, BaseField::Algebraic(_)) => format!("@polyvar {t}"),
            (Language::Julia | Language::Latex, _) => String::new(),
        }];
        for (name, polynomials) in ideals {
            let (name, generators) =
                (self.speller.spell(&name), self.generators(polynomials, &names, coefficients));
            lines.push(match self.language {
                Language::Singular => format!("ideal {name} =\n  {generators};"),
                Language::Macaulay2 => format!("{name} = sub(ideal(\n  {generators}), {ring});"),
                Language::Julia if minimal.is_empty() => format!("{name} = [\n  {generators},\n]"),
                Language::Julia => {
                    format!("{name} = [\n  {generators},\n  {minimal},  # the minimal polynomial\n]")
                }
                Language::Latex if self.result.shows_components() => {
                    format!("{name} = {}", angle_brackets(&generators))
                }
                Language::Latex => angle_brackets(&generators),
            });
        }
        lines.retain(|line| !line.is_empty());
        self.comment(&comments) + &lines.join(if self.language == Language::Latex { " \\\\\n" } else { "\n" })
    }

    /// A formula for each component of a field, with square roots where they do.
    fn latex_over(&self, field: &NumberField, names: &[String], minimal: &str) -> String {
        let (result, coefficients) = (self.result, BaseField::Algebraic(field));
        let mut lines = Vec::new();
        for (number, component) in (1..).zip(&result.components) {
            let Some(root) = component.root.as_ref().filter(|_| result.field_of(component) == Some(field))
            else {
                continue;
            };
            let ideal = match result.surd_equations(component) {
                Some(equations) => {
                    let style = self.style(names, coefficients);
                    let printed: Vec<_> =
                        equations.iter().map(|terms| print_surds(terms, Notation::Latex, &style)).collect();
                    angle_brackets(&printed.join(",\n  "))
                }
                None => {
                    let [low, high] = [&root.low, &root.high].map(|end| fraction(Language::Latex, &end.0));
                    let (ideal, t) = (
                        angle_brackets(&self.generators(&field.equations, names, coefficients)),
                        &names[names.len() - 1],
                    );
                    format!("{ideal}, \\quad {minimal} = 0, \\quad {low} \\le {t} \\le {high}")
                }
            };
            lines.push(format!("P_{{{number}}} = {ideal}"));
        }
        lines.join(" \\\\\n")
    }

    fn generators(&self, polynomials: &[Polynomial], names: &[String], coefficients: BaseField) -> String {
        let (style, zero) = (self.style(names, coefficients), [Polynomial::default()]);
        let print = |p: &Polynomial| match coefficients {
            BaseField::Algebraic(_) => print_over_field(p, self.result.variables.names().len(), &style),
            // A bare number would not be a polynomial there.
            _ if self.language == Language::Julia && p.degree() == 0 => {
                format!("{} + 0*{}", style.polynomial(&p.0), names[0])
            }
            _ => style.polynomial(&p.0),
        };
        let polynomials = if polynomials.is_empty() { &zero } else { polynomials };
        polynomials.iter().map(print).collect::<Vec<_>>().join(",\n  ")
    }

    fn style<'n>(&self, names: &'n [String], coefficients: BaseField) -> Style<'n> {
        let (language, digits) = (self.language, self.result.digits);
        let number: Box<dyn Fn(&RBig) -> String> = match coefficients {
            BaseField::Rounded(bits) => Box::new(move |c| rounded(language, &decimal(c, digits), bits)),
            _ => Box::new(move |c| fraction(language, c)),
        };
        Style { names, number, latex: language == Language::Latex }
    }
}

fn angle_brackets(generators: &str) -> String {
    format!("\\left\\langle\n  {generators}\n\\right\\rangle")
}

fn rounded(language: Language, text: &str, bits: Option<usize>) -> String {
    let (mantissa, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    match (language, bits, exponent.strip_prefix('e')) {
        (Language::Singular, _, Some(power)) if !power.starts_with('-') => format!("{mantissa}e+{power}"),
        (Language::Macaulay2, Some(bits), _) => format!("{mantissa}p{bits}{exponent}"),
        (Language::Julia, Some(_), _) => format!("BigFloat(\"{text}\")"),
        (Language::Latex, _, Some(power)) => format!("{mantissa} \\cdot 10^{{{power}}}"),
        _ => text.into(),
    }
}

fn fraction(language: Language, c: &RBig) -> String {
    match language {
        Language::Julia if !c.is_int() => format!("{}//{}", c.numerator(), c.denominator()),
        Language::Latex if !c.is_int() => format!("\\frac{{{}}}{{{}}}", c.numerator(), c.denominator()),
        _ => c.to_string(),
    }
}
