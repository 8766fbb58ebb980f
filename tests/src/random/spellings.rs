//! Random rules over the letters `a`, `b` and `c`, printed as EBNF or ABNF, with an oracle: the
//! short texts that each rule matches, worked out as plain sets.

use std::collections::BTreeSet;

use fastrand::Rng;

/// The length up to which the oracle knows all matches.
pub const LONGEST: usize = 5;

type Texts = BTreeSet<String>;

enum Expr {
    Text(&'static str),
    Range(char, char),
    Rule(usize),
    All(Vec<Expr>),
    Any(Vec<Expr>),
    Repeat(Box<Expr>, usize, Option<usize>),
    Except(Box<Expr>, Box<Expr>),
}

/// Which notation rules are made for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// With differences, and with recursion only at the ends of rules.
    Ebnf,
    /// With counts, and with recursion anywhere.
    Abnf,
}

/// The rules `r0`, `r1` and so on, each as its alternatives.
pub struct Spellings {
    dialect: Dialect,
    rules: Vec<Vec<Expr>>,
}

struct Maker {
    rng: Rng,
    dialect: Dialect,
    /// The rules that may be used anywhere.
    later: std::ops::Range<usize>,
}

impl Maker {
    fn some(&mut self, depth: usize) -> Vec<Expr> {
        (0..self.rng.usize(2..4)).map(|_| self.expr(depth - 1)).collect()
    }

    fn expr(&mut self, depth: usize) -> Expr {
        match self.rng.usize(..if depth == 0 { 5 } else { 12 }) {
            0 | 1 if !self.later.is_empty() => Expr::Rule(self.rng.usize(self.later.clone())),
            // The last range is wide enough to be taken out of the rule that it stands in.
            2 => [('a', 'b'), ('b', 'c'), ('a', 'c'), ('c', 'z')]
                .map(|(low, high)| Expr::Range(low, high))
                .into_iter()
                .nth(self.rng.usize(..4))
                .unwrap(),
            0..=4 => Expr::Text(["a", "b", "c", "ab", "ba"][self.rng.usize(..5)]),
            5 | 6 => Expr::All(self.some(depth)),
            7 => Expr::Any(self.some(depth)),
            8 if self.dialect == Dialect::Ebnf => {
                Expr::Except(Box::new(self.expr(depth - 1)), Box::new(self.expr(depth - 1)))
            }
            _ => {
                let counts =
                    [(0, Some(1)), (0, None), (1, None), (2, Some(2)), (1, Some(3)), (2, None)];
                let (least, most) =
                    counts[self.rng.usize(..if self.dialect == Dialect::Ebnf { 3 } else { 6 })];
                Expr::Repeat(Box::new(self.expr(depth - 1)), least, most)
            }
        }
    }
}

impl Spellings {
    /// The first two rules may recurse, also through each other.
    pub fn new(dialect: Dialect, seed: u64) -> Self {
        let mut maker = Maker { rng: Rng::with_seed(seed), dialect, later: 0..0 };
        let (count, is_left) = (maker.rng.usize(2..5), maker.rng.bool());
        let rule = |own: usize| {
            maker.later = (own + 1).max(2)..count;
            let mut alternatives: Vec<_> =
                (0..maker.rng.usize(1..3)).map(|_| maker.expr(2)).collect();
            for _ in 0..if own < 2 { maker.rng.usize(..3) } else { 0 } {
                let mut parts = vec![maker.expr(1), Expr::Rule(maker.rng.usize(..2))];
                if dialect == Dialect::Abnf && maker.rng.bool() {
                    parts.push(maker.expr(0));
                } else if is_left {
                    parts.reverse();
                }
                alternatives.push(Expr::All(parts));
            }
            alternatives
        };
        Self { dialect, rules: (0..count).map(rule).collect() }
    }

