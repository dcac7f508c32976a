//! Facts about a byte that take one load.

/// A class for each byte, which is 0 where none was given.
pub struct ByteClasses([u8; 256]);

impl ByteClasses {
    /// Each entry is a range of bytes and its class.
    pub const fn new(entries: &[(u8, u8, u8)]) -> Self {
        let (mut classes, mut index) = (Self([0; 256]), 0);
        while index < entries.len() {
            classes.set((entries[index].0, entries[index].1), entries[index].2);
            index += 1;
        }
        classes
    }

    const fn set(&mut self, (low, high): (u8, u8), class: u8) {
        let mut byte = low as usize;
        while byte <= high as usize {
            self.0[byte] = class;
            byte += 1;
        }
    }

    #[inline(always)]
    pub fn of(&self, byte: u8) -> u8 {
        self.0[usize::from(byte)]
    }
}

pub struct ByteSet(ByteClasses);

impl ByteSet {
    pub const fn new(ranges: &[(u8, u8)]) -> Self {
        let (mut classes, mut index) = (ByteClasses::new(&[]), 0);
        while index < ranges.len() {
            classes.set(ranges[index], 1);
            index += 1;
        }
        Self(classes)
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0.of(byte) != 0
    }
}
