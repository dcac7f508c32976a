//! Rust names for the names in a grammar. Each depends on its one name only, short of a collision.

use std::collections::HashMap;

use heck::ToUpperCamelCase;

const KEYWORDS: &str = "Self abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

/// From α to ω.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    omicron pi rho sigma sigma tau upsilon phi chi psi omega";

/// From а to я.
const CYRILLIC: &str = "a,b,v,g,d,e,zh,z,i,j,k,l,m,n,o,p,r,s,t,u,f,h,c,ch,sh,shch,,y,,e,yu,ya";

/// `zero?-exp` is `IsZeroExp`. The result may be a keyword: see [`escaped`].
pub fn camel_case(name: &str) -> String {
    let chars: Vec<char> = name.chars().collect();
    let mut words = String::new();
    let mut is_question = false;
    for (index, &c) in chars.iter().enumerate() {
        let (before, after) =
            (index.checked_sub(1).map(|i| chars[i]), chars.get(index + 1).copied());
        let is_word = |side: Option<char>| side.is_some_and(char::is_alphanumeric);
        match c {
            '-' if after == Some('>') => words.push_str(" to "),
            '>' if before == Some('-') => {}
            '-' if before.is_some() && after.is_some() && (is_word(before) || is_word(after)) => {
                words.push(' ')
            }
            '_' | ' ' if chars.iter().any(|c| !"_ ".contains(*c)) => words.push(' '),
            '?' if is_word(before) && !is_question => {
                is_question = true;
                words.push(' ');
            }
            _ => spell(c, &mut words),
        }
    }
    let camel = match words.to_upper_camel_case() {
        camel if is_question => format!("Is{camel}"),
        camel if camel.is_empty() => "Empty".to_owned(),
        camel => camel,
    };
    if camel.starts_with(|c: char| c.is_ascii_digit()) { format!("N{camel}") } else { camel }
}

/// Writes `c`, or words for it where Rust would refuse it or warn of it.
fn spell(c: char, words: &mut String) {
    let lower = c.to_lowercase().next().unwrap_or(c);
    let nth = |first: char| u32::from(lower).wrapping_sub(first.into()) as usize;
    if c.is_ascii_alphanumeric()
        || "àáâãäåçèéêëìíîïñòóôõöøùúûüýÿāăąćčďđēėęěğīįĺľłńňőŕřśşšţťūůűųźżž".contains(lower)
    {
        words.push(c);
    } else if let Some(latin) = CYRILLIC.split(',').nth(nth('а')) {
        words.push_str(latin);
    } else if let Some(word) = punctuation(c).or_else(|| GREEK.split(' ').nth(nth('α'))) {
        words.push_str(&format!(" {word} "));
    } else {
        words.push_str(&format!(" u{:x} ", u32::from(c)));
    }
}

fn punctuation(c: char) -> Option<&'static str> {
    Some(match c {
        '!' => "bang",
        '"' => "double quote",
        '#' => "hash",
        '$' => "dollar",
        '%' => "percent",
        '&' => "ampersand",
        '\'' => "quote",
        '(' => "left paren",
        ')' => "right paren",
        '*' => "star",
        '+' => "plus",
        ',' => "comma",
        '-' => "minus",
        '.' => "dot",
        '/' => "slash",
        ':' => "colon",
        ';' => "semicolon",
        '<' => "less",
        '=' => "equal",
        '>' => "greater",
        '?' => "question",
        '@' => "at",
        '[' => "left bracket",
        '\\' => "backslash",
        ']' => "right bracket",
        '^' => "caret",
        '_' => "underscore",
        '`' => "backquote",
        '{' => "left brace",
        '|' => "bar",
        '}' => "right brace",
        '~' => "tilde",
        ' ' => "space",
        '\n' => "newline",
        '\t' => "tab",
        '→' => "arrow",
        '¬' => "not",
        _ => return None,
    })
}

/// `IsZeroExp` is `is_zero_exp`. Names that differ in camel case differ in snake case too.
pub fn snake_case(camel: &str) -> String {
    let mut snake = String::new();
    for c in camel.trim_end_matches('_').chars() {
        if c.is_uppercase() && !snake.is_empty() {
            snake.push('_');
        }
        snake.extend(c.to_lowercase());
    }
    snake
}

/// A field or module keeps a name that is in snake case already, such as `exp_1`.
pub fn field_case(name: &str) -> String {
    let underscored = name.replace('-', "_");
    let is_word = |word: &str| {
        !word.is_empty() && word.bytes().all(|b| matches!(b, b'a'..=b'z' | b'0'..=b'9'))
    };
    if underscored.split('_').all(is_word) && name.starts_with(char::is_alphabetic) {
        return underscored;
    }
    snake_case(&camel_case(name))
}

/// `name`, with a `_` after it where it is a Rust keyword or one of `reserved`.
pub fn escaped(name: &str, reserved: &[&str]) -> String {
    let is_taken = KEYWORDS.split(' ').any(|keyword| keyword == name) || reserved.contains(&name);
    if is_taken { format!("{name}_") } else { name.to_owned() }
}

/// The names of one Rust namespace, each with what holds it.
pub struct Scope<T> {
    reserved: &'static [&'static str],
    holders: HashMap<String, T>,
}

impl<T: Clone> Scope<T> {
    pub fn new(reserved: &'static [&'static str]) -> Self {
        Self { reserved, holders: HashMap::new() }
    }

    /// The name for `holder`. Where `wanted` is taken it gets a number, and who took it is told.
    pub fn claim(&mut self, wanted: &str, holder: T) -> (String, Option<T>) {
        let mut name = escaped(wanted, self.reserved);
        let rival = self.holders.get(&name).cloned();
        for number in 2.. {
            if !self.holders.contains_key(&name) {
                break;
            }
            name = format!("{wanted}{number}");
        }
        self.holders.insert(name.clone(), holder);
        (name, rival)
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn punctuation_and_other_scripts_are_spelt_out() {
        let cases = [
            ("zero?-exp", "IsZeroExp"),
            ("let*-exp", "LetStarExp"),
            ("set!-exp", "SetBangExp"),
            ("a->b", "AToB"),
            ("call/cc", "CallSlashCc"),
            ("--prim", "MinusPrim"),
            ("<=-prim", "LessEqualPrim"),
            ("op--", "OpMinus"),
            ("?", "Question"),
            ("_", "Underscore"),
            ("1st-exp", "N1stExp"),
            ("menorQue", "MenorQue"),
            ("año", "Año"),
            ("α-exp", "AlphaExp"),
            ("сумма", "Summa"),
            ("式", "U5f0f"),
            ("", "Empty"),
        ];
        assert_eq!(cases.map(|(name, _)| camel_case(name)), cases.map(|(_, camel)| camel));
    }

    #[test]
    fn fields_are_in_snake_case() {
        assert_eq!(
            ["exp_1", "class-decl", "isOk", "2nd"].map(field_case),
            ["exp_1", "class_decl", "is_ok", "n2nd"]
        );
    }

    #[test]
    fn the_first_keeps_a_name_and_the_next_gets_a_number() {
        let mut scope = Scope::new(&["Token"]);
        assert_eq!(scope.claim("Self", 'a'), ("Self_".to_owned(), None));
        assert_eq!(scope.claim("Self", 'b'), ("Self2".to_owned(), Some('a')));
        assert_eq!(scope.claim("Token", 'c'), ("Token_".to_owned(), None));
    }
}
