//! The bifurcation diagram of one parameter, and the map of the counts over two. Every point drawn is an exact fibre.

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::Classification;
use crate::plot::{Canvas, PlotAxis, colour};
use crate::poly::Poly;
use crate::run::{Control, Error, Options, Phase, Result};
use crate::sign::{Line, OpenCells};

/// Fibres drawn over each interval between two points of the boundary.
const FIBRES: usize = 64;

/// Strips of a map. Each is two pixels wide.
const STRIPS: usize = 240;

/// Far more bits than a pixel needs.
const BITS: usize = 40;

/// A branch that gets this many times further out than the middles of all branches is taken to leave for infinity.
const ESCAPE: f64 = 8.0;

impl Classification {
    /// A picture in SVG. For one parameter it is the bifurcation diagram of an unknown, by default the first. For two it
    /// is a map coloured by count.
    ///
    /// # Errors
    ///
    /// Fails at a limit, for more parameters, for a name that is no unknown, and for a result without all of its regions.
    pub fn to_svg(&self, unknown: Option<&str>, options: &Options) -> Result<String> {
        let number = |name| {
            self.variables.number(name).ok_or_else(|| Error::invalid(format!("`{name}` is not an unknown")))
        };
        let (unknown, control) = (unknown.map_or(Ok(0), number)?, Control::new(options, &self.family));
        control.enter(Phase::Cells);
        match &self.cells {
            _ if self.parameters.names().len() > 2 => {
                Err(Error::invalid("a plot needs one or two parameters"))
            }
            Some(cells) if cells.order.len() == 1 => self.diagram(cells, unknown, &control),
            Some(cells) => self.map(cells, &control),
            None => Err(Error::inconclusive("a plot needs a complete result, with finitely many solutions")),
        }
    }

