//! What stands between the parts of a block: a space or none, and where a line may end.

use super::block::{Blocks, Breaks, Gap, Part, Role, Row, bit};

pub(super) const INDENT: u8 = 2;
/// Items line up after a keyword only where it is at most this long.
const MAX_HANG: u32 = 8;

/// What the parts of a block make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    /// `items` counts those with no tokens too.
    Node {
        nonterminal: u16,
        is_operator: bool,
        is_body: bool,
        items: usize,
    },
    Row,
    Bracket,
}

pub(super) struct Style {
    pub is_braced: bool,
    pub must_break: bool,
}

/// Sets the gap of each part. There are at least two.
pub(super) fn set_gaps(blocks: &Blocks<'_>, parts: &mut [Part], context: Context) -> Style {
    let shape = Shape::new(blocks, parts, context);
    let mut row_indent = shape.hang;
    for index in 1..parts.len() {
        let has_space = shape.has_space(parts, index);
        if parts[index].row == Some(Row::First) {
            row_indent = shape.row_indent(parts, index);
        }
        let (breaks, indent) = shape
            .body_break(parts, index)
            .unwrap_or_else(|| shape.line_break(parts, index, has_space, row_indent));
        let closes = index == shape.last && (shape.is_enclosed || shape.is_empty_pair(parts));
        parts[index].gap = Gap { has_space, breaks, indent, closes };
    }
    let is_braced = match &*parts {
        [first, ..] if first.role == Role::Bracket => shape.opens_body(parts, 0),
        [first, rest] if first.role == Role::Keyword => is_routine(blocks, rest),
        _ => shape.is_enclosed && context == Context::Bracket,
    };
    Style { is_braced, must_break: shape.must_break(parts) }
}

/// Whether a part is parameters and a body: `(x) … end`.
fn is_routine(blocks: &Blocks<'_>, part: &Part) -> bool {
    part.role == Role::Node && blocks.text(part) == "(" && blocks.is_braced(part)
}

struct Shape<'s> {
    blocks: &'s Blocks<'s>,
    context: Context,
    is_operator: bool,
    /// Whether its contents are indented between a first and a last line: `{ … }`, `begin … end`.
    is_enclosed: bool,
    /// Single tokens fill their lines, whereas larger items get one each.
    has_only_tokens: bool,
    /// The index of its last part, a final `;` or `.` aside.
    last: usize,
    /// Where its items line up.
    hang: u8,
    /// The index of the statement that its head governs, as in `while test do statement`.
    governed: Option<usize>,
}

impl<'s> Shape<'s> {
    fn new(blocks: &'s Blocks<'s>, parts: &[Part], context: Context) -> Self {
        let is_end = |part: &Part| {
            part.role == Role::Comma || part.role == Role::Sign && blocks.text(part) == "."
        };
        let last = parts.iter().rposition(|part| !is_end(part)).unwrap_or(0);
        let has_rows = parts.iter().any(|part| part.row.is_some());
        let (first, second) = (&parts[0], &parts[1]);
        let is_keyword = |part: &Part| part.role == Role::Keyword;
        let is_enclosed = match context {
            Context::Bracket => {
                blocks.text(first).ends_with('{') || blocks.text(first).ends_with('[') && has_rows
            }
            _ => {
                last > 1
                    && is_keyword(first)
                    && is_keyword(&parts[last])
                    && second.role == Role::Node
                    && parts[2..last]
                        .iter()
                        .all(|part| part.row.is_some() || part.role == Role::Comma)
            }
        };
        let after = |part: &Part| (part.width <= MAX_HANG).then_some(part.width as u8);
        let hang = match (first.role, second.role) {
            _ if is_enclosed => None,
            (Role::Open, Role::Keyword | Role::Sign) => {
                after(first).zip(after(second)).map(|(open, word)| open + word + 1)
            }
            (Role::Open, _) => Some(first.width.min(u8::MAX.into()) as u8),
            (Role::Keyword, Role::Node) => after(first).map(|word| word + 1),
            (Role::Node, _) => Some(0),
            _ => None,
        };
        let is_operator = matches!(context, Context::Node { is_operator: true, .. });
        let mut items = parts.iter().filter(|part| part.row.is_some() || !has_rows);
        let has_only_tokens = items.all(|part| part.block.is_none());
        let hang = hang.unwrap_or(INDENT);
        // The head is of another kind throughout, unlike that of `let x = 1 in x`.
        let governed = match context {
            Context::Node { nonterminal, .. } if is_keyword(first) => parts
                .iter()
                .position(|part| part.row.is_some() || part.holds & bit(nonterminal) != 0)
                .filter(|&at| at > 2 && parts[at].row.is_none() && is_keyword(&parts[at - 1]))
                .filter(|&at| parts[at].role == Role::Node && parts[at].nonterminal == nonterminal),
            _ => None,
        };
        Self { blocks, context, is_operator, is_enclosed, has_only_tokens, last, hang, governed }
    }

