//! Random programs. They are simply typed, and so they end, but for the faults that are sown.

use fastrand::Rng;

/// Few, so that they often hide each other. The last is in the initial environment.
const NAMES: [&str; 8] = ["a", "b", "c", "d", "e", "f", "g", "x"];
/// Around the edges of 63 bits, where the engine's small integers end, and of 64.
const LARGE: [&str; 7] = [
    "4611686018427387903",
    "4611686018427387904",
    "-4611686018427387904",
    "-4611686018427387905",
    "9223372036854775807",
    "-9223372036854775808",
    "340282366920938463463374607431768211456",
];

#[derive(Clone, PartialEq)]
pub enum Type {
    Integer,
    Boolean,
    Procedure(Box<Type>, Box<Type>),
}

pub struct Writer {
    rng: Rng,
    /// Of a thousand expressions, how many have a wrong type or are unbound.
    faults: u32,
    scope: Vec<(&'static str, Type)>,
}

impl Writer {
    pub fn new(rng: Rng, faults: u32) -> Self {
        Self { rng, faults, scope: vec![("x", Type::Integer)] }
    }

    pub fn any_type(&mut self, depth: usize) -> Type {
        match self.rng.u8(..8) {
            ..3 if depth > 0 => to(self.any_type(depth - 1), self.any_type(depth)),
            7 => Type::Boolean,
            _ => Type::Integer,
        }
    }

    /// An expression of this type, with about `size` nodes or more.
    pub fn expression(&mut self, of: &Type, size: usize) -> String {
        if self.rng.u32(..1000) < self.faults {
            let other = self.any_type(1);
            let unbound = self.rng.choice(["zz", "aa", "a-1"]).unwrap();
            return if self.rng.u8(..4) == 0 { unbound.into() } else { self.literal(&other, size) };
        }
        let half = size / 2;
        match self.rng.u8(..if size == 0 { 4 } else { 12 }) {
            ..3 => self.use_of_variable(of, size).unwrap_or_else(|| self.literal(of, size)),
            3..6 => self.literal(of, size),
            6 => {
                let [test, yes, no] =
                    [&Type::Boolean, of, of].map(|it| self.expression(it, size / 3));
                format!("if {test} then {yes} else {no}")
            }
            7..9 => {
                let (name, bound) = (self.name(), self.any_type(2));
                let value = self.expression(&bound, half);
                format!("let {name} = {value} in {}", self.within(name, &bound, of, half))
            }
            9..11 => {
                let rand = self.any_type(1);
                let rator = self.expression(&to(rand.clone(), of.clone()), size * 3 / 4);
                format!("({rator} {})", self.expression(&rand, size / 4))
            }
            _ => self.recursion(of, half),
        }
    }

    fn literal(&mut self, of: &Type, size: usize) -> String {
        match of {
            Type::Integer if size > 0 => {
                format!("-({}, {})", self.expression(of, size / 2), self.expression(of, size / 2))
            }
            Type::Integer if self.rng.u8(..6) == 0 => self.rng.choice(LARGE).unwrap().into(),
            Type::Integer => self.rng.i8(-2..4).to_string(),
            Type::Boolean => format!("zero?({})", self.expression(&Type::Integer, size / 2)),
            Type::Procedure(from, to) => {
                let name = self.name();
                format!("proc ({name}) {}", self.within(name, from, to, size.saturating_sub(1)))
            }
        }
    }

    /// A variable, applied to as many operands as lead to this type.
    fn use_of_variable(&mut self, of: &Type, size: usize) -> Option<String> {
        let visible = |name| self.scope.iter().rfind(|(bound, _)| *bound == name);
        let uses = NAMES.into_iter().filter_map(visible).filter_map(|(name, bound)| {
            let (mut result, mut rands) = (bound, Vec::new());
            while result != of {
                let Type::Procedure(from, to) = result else { return None };
                rands.push(Type::clone(from));
                result = to;
            }
            (size > 0 || rands.is_empty()).then_some((*name, rands))
        });
        let uses: Vec<_> = uses.collect();
        let (name, rands) = self.rng.choice(uses)?;
        let call = |rator, rand| format!("({rator} {})", self.expression(rand, size / 3));
        Some(rands.iter().fold(name.to_owned(), call))
    }

    /// A few steps of a loop, or of a recursion that is none.
    fn recursion(&mut self, of: &Type, size: usize) -> String {
        let (name, steps) = (self.name(), self.rng.u8(..4));
        let (first, step) = (self.expression(of, size / 2), self.within(name, of, of, size));
        let again = "((self self) -(n, 1))";
        let body = match self.rng.bool() {
            true => format!("({again} {step})"),
            false => format!("let {name} = ({again} {name}) in {step}"),
        };
        let maker =
            format!("proc (self) proc (n) proc ({name}) if zero?(n) then {name} else {body}");
        format!("let maker = {maker} in (((maker maker) {steps}) {first})")
    }

    fn within(&mut self, name: &'static str, bound: &Type, of: &Type, size: usize) -> String {
        self.scope.push((name, bound.clone()));
        let body = self.expression(of, size);
        self.scope.pop();
        body
    }

    fn name(&mut self) -> &'static str {
        self.rng.choice(NAMES).unwrap()
    }
}

fn to(from: Type, to: Type) -> Type {
    Type::Procedure(Box::new(from), Box::new(to))
}
