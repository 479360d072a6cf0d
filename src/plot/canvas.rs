//! A square or a cube with axes and a legend, and what is drawn in it. A *place* has coordinates from −1 to 1.

use super::PlotAxis;

/// The side of the drawing area and the room around it, in pixels.
const SIDE: f64 = 480.0;
const LEFT: f64 = 76.0;
const TOP: f64 = 20.0;
const BOTTOM: f64 = 56.0;
const LEGEND_WIDTH: f64 = 230.0;
const LEGEND_ROW: f64 = 22.0;

/// The direction of the eye, in radians. It is oblique to the axes and the diagonals, so no likely plane is edge on.
const AZIMUTH: f64 = 0.52;
const ELEVATION: f64 = 0.40;

/// A longer name does not fit the left margin, and runs along its axis.
const UPRIGHT_LETTERS: usize = 2;

/// Okabe and Ito's colours, which the colour-blind can tell apart.
const PALETTE: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/// The colour with this number.
pub fn colour(component: usize) -> String {
    // Turning the hue by the golden angle keeps further colours apart.
    PALETTE
        .get(component)
        .map_or_else(|| format!("hsl({:.1},60%,40%)", component as f64 * 137.508 % 360.0), |&c| c.into())
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(char::is_control, " ")
}

/// The pixel of a place in [−1, 1]ⁿ, and its nearness to the eye from 0 to 1.
pub fn project(place: &[f64]) -> [f64; 3] {
    let [right, up, near] = match *place {
        [x, y, z] => {
            let ((sin, cos), (rise, run)) = (AZIMUTH.sin_cos(), ELEVATION.sin_cos());
            let forward = x * cos + y * sin;
            let height = run + rise * (sin + cos);
            [y * cos - x * sin, z * run - forward * rise, forward * run + z * rise].map(|t| t / height)
        }
        [x, y] => [x, y, 1.0],
        _ => [place[0], 0.0, 1.0],
    };
    [LEFT + (1.0 + right) * SIDE / 2.0, TOP + (1.0 - up) * SIDE / 2.0, ((1.0 + near) / 2.0).clamp(0.0, 1.0)]
}

/// The elements of a picture, from the back.
pub struct Canvas(Vec<String>);

