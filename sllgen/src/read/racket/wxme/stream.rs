//! The items of a WXME file, which are numbers and strings of bytes.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use crate::read::racket::escapes;

/// Each method gives `None` where the file is damaged.
pub(super) struct Stream<'b> {
    rest: &'b [u8],
    /// A long string is stored once, with a number that stands for it from then on.
    shared: HashMap<usize, Rc<[u8]>>,
    /// How many items have been read. The lengths of a file's parts count items.
    pub position: usize,
}

enum Item<'b> {
    Number(Cow<'b, str>),
    Bytes(Rc<[u8]>),
}

impl<'b> Stream<'b> {
    pub fn new(rest: &'b [u8]) -> Self {
        Self { rest, shared: HashMap::new(), position: 0 }
    }

    /// Whether a number is next.
    pub fn has_number(&mut self) -> bool {
        self.skip_blanks();
        self.rest.first().is_some_and(u8::is_ascii_digit)
    }

    pub fn number(&mut self) -> Option<usize> {
        let Item::Number(digits) = self.item()? else { return None };
        digits.parse().ok()
    }

    /// A string, which takes two items: its length and its bytes.
    pub fn bytes(&mut self) -> Option<Rc<[u8]>> {
        self.number()?;
        match self.item()? {
            Item::Bytes(bytes) => Some(bytes),
            Item::Number(id) => self.shared.get(&id.parse().ok()?).cloned(),
        }
    }

    pub fn skip(&mut self, items: usize) -> Option<()> {
        (0..items).try_for_each(|_| self.item().map(drop))
    }

    fn item(&mut self) -> Option<Item<'b>> {
        self.position += 1;
        self.skip_blanks();
        Some(match self.rest {
            [b'#', b'"', ..] => Item::Bytes(self.quoted()?.into()),
            [b'(', ..] => Item::Bytes(self.long_string()?),
            _ => Item::Number(self.word()?),
        })
    }

    /// `( #"…" #"…" )`, the same with a number first, or `(number length` and a line of raw bytes.
    fn long_string(&mut self) -> Option<Rc<[u8]>> {
        self.take(1)?;
        let id = if self.has_number() { Some(self.word()?.parse().ok()?) } else { None };
        let mut bytes = Vec::new();
        if self.has_number() {
            let length = self.word()?.parse().ok()?;
            self.take_through(b"\n")?;
            bytes.extend(self.take(length)?);
            // A picture is longer than it says where its line ends were changed to CRLF.
            self.take_through(b"\n)")?;
        } else {
            while self.rest.first()? != &b')' {
                bytes.extend(self.quoted()?);
                self.skip_blanks();
            }
            self.take(1)?;
        }
        let bytes = Rc::<[u8]>::from(bytes);
        self.shared.extend(id.map(|id| (id, bytes.clone())));
        Some(bytes)
    }

    fn quoted(&mut self) -> Option<Vec<u8>> {
        self.rest = self.rest.strip_prefix(b"#").filter(|rest| rest.starts_with(b"\""))?;
        let length = escapes::string_length(self.rest)?;
        let body: String =
            self.take(length)?[1..length - 1].iter().map(|&b| char::from(b)).collect();
        escapes::string(&body).ok()?.chars().map(|c| u8::try_from(c).ok()).collect()
    }

    fn word(&mut self) -> Option<Cow<'b, str>> {
        let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-./".contains(byte);
        let length = self.rest.iter().take_while(is_part).count();
        self.take(length).filter(|word| !word.is_empty()).map(String::from_utf8_lossy)
    }

    fn skip_blanks(&mut self) {
        loop {
            self.rest = self.rest.trim_ascii_start();
            let end: &[u8] = match self.rest {
                [b'#', b'|', ..] => b"|#",
                [b';', ..] => b"\n",
                _ => return,
            };
            if self.take_through(end).is_none() {
                return;
            }
        }
    }

    fn take_through(&mut self, end: &[u8]) -> Option<&'b [u8]> {
        self.take(self.rest.windows(end.len()).position(|window| window == end)? + end.len())
    }

    fn take(&mut self, length: usize) -> Option<&'b [u8]> {
        self.rest.split_off(..length)
    }
}
