//! Axes and a canvas for pictures in SVG. The command shares them; they are no part of the stable interface.

mod axis;
mod canvas;

pub use axis::PlotAxis;
pub use canvas::{Canvas, colour, project};
