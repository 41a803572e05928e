//! Circles and spheres.

mod rim;

use glam::{Vec3A, Vec4};
use phipack_geometry::Shape;
use phipack_model::{Item, Problem};

use self::rim::{PinnedRim, Rim};
use super::interface::{Bodies, Measures};
use crate::search::bodies::contacts::{Loads, Pair, Sink};
use crate::search::numeric::lanes::{Instructions, Kernel, Lanes, bits};
use crate::search::numeric::pose::{Bounds, Pose};
use crate::search::tuning::Tuning;

pub struct Balls<const DIMENSION: usize> {
    radii: Vec<f32>,
    /// Each copy's centre and radius.
    placed: Vec<Vec4>,
    item_of: Vec<u32>,
    /// For each item that is pinned and no circle, its rim; and for each body of such an item, where that lies.
    rims: Vec<Option<Rim>>,
    pinned_rims: Vec<Option<PinnedRim>>,
    instructions: Instructions,
}

impl<const DIMENSION: usize> Balls<DIMENSION> {
    /// `None` unless the items that are packed are balls of this dimension. In 2D, those that are pinned may be anything.
    pub fn new(packed: &[Item], pinned: &[Item], instructions: Instructions) -> Option<Self> {
        let radius = |item: &Item| match item.shape {
            Shape::Circle { radius } | Shape::Sphere { radius } if item.shape.dimension() == DIMENSION => {
                Some(radius as f32)
            }
            _ => None,
        };
        let mut radii: Vec<f32> = packed.iter().map(radius).collect::<Option<_>>()?;
        let mut rims: Vec<Option<Rim>> = packed.iter().map(|_| None).collect();
        for item in pinned {
            let rim = radius(item).is_none().then(|| Rim::new(&item.shape)).flatten();
            radii.push(radius(item).or(rim.as_ref().map(|rim| rim.measures.reach))?);
            rims.push(rim);
        }
        Some(Self { placed: Vec::new(), item_of: Vec::new(), pinned_rims: Vec::new(), radii, rims, instructions })
    }

    fn rim(&self, body: usize) -> Option<(&Rim, &PinnedRim)> {
        let pinned = self.pinned_rims[body].as_ref()?;
        Some((self.rims[self.item_of[body] as usize].as_ref()?, pinned))
    }
}

impl<const DIMENSION: usize> Bodies for Balls<DIMENSION> {
    const DIMENSION: usize = DIMENSION;
    const TURNS: usize = 0;
    const CURVED: bool = true;
    type Hint = ();

    fn populate(&mut self, item_of: &[u32]) {
        self.placed = item_of.iter().map(|&item| Vec4::W * self.radii[item as usize]).collect();
        self.item_of = item_of.to_vec();
        self.pinned_rims = vec![None; item_of.len()];
    }

    fn tuning(&self, problem: &Problem) -> Tuning {
        let radii = || self.radii.iter().zip(&problem.items).filter(|(_, item)| item.count > 0).map(|pair| pair.0);
        let are_equal = radii().zip(radii().skip(1)).all(|(first, second)| first == second);
        let tuning = if are_equal { Tuning::EQUAL_BALLS } else { Tuning::BALLS };
        if DIMENSION == 3 { Tuning { start_density: 0.5, ..tuning } } else { tuning }
    }

    fn measures(&self, item: usize) -> Measures {
        let radius = self.radii[item];
        let ball = Measures { radius, reach: radius, slack: 0.0, is_ball: true, cost: 40 * DIMENSION as u64 };
        self.rims[item].as_ref().map_or(ball, |rim| rim.measures)
    }

    fn pin(&mut self, pin: usize, pose: &Pose, growth: f32) -> Bounds {
        let item = self.item_of[pin] as usize;
        self.placed[pin].w = growth * self.radii[item];
        self.pinned_rims[pin] = self.rims[item].as_ref().map(|_| PinnedRim::new(pose, growth));
        self.place(pin, pose)
    }

    #[inline(always)]
    fn pin_overlap<S: Sink>(&mut self, pin: usize, copy: usize, gap: f32, sink: &mut S) -> f32 {
        let ball = self.placed[copy];
        match self.rim(pin) {
            Some((rim, pinned)) => rim.overlap(pinned, ball.truncate().truncate(), ball.w + gap, sink),
            None => self.overlap(pin, copy, gap, &mut (), sink),
        }
    }

    #[inline(always)]
    fn place(&mut self, copy: usize, pose: &Pose) -> Bounds {
        let radius = self.placed[copy].w;
        self.placed[copy] = pose.position.extend(radius);
        Bounds::around(pose.position, radius * if DIMENSION == 2 { Vec3A::new(1.0, 1.0, 0.0) } else { Vec3A::ONE })
    }

    #[inline(always)]
    fn overlap<S: Sink>(&mut self, first: usize, second: usize, gap: f32, (): &mut (), sink: &mut S) -> f32 {
        let (a, b) = (self.placed[first], self.placed[second]);
        let offset = Vec3A::from_vec4(b - a);
        let reach = a.w + b.w + gap;
        let square = offset.length_squared();
        if square >= reach * reach {
            return 0.0;
        }
        let distance = square.sqrt();
        let normal = if distance > 0.0 { offset * distance.recip() } else { Vec3A::X };
        sink.add_off_surface(reach - distance, normal, Vec3A::from_vec4(a), a.w);
        (reach - distance) * (reach - distance)
    }

    #[inline(always)]
    fn tips(&self, copy: usize, _: Vec3A, mut visit: impl FnMut(Vec3A, f32)) {
        visit(Vec3A::from_vec4(self.placed[copy]), self.placed[copy].w);
    }

    fn covers(&mut self, copy: usize, point: Vec3A) -> bool {
        match self.rim(copy) {
            Some((rim, pinned)) => rim.covers(pinned, point.truncate()),
            None => Vec3A::from_vec4(self.placed[copy]).distance_squared(point) < self.placed[copy].w.powi(2),
        }
    }

    fn press(&mut self, pairs: &mut [Pair<()>], loads: &mut Loads) {
        self.instructions.run(Press { placed: &self.placed, pairs, loads });
    }
}

/// The depths of eight pairs at a time.
struct Press<'a, 'b> {
    placed: &'a [Vec4],
    pairs: &'a [Pair<()>],
    loads: &'a mut Loads<'b>,
}

impl Kernel for Press<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        for pairs in self.pairs.chunks(8) {
            // Each row is a pair's offset and the sum of its radii, then its gap and weight.
            let mut rows = [[1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]; 8];
            for (row, pair) in rows.iter_mut().zip(pairs) {
                let (first, second) = (self.placed[pair.first as usize], self.placed[pair.second as usize]);
                (second + first * Vec4::new(-1.0, -1.0, -1.0, 1.0)).write_to_slice(row);
                Vec4::new(pair.gap, pair.weight, 0.0, 0.0).write_to_slice(&mut row[4..]);
            }
            let [x, y, z, radii, gap, weight, ..] = L::transposed(rows.each_ref());
            let distance = (x * x + y * y + z * z + L::splat(1e-20)).sqrt();
            let depth = radii + gap - distance;
            let factors = (self.loads.count_lanes(depth, weight) / distance).store();
            for lane in bits(!depth.negatives() & 0xFF).map(|lane| lane % 8) {
                let Some(pair) = pairs.get(lane) else { break };
                let force = Vec3A::from_vec4(Vec4::from_slice(&rows[lane])) * factors[lane];
                self.loads.wrenches[pair.first as usize].force += force;
                self.loads.wrenches[pair.second as usize].force -= force;
            }
        }
    }
}
