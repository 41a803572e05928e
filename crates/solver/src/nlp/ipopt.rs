//! The system's Ipopt, loaded at run time through its C interface, so that one binary runs with and without it.
#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;
use std::sync::{Mutex, OnceLock, PoisonError};

use libloading::Library;

use super::interface::{NlpSolver, Setting};
use super::sparse::{Sparse, UNBOUNDED, write_pattern};
use crate::Error;

const NAMES: [&str; 6] =
    ["libipopt.so.3", "libipopt.so.1", "libipopt.so", "libipopt.3.dylib", "libipopt.dylib", "ipopt-3.dll"];

/// Ipopt's `Bool` is an `int` up to 3.13 and a `bool` after. A returned 0 or 1 reads right as either, and the ones
/// that are passed in are never read.
type Bool = c_int;
type Handle = *mut c_void;
type Numbers = *mut f64;
type Indices = *mut c_int;

type Objective = unsafe extern "C" fn(c_int, Numbers, Bool, Numbers, Handle) -> Bool;
type Constraints = unsafe extern "C" fn(c_int, Numbers, Bool, c_int, Numbers, Handle) -> Bool;
type Jacobian = unsafe extern "C" fn(c_int, Numbers, Bool, c_int, c_int, Indices, Indices, Numbers, Handle) -> Bool;
#[rustfmt::skip]
type Hessian = unsafe extern "C" fn(c_int, Numbers, Bool, f64, c_int, Numbers, Bool, c_int, Indices, Indices, Numbers, Handle) -> Bool;
type Intermediate = unsafe extern "C" fn(c_int, c_int, f64, f64, f64, f64, f64, f64, f64, f64, c_int, Handle) -> Bool;
#[rustfmt::skip]
type Create = unsafe extern "C" fn(
    c_int, Numbers, Numbers, c_int, Numbers, Numbers, c_int, c_int, c_int, Objective, Constraints, Objective, Jacobian, Hessian,
) -> Handle;

#[derive(Clone, Copy)]
pub struct Ipopt {
    create: Create,
    free: unsafe extern "C" fn(Handle),
    set_text: unsafe extern "C" fn(Handle, *const c_char, *const c_char) -> u8,
    set_number: unsafe extern "C" fn(Handle, *const c_char, f64) -> u8,
    set_integer: unsafe extern "C" fn(Handle, *const c_char, c_int) -> u8,
    set_intermediate: unsafe extern "C" fn(Handle, Intermediate) -> u8,
    solve: unsafe extern "C" fn(Handle, Numbers, Numbers, Numbers, Numbers, Numbers, Numbers, Handle) -> c_int,
}

struct Context<'a> {
    program: Sparse,
    proceed: &'a mut dyn FnMut() -> bool,
}

impl Ipopt {
    pub fn load() -> Result<Self, Error> {
        static LOADED: OnceLock<Option<Ipopt>> = OnceLock::new();
        LOADED.get_or_init(|| NAMES.into_iter().find_map(Self::open)).ok_or_else(|| {
            Error::BackendMissing(format!(
                "the system's Ipopt was not found (looked for {}). Install it with `apt install coinor-libipopt-dev`, \
                 `dnf install coin-or-Ipopt`, `brew install ipopt` or `conda install -c conda-forge ipopt`, and put its \
                 folder on the library path; or use `--nlp embedded`, which needs nothing",
                NAMES.join(", ")
            ))
        })
    }

    fn open(name: &str) -> Option<Self> {
        // SAFETY: the types are those of IpStdCInterface.h, and the library is never unloaded.
        unsafe {
            let library = Box::leak(Box::new(Library::new(name).ok()?));
            Some(Self {
                create: *library.get("CreateIpoptProblem").ok()?,
                free: *library.get("FreeIpoptProblem").ok()?,
                set_text: *library.get("AddIpoptStrOption").ok()?,
                set_number: *library.get("AddIpoptNumOption").ok()?,
                set_integer: *library.get("AddIpoptIntOption").ok()?,
                set_intermediate: *library.get("SetIntermediateCallback").ok()?,
                solve: *library.get("IpoptSolve").ok()?,
            })
        }
    }
}

