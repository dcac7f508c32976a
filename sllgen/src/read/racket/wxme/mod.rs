//! The text of a file in WXME, the format that DrRacket saves in when a program holds a picture.
//!
//! A file lists its classes of "snip" and then holds an editor: styles, and a snip for each run of
//! text, picture or box. Lines keep the numbers that DrRacket shows.

mod stream;

use std::collections::HashSet;
use std::io;

use self::stream::Stream;
use super::MAX_TEXT_BYTES;
use crate::spec::MAX_NESTING;

/// Stands in the text for a box that we cannot look into, and that may hold a part of the program.
pub(super) const BOX: &str = " \u{FFFC} ";

/// Before this the items were binary.
const OLDEST_VERSION: usize = 8;

/// The text of a WXME file. Any other file is given back as it is.
pub fn decode(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    let refuse = |reason: &str| Err(io::Error::new(io::ErrorKind::InvalidData, reason));
    let Some((version, body)) = header(&bytes) else { return Ok(bytes) };
    if version < OLDEST_VERSION {
        return refuse("it is in DrScheme's binary format; open it in DrRacket and save it again");
    }
    let mut stream = Stream::new(body);
    // People paste plain text under the header.
    if !stream.has_number() {
        return Ok(bytes);
    }
    let (classes, data_classes, style_lists, text) = Default::default();
    let mut decoder = Decoder { stream, version, classes, data_classes, style_lists, text };
    match decoder.file() {
        // The caller refuses text that is too long.
        None if decoder.text.len() <= MAX_TEXT_BYTES => {
            refuse("it begins as a DrRacket file with pictures, but is damaged or cut short")
        }
        _ => Ok(decoder.text),
    }
}

fn header(bytes: &[u8]) -> Option<(usize, &[u8])> {
    let marks: [&[u8]; 2] = ["\u{FEFF}".as_bytes(), br#"#reader(lib"read.ss""wxme")"#];
    let rest = marks.iter().fold(bytes, |rest, mark| rest.strip_prefix(*mark).unwrap_or(rest));
    let (version, rest) = rest.strip_prefix(b"WXME01")?.split_at_checked(2)?;
    Some((str::from_utf8(version).ok()?.parse().ok()?, rest.strip_prefix(b" ##").unwrap_or(rest)))
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Text,
    Editor,
    /// A picture or a comment box, which is read as a space.
    Blank,
    /// An S-expression that is folded away to `(...)`.
    Collapsed,
    Other,
}

impl Class {
    fn named(name: &[u8]) -> Self {
        match String::from_utf8_lossy(name).trim_end_matches('\0') {
            "wxtext" | "wxtab" => Self::Text,
            "wxmedia" => Self::Editor,
            name if name.contains("comment-snip") || name.contains("image") => Self::Blank,
            name if name.contains("collapsed-snip") || name.ends_with(":sexp-snip") => {
                Self::Collapsed
            }
            _ => Self::Other,
        }
    }
}

/// Each method gives `None` where the file is damaged.
struct Decoder<'b> {
    stream: Stream<'b>,
    version: usize,
    /// Each class of snip and its version.
    classes: Vec<(Class, usize)>,
    /// For each class of the data after a snip, whether it is a location, which has no length.
    data_classes: Vec<bool>,
    style_lists: HashSet<usize>,
    text: Vec<u8>,
}

impl Decoder<'_> {
    fn file(&mut self) -> Option<()> {
        for _ in 0..self.stream.number()? {
            self.classes.push((Class::named(&self.stream.bytes()?), self.stream.number()?));
            self.stream.skip(1)?;
        }
        for _ in 0..self.stream.number()? {
            self.data_classes.push(self.stream.bytes()?.starts_with(b"wxloc"));
        }
        self.editor(0)
    }

    fn editor(&mut self, depth: usize) -> Option<()> {
        self.skip_extensions()?;
        self.skip_styles()?;
        for _class_header in 0..self.stream.number()? {
            self.stream.skip(1)?;
            self.skip_counted()?;
        }
        for _ in 0..self.stream.number()? {
            self.snip(depth)?;
        }
        if depth == 0 { Some(()) } else { self.skip_extensions() }
    }

    fn snip(&mut self, depth: usize) -> Option<()> {
        let (class, version) = *self.classes.get(self.stream.number()?)?;
        let text_length = self.text.len();
        if let Class::Text | Class::Editor = class {
            let _style = self.stream.number()?;
            if class == Class::Text {
                self.text_snip(version)?;
            } else {
                // Its kind, border, margins and sizes, and one more setting with each version.
                self.stream.skip(13 + version.clamp(1, 4))?;
                self.editor(Some(depth + 1).filter(|&depth| depth <= MAX_NESTING)?)?;
                self.text.splice(text_length.., BOX.bytes());
            }
            return self.skip_snip_data();
        }
        let length = self.stream.number()?;
        let end = self.stream.position.checked_add(length)?;
        let _style = self.stream.number()?;
        if class != Class::Collapsed || self.collapsed(depth).is_none() {
            let stand_in = if class == Class::Blank { " " } else { BOX };
            self.text.splice(text_length.., stand_in.bytes());
        }
        self.stream.skip(end.checked_sub(self.stream.position)?)
    }

    fn text_snip(&mut self, version: usize) -> Option<()> {
        let _flags = self.stream.number()?;
        let bytes = self.stream.bytes()?;
        if version == 2 {
            let units = bytes.as_chunks().0.iter().map(|&unit| u32::from_le_bytes(unit));
            self.text.extend(units.map(char::from_u32).collect::<Option<String>>()?.bytes());
        } else {
            self.text.extend(&*bytes);
        }
        (self.text.len() <= MAX_TEXT_BYTES).then_some(())
    }

    /// Gives `None` too where it holds a picture or a box, since those have no length here.
    fn collapsed(&mut self, depth: usize) -> Option<()> {
        let _brackets = (self.stream.bytes()?, self.stream.bytes()?);
        for _ in 0..self.stream.number()? {
            match Class::named(&self.stream.bytes()?) {
                Class::Text => self.text_snip(3)?,
                Class::Collapsed if depth < MAX_NESTING => self.collapsed(depth + 1)?,
                _ => return None,
            }
        }
        Some(())
    }

    /// Editors share a list of styles, which only the first of them spells out.
    fn skip_styles(&mut self) -> Option<()> {
        if !self.style_lists.insert(self.stream.number()?) {
            return Some(());
        }
        // A font and its colours, which have had an alpha since version 11.
        let settings = if self.version < 11 { 31 } else { 35 };
        for _ in 1..self.stream.number()? {
            let _base_and_name = (self.stream.number()?, self.stream.bytes()?);
            let is_join = self.stream.number()? != 0;
            self.stream.skip(if is_join { 1 } else { settings })?;
        }
        Some(())
    }

    fn skip_snip_data(&mut self) -> Option<()> {
        while let class @ 1.. = self.stream.number()? {
            let is_location = *self.data_classes.get(class - 1)?;
            if is_location { self.stream.skip(2)? } else { self.skip_counted()? }
        }
        Some(())
    }

    fn skip_extensions(&mut self) -> Option<()> {
        (0..self.stream.number()?).try_for_each(|_| self.skip_counted())
    }

    fn skip_counted(&mut self) -> Option<()> {
        let items = self.stream.number()?;
        self.stream.skip(items)
    }
}