    /// Whether the part at `index` is a keyword or parameters that a list of statements follows.
    fn opens_body(&self, parts: &[Part], index: usize) -> bool {
        let is_closed = parts[self.last].role == Role::Keyword;
        let has_statements = parts.get(index + 1).is_some_and(Part::is_statement);
        match parts[index].role {
            Role::Keyword | Role::Bracket if parts[index].has_body => true,
            Role::Keyword => has_statements && index > 0 && is_closed,
            Role::Bracket => has_statements && is_closed,
            _ => false,
        }
    }

    /// Whether it is an opener and a closer with nothing between: `()`, `begin end`.
    fn is_empty_pair(&self, parts: &[Part]) -> bool {
        let roles = (parts[0].role, parts[1].role);
        self.last == 1
            && matches!(roles, (Role::Open, Role::Close) | (Role::Keyword, Role::Keyword))
    }

    /// Whether it is a list right within parentheses, as in Lisp.
    fn is_bare_list(&self, parts: &[Part]) -> bool {
        self.context == Context::Bracket && !self.is_enclosed && parts[1].row.is_some()
    }

    /// The gaps that keep a head on one line, and put what it governs under it.
    fn body_break(&self, parts: &[Part], index: usize) -> Option<(Breaks, u8)> {
        let (before, after) = (&parts[index - 1], &parts[index]);
        let is_in_head = self.governed.is_some_and(|governed| index < governed)
            || self.opens_body(parts, index) && !before.is_body && before.row.is_none();
        let ends_in_keyword =
            |part| self.blocks.parts_of(part).last().is_some_and(|end| end.role == Role::Keyword);
        match after.role {
            _ if self.context == Context::Bracket => None,
            Role::Keyword if self.opens_body(parts, index - 1) => Some((Breaks::Always, 0)),
            Role::Keyword if is_in_head && before.role == Role::Node => Some((Breaks::IfFull, 0)),
            // The body is empty, and the next clause follows at once.
            Role::Node if before.has_body && !after.is_body => (self.opens_body(parts, index - 1)
                && after.is_statement())
            .then_some((Breaks::Always, 0)),
            Role::Node if self.opens_body(parts, index - 1) => Some((Breaks::Always, INDENT)),
            Role::Node if self.governed == Some(index) && !self.blocks.is_braced(after) => {
                let is_compound =
                    ends_in_keyword(after) && self.blocks.parts_of(after)[1].row.is_some();
                Some((Breaks::IfFull, if is_compound { 0 } else { INDENT }))
            }
            _ => None,
        }
    }

