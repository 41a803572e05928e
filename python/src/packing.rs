//! A checked packing: its figures, its placements and its files.

use std::path::PathBuf;

use coordinator::export::{Checked, Format};
use coordinator::strict;
use phipack_exact::make_strict;
use phipack_formats::{solution_json, solution_svg};
use phipack_model::{Layout, Placement, Pose, Problem, Solution};
use pyo3::prelude::*;

use crate::errors::{self, InputError, NoPacking};
use crate::instance::Instance;
use crate::polygons::{self, Polygon};

/// The item, the position, the angle or the quaternion, and whether it is mirrored.
type PlacementRow<'a> = (&'a str, Vec<f64>, Option<f64>, Option<[f64; 4]>, bool);
/// The kind of stock, the density, the sizes by name, and the placements.
type ContainerRow<'a> = (Option<&'a str>, f64, Vec<(&'static str, f64)>, Vec<PlacementRow<'a>>);

#[pyclass(frozen, module = "phipack._native")]
pub struct Packing {
    pub instance: Instance,
    pub solution: Solution,
}

#[pymethods]
impl Packing {
    #[getter]
    fn value(&self) -> f64 {
        self.solution.value(self.problem())
    }

    #[getter]
    fn density(&self) -> f64 {
        self.solution.density(self.problem())
    }

    #[getter]
    fn scale(&self) -> f64 {
        self.solution.scale()
    }

    fn containers(&self) -> Vec<ContainerRow<'_>> {
        self.solution.layouts.iter().map(|layout| container_row(self.problem(), layout)).collect()
    }

    fn left_over(&self) -> Vec<(&str, usize)> {
        let names = self.problem().items.iter().map(|item| item.name.as_str());
        names.zip(self.solution.left_over(self.problem())).filter(|(_, count)| *count > 0).collect()
    }

    fn warnings(&self, python: Python<'_>) -> Vec<String> {
        python.detach(|| self.checked().warnings())
    }

    fn json(&self, python: Python<'_>) -> String {
        python.detach(|| solution_json(self.problem(), &self.solution, None))
    }

    fn svg(&self, python: Python<'_>) -> String {
        python.detach(|| solution_svg(self.problem(), &self.solution))
    }

    /// Every copy, container by container.
    fn copies(&self, python: Python<'_>, tolerance: Option<f64>) -> PyResult<Vec<Polygon>> {
        self.ensure_planar()?;
        let copies = |layout| polygons::copies(self.problem(), layout, tolerance);
        Ok(python.detach(|| self.solution.layouts.iter().flat_map(copies).collect()))
    }

    /// Each container, with its obstacles.
    fn rooms(&self, python: Python<'_>, tolerance: Option<f64>) -> PyResult<Vec<(Polygon, Vec<Polygon>)>> {
        self.ensure_planar()?;
        let room = |layout| polygons::room(self.problem(), layout, tolerance);
        Ok(python.detach(|| self.solution.layouts.iter().map(room).collect()))
    }

    /// Gives the files that it wrote, and a warning about others beside them.
    fn export(
        &self,
        python: Python<'_>,
        path: PathBuf,
        format: Option<&str>,
        each: bool,
        strict: bool,
    ) -> PyResult<(Vec<PathBuf>, Option<String>)> {
        let format = format.map_or_else(|| Format::of_path(&path), Format::named).map_err(errors::of_input)?;
        format.ensure_allows(each, strict).map_err(errors::of_input)?;
        if each && strict {
            return Err(InputError::new_err("a strict packing is exported whole; leave out each"));
        }
        python.detach(|| {
            let parted = strict.then(|| self.parted()).transpose()?;
            let checked = Checked { solution: parted.as_ref().unwrap_or(&self.solution), ..self.checked() };
            let inputs = &self.instance.files;
            if !each || self.problem().stock.is_empty() {
                checked.save(&path, format, inputs).map_err(errors::of_export)?;
                return Ok((vec![path], None));
            }
            let mut files = Vec::new();
            let strays = checked.save_each(&path, format, inputs, |file, _| files.push(file.to_owned()));
            Ok((files, strays.map_err(errors::of_export)?))
        })
    }
}

impl Packing {
    pub fn found(instance: &Instance, packing: phipack::Packing) -> Self {
        Self { instance: instance.clone(), solution: phipack::internal::solution(packing) }
    }

    fn problem(&self) -> &Problem {
        &self.instance.problem
    }

    fn checked(&self) -> Checked<'_> {
        Checked { problem: self.problem(), solution: &self.solution, sources: &self.instance.sources }
    }

    fn parted(&self) -> PyResult<Solution> {
        make_strict(self.problem(), &self.solution).map_err(|unproven| match strict::refusal("the packing", unproven) {
            Ok(refusal) => NoPacking::new_err(refusal),
            Err(error) => errors::of_input(error),
        })
    }

    fn ensure_planar(&self) -> PyResult<()> {
        match self.problem().dimension() {
            2 => Ok(()),
            _ => Err(InputError::new_err("this packing is 3D, and shapely is 2D; export it as stl, 3mf or glb")),
        }
    }
}

fn container_row<'a>(problem: &'a Problem, layout: &Layout) -> ContainerRow<'a> {
    let stock = layout.stock.map(|kind| problem.stock[kind].name.as_str());
    let names = layout.container(problem).shape.size_names();
    let sizes = names.iter().copied().zip(layout.sizes.iter().copied()).collect();
    let placements = layout.placements.iter().map(|placement| placement_row(problem, placement)).collect();
    (stock, layout.density(problem), sizes, placements)
}

fn placement_row<'a>(problem: &'a Problem, &Placement { item, mirrored, pose }: &Placement) -> PlacementRow<'a> {
    let name = problem.items[item].name.as_str();
    match pose {
        Pose::Planar { position, degrees } => (name, position.to_array().into(), Some(degrees), None, mirrored),
        Pose::Spatial { position, rotation } => {
            let quaternion = [rotation.w, rotation.x, rotation.y, rotation.z];
            (name, position.to_array().into(), None, Some(quaternion), mirrored)
        }
    }
}
