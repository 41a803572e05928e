//! Our errors as the exceptions of `phipack._errors`.

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

pyo3::import_exception!(phipack._errors, InputError);
pyo3::import_exception!(phipack._errors, InvalidPacking);
pyo3::import_exception!(phipack._errors, NoPacking);

pub fn of_file(error: phipack_formats::Error) -> PyErr {
    let (line, column) = error.place.unzip();
    InputError::new_err((error.cause, error.path, line, column))
}

pub fn of_input(error: anyhow::Error) -> PyErr {
    InputError::new_err(format!("{error:#}"))
}

/// A file that cannot be written is the system's fault, and anything else the caller's.
pub fn of_export(error: anyhow::Error) -> PyErr {
    match error.root_cause().downcast_ref::<std::io::Error>().and_then(std::io::Error::raw_os_error) {
        Some(number) => PyOSError::new_err((number, format!("{error:#}"))),
        None => of_input(error),
    }
}

pub fn of_solving(error: phipack::Error) -> PyErr {
    match error {
        phipack::Error::NoPacking(_) => NoPacking::new_err(error.to_string()),
        phipack::Error::Thread(cause) => cause.into(),
        _ => InputError::new_err(error.to_string()),
    }
}
