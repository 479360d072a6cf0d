//! The result as a person wants to read it: the answer, the components, the basis, and what is proved.

use std::fmt::{self, Display, Formatter};

use super::field::{print_over_field, print_surds};
use super::page::Page;
use super::surd::Notation;
use crate::poly::{Polynomial, Variables};
use crate::radical::{Component, Parametrisation, RealRadical, Status};
use crate::run::Over;
use crate::text::{count, enumerate, rounded};

/// Longer lists are cut short. A table may fill a screen, and the components a few.
const MAX_ROWS: usize = 60;
const MAX_COLUMNS: usize = 36;
const MAX_COMPONENTS: usize = 24;

/// The characters of a formula that can still be read.
const MAX_FORMULA: usize = 1000;

/// A component with its number, from 1.
type Numbered<'a> = (usize, &'a Component);

/// The answer in a few words, the components, the basis, and what is proved. Long lists are cut short, and a table
/// of points is not followed by its basis, unless the format is `{:#}`.
impl Display for RealRadical {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.headline())?;
        let page = &mut Page::new(f, self.digits);
        if self.status == Status::Undecided && !self.components.is_empty() {
            page.line(format_args!("\nFound so far: {}.", self.describe(&self.components)))?;
        }
        self.write_components(page, &self.components, 1)?;
        if !self.partial.is_empty() {
            page.line(format_args!(
                "\nAlso real, but perhaps within larger components: {}.",
                self.describe(&self.partial)
            ))?;
            self.write_components(page, &self.partial, self.components.len() + 1)?;
        }
        if !self.parametrised.is_empty() {
            page.line(format_args!(
                "\nAlso real, but without their bases: {}.",
                self.describe(&self.parametrised)
            ))?;
            self.write_components(page, &self.parametrised, self.components.len() + self.partial.len() + 1)?;
        }
        let shows_basis = self.shows_basis(page);
        if shows_basis {
            self.write_basis(page)?;
        }
        page.line("")?;
        self.claims(shows_basis).iter().try_for_each(|claim| page.line(claim))?;
        let mut caveats = self.warnings.iter().filter(|warning| rounded::is_caveat(warning));
        caveats.try_for_each(|caveat| page.wrap("But note the", format!("{caveat}.").split(' '), ""))
    }
}

impl RealRadical {
    /// An undecided run may know no polynomial that vanishes.
    fn shows_basis(&self, page: &Page) -> bool {
        let is_table = self.components.iter().all(Component::is_point);
        match self.status {
            Status::Undecided => !self.basis.is_empty(),
            Status::Complete => self.has_basis && (!is_table || page.is_whole()),
        }
    }

    fn write_components(&self, page: &mut Page, components: &[Component], first: usize) -> fmt::Result {
        if self.variables.names().is_empty() {
            return Ok(());
        }
        let (mut points, mut others): (Vec<_>, Vec<_>) =
            (first..).zip(components).partition(|(_, c)| c.is_point());
        let (all_points, all_others) = (points.len(), others.len());
        others.truncate(page.shown(all_others, MAX_COMPONENTS));
        others.iter().try_for_each(|&component| self.write_component(page, component))?;
        page.omit(all_others - others.len(), "component")?;
        points.truncate(page.shown(all_points, MAX_ROWS));
        if !points.is_empty() {
            self.write_table(page, &points)?;
            page.omit(all_points - points.len(), "point")?;
        }
        others.extend(points);
        others.retain(|(_, c)| c.root.is_some() && self.surd_equations(c).is_none());
        others.sort_by_key(|(_, c)| c.root.as_ref().map(|root| root.field));
        let same_field = |a: &Numbered, b: &Numbered| {
            a.1.root.as_ref().zip(b.1.root.as_ref()).is_some_and(|(a, b)| a.field == b.field)
        };
        others.chunk_by(same_field).try_for_each(|conjugates| self.write_field(page, conjugates))
    }

    fn write_component(&self, page: &mut Page, (number, component): Numbered) -> fmt::Result {
        page.line(format_args!(
            "\nComponent {number}: dimension {}, degree {}",
            component.dimension, component.degree
        ))?;
        let formulas =
            component.parametrisation.as_ref().filter(|_| !component.has_equations() || !page.is_whole());
        match self.surd_equations(component) {
            _ if formulas.is_some() => {
                formulas.iter().try_for_each(|p| self.write_formulas(page, p, component))?
            }
            Some(equations) => {
                let style = self.variables.style();
                let mut lines = equations.iter().map(|terms| print_surds(terms, Notation::Plain, &style));
                lines.try_for_each(|line| page.line(format_args!("  {line} = 0")))?;
            }
            None => {
                page.polynomials(&component.equations, |p| self.print_one(p, component.exact) + " = 0")?
            }
        }
        let columns = self.columns();
        let shown = page.shown(columns.len(), MAX_COLUMNS);
        let pairs = columns.iter().zip(self.row(component)).take(shown).filter(|(_, cell)| !cell.is_empty());
        let coordinates: Vec<String> = pairs.map(|(name, cell)| format!("{name} = {cell}")).collect();
        page.wrap("  a real point:", coordinates.iter().map(String::as_str), ",")?;
        page.omit(columns.len() - shown, "coordinate")
    }

