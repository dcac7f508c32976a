//! Values of one word, which pass in a register and are copied freely.

/// An even word is twice a small integer. An odd one has a tag in its low three bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Value(i64);

const TAG_BITS: u32 = 3;
const TAG_MASK: i64 = (1 << TAG_BITS) - 1;
const PROCEDURE: i64 = 0b001;
const BIG: i64 = 0b011;
const SPECIAL: i64 = 0b101;

impl Value {
    pub const ZERO: Self = Self(0);
    pub const FALSE: Self = Self::tagged(SPECIAL, 0);
    pub const TRUE: Self = Self::tagged(SPECIAL, 1);
    /// What a body gives in place of a value, once it has set up its frame for another function.
    pub const TAIL_CALL: Self = Self::tagged(SPECIAL, 2);

    /// The integer, where it fits in 63 bits. One that fits is never [`big`](Self::big).
    pub fn small(integer: i64) -> Option<Self> {
        integer.checked_mul(2).map(Self)
    }

    /// The large integer with this index in the heap.
    pub fn big(index: usize) -> Self {
        Self::tagged(BIG, index)
    }

    /// The procedure at this address in the heap.
    pub fn procedure(address: usize) -> Self {
        Self::tagged(PROCEDURE, address)
    }

    pub fn boolean(holds: bool) -> Self {
        if holds { Self::TRUE } else { Self::FALSE }
    }

    pub fn as_small(self) -> Option<i64> {
        (self.0 & 1 == 0).then_some(self.0 >> 1)
    }

    pub fn as_big(self) -> Option<usize> {
        (self.0 & TAG_MASK == BIG).then_some(self.address())
    }

    pub fn is_procedure(self) -> bool {
        self.0 & TAG_MASK == PROCEDURE
    }

    /// Where a value that is known to be a procedure lies in the heap.
    pub fn address(self) -> usize {
        (self.0 as u64 >> TAG_BITS) as usize
    }

    /// The difference, where both values and the result are small integers.
    pub fn small_difference(self, other: Self) -> Option<Self> {
        if (self.0 | other.0) & 1 == 0 { self.0.checked_sub(other.0).map(Self) } else { None }
    }

    const fn tagged(tag: i64, index: usize) -> Self {
        Self((index as i64) << TAG_BITS | tag)
    }
}

/// The first word of a procedure in the heap. It reads as a small integer, so the collector can
/// scan words without knowing where each procedure begins.
///
/// Captured values follow it where `given` is 0. Otherwise the procedure is a partial application,
/// and what follows is the start of a frame: a closure and `given` arguments.
#[derive(Clone, Copy)]
pub struct Header {
    pub function: usize,
    /// How many words follow.
    pub length: usize,
    pub given: usize,
}

/// A text is under 4 GiB, so its functions and variables can be counted in this many bits.
const COUNT_BITS: u32 = 30;
const GIVEN_BITS: u32 = 2;

/// How many directly nested `proc`s become one function.
pub const MAX_ARITY: usize = 1 << GIVEN_BITS;

impl From<Header> for Value {
    fn from(Header { function, length, given }: Header) -> Self {
        let counts = (function as i64) << COUNT_BITS | length as i64;
        Self((counts << GIVEN_BITS | given as i64) << 1)
    }
}

impl From<Value> for Header {
    fn from(Value(word): Value) -> Self {
        let field = |shift: u32, bits: u32| (word >> shift & ((1 << bits) - 1)) as usize;
        Self {
            function: field(1 + GIVEN_BITS + COUNT_BITS, COUNT_BITS),
            length: field(1 + GIVEN_BITS, COUNT_BITS),
            given: field(1, GIVEN_BITS),
        }
    }
}
