//! What all trees have in common.

use std::fmt::Display;

use crate::tables::{Tables, Variant};
use crate::{Arena, Limits, Number, ParseError, PictureError, PrintError, Span, Syntax};
use crate::{format, picture, print};

/// A node of any grammar's tree. Generated code implements it; other code should not.
///
/// No method recurses, so each is safe on a tree of any depth.
pub trait Node {
    /// Where the node stands in the source text.
    fn span(&self) -> Span;

    /// Pushes the node's fields in order, and tells its variant.
    #[doc(hidden)]
    fn view<'t>(&'t self, fields: &mut Vec<&'t dyn Field>) -> View<'t>;

    /// The name of the production that made the node, as the grammar spells it: `zero?-exp`.
    fn production(&self) -> &str {
        self.view(&mut Vec::new()).info().name
    }

    /// The tree as an S-expression: `(diff-exp (var-exp x) (const-exp 1))`.
    fn sexp(&self) -> impl Display
    where
        Self: Sized,
    {
        format::Sexp(self)
    }

    /// The tree as a Prolog term: `times(var(y), const(3))`.
    fn prolog(&self) -> impl Display
    where
        Self: Sized,
    {
        format::Prolog(self)
    }

    /// The tree as JSON, on one line.
    ///
    /// A node is `{"production": …, "nonterminal": …, "span": [start, end], "fields": {…}}`. A token
    /// is a string, even a number, a list is an array, and an absent option is `null`.
    fn json(&self) -> impl Display
    where
        Self: Sized,
    {
        format::Json(self)
    }

    /// The tree drawn for a terminal, with a line for each node and each token.
    fn drawing(&self) -> impl Display
    where
        Self: Sized,
    {
        picture::Drawing(self)
    }

    /// The tree as an SVG picture.
    ///
    /// # Errors
    ///
    /// Where it has more than 10,000 nodes and tokens.
    fn svg(&self) -> Result<String, PictureError>
    where
        Self: Sized,
    {
        picture::svg(self)
    }

    /// The text that `Display` gives, once it is certain to parse back to an equal tree.
    ///
    /// # Errors
    ///
    /// Where a tree that was built in code has no text: a name is a keyword, the slices of one
    /// repetition differ in length, or it needs parentheses that the grammar lacks. `Display`
    /// shows such a tree all the same, as nearly as it can.
    fn to_source(&self) -> Result<String, PrintError>
    where
        Self: Sized,
    {
        print::to_source(self)
    }
}

/// A nonterminal, which can be parsed alone. Generated code implements it; other code should not.
pub trait Parse<'a>: Node + Sized {
    /// Parses the whole of `text` as this nonterminal, within the default [`Limits`].
    fn parse(arena: &'a Arena, text: &'a str) -> Result<&'a Self, ParseError> {
        Self::parse_with(arena, text, Limits::new())
    }

    /// Parses the whole of `text` as this nonterminal, within `limits`.
    fn parse_with(arena: &'a Arena, text: &'a str, limits: Limits) -> Result<&'a Self, ParseError>;

    /// The grammar, with this nonterminal as its start.
    fn syntax() -> Syntax<'static>;
}

impl<T: Node + ?Sized> Node for &T {
    fn span(&self) -> Span {
        (**self).span()
    }

    fn view<'t>(&'t self, fields: &mut Vec<&'t dyn Field>) -> View<'t> {
        (**self).view(fields)
    }
}

/// Which variant of which grammar a node is.
#[derive(Clone, Copy)]
pub struct View<'t> {
    pub tables: &'t Tables<'t>,
    pub variant: u16,
}

impl<'t> View<'t> {
    /// Pushes `own` onto `fields`, as [`Node::view`] must.
    pub fn new(
        tables: &'t Tables<'t>,
        variant: u16,
        own: &[&'t dyn Field],
        fields: &mut Vec<&'t dyn Field>,
    ) -> Self {
        fields.extend_from_slice(own);
        Self { tables, variant }
    }

    pub fn info(self) -> &'t Variant<'t> {
        &self.tables.variants[usize::from(self.variant)]
    }
}

/// A field of a node, whatever its Rust type.
pub trait Field {
    fn value(&self) -> Value<'_>;
}

#[derive(Clone, Copy)]
pub enum Value<'t> {
    Node(&'t dyn Node),
    /// The text of a `Symbol` or `String` token.
    Text(&'t str),
    Number(Number<'t>),
    Flag(bool),
    List(&'t dyn List),
    Option(Option<&'t dyn Field>),
}

/// A slice of fields.
pub trait List {
    fn count(&self) -> usize;
    fn item(&self, index: usize) -> &dyn Field;
}

impl<T: Field> List for &[T] {
    fn count(&self) -> usize {
        self.len()
    }

    fn item(&self, index: usize) -> &dyn Field {
        &self[index]
    }
}

impl<T: Node> Field for &T {
    fn value(&self) -> Value<'_> {
        Value::Node(*self)
    }
}

impl Field for &str {
    fn value(&self) -> Value<'_> {
        Value::Text(self)
    }
}

impl Field for Number<'_> {
    fn value(&self) -> Value<'_> {
        Value::Number(*self)
    }
}

impl Field for bool {
    fn value(&self) -> Value<'_> {
        Value::Flag(*self)
    }
}

impl<T: Field> Field for &[T] {
    fn value(&self) -> Value<'_> {
        Value::List(self)
    }
}

impl<T: Field> Field for Option<T> {
    fn value(&self) -> Value<'_> {
        Value::Option(self.as_ref().map(|field| field as &dyn Field))
    }
}