    /// Classes, their members, and statements with nothing between them are never put on one line.
    fn must_break(&self, parts: &[Part]) -> bool {
        let is_phrase =
            |part: &Part| part.row.is_some() && part.block.is_some() && part.lead != Role::Open;
        let is_declaration = |part: &Part| is_phrase(part) && part.lead == Role::Keyword;
        let has_body = matches!(self.context, Context::Node { is_body: true, .. })
            || (0..self.last).any(|index| self.opens_body(parts, index));
        match self.context {
            _ if self.is_enclosed => {
                parts.array_windows().any(|[a, b]| is_phrase(a) && is_phrase(b))
            }
            _ if has_body
                && parts.array_windows().any(|[a, b]| a.is_statement() && b.is_statement()) =>
            {
                true
            }
            Context::Node { is_operator: false, .. } => {
                is_declaration(&parts[0])
                    || parts[1].role == Role::Atom && parts.last().is_some_and(is_declaration)
            }
            _ => false,
        }
    }

    fn has_space(&self, parts: &[Part], index: usize) -> bool {
        let (before, after) = (&parts[index - 1], &parts[index]);
        let (left, right) = (self.blocks.text(before), self.blocks.text(after));
        let is_pair = matches!(self.context, Context::Node { items: 2, .. });
        let selects_field = self.is_operator && parts.len() == 3 && parts[2].role == Role::Atom;
        let is_dot = |part: &Part| match self.blocks.text(part) {
            "." => part.lead == Role::Sign && !self.is_bare_list(parts),
            "->" => part.role == Role::Sign && selects_field,
            _ => false,
        };
        let is_call =
            before.role == Role::Atom || index == 1 && (index == self.last || self.is_operator);
        match (before.role, after.role) {
            (Role::Open, Role::Close) => false,
            (Role::Open, _) => left.ends_with('{'),
            (_, Role::Close) => right.starts_with('}'),
            _ if after.lead == Role::Comma => false,
            (Role::Comma, _) => true,
            (_, Role::Bracket) if ["(", "[", "<"].contains(&right) && is_call => {
                before.role == Role::Keyword && right == "["
            }
            (Role::Atom | Role::Keyword, _) if is_routine(self.blocks, after) => false,
            (_, Role::Sign) if right == ":" => !left.starts_with('"'),
            (_, Role::Sign) if self.is_operator && is_pair => false,
            (Role::Sign, _) if is_dot(before) => {
                !(after.role == Role::Atom && index == self.last || self.is_operator)
            }
            _ if is_dot(after)
                && (after.role == Role::Sign || after.row.is_some() && after.block.is_some()) =>
            {
                false
            }
            (Role::Sign, _) if index == 1 => {
                let is_short = before.width == 1 || ["++", "--"].contains(&left);
                let is_prefix = is_pair && is_short && ![":", "=", "|"].contains(&left);
                !(is_prefix || ["\\", "λ"].contains(&left))
            }
            _ => true,
        }
    }

    /// Where the rows of the list that starts at `index` line up.
    fn row_indent(&self, parts: &[Part], index: usize) -> u8 {
        let (before, row) = (&parts[index - 1], &parts[index]);
        let is_clause = row.lead == Role::Keyword
            && self.blocks.parts_of(row).first().is_some_and(|part| part.role == Role::Keyword)
            && before.role == Role::Node
            && before.row.is_none();
        // A list that a keyword heads, such as `var …`, does not take in the next list.
        let head =
            parts[..index].iter().rfind(|part| part.row.is_none() && part.role != Role::Comma);
        let is_section = row.lead == Role::Keyword
            && before.row.is_some()
            && head.is_some_and(|head| head.role == Role::Keyword);
        let is_applied = before.block.is_none() && before.row.is_none() && row.lead != Role::Sign;
        match before.role {
            _ if self.context == Context::Bracket || self.is_enclosed => self.hang,
            _ if is_clause || is_section => 0,
            _ if self.opens_body(parts, index - 1) => INDENT,
            Role::Comma => self.hang,
            Role::Sign if index > 1 => INDENT,
            Role::Node if index == 1 && is_applied => INDENT,
            _ if index == 1 || parts[0].role == Role::Node => self.hang,
            _ => INDENT,
        }
    }

