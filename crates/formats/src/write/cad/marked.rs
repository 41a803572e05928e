//! A picture of drawings with some spots marked.

use phipack_geometry::planar::spot;
use phipack_geometry::{Bounds, DAffine2, DVec2};

use super::path::PathWriter;
use crate::artwork::Curve;
use crate::write::markup::escaped;

/// In pixels: the longer side of each drawing, the margin around it, and the radius of a mark.
const SIDE: f64 = 1000.0;
const MARGIN: f64 = 40.0;
const MARK: f64 = 10.0;

pub(crate) struct Marked {
    pub title: String,
    pub curves: Vec<Curve>,
    pub spots: Vec<DVec2>,
}

/// One drawing below the other. A mark shows its coordinates on hover.
pub(crate) fn marked_svg(drawings: &[Marked]) -> String {
    let writer = PathWriter::new(SIDE);
    let mut body = String::new();
    let mut top = MARGIN;
    for Marked { title, curves, spots } in drawings {
        let Some(bounds) = curves.iter().map(Curve::bounds).reduce(Bounds::union) else { continue };
        let scale = SIDE / bounds.extent();
        let corner = DVec2::new(MARGIN - scale * bounds.low[0], top + scale * bounds.high[1]);
        let page = DAffine2::from_cols(scale * DVec2::X, scale * DVec2::NEG_Y, corner);
        body += &format!("<text x=\"{MARGIN}\" y=\"{}\">{}</text>\n", top - MARGIN / 2.0, escaped(title));
        let data: String = curves.iter().map(|curve| writer.data(&curve.mapped(&page).0, false)).collect();
        body += &format!("<path d=\"{data}\" fill=\"none\" stroke=\"#444\"/>\n");
        for point in spots {
            let DVec2 { x, y } = page.transform_point2(*point);
            body += &format!(
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{MARK}\" fill=\"red\" fill-opacity=\"0.2\" stroke=\"red\" \
                 stroke-width=\"2\"><title>{}</title></circle>\n",
                spot(point)
            );
        }
        top += scale * (bounds.high[1] - bounds.low[1]) + 2.0 * MARGIN;
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {} {top:.0}\" font-family=\"sans-serif\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n",
        SIDE + 2.0 * MARGIN
    )
}