impl Canvas {
    /// A picture with one to three named axes, and room for a legend of so many rows.
    pub fn new(axes: &[(String, PlotAxis)], rows: usize) -> Self {
        let width = LEFT + SIDE + LEGEND_WIDTH;
        let height = TOP + (SIDE + BOTTOM).max(LEGEND_ROW * (rows + 1) as f64);
        let mut canvas = Self(vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13">"#
            ),
            r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
        ]);
        if axes.len() == 1 {
            canvas.line(&[vec![-1.0], vec![1.0]], "#888");
        }
        (0..axes.len()).for_each(|i| canvas.axis(i, axes));
        canvas
    }

    /// The text of the picture.
    pub fn finish(self) -> String {
        self.0.join("\n") + "\n</svg>\n"
    }

    /// Adds an element of SVG.
    pub fn push(&mut self, element: String) {
        self.0.push(element);
    }

    /// Draws in a square, and cuts off what is outside it.
    pub fn clipped(&mut self, draw: impl FnOnce(&mut Self)) {
        self.0.push(format!(
            r#"<clipPath id="frame"><rect x="{LEFT}" y="{TOP}" width="{SIDE}" height="{SIDE}"/></clipPath><g clip-path="url(#frame)">"#
        ));
        draw(self);
        self.0.push("</g>".into());
    }

    /// Fills boxes in a square, each given by its ends along the two axes.
    pub fn boxes(&mut self, boxes: impl Iterator<Item = [[f64; 2]; 2]>, colour: &str) {
        let outline = |[across, up]: [[f64; 2]; 2]| {
            let [[left, bottom, _], [right, top, _]] = [0, 1].map(|k| project(&[across[k], up[k]]));
            format!("M{left:.1} {bottom:.1}H{right:.1}V{top:.1}H{left:.1}z")
        };
        self.0.push(format!(
            r#"<path d="{}" fill="{colour}" opacity="0.55"/>"#,
            String::from_iter(boxes.map(outline))
        ));
    }

    /// Marks a place with a dot.
    pub fn point(&mut self, place: &[f64], colour: &str) {
        let [x, y, _] = project(place);
        self.0.push(format!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="5" fill="{colour}" stroke="white" stroke-width="1.5"/>"#
        ));
    }

    /// Joins places by straight lines.
    pub fn line(&mut self, places: &[Vec<f64>], style: &str) {
        let pixels: Vec<_> =
            places.iter().map(|place| project(place)).map(|[x, y, _]| format!("{x:.1},{y:.1}")).collect();
        self.0.push(format!(r#"<polyline points="{}" fill="none" stroke="{style}"/>"#, pixels.join(" ")));
    }

    fn text(&mut self, [x, y]: [f64; 2], anchor: &str, style: &str, text: &str) {
        self.0.push(format!(
            r#"<text x="{x:.0}" y="{:.0}" text-anchor="{anchor}"{style}>{}</text>"#,
            y + 4.0,
            escape(text)
        ));
    }

    /// The grid of one axis on the walls behind the points, its ticks and its name.
    fn axis(&mut self, i: usize, axes: &[(String, PlotAxis)]) {
        let (name, axis) = &axes[i];
        // The edge that carries the labels, and the way to them and to the name.
        let (edge, anchor, to_label, to_name) = match (axes.len(), i) {
            (1, _) => (vec![0.0], "middle", [0.0, 18.0], [0.0, 40.0]),
            (2, 0) => (vec![0.0, -1.0], "middle", [0.0, 14.0], [0.0, 36.0]),
            (2, _) => (vec![-1.0, 0.0], "end", [-7.0, 0.0], [-44.0, -14.0]),
            (_, 0) => (vec![0.0, 1.0, -1.0], "start", [9.0, 6.0], [42.0, 22.0]),
            (_, 1) => (vec![1.0, 0.0, -1.0], "middle", [-7.0, 14.0], [-18.0, 38.0]),
            _ => (vec![1.0, -1.0, 0.0], "end", [-7.0, 0.0], [-48.0, -14.0]),
        };
        let at = |place: f64, [right, down]: [f64; 2]| {
            let mut point = edge.clone();
            point[i] = place;
            let [x, y, _] = project(&point);
            [x + right, y + down]
        };
        let ticks = axis.ticks(if axes.len() == 3 { 4.0 } else { 6.0 });
        for (place, label) in &ticks {
            self.line(&wall(axes.len(), i, *place), if label == "0" { "#bbb" } else { "#e6e6e6" });
            self.text(at(*place, to_label), anchor, r##" fill="#555""##, label);
        }
        for place in [-1.0, 1.0] {
            self.line(&wall(axes.len(), i, place), "#888");
        }
        let ([x, y], style) = (at(0.0, to_name), r#" font-size="16" font-style="italic""#);
        if anchor == "end" && name.chars().count() > UPRIGHT_LETTERS {
            let x = x.min(LEFT - 56.0);
            self.text([x, y], "middle", &format!(r#"{style} transform="rotate(-90 {x:.0} {y:.0})""#), name);
        } else {
            self.text([x, y], anchor, style, name);
        }
    }

    /// A label for each colour in turn, and then a note.
    pub fn legend(&mut self, labels: &[String], note: Option<&str>) {
        let (left, mut y) = (LEFT + SIDE + 24.0, TOP + 8.0);
        for (component, label) in labels.iter().enumerate() {
            self.0.push(format!(r#"<circle cx="{left}" cy="{y}" r="6" fill="{}"/>"#, colour(component)));
            self.text([left + 14.0, y], "start", "", label);
            y += LEGEND_ROW;
        }
        if let Some(note) = note {
            self.text([left - 6.0, y], "start", "", note);
        }
    }
}

/// The line on the walls along which coordinate i has this place.
fn wall(count: usize, i: usize, place: f64) -> Vec<Vec<f64>> {
    let mut corners = match count {
        1 => vec![vec![]],
        2 => vec![vec![-1.0], vec![1.0]],
        _ => vec![vec![1.0, -1.0], vec![-1.0, -1.0], vec![-1.0, 1.0]],
    };
    corners.iter_mut().for_each(|corner| corner.insert(i, place));
    if count == 1 { vec![vec![place, -0.03], vec![place, 0.03]] } else { corners }
}
