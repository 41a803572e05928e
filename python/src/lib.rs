//! `phipack._native`: the engine for the Python package, which gives it its public form.
//!
//! Whatever may take long releases the GIL.

mod errors;
mod instance;
mod packing;
mod polygons;
mod solving;
mod study;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::instance::Instance;
    #[pymodule_export]
    use crate::packing::Packing;
    #[pymodule_export]
    use crate::solving::solve;
    #[pymodule_export]
    use crate::study::{members, read_study};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `coordinator` command, which starts its workers through `script`, and ends the process.
    #[pyfunction]
    fn run_command(python: Python<'_>, script: PathBuf, words: Vec<OsString>) {
        phipack_process::set_own_program(script);
        let code = python.detach(|| coordinator::run(words, phipack::internal::COMMIT));
        std::process::exit(code.into());
    }
}
