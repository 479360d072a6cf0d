//! Drawing points in a square or a cube.

use std::collections::BTreeMap;

use realradical::plot::{Canvas, colour, project};

use super::texture::Texture;
use super::{Mark, Picture};

/// Layers of depth, painted from the back. Enough that shading looks continuous.
const DEPTHS: f64 = 24.0;

/// Dots lie on a grid this much finer than the pixels, so that curves look smooth.
const SUBPIXELS: f64 = 2.0;

const POINT_WIDTH: f64 = 10.0;

/// Round dots as one path. Each is a move from the last, which keeps the file small.
fn dots(canvas: &mut Canvas, pixels: &mut Vec<[i32; 2]>, colour: &str, width: f64, opacity: f64) {
    pixels.sort_unstable();
    pixels.dedup();
    let step = |last: &mut [i32; 2], &[x, y]: &[i32; 2]| {
        let [u, v] = std::mem::replace(last, [x, y]);
        Some(format!("m{} {}h0", x - u, y - v))
    };
    let path: String = pixels.iter().scan([0, 0], step).collect();
    let width = width * SUBPIXELS;
    canvas.push(format!(
        r#"<path d="{path}" stroke="{colour}" stroke-width="{width:.1}" opacity="{opacity:.2}"/>"#
    ));
}

fn marks(canvas: &mut Canvas, marks: &[Mark], spatial: bool) {
    let mut groups: BTreeMap<_, Vec<[i32; 2]>> = BTreeMap::new();
    for (i, mark) in marks.iter().enumerate() {
        let [x, y, near] = project(&mark.place);
        // Dithering hides the edges between the layers.
        let depth = near * DEPTHS + f64::from(i as u8 % 8) / 8.0;
        let pixels = groups.entry((mark.texture, depth as u8, mark.component)).or_default();
        pixels.push([x, y].map(|t| (t * SUBPIXELS).round() as i32));
    }
    canvas.push(format!(r#"<g stroke-linecap="round" transform="scale({})">"#, 1.0 / SUBPIXELS));
    for ((texture, depth, component), mut pixels) in groups {
        let near = f64::from(depth) / DEPTHS;
        let (width, opacity) = match texture {
            Texture::Region if spatial => (2.0 + 2.0 * near, 0.12 + 0.65 * near * near),
            // Wide enough to merge into one flat tint.
            Texture::Region => (8.0, 0.4),
            Texture::Curve => (2.0 + 1.5 * near, 0.55 + 0.45 * near),
            Texture::Point => {
                dots(canvas, &mut pixels, "white", POINT_WIDTH + 3.0, 1.0);
                (POINT_WIDTH, 1.0)
            }
        };
        dots(canvas, &mut pixels, &colour(component), width, opacity);
    }
    canvas.push("</g>".into());
}

pub fn draw(picture: &Picture) -> String {
    let mut canvas = Canvas::new(&picture.axes, picture.legend.len());
    marks(&mut canvas, &picture.marks, picture.axes.len() == 3);
    canvas.legend(&picture.legend, picture.note);
    canvas.finish()
}
