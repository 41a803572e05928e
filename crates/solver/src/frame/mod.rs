//! The solver's own units: every item is centred on its origin, and the average one has content 1.
//! Millimetres, metres and parts drawn far from their origin then behave alike.
//!
//! The user's items keep their indices. After them come items without copies: the mirror images, and then the shapes
//! of the pinned bodies. So no placement is mirrored here: it names the mirror image as its item.

mod layouts;
mod shapes;
mod subsets;
mod units;

use phipack_geometry::{DVec3, Shape};
use phipack_model::{Container, ContainerShape, DistanceRule, Item, Objective, Obstacle, Pose, Problem, Rotation};

use self::shapes::{centred, fill_useless_holes};
pub use self::subsets::{cut_axes, set_counts};
use self::units::{EXPECTED_DENSITY, Expected};
use crate::pins::{self, Pin};

#[derive(Clone)]
pub struct Frame {
    /// The problem in these units. Under the objective clearance, its own clearance is the one that is expected.
    pub problem: Problem,
    /// One unit of length, and of the objective, in the user's terms.
    pub unit: f64,
    pub value_unit: f64,
    /// For each of the user's items, the item that is its mirror image, where that is allowed and makes a difference.
    pub mirror_images: Vec<Option<usize>>,
    /// For each item but the pinned shapes, the user's item that it stands for.
    pub originals: Vec<usize>,
    /// Those of the container, or of each kind of stock.
    pins: Vec<Vec<Pin>>,
    /// The user's scale at the solver's scale 1.
    scale: f64,
    centres: Vec<DVec3>,
}

impl Frame {
    pub fn new(original: &Problem) -> Option<Self> {
        let expected = Expected::new(original)?;
        let unit = Some(expected.unit(original)).filter(|unit| unit.is_finite() && *unit > 0.0)?;
        let mut frame = Self {
            problem: original.clone(),
            unit,
            value_unit: value_unit(original, unit, expected.scale),
            mirror_images: Vec::new(),
            originals: (0..original.items.len()).collect(),
            pins: Vec::new(),
            scale: expected.scale,
            centres: Vec::new(),
        };
        let problem = &mut frame.problem;
        problem.container = normalised(&original.container, unit)?;
        for stock in &mut problem.stock {
            stock.container = normalised(&stock.container, unit)?;
        }
        problem.max_scale = problem.max_scale.map(|most| most / expected.scale);
        problem.clearance = expected.clearance / unit;
        for rule in &mut problem.distances {
            rule.min = rule.min.map(|min| min / unit);
            rule.max = rule.max.map(|max| max / unit);
        }
        fill_useless_holes(problem);
        for item in &mut problem.items {
            item.demand.value = Some(original.items[frame.centres.len()].value());
            let (shape, centre) = centred(&item.shape, expected.scale / unit)?;
            item.shape = shape;
            item.wall /= unit;
            frame.centres.push(centre);
        }
        frame.add_mirror_images();
        frame.add_pins()?;
        Some(frame)
    }

    /// The pinned bodies of a kind of stock, or of the one container.
    pub fn pins(&self, stock: Option<usize>) -> &[Pin] {
        &self.pins[stock.unwrap_or(0)]
    }

    fn add_mirror_images(&mut self) {
        let Problem { items, distances, .. } = &mut self.problem;
        for index in 0..items.len() {
            // An ellipse is its own mirror image.
            let differs = items[index].mirror && matches!(items[index].shape, Shape::Outline(_));
            self.mirror_images.push(differs.then_some(items.len()));
            if differs {
                items.push(Item { shape: items[index].shape.mirrored(), count: 0, ..items[index].clone() });
                self.originals.push(index);
                self.centres.push(self.centres[index] * DVec3::new(-1.0, 1.0, 1.0));
            }
        }
        let forms = |item: usize| std::iter::once(item).chain(self.mirror_images[item]);
        for rule in distances.clone() {
            let [first, second] = rule.between;
            let pairs = forms(first).flat_map(|first| forms(second).map(move |second| [first, second]));
            let new = pairs.skip(1).filter(|pair| first != second || pair[0] <= pair[1]);
            distances.extend(new.map(|between| DistanceRule { between, ..rule }));
        }
    }

    fn add_pins(&mut self) -> Option<()> {
        let content = self.problem.copy_count() as f64 / EXPECTED_DENSITY;
        let Problem { container, stock, items, .. } = &mut self.problem;
        let alone = stock.is_empty().then_some(&*container);
        for container in stock.iter().map(|stock| &stock.container).chain(alone) {
            let mut pins = Vec::new();
            for (body, at_size) in pins::bodies(container, content) {
                let Obstacle { shape, pose } = resized(&body, 1.0)?;
                pins.push(Pin { item: items.len(), pose, at_size });
                items.push(Item { count: 0, rotation: Rotation::None, ..Item::new(String::new(), shape) });
            }
            self.pins.push(pins);
        }
        Some(())
    }
}

fn value_unit(problem: &Problem, unit: f64, scale: f64) -> f64 {
    match problem.objective {
        Objective::Size => size_unit(&problem.container, unit),
        Objective::Perimeter | Objective::Clearance => unit,
        Objective::Area | Objective::Volume => unit.powi(problem.dimension() as i32),
        Objective::Scale => scale,
        Objective::Cost | Objective::Value => 1.0,
    }
}

/// The user's size of this container for each unit of the solver's.
fn size_unit(container: &Container, unit: f64) -> f64 {
    match &container.shape {
        ContainerShape::Polygon(polygon) => unit / (polygon.span() / 2.0),
        _ => unit,
    }
}

fn normalised(container: &Container, unit: f64) -> Option<Container> {
    let shape = match &container.shape {
        ContainerShape::Polygon(polygon) => ContainerShape::Polygon(polygon.scaled((polygon.span() / 2.0).recip())),
        shape => shape.clone(),
    };
    let sizes = container.sizes.iter().map(|size| size.map(|size| size / size_unit(container, unit))).collect();
    let obstacles = container.obstacles.iter().map(|obstacle| resized(obstacle, unit.recip()));
    Some(Container { shape, sizes, obstacles: obstacles.collect::<Option<_>>()? })
}

/// The obstacle with all its lengths times `factor`, and its shape centred on its origin.
fn resized(obstacle: &Obstacle, factor: f64) -> Option<Obstacle> {
    let (shape, centre) = centred(&obstacle.shape, factor)?;
    let (position, rotation) = obstacle.pose.in_space();
    Some(Obstacle { shape, pose: moved_to(&obstacle.pose, factor * (position + rotation * centre)) })
}

/// The pose with another position and the same rotation.
pub fn moved_to(pose: &Pose, position: DVec3) -> Pose {
    match *pose {
        Pose::Planar { degrees, .. } => Pose::Planar { position: position.truncate(), degrees },
        Pose::Spatial { rotation, .. } => Pose::Spatial { position, rotation },
    }
}