    fn line_break(
        &self,
        parts: &[Part],
        index: usize,
        has_space: bool,
        row_indent: u8,
    ) -> (Breaks, u8) {
        const NEVER: (Breaks, u8) = (Breaks::Never, INDENT);
        let (before, after) = (&parts[index - 1], &parts[index]);
        let in_bracket = self.context == Context::Bracket;
        let is_bare_list = self.is_bare_list(parts);
        let (margin, inset) = if in_bracket { (self.hang, self.hang) } else { (0, INDENT) };
        let item = if self.has_only_tokens { Breaks::IfFull } else { Breaks::Always };
        match (before.role, after.role) {
            _ if index == 1 && self.is_empty_pair(parts) => (Breaks::Never, 0),
            _ if after.lead == Role::Comma => NEVER,
            _ if self.is_enclosed && index == self.last => (Breaks::Always, 0),
            _ if self.is_enclosed && index == 1 => (Breaks::Always, INDENT),
            (Role::Open, _) => (Breaks::IfCramped, before.width.min(u8::MAX.into()) as u8),
            _ if !has_space => NEVER,
            (Role::Comma, _) if index == 1 => NEVER,
            (Role::Comma, Role::Keyword) => (Breaks::Always, margin),
            (Role::Comma, _) if after.row.is_some() => (item, row_indent),
            (Role::Comma, _) if self.repeats(after) => (Breaks::Always, 0),
            (Role::Comma, Role::Node)
                if index == self.last && after.lead == Role::Keyword && !in_bracket =>
            {
                (Breaks::Always, 0)
            }
            (Role::Comma, _) => (item, self.hang),
            _ if after.row.is_some() => match before.role {
                Role::Keyword | Role::Sign if index == 1 + usize::from(in_bracket) => NEVER,
                Role::Sign | Role::Keyword if after.row == Some(Row::Later) => NEVER,
                // The head of `(define …)` keeps its first operand beside it.
                Role::Node if index == 2 && is_bare_list && before.block.is_none() => {
                    (Breaks::IfFull, row_indent)
                }
                Role::Sign if index == self.last && self.blocks.is_braced(after) => NEVER,
                _ if after.lead == Role::Sign
                    && parts[0].role == Role::Node
                    && parts[0].row.is_none() =>
                {
                    (Breaks::IfFull, 0)
                }
                _ => (item, row_indent),
            },
            (Role::Node, Role::Keyword) if self.is_operator || index == 1 => (Breaks::IfFull, 0),
            (Role::Node | Role::Bracket, Role::Keyword) if self.blocks.text(before) == "{" => {
                (Breaks::Never, margin)
            }
            (Role::Node, Role::Keyword) => (Breaks::Always, margin),
            (Role::Node, Role::Sign) if self.is_operator || in_bracket => (Breaks::IfFull, margin),
            (Role::Keyword, _) => NEVER,
            (_, Role::Node) if self.blocks.is_braced(after) && before.row.is_none() => NEVER,
            (Role::Sign, Role::Node) if index == 1 || before.gap.breaks != Breaks::Never => NEVER,
            (Role::Node, Role::Node) if before.row.is_some() => (Breaks::Always, margin),
            (Role::Node, Role::Node) if after.lead == Role::Sign && !in_bracket => {
                (Breaks::IfFull, 0)
            }
            (Role::Node, Role::Node) if self.repeats(after) && !self.repeats(before) => {
                (Breaks::Always, 0)
            }
            (Role::Node, Role::Node) if self.is_operator && index == 1 => (item, INDENT),
            (Role::Node, Role::Node) if in_bracket || index <= 2 => (item, self.hang),
            (_, Role::Node) => (Breaks::IfFull, inset),
            _ => NEVER,
        }
    }

    /// Whether a part is this block's own nonterminal again.
    fn repeats(&self, part: &Part) -> bool {
        part.role == Role::Node
            && matches!(self.context, Context::Node { nonterminal, .. } if nonterminal == part.nonterminal)
    }
}
