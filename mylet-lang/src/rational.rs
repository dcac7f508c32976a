//! Fractions that stay as they were written.

use sllgen_kit::{Error, Integer, Notation, Result, Value};

/// A numerator, and a denominator that is not 0. Two are equal where they are written alike.
///
/// ```
/// let rational = mylet_lang::Rational::new(6.into(), (-8).into())?.in_lowest_terms()?;
/// assert_eq!((rational.numerator(), rational.denominator()), (&(-3).into(), &4.into()));
/// # Ok::<(), sllgen_kit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rational {
    numerator: Integer,
    denominator: Integer,
}

impl Rational {
    /// Fails where `denominator` is 0.
    pub fn new(numerator: Integer, denominator: Integer) -> Result<Self> {
        if denominator.is_zero() {
            return Err(zero_divisor("a denominator cannot be zero"));
        }
        Ok(Self { numerator, denominator })
    }

    /// The integer above the line.
    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    /// The integer below the line.
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// The same number in lowest terms, with a positive denominator.
    pub fn in_lowest_terms(&self) -> Result<Self> {
        let common = self.numerator.gcd(&self.denominator);
        let common = if self.denominator < 0.into() { -common } else { common };
        Self::new(self.numerator.div_rem(&common)?.0, self.denominator.div_rem(&common)?.0)
    }
}

impl From<Integer> for Rational {
    fn from(numerator: Integer) -> Self {
        Self { numerator, denominator: 1.into() }
    }
}

impl Value for Rational {
    const KIND: &str = "a rational";

    fn show(&self) -> String {
        format!("{}/{}", self.numerator, self.denominator)
    }

    fn show_in_trace(&self, notation: &mut Notation) -> String {
        [&self.numerator, &self.denominator].map(|part| part.show_in_trace(notation)).join("/")
    }

    fn read(text: &str) -> Option<Self> {
        let (above, below) = text.split_once('/')?;
        Self::new(Integer::read(above)?, Integer::read(below)?).ok()
    }
}

pub(crate) fn zero_divisor(message: &str) -> Error {
    Error::new(message).with_label("the value of this is zero")
}
