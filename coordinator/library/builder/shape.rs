//! The shapes of items, as a program gives them.

use phipack_geometry::planar::{Outline, Ring, Vertex};
use phipack_geometry::spatial::{Smooth, Solid};
use phipack_geometry::{self as geometry, DVec2, DVec3};

/// The shape of an item, in its own frame. Shapes that are given by their sizes are centred on the origin.
///
/// Whatever is wrong with it is reported when the problem is built.
#[derive(Clone, Debug)]
pub struct Shape {
    body: Result<Body, String>,
    holes: Vec<Ring>,
}

#[derive(Clone, Debug)]
enum Body {
    Ring(Ring),
    Other(geometry::Shape),
}

/// A point of an outline, made from `[x, y]`, or from `[x, y, bulge]` where the edge to the next point is an arc.
///
/// The bulge is the tangent of a quarter of the arc's angle, and positive for a counter-clockwise arc.
#[derive(Clone, Copy, Debug)]
pub struct Corner(Vertex);

impl From<[f64; 2]> for Corner {
    fn from([x, y]: [f64; 2]) -> Self {
        [x, y, 0.0].into()
    }
}

impl From<[f64; 3]> for Corner {
    fn from([x, y, bulge]: [f64; 3]) -> Self {
        Self(Vertex { point: DVec2::new(x, y), bulge })
    }
}

impl Shape {
    pub fn circle(radius: f64) -> Self {
        Self::new(positive(&[("radius", radius)]).map(|()| Body::Other(geometry::Shape::Circle { radius })))
    }

    /// With the half axes `a` along x and `b` along y.
    pub fn ellipse(a: f64, b: f64) -> Self {
        Self::new(Ok(Body::Other(geometry::Shape::Ellipse { a, b })))
    }

    pub fn rectangle(width: f64, height: f64) -> Self {
        let ring = Ring::rectangle(width, height);
        Self::new(positive(&[("width", width), ("height", height)]).map(|()| Body::Ring(ring)))
    }

    /// A counter-clockwise arc about the origin, between two angles in degrees, and the chord that closes it.
    pub fn segment(radius: f64, from: f64, to: f64) -> Self {
        let ring = Ring::segment(radius, from, to).map_err(String::from);
        Self::new(ring.and_then(|ring| positive(&[("radius", radius)]).map(|()| Body::Ring(ring))))
    }

    /// An outline of lines and arcs, in either winding.
    pub fn polygon(corners: impl IntoIterator<Item = impl Into<Corner>>) -> Self {
        Self::new(Ok(Body::Ring(ring(corners))))
    }

    /// Cuts a hole into a polygon, rectangle, segment or circle. Other items may be packed into it.
    #[must_use]
    pub fn with_hole(mut self, corners: impl IntoIterator<Item = impl Into<Corner>>) -> Self {
        self.holes.push(ring(corners));
        self
    }

    pub fn sphere(radius: f64) -> Self {
        Self::new(Ok(Body::Other(geometry::Shape::Sphere { radius })))
    }

    /// With the half axes `a`, `b` and `c` along x, y and z.
    pub fn ellipsoid(a: f64, b: f64, c: f64) -> Self {
        Self::smooth(&[("a", a), ("b", b), ("c", c)], Smooth::ellipsoid(DVec3::new(a, b, c)))
    }

    /// Along z.
    pub fn cylinder(radius: f64, height: f64) -> Self {
        Self::smooth(&[("radius", radius), ("height", height)], Smooth::cylinder(radius, height))
    }

    /// Along z. `length` lies between the centres of its caps.
    pub fn capsule(radius: f64, length: f64) -> Self {
        Self::smooth(&[("radius", radius), ("length", length)], Smooth::capsule(radius, length))
    }

    /// A box, with its sizes along x, y and z.
    pub fn cuboid(width: f64, depth: f64, height: f64) -> Self {
        let sizes = positive(&[("width", width), ("depth", depth), ("height", height)]);
        Self::new(sizes.and_then(|()| solid(Solid::cuboid(DVec3::new(width, depth, height)))))
    }

    /// The union of the convex hulls of these lists of points.
    pub fn polyhedron(parts: impl IntoIterator<Item = impl IntoIterator<Item = [f64; 3]>>) -> Self {
        Self::new(solid(Solid::from_parts(parts.into_iter().map(points).collect())))
    }

    /// The solid inside a closed surface, each of whose faces is a ring of indices into `vertices`.
    pub fn mesh(
        vertices: impl IntoIterator<Item = [f64; 3]>,
        faces: impl IntoIterator<Item = impl IntoIterator<Item = usize>>,
    ) -> Self {
        let faces: Vec<Vec<usize>> = faces.into_iter().map(Vec::from_iter).collect();
        Self::new(match faces.iter().position(|face| face.len() < 3) {
            Some(index) => Err(format!("face {} has fewer than 3 corners", index + 1)),
            None => solid(Solid::from_faces(&points(vertices), &faces).map(|(solid, _)| solid)),
        })
    }

    pub(super) fn build(self) -> Result<geometry::Shape, String> {
        let outer = match self.body? {
            Body::Other(shape) if self.holes.is_empty() => return Ok(shape),
            Body::Other(geometry::Shape::Circle { radius }) => Ring::circle(DVec2::ZERO, radius),
            Body::Other(_) => return Err("only a polygon, rectangle, segment or circle can have holes".into()),
            Body::Ring(ring) => ring,
        };
        Outline::new(outer, self.holes).map(geometry::Shape::Outline).map_err(|error| error.to_string())
    }

    fn smooth(sizes: &[(&str, f64)], smooth: Smooth) -> Self {
        Self::new(positive(sizes).and_then(|()| solid(Solid::from_smooth(smooth))))
    }

    fn new(body: Result<Body, String>) -> Self {
        Self { body, holes: Vec::new() }
    }
}

/// For the sizes whose sign would be lost in an outline or a solid.
fn positive(sizes: &[(&str, f64)]) -> Result<(), String> {
    let odd = sizes.iter().find(|(_, size)| !(size.is_finite() && *size > 0.0));
    odd.map_or(Ok(()), |(name, size)| Err(format!("{name} must be a positive number, not {size}")))
}

pub(super) fn ring(corners: impl IntoIterator<Item = impl Into<Corner>>) -> Ring {
    Ring(corners.into_iter().map(|corner| corner.into().0).collect())
}

fn points(points: impl IntoIterator<Item = [f64; 3]>) -> Vec<DVec3> {
    points.into_iter().map(DVec3::from).collect()
}

fn solid(made: Result<Solid, impl ToString>) -> Result<Body, String> {
    made.map(|solid| Body::Other(geometry::Shape::Solid(solid))).map_err(|error| error.to_string())
}
