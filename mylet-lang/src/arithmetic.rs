//! The four operations, on integers and rationals.

use sllgen_kit::{Error, Integer, Limits, Result};

use crate::ExpVal::{self, BoolVal, NumVal, RatVal};
use crate::Rational;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Op {
    Add,
    Multiply,
    Divide,
    Subtract,
}

/// An integer n counts as n/1, but two integers give an integer where they can.
pub(crate) struct Operand {
    fraction: Rational,
    is_integer: bool,
}

impl Op {
    pub fn numbered(number: &Integer) -> Self {
        match number.to_i64() {
            Some(1) => Self::Add,
            Some(2) => Self::Multiply,
            Some(3) => Self::Divide,
            _ => Self::Subtract,
        }
    }

    /// The operation as a derivation shows it.
    pub fn form(self) -> &'static str {
        match self {
            Self::Add => "(+ _ _)",
            Self::Multiply => "(* _ _)",
            Self::Divide => "(/ _ _)",
            Self::Subtract => "(- _ _)",
        }
    }

    pub fn apply(self, left: Operand, right: Operand, limits: Limits) -> Result<ExpVal> {
        let (a, b) = (left.fraction.numerator(), left.fraction.denominator());
        let (c, d) = (right.fraction.numerator(), right.fraction.denominator());
        let (above, below) = match self {
            Self::Add => (a.times(d, limits)? + b.times(c, limits)?, b.times(d, limits)?),
            Self::Subtract => (a.times(d, limits)? - b.times(c, limits)?, b.times(d, limits)?),
            Self::Multiply => (a.times(c, limits)?, b.times(d, limits)?),
            Self::Divide => (a.times(d, limits)?, b.times(c, limits)?),
        };
        let result = Rational::new(above, below)?;
        if !(left.is_integer && right.is_integer) {
            return Ok(RatVal(result));
        }
        let result = if self == Self::Divide { result.in_lowest_terms()? } else { result };
        let is_whole = *result.denominator() == 1.into();
        Ok(if is_whole { NumVal(result.numerator().clone()) } else { RatVal(result) })
    }
}

impl Operand {
    pub fn is_zero(&self) -> bool {
        self.fraction.numerator().is_zero()
    }

    pub fn simplified(self) -> Result<ExpVal> {
        Ok(match self.is_integer {
            true => NumVal(self.fraction.numerator().clone()),
            false => RatVal(self.fraction.in_lowest_terms()?),
        })
    }
}

impl ExpVal {
    pub(crate) fn into_number(self) -> Result<Operand> {
        match self {
            NumVal(integer) => Ok(Operand { fraction: integer.into(), is_integer: true }),
            RatVal(fraction) => Ok(Operand { fraction, is_integer: false }),
            BoolVal(_) => Err(Error::wrong_kind("an integer or a rational", &self)),
        }
    }
}