impl NlpSolver for Ipopt {
    fn solve(
        &self,
        mut program: Sparse,
        options: &[(&str, Setting)],
        proceed: &mut dyn FnMut() -> bool,
    ) -> Option<Vec<f64>> {
        // Ipopt 3.11 crashes when two threads use it at once.
        static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
        let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        let mut point = program.start.clone();
        let mut least = vec![0.0; program.rows];
        let mut most = vec![UNBOUNDED; program.rows];
        let counts = [point.len(), program.rows, program.jacobian.len(), program.hessian.len()];
        let [variables, rows, first_entries, second_entries] = counts.map(|count| count as c_int);
        let text = |text: &str| CString::new(text).unwrap_or_default();
        // SAFETY: every array has the length that is declared with it, and `context` outlives the solve.
        unsafe {
            #[rustfmt::skip]
            let handle = (self.create)(
                variables, program.lower.as_mut_ptr(), program.upper.as_mut_ptr(), rows, least.as_mut_ptr(), most.as_mut_ptr(),
                first_entries, second_entries, 0, objective, constraints, gradient, jacobian, hessian,
            );
            if handle.is_null() {
                return None;
            }
            // An `ipopt.opt` that happens to lie in the working folder must not change the result.
            for (name, setting) in options.iter().copied().chain([("option_file_name", Setting::Text(""))]) {
                match setting {
                    Setting::Text(value) => (self.set_text)(handle, text(name).as_ptr(), text(value).as_ptr()),
                    Setting::Number(value) => (self.set_number)(handle, text(name).as_ptr(), value),
                    Setting::Integer(value) => (self.set_integer)(handle, text(name).as_ptr(), value),
                };
            }
            (self.set_intermediate)(handle, intermediate);
            let mut context = Context { program, proceed };
            let mut value = 0.0;
            let context = (&raw mut context).cast();
            let unwanted = null_mut();
            (self.solve)(handle, point.as_mut_ptr(), unwanted, &raw mut value, unwanted, unwanted, unwanted, context);
            (self.free)(handle);
        }
        Some(point)
    }
}

/// Defines a callback. Its body sees the context, and a panic in it becomes a failure instead of unwinding into C.
macro_rules! callback {
    ($name:ident($($argument:tt: $type:ty),*) |$context:ident| $body:expr) => {
        #[allow(clippy::too_many_arguments)]
        unsafe extern "C" fn $name($($argument: $type,)* context: Handle) -> Bool {
            // SAFETY: Ipopt passes back the context that `solve` gave it, and arrays of the lengths beside them.
            let body = || unsafe {
                let $context = &mut *context.cast::<Context>();
                $body
            };
            Bool::from(catch_unwind(AssertUnwindSafe(body)).unwrap_or(false))
        }
    };
}

/// # Safety
/// `start` is null, or points to `length` values that nothing else uses meanwhile.
unsafe fn array<'a, T>(start: *mut T, length: c_int) -> &'a mut [T] {
    // SAFETY: as the caller promises.
    if start.is_null() { &mut [] } else { unsafe { std::slice::from_raw_parts_mut(start, length as usize) } }
}

callback!(objective(count: c_int, point: Numbers, _: Bool, value: Numbers) |context| {
    *value = context.program.objective(array(point, count));
    true
});

callback!(gradient(count: c_int, point: Numbers, _: Bool, slopes: Numbers) |context| {
    context.program.objective_gradient(array(point, count), array(slopes, count));
    true
});

callback!(constraints(count: c_int, point: Numbers, _: Bool, rows: c_int, rooms: Numbers) |context| {
    context.program.constraints(array(point, count), array(rooms, rows));
    true
});

callback!(jacobian(
    count: c_int, point: Numbers, _: Bool, _: c_int, entries: c_int, rows: Indices, columns: Indices, values: Numbers
) |context| {
    match values.is_null() {
        true => write_pattern(&context.program.jacobian, array(rows, entries), array(columns, entries)),
        false => context.program.jacobian_values(array(point, count), array(values, entries)),
    }
    true
});

callback!(hessian(
    count: c_int, point: Numbers, _: Bool, factor: f64, requirements: c_int, multipliers: Numbers, _: Bool,
    entries: c_int, rows: Indices, columns: Indices, values: Numbers
) |context| {
    let multipliers = array(multipliers, requirements);
    match values.is_null() {
        true => write_pattern(&context.program.hessian, array(rows, entries), array(columns, entries)),
        false => context.program.hessian_values(array(point, count), factor, multipliers, array(values, entries)),
    }
    true
});

callback!(intermediate(
    _: c_int, _: c_int, _: f64, _: f64, _: f64, _: f64, _: f64, _: f64, _: f64, _: f64, _: c_int
) |context| (context.proceed)());
