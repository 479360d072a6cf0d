//! The range and the ticks of each axis.

/// Ranges within this ratio share one scale, so that a circle looks round; others would look flat.
const SAME_SCALE: f64 = 8.0;

/// The share of a range left free at each end.
const MARGIN: f64 = 0.06;

/// A spread this small beside the coordinates is their rounding.
const NOISE: f64 = 1e-11;

/// The range of values that an axis shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlotAxis {
    centre: f64,
    radius: f64,
}

impl PlotAxis {
    /// Axes that hold all the points.
    pub fn fit<'a>(points: impl Iterator<Item = &'a Vec<f64>> + Clone, count: usize) -> Vec<Self> {
        let tight = |i: usize| {
            let values = points.clone().map(|point| point[i]);
            let (low, high) =
                (values.clone().reduce(f64::min).unwrap_or(0.0), values.reduce(f64::max).unwrap_or(0.0));
            let (centre, radius) = (low / 2.0 + high / 2.0, high / 2.0 - low / 2.0);
            Self { centre, radius: if radius > NOISE * centre.abs() { radius } else { 0.0 } }
        };
        let axes: Vec<_> = (0..count).map(tight).collect();
        let widest = axes.iter().map(|axis| axis.radius).fold(0.0, f64::max);
        let widen = |Self { centre, radius }| {
            let shared = radius * SAME_SCALE >= widest || radius <= NOISE * widest;
            let radius = if shared { widest } else { radius };
            let alone = if centre == 0.0 { 1.0 } else { centre.abs() };
            Self {
                centre,
                radius: if radius > NOISE * centre.abs() { radius * (1.0 + 2.0 * MARGIN) } else { alone },
            }
        };
        axes.into_iter().map(widen).collect()
    }

    /// An axis of its own scale that holds some values, with a share of their range left free at each end.
    pub fn around(values: &[f64], margin: f64) -> Self {
        let points: Vec<Vec<f64>> = values.iter().map(|&x| vec![x]).collect();
        let Self { centre, radius } = Self::fit(points.iter(), 1)[0];
        Self { centre, radius: radius * (1.0 + 2.0 * margin) }
    }

    /// The value at a place.
    pub fn value(&self, place: f64) -> f64 {
        self.centre + place * self.radius
    }

    /// The place of a value, from −1 to 1.
    pub fn place(&self, value: f64) -> f64 {
        (value - self.centre) / self.radius
    }

    /// About `count` round values, each with its place and its label.
    pub fn ticks(&self, count: f64) -> Vec<(f64, String)> {
        let rough = 2.0 * self.radius / count;
        let order = rough.log10().floor();
        let unit = 10f64.powf(order);
        let multiple = [1.0, 2.0, 5.0].into_iter().find(|m| 1.5 * m * unit >= rough).unwrap_or(10.0);
        let first = ((self.centre - self.radius) / (multiple * unit)).ceil();
        let tick = |k: u8| {
            // Reading the decimal gives the double whose shortest form is the label.
            let value: f64 = format!("{}e{order}", (first + f64::from(k)) * multiple + 0.0).parse().ok()?;
            let plain = value == 0.0 || (1e-4..1e6).contains(&value.abs());
            let label = if plain { format!("{value}") } else { format!("{value:e}") };
            (self.place(value) <= 1.0).then(|| (self.place(value), label.replace('-', "−")))
        };
        (0..32).map_while(tick).collect()
    }
}
