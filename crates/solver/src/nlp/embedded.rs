//! The default back end: POUNCE, a Rust port of Ipopt.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::rc::Rc;

use pounce_rs::pounce_algorithm::application::{
    default_backend_factory, feral_config_from_options, ma57_config_from_options,
};
use pounce_rs::pounce_restoration::resto_alg_builder::RestoAlgorithmBuilder;
use pounce_rs::pounce_restoration::resto_inner_solver::{
    InnerBackendFactoryFactory, make_default_restoration_factory_provider,
};
use pounce_rs::{
    BoundsInfo, IndexStyle, IpoptApplication, IpoptCq, IpoptData, IterStats, NlpInfo, Solution, SparsityRequest,
    StartingPoint, TNLP,
};

use super::interface::{NlpSolver, Setting};
use super::sparse::{Sparse, UNBOUNDED, write_pattern};

/// A failed solve is routine here, and the next step repairs it sooner than second attempts do. The programs are well
/// scaled as they are, so the linear solver's own scaling and refinement only take time.
const SHORTCUTS: [(&str, &str); 4] = [
    ("mu_strategy_fallback", "no"),
    ("dual_divergence_retry", "no"),
    ("feral_scaling", "identity"),
    ("feral_refine", "no"),
];

pub struct Embedded;

type Proceed<'a> = &'a mut dyn FnMut() -> bool;

struct Adapter {
    program: Sparse,
    proceed: Option<Proceed<'static>>,
    solution: Option<Vec<f64>>,
}

impl NlpSolver for Embedded {
    fn solve(&self, program: Sparse, options: &[(&str, Setting)], proceed: Proceed) -> Option<Vec<f64>> {
        let mut application = application(options)?;
        // SAFETY: POUNCE wants a problem that borrows nothing. The borrow is used only inside `optimize_tnlp`, and is
        // taken out of the adapter again before this function returns, also after a panic.
        let proceed = Some(unsafe { std::mem::transmute::<Proceed<'_>, Proceed<'static>>(proceed) });
        let adapter = Rc::new(RefCell::new(Adapter { program, proceed, solution: None }));
        let status =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| application.optimize_tnlp(adapter.clone())));
        let mut adapter = adapter.borrow_mut();
        adapter.proceed = None;
        status.ok().and(adapter.solution.take())
    }
}

fn application(options: &[(&str, Setting)]) -> Option<IpoptApplication> {
    let mut application = IpoptApplication::new();
    for (name, setting) in options.iter().copied().chain(SHORTCUTS.map(|(name, text)| (name, Setting::Text(text)))) {
        let list = application.options_mut();
        match setting {
            Setting::Text(text) => list.set_string_value(name, text, true, true),
            Setting::Number(number) => list.set_numeric_value(name, number, true, true),
            Setting::Integer(integer) => list.set_integer_value(name, integer, true, true),
        }
        .ok()?;
    }
    application.initialize().ok()?;
    // Workers are processes, one a core, so the linear solver gets no threads of its own.
    let mut linear = feral_config_from_options(application.options());
    linear.parallel = Some(false);
    let unused = ma57_config_from_options(application.options(), "");
    let backends = move || default_backend_factory(linear.clone(), unused.clone());
    application.set_linear_backend_factory(backends());
    let inner = application.algorithm_builder_from_options();
    let for_restoration = move || Box::new(backends.clone()) as InnerBackendFactoryFactory;
    let restoration = make_default_restoration_factory_provider(RestoAlgorithmBuilder::new(), inner, for_restoration);
    application.set_restoration_factory_provider(restoration);
    Some(application)
}

impl TNLP for Adapter {
    fn get_nlp_info(&mut self) -> Option<NlpInfo> {
        let Sparse { start, rows, jacobian, hessian, .. } = &self.program;
        let [n, m, nnz_jac_g, nnz_h_lag] =
            [start.len(), *rows, jacobian.len(), hessian.len()].map(|count| count as i32);
        Some(NlpInfo { n, m, nnz_jac_g, nnz_h_lag, index_style: IndexStyle::C })
    }

    fn get_bounds_info(&mut self, bounds: BoundsInfo<'_>) -> bool {
        bounds.x_l.copy_from_slice(&self.program.lower);
        bounds.x_u.copy_from_slice(&self.program.upper);
        bounds.g_l.fill(0.0);
        bounds.g_u.fill(UNBOUNDED);
        true
    }

    fn get_starting_point(&mut self, start: StartingPoint<'_>) -> bool {
        start.x.copy_from_slice(&self.program.start);
        true
    }

    fn eval_f(&mut self, point: &[f64], _: bool) -> Option<f64> {
        Some(self.program.objective(point))
    }

    fn eval_grad_f(&mut self, point: &[f64], _: bool, gradient: &mut [f64]) -> bool {
        self.program.objective_gradient(point, gradient);
        true
    }

    fn eval_g(&mut self, point: &[f64], _: bool, rooms: &mut [f64]) -> bool {
        self.program.constraints(point, rooms);
        true
    }

    fn eval_jac_g(&mut self, point: Option<&[f64]>, _: bool, request: SparsityRequest<'_>) -> bool {
        match (request, point) {
            (SparsityRequest::Structure { irow, jcol }, _) => write_pattern(&self.program.jacobian, irow, jcol),
            (SparsityRequest::Values { values }, Some(point)) => self.program.jacobian_values(point, values),
            _ => return false,
        }
        true
    }

    fn eval_h(
        &mut self,
        point: Option<&[f64]>,
        _: bool,
        objective_factor: f64,
        multipliers: Option<&[f64]>,
        _: bool,
        request: SparsityRequest<'_>,
    ) -> bool {
        match (request, point.zip(multipliers)) {
            (SparsityRequest::Structure { irow, jcol }, _) => write_pattern(&self.program.hessian, irow, jcol),
            (SparsityRequest::Values { values }, Some((point, multipliers))) => {
                self.program.hessian_values(point, objective_factor, multipliers, values);
            }
            _ => return false,
        }
        true
    }

    fn intermediate_callback(&mut self, _: IterStats, _: &IpoptData, _: &IpoptCq) -> bool {
        self.proceed.as_mut().is_some_and(|proceed| proceed())
    }

    fn finalize_solution(&mut self, solution: Solution<'_>, _: &IpoptData, _: &IpoptCq) {
        self.solution = Some(solution.x.to_vec());
    }
}
