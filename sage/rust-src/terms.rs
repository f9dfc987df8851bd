//! A polynomial from Python's lists of terms, or from the bytes of an array.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyTuple};
use subdivision_solver::Polynomial;
use subdivision_solver::limits::MAX_DENSE_VARIABLES;

use crate::error::raise;
use crate::number::rational_from;

/// Reads a list of exponent tuples with a list of coefficients, or an array's shape with its doubles.
pub fn polynomial_from(pair: &Bound<'_, PyAny>, variables: usize) -> PyResult<Polynomial> {
    let (first, second) = (pair.get_item(0)?, pair.get_item(1)?);
    if let Ok(bytes) = second.cast::<PyBytes>() {
        return array(&first.extract::<Vec<u32>>()?, bytes.as_bytes());
    }
    let bad_exponent =
        |_| PyValueError::new_err("an exponent is negative, or far over the limit on the degree");
    let doubles =
        second.try_iter()?.map(|number| double(&number.ok()?)).collect::<Option<Vec<_>>>();
    if let Some(doubles) = doubles.filter(|_| variables <= MAX_DENSE_VARIABLES) {
        let mut exponents = Vec::with_capacity(doubles.len() * variables);
        for row in first.try_iter()? {
            let row = row?;
            match row.cast::<PyTuple>() {
                Ok(powers) => {
                    powers.iter_borrowed().try_for_each(|k| k.extract().map(|k| exponents.push(k)))
                }
                Err(_) => row.extract::<Vec<u32>>().map(|powers| exponents.extend(powers)),
            }
            .map_err(bad_exponent)?;
        }
        return Polynomial::from_doubles(variables, &exponents, doubles).map_err(raise);
    }
    let exponents = first.extract::<Vec<Vec<u32>>>().map_err(bad_exponent)?;
    let coefficients = second.try_iter()?.map(|number| rational_from(&number?));
    let terms = exponents.iter().zip(coefficients.collect::<PyResult<Vec<_>>>()?);
    Polynomial::new(variables, terms).map_err(raise)
}

/// A finite `float`, or an `int` that is exactly one.
fn double(number: &Bound<'_, PyAny>) -> Option<f64> {
    if let Ok(float) = number.cast::<PyFloat>() {
        return Some(float.value()).filter(|value| value.is_finite());
    }
    let whole: i64 = number.cast::<PyInt>().ok()?.extract().ok()?;
    (whole.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then_some(whole as f64)
}

/// The last index runs fastest, and the entry at (i, j, …) multiplies xⁱ·yʲ·….
fn array(shape: &[u32], bytes: &[u8]) -> PyResult<Polynomial> {
    let (mut index, mut exponents, mut doubles) = (vec![0; shape.len()], Vec::new(), Vec::new());
    for entry in bytes.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)) {
        if entry != 0.0 {
            exponents.extend(index.iter().copied());
            doubles.push(entry);
        }
        for (power, &length) in index.iter_mut().zip(shape).rev() {
            *power = if *power + 1 < length { *power + 1 } else { 0 };
            if *power > 0 {
                break;
            }
        }
    }
    Polynomial::from_doubles(shape.len(), &exponents, doubles).map_err(raise)
}