    fn diagram(&self, cells: &OpenCells, unknown: usize, control: &Control) -> Result<String> {
        let mut line = cells.line(0, &[RBig::ZERO], control)?;
        let cuts = places(&mut line, control)?;
        // The boundary has every fold, and also points where only complex solutions meet.
        let ends =
            self.intervals.iter().flatten().flat_map(|interval| [&interval.low, &interval.high]).flatten();
        let across = PlotAxis::around(&ends.map(|end| end.value.to_f64()).collect::<Vec<_>>(), 0.15);
        let (mut branches, mut marks) = (Vec::<(usize, Vec<[f64; 2]>)>::new(), Vec::new());
        for gap in 0..=cuts.len() {
            let [low, high] = within(&cuts, gap, &across);
            if low >= high || !cells.sample(0, (&mut line, gap), &mut [RBig::ZERO], control)? {
                continue;
            }
            let mut own: Vec<(usize, Vec<[f64; 2]>)> = Vec::new();
            for k in 0..=FIBRES {
                // Near a fold the values move like a square root, so the fibres crowd there.
                let angle =
                    std::f64::consts::PI * (k as f64).clamp(0.02, FIBRES as f64 - 0.02) / FIBRES as f64;
                let x = near(low + (high - low) * (1.0 - angle.cos()) / 2.0, (high - low) * 1e-8)?;
                if line.is_clear(&x, &x, control)? && line.gap_of(&x, control)? == gap {
                    let values = self.values(&x, unknown, control)?;
                    own.resize(values.len(), (values.len(), Vec::new()));
                    own.iter_mut()
                        .zip(values)
                        .for_each(|((_, branch), y)| branch.push([x.to_f64().value(), y]));
                }
            }
            marks.extend(own.iter().map(|(_, branch)| branch[branch.len() / 2][1]));
            branches.extend(own);
        }
        let middle = PlotAxis::around(&marks, 0.0);
        let values = branches.iter().flat_map(|(_, branch)| branch).map(|[_, y]| *y);
        let up =
            PlotAxis::around(&values.filter(|&y| middle.place(y).abs() <= ESCAPE).collect::<Vec<_>>(), 0.06);

        let names = [&self.parameters.names()[0], &self.variables.names()[unknown]];
        let mut counts: Vec<usize> = branches.iter().map(|(count, _)| *count).collect();
        counts.sort_unstable();
        counts.dedup();
        let mut canvas = Canvas::new(&[(names[0].clone(), across), (names[1].clone(), up)], counts.len());
        canvas.clipped(|canvas| {
            for (count, branch) in &branches {
                let places: Vec<_> = branch
                    .iter()
                    .map(|&[x, y]| vec![across.place(x), up.place(y).clamp(-1e3, 1e3)])
                    .collect();
                let colour = colour(counts.partition_point(|other| other < count));
                canvas.line(&places, &format!(r#"{colour}" stroke-width="2.5" stroke-linecap="round"#));
            }
        });
        canvas.legend(&labels(&counts), None);
        Ok(canvas.finish())
    }

    /// The values of one unknown at the solutions over a value of the parameter, in increasing order.
    fn values(&self, x: &RBig, unknown: usize, control: &Control) -> Result<Vec<f64>> {
        let mut values = Vec::new();
        for mut set in self.family.fibre(std::slice::from_ref(x), control)?.into_iter().flatten() {
            for root in &mut set.roots {
                values.push(
                    set.points.coordinates(root, BITS, control)?[self.family.hidden + unknown]
                        .to_f64()
                        .value(),
                );
            }
        }
        values.sort_by(f64::total_cmp);
        Ok(values)
    }

    /// Strips along the variable of the second level, each cut exactly where it meets the boundary.
    fn map(&self, cells: &OpenCells, control: &Control) -> Result<String> {
        let mut counts = self.counts();
        let witnesses: Vec<_> = counts.iter().filter_map(|&count| self.witness(count)).collect();
        // The frame holds a witness of each count, and all samples but the furthest, which are often far out.
        let axis = |i: usize| {
            let mut values: Vec<f64> = self.regions.iter().map(|region| region.sample[i].to_f64()).collect();
            values.sort_by(f64::total_cmp);
            let middle = values[values.len() / 8..values.len() - values.len() / 8].iter().copied();
            PlotAxis::around(&Vec::from_iter(middle.chain(witnesses.iter().map(|w| w[i].to_f64()))), 0.2)
        };
        let (axes, (first, second)) = ([axis(0), axis(1)], (cells.order[0], cells.order[1]));
        let (mut point, mut known, mut tiles) = (vec![RBig::ZERO; 2], FxHashMap::default(), Vec::new());
        let mut base = cells.line(0, &point, control)?;
        for strip in 0..STRIPS {
            let sides = [strip, strip + 1].map(|k| 2.0 * k as f64 / STRIPS as f64 - 1.0);
            let [low, high] = sides.map(|place| axes[first].value(place));
            let x = near(low + (high - low) * std::f64::consts::LN_2 * 0.7, (high - low) * 1e-3)?;
            if !base.is_clear(&x, &x, control)? {
                continue;
            }
            let column = base.gap_of(&x, control)?;
            if !cells.sample(0, (&mut base, column), &mut point, control)? {
                continue;
            }
            let mut simple = (point.clone(), None);
            point[first] = x;
            let cuts = places(&mut cells.line(1, &point, control)?, control)?;
            for gap in 0..=cuts.len() {
                let [low, high] = within(&cuts, gap, &axes[second]);
                if low < high && !known.contains_key(&(column, gap)) {
                    let mut line = simple.1.take().map_or_else(|| cells.line(1, &simple.0, control), Ok)?;
                    let inside = gap <= line.cuts.len()
                        && cells.sample(1, (&mut line, gap), &mut simple.0, control)?;
                    known.insert(
                        (column, gap),
                        if inside { self.family.count(&simple.0, control)? } else { None },
                    );
                    simple.1 = Some(line);
                }
                if let Some(&Some(count)) = known.get(&(column, gap)).filter(|_| low < high) {
                    let ends = [low, high].map(|y| axes[second].place(y));
                    tiles.push((count, if first == 0 { [sides, ends] } else { [ends, sides] }));
                }
            }
        }
        tiles.retain(|(count, _)| self.selected.is_none_or(|only| only == *count));
        counts.extend(tiles.iter().map(|(count, _)| *count));
        counts.sort_unstable();
        counts.dedup();

        let named: Vec<_> = self.parameters.names().iter().cloned().zip(axes).collect();
        let mut canvas = Canvas::new(&named, counts.len() + 1);
        for (k, &count) in counts.iter().enumerate() {
            canvas.boxes(tiles.iter().filter(|(own, _)| *own == count).map(|(_, tile)| *tile), &colour(k));
        }
        // A region may be thinner than a pixel, and its witness shows it all the same.
        for (k, witness) in
            counts.iter().enumerate().filter_map(|(k, &count)| Some((k, self.witness(count)?)))
        {
            canvas.point(&[0, 1].map(|i| axes[i].place(witness[i].to_f64())), &colour(k));
        }
        canvas.legend(&labels(&counts), Some("A dot is a witness."));
        Ok(canvas.finish())
    }
}

fn labels(counts: &[usize]) -> Vec<String> {
    counts.iter().map(|&count| crate::text::count(count, "solution")).collect()
}

/// The cuts as doubles.
fn places(line: &mut Line, control: &Control) -> Result<Vec<f64>> {
    let place = |cut: &mut crate::sign::Cut| {
        let smallest = Poly::height(&cut.polynomial).min(1100);
        cut.root.refine((BITS + smallest) as isize, control)?;
        Ok(cut.root.bounds().0.to_f64().value())
    };
    line.cuts.iter_mut().map(place).collect()
}

/// The part of a gap that an axis shows.
fn within(cuts: &[f64], gap: usize, axis: &PlotAxis) -> [f64; 2] {
    let (low, high) = (
        gap.checked_sub(1).map_or(f64::NEG_INFINITY, |k| cuts[k]),
        cuts.get(gap).map_or(f64::INFINITY, |&x| x),
    );
    [low.max(axis.value(-1.0)), high.min(axis.value(1.0))]
}

/// The simplest fraction within some distance of a number.
fn near(x: f64, distance: f64) -> Result<RBig> {
    let exact = |x: f64| {
        RBig::try_from(x).map_err(|_| Error::TooLarge("the picture is beyond the range of doubles".into()))
    };
    let (x, distance) = (exact(x)?, exact(distance)?);
    Ok(crate::sign::simplest_between(&x - &distance, x + distance))
}