    fn write_formulas(
        &self,
        page: &mut Page,
        formulas: &Parametrisation,
        component: &Component,
    ) -> fmt::Result {
        let shown = page.shown(formulas.values.len(), MAX_COLUMNS);
        for value in &formulas.values[..shown] {
            let (name, quotient) = self.print_value(value);
            match page.shown(quotient.len(), MAX_FORMULA) < quotient.len() {
                true => page.line(format_args!(
                    "  {name} = … ({} characters; --all or --json shows them)",
                    quotient.len()
                ))?,
                false => page.line(format_args!("  {name} = {quotient}"))?,
            }
        }
        page.omit(formulas.values.len() - shown, "value")?;
        page.polynomials(&formulas.relations, |p| self.print_one(p, component.exact) + " = 0")?;
        let free = Vec::from_iter(formulas.free.iter().map(|&i| self.name_of(i)));
        page.wrap("  in terms of:", free.iter().map(String::as_str), ",")
    }

    fn write_table(&self, page: &mut Page, points: &[Numbered]) -> fmt::Result {
        let columns = self.columns();
        let (all, shown) = (columns.len(), page.shown(columns.len(), MAX_COLUMNS));
        let row = |label: String, cells: Vec<String>| {
            [label].into_iter().chain(cells.into_iter().take(shown)).collect()
        };
        let mut rows: Vec<Vec<String>> = vec![row("Point".into(), columns)];
        rows.extend(points.iter().map(|(number, component)| row(number.to_string(), self.row(component))));
        page.table(&rows)?;
        page.omit(all - shown, "column")
    }

    /// The exact equations of components that share a field.
    fn write_field(&self, page: &mut Page, conjugates: &[Numbered]) -> fmt::Result {
        let Some(field) = self.field_of(conjugates[0].1) else { return Ok(()) };
        let noun = if conjugates[0].1.is_point() { "point" } else { "component" };
        let (t, alone, all) =
            (&field.generator, field.after(&Variables::default()), field.after(&self.variables));
        let numbers = enumerate(conjugates.iter().map(|(number, _)| number.to_string()).collect());
        page.line(format_args!(
            "\nExactly, for {noun}{} {numbers}:",
            if conjugates.len() == 1 { "" } else { "s" }
        ))?;
        let generator = self.variables.names().len();
        page.polynomials(&field.equations, |p| print_over_field(p, generator, &all.style()) + " = 0")?;
        page.line(format_args!("where {t} is the root of"))?;
        page.polynomials(std::slice::from_ref(&field.minimal), |p| alone.format(p))?;
        for (number, root) in conjugates.iter().filter_map(|(number, c)| Some((number, c.root.as_ref()?))) {
            page.line(format_args!("between {} and {} for {noun} {number}", root.low, root.high))?;
        }
        Ok(())
    }

    fn write_basis(&self, page: &mut Page) -> fmt::Result {
        let names = self.variables.names();
        let order = match names {
            [] | [_] => String::new(),
            [first, .., last] if page.shown(names.len(), MAX_COLUMNS) < names.len() => {
                format!(", with {first} > … > {last}")
            }
            _ => format!(", with {}", names.join(" > ")),
        };
        let field = if self.over == Over::Rationals { " over ℚ" } else { "" };
        match (self.status, &self.components[..]) {
            (Status::Undecided, _) => page.line("\nKnown so far to vanish on the real solutions:")?,
            (_, [only])
                if !only.is_point()
                    && (only.parametrisation.is_none() || page.is_whole())
                    && !self.basis.is_empty()
                    && only.equations == self.basis =>
            {
                return page.line(format_args!(
                    "\nThese equations are the basis of the real radical{field}{order}."
                ));
            }
            _ => page.line(format_args!("\nBasis of the real radical{field}{order}:"))?,
        }
        let zero = [Polynomial::default()];
        page.polynomials(if self.basis.is_empty() { &zero } else { &self.basis }, |p| {
            self.print_one(p, self.exact)
        })
    }

    fn claims(&self, shows_basis: bool) -> Vec<String> {
        let mut claims = vec![match (self.proved, self.status) {
            (false, _) => "Not proved: this rests on floating point alone.".to_string(),
            (_, Status::Undecided) => {
                "There may be more real solutions, and more polynomials may vanish on them all.".into()
            }
            (_, _) if self.components.is_empty() => "Complete: the constraints have no real solution.".into(),
            (_, _) if self.components.iter().all(Component::is_point) => {
                "Complete: these are all the real solutions.".into()
            }
            (_, _) => "Complete: every real solution lies on these components, and each is needed.".into(),
        }];
        let all = || self.components.iter().chain(&self.partial);
        let rounded_basis = shows_basis && !self.exact;
        let exactness = match (shows_basis, rounded_basis) {
            (true, false) => "The basis is exact. ",
            (true, true) => "The basis is not exact. ",
            (false, _) => "",
        };
        if rounded_basis || all().any(|c| !c.exact || !c.is_point()) {
            claims.push(format!("{exactness}Decimals are rounded to {}.", count(self.digits, "digit")));
        } else if shows_basis {
            claims.push(exactness.trim_end().into());
        }
        if self.proved && all().any(|c| !c.exact && c.root.is_none()) {
            claims.push("--exact gives the irrational numbers exactly.".into());
        }
        if self.has_basis && !shows_basis && self.status == Status::Complete && !self.components.is_empty() {
            claims.push("--all or --json shows the basis of the real radical too.".into());
        }
        if let Some(certificate) = &self.certificate {
            let steps = count(certificate.steps.len(), "step");
            claims.push(format!("A certificate of {steps} proves that no real solution was lost."));
        }
        claims
    }
}