    /// The rules, one to a line.
    pub fn print(&self) -> String {
        let arrow = if self.dialect == Dialect::Ebnf { "::=" } else { "=" };
        let line = |(id, alternatives): (usize, &Vec<Expr>)| {
            format!("r{id} {arrow} {}\n", self.list(alternatives, true))
        };
        self.rules.iter().enumerate().map(line).collect()
    }

    fn list(&self, parts: &[Expr], is_choice: bool) -> String {
        let bar = if self.dialect == Dialect::Ebnf { " | " } else { " / " };
        parts.iter().map(|it| self.show(it)).collect::<Vec<_>>().join(if is_choice {
            bar
        } else {
            " "
        })
    }

    fn show(&self, expr: &Expr) -> String {
        match (expr, self.dialect) {
            (Expr::Text(text), _) => format!("\"{text}\""),
            (Expr::Range('a', high), Dialect::Ebnf) => format!("\"a\" ... \"{high}\""),
            (Expr::Range(low, high), Dialect::Ebnf) => format!("[{low}-{high}]"),
            (Expr::Range(low, high), Dialect::Abnf) => {
                format!("%x{:X}-{:X}", u32::from(*low), u32::from(*high))
            }
            (Expr::Rule(id), _) => format!("r{id}"),
            (Expr::All(parts), _) => format!("( {} )", self.list(parts, false)),
            (Expr::Any(parts), _) => format!("( {} )", self.list(parts, true)),
            (Expr::Except(kept, taken), _) => {
                format!("( ( {} ) - {} )", self.show(kept), self.show(taken))
            }
            (Expr::Repeat(inner, 0, Some(1)), _) => format!("[ {} ]", self.show(inner)),
            (Expr::Repeat(inner, least, _), Dialect::Ebnf) => {
                format!("( ( {} ){} )", self.show(inner), ["*", "+"][*least])
            }
            (Expr::Repeat(inner, least, most), Dialect::Abnf) => {
                format!(
                    "{least}*{}( {} )",
                    most.map_or(String::new(), |most| most.to_string()),
                    self.show(inner)
                )
            }
        }
    }

    /// All that the first rule matches, up to [`LONGEST`] letters.
    pub fn matches(&self) -> Texts {
        let mut known = vec![Texts::new(); self.rules.len()];
        // Later rules go first, so that what a difference takes away is complete.
        loop {
            let before = known.clone();
            for (id, alternatives) in self.rules.iter().enumerate().rev() {
                known[id] = alternatives.iter().flat_map(|it| texts(it, &known)).collect();
            }
            if known == before {
                return known.swap_remove(0);
            }
        }
    }
}

/// All texts of up to [`LONGEST`] letters.
pub fn all_texts() -> Texts {
    texts(&Expr::Repeat(Box::new(Expr::Range('a', 'c')), 0, None), &[])
}

fn product(heads: &Texts, tails: &Texts) -> Texts {
    let longer = |head: &String| {
        tails
            .iter()
            .filter(|tail| head.len() + tail.len() <= LONGEST)
            .map(|tail| head.clone() + tail)
            .collect::<Vec<_>>()
    };
    heads.iter().flat_map(longer).collect()
}

fn texts(expr: &Expr, known: &[Texts]) -> Texts {
    let empty = || Texts::from([String::new()]);
    match expr {
        Expr::Text(text) => Texts::from([(*text).to_owned()]),
        Expr::Range(low, high) => (*low..=(*high).min('c')).map(String::from).collect(),
        Expr::Rule(id) => known[*id].clone(),
        Expr::All(parts) => {
            parts.iter().fold(empty(), |heads, part| product(&heads, &texts(part, known)))
        }
        Expr::Any(parts) => parts.iter().flat_map(|part| texts(part, known)).collect(),
        Expr::Except(kept, taken) => &texts(kept, known) - &texts(taken, known),
        Expr::Repeat(inner, least, most) => {
            let once = texts(inner, known);
            let powers = std::iter::successors(Some(empty()), |heads| Some(product(heads, &once)));
            powers.take(most.unwrap_or(LONGEST) + 1).skip(*least).flatten().collect()
        }
    }
}
