//! Pictures of the real solutions. They are drawn from points on the set, so thin parts cannot be missed
//! as they are by a search for sign changes.

mod svg;
mod texture;

use realradical::plot::PlotAxis;
use realradical::{Options, Polynomial, Problem, Rational, RealRadical, Status, Variables, samples};

use crate::failure::CommandError;
use texture::Texture;

/// Enough points that a curve looks unbroken, and that a surface shows its shape.
const CURVE_POINTS: usize = 1_500;
const SURFACE_POINTS: usize = 10_000;

/// The coordinates of a picture, as polynomials in the problem's variables.
pub struct PlotCoordinates(Vec<Polynomial>);

/// A point of a picture.
struct Mark {
    component: usize,
    texture: Texture,
    /// The coordinates, from −1 to 1.
    place: Vec<f64>,
}

struct Picture {
    axes: Vec<(String, PlotAxis)>,
    marks: Vec<Mark>,
    legend: Vec<String>,
    note: Option<&'static str>,
}

impl PlotCoordinates {
    /// Reads polynomials between commas. Without them, the variables are the coordinates.
    pub fn new(text: Option<&str>, variables: &Variables) -> Result<Self, CommandError> {
        let mut depth = 0;
        let separates = |c| {
            depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            c == ',' && depth == 0
        };
        let parts: Vec<&str> = match text {
            Some(text) => text.split(separates).collect(),
            None => variables.names().iter().map(String::as_str).collect(),
        };
        if !(1..=3).contains(&parts.len()) {
            let count = parts.len();
            return Err(CommandError::bad_input(format!(
                "a plot has one to three axes, not {count}: choose them as in --project x,y"
            )));
        }
        let coordinates = parts.iter().map(|part| variables.parse(part)).collect::<Result<_, _>>();
        coordinates.map(Self).map_err(|error| CommandError::from(error).about("--project"))
    }

    /// `None` beyond the range of doubles.
    fn image(&self, point: &[f64]) -> Option<Vec<f64>> {
        let point = point.iter().map(|&x| Rational::from_f64(x).ok()).collect::<Option<Vec<_>>>()?;
        self.0.iter().map(|p| p.evaluate(&point).ok().map(|x| x.to_f64()).filter(|x| x.is_finite())).collect()
    }

    /// The picture of a result, in SVG.
    pub fn plot(
        &self,
        problem: &Problem,
        result: &RealRadical,
        options: &Options,
    ) -> Result<String, CommandError> {
        let count =
            if result.components.iter().all(|c| c.dimension < 2) { CURVE_POINTS } else { SURFACE_POINTS };
        let images =
            |points: &Vec<Vec<f64>>| points.iter().filter_map(|point| self.image(point)).collect::<Vec<_>>();
        let clouds: Vec<_> = samples(problem, result, count, options)?.iter().map(images).collect();
        let axes = PlotAxis::fit(clouds.iter().flatten(), self.0.len());
        let mut marks = Vec::new();
        for (component, cloud) in clouds.iter().enumerate() {
            let places =
                cloud.iter().map(|point| point.iter().zip(&axes).map(|(&x, axis)| axis.place(x)).collect());
            let textures =
                texture::classify(places.collect(), result.components[component].dimension.min(axes.len()));
            marks.extend(textures.into_iter().map(|(place, texture)| Mark { component, texture, place }));
        }
        let legend = (1..)
            .zip(&result.components)
            .map(|(n, c)| format!("{n}: dimension {}, degree {}", c.dimension, c.degree));
        let note = match result.status {
            Status::Complete => result.components.is_empty().then_some("no real solution"),
            _ => Some("undecided: parts may be missing"),
        };
        let axes = self.0.iter().map(|p| result.variables.format(p)).zip(axes).collect();
        Ok(svg::draw(&Picture { axes, marks, legend: legend.collect(), note }))
    }
}
