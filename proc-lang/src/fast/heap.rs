//! Procedures and large integers, with a copying collector.
//!
//! Making a procedure appends a few words to a vector. Nothing is counted, and nothing is freed one
//! by one: the collector copies what is still in use, without recursion, and forgets the rest.

use std::hash::{Hash, Hasher};
use std::mem;

use sllgen_kit::Integer;

use super::value::{Header, Value};

pub struct Heap {
    words: Vec<Value>,
    /// The other half, kept so that its pages are reused.
    spare: Vec<Value>,
    integers: Vec<Integer>,
    /// How many of the integers are the program's constants, which never move.
    constants: usize,
    /// The length of `words` at which a collection is due. Each new integer lowers it.
    due_at: usize,
    least_allocation: usize,
}

impl Heap {
    /// At least `least_allocation` words will be allocated between two collections.
    pub fn new(least_allocation: usize) -> Self {
        let (words, spare, integers) = Default::default();
        Self { words, spare, integers, constants: 0, due_at: least_allocation, least_allocation }
    }

    /// An integer that code may hold. All are made before the program runs.
    pub fn constant(&mut self, integer: Integer) -> Value {
        let value = self.add_integer(integer);
        self.constants = self.integers.len();
        value
    }

    pub fn add_integer(&mut self, integer: Integer) -> Value {
        integer.to_i64().and_then(Value::small).unwrap_or_else(|| {
            self.due_at = self.due_at.saturating_sub(words_of(&integer));
            self.integers.push(integer);
            Value::big(self.integers.len() - 1)
        })
    }

    pub fn integer(&self, value: Value) -> Option<Integer> {
        let big = || Some(self.integers[value.as_big()?].clone());
        value.as_small().map(Integer::from).or_else(big)
    }

    /// Begins a procedure. The caller then pushes as many words as the header says.
    #[inline]
    pub fn begin_procedure(&mut self, header: Header) -> Value {
        let procedure = Value::procedure(self.words.len());
        self.push(header.into());
        procedure
    }

    #[inline]
    pub fn push(&mut self, word: Value) {
        self.words.push(word);
    }

    #[inline]
    pub fn header(&self, procedure: Value) -> Header {
        self.words[procedure.address()].into()
    }

    /// One of the words after a procedure's header.
    #[inline]
    pub fn field(&self, procedure: Value, index: usize) -> Value {
        self.words[procedure.address() + 1 + index]
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.words.len() >= self.due_at
    }

    /// Keeps what `roots` reach, updates them, and tells how many words that takes.
    ///
    /// As much may be allocated before the next collection as this one had to look at, so the
    /// cost for each word allocated is constant.
    pub fn collect(&mut self, roots: &mut [Value]) -> usize {
        let old_integers = self.integers.split_off(self.constants);
        let mut old = OldSpace {
            words: mem::replace(&mut self.words, mem::take(&mut self.spare)),
            integers: old_integers.into_iter().map(|integer| (integer, None)).collect(),
        };
        self.words.clear();
        for root in &mut *roots {
            *root = self.keep(*root, &mut old);
        }
        let mut scanned = 0;
        while let Some(&word) = self.words.get(scanned) {
            self.words[scanned] = self.keep(word, &mut old);
            scanned += 1;
        }
        self.spare = old.words;
        let live = scanned + self.integers[self.constants..].iter().map(words_of).sum::<usize>();
        self.due_at = scanned + self.least_allocation.max(live + roots.len());
        live
    }

    /// The value as it is in the new space, copied there if this is the first word to name it.
    #[inline(always)]
    fn keep(&mut self, value: Value, old: &mut OldSpace) -> Value {
        if value.is_procedure() {
            let (address, first) = (value.address(), old.words[value.address()]);
            if !first.is_procedure() {
                let moved = Value::procedure(self.words.len());
                let words = &old.words[address..=address + Header::from(first).length];
                // Most are a few words, too few to be worth a call of `memcpy`.
                words.iter().for_each(|&word| self.push(word));
                old.words[address] = moved;
            }
            old.words[address]
        } else if let Some(index) = value.as_big().and_then(|it| it.checked_sub(self.constants)) {
            let (integer, moved) = &mut old.integers[index];
            *moved.get_or_insert_with(|| self.add_integer(integer.clone()))
        } else {
            value
        }
    }
}

/// What a collection copies from. A procedure that has moved has its new self for a header.
struct OldSpace {
    words: Vec<Value>,
    integers: Vec<(Integer, Option<Value>)>,
}

/// About how many words an integer takes: those that its hash reads, and its boxes.
pub fn words_of(integer: &Integer) -> usize {
    struct ByteCount(usize);

    impl Hasher for ByteCount {
        fn write(&mut self, bytes: &[u8]) {
            self.0 += bytes.len();
        }

        fn finish(&self) -> u64 {
            self.0 as u64
        }
    }

    let mut bytes = ByteCount(0);
    integer.hash(&mut bytes);
    8 + bytes.0 / size_of::<Value>()
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn a_collection_keeps_what_is_reached_once_and_nothing_else() {
        let mut heap = Heap::new(0);
        let large = Integer::from(i64::MAX);
        let pair = |heap: &mut Heap, shared| {
            let pair = heap.begin_procedure(Header { function: 0, length: 2, given: 0 });
            (0..2).for_each(|_| heap.push(shared));
            pair
        };
        let unreached = heap.add_integer(i64::MIN.into());
        pair(&mut heap, unreached);
        let leaf = heap.add_integer(large.clone());
        let mut roots = [(0..50).fold(leaf, |shared, _| pair(&mut heap, shared))];

        assert_eq!(heap.collect(&mut roots), 50 * 3 + words_of(&large));
        let leaf = (0..50).fold(roots[0], |pair, _| heap.field(pair, 1));
        assert_eq!(heap.integer(leaf), Some(large));
    }

    #[test]
    fn an_integer_is_weighed_by_its_digits() {
        let words = words_of(&"9".repeat(19_266).parse().unwrap());
        assert!((1000..1020).contains(&words), "{words}");
    }
}
