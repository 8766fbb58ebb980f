//! A seed → the text of a small grammar, which may well be ambiguous or hopeless.
//!
//! Rules are `S` and `A` to `E`, and each terminal is one character.

use fastrand::Rng;

use super::choose::{one_in, pick};
use super::operators;

/// A way to make grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Any rules without groups.
    Plain,
    /// Any rules with groups, `?`, `*` and `+`.
    Ebnf,
    /// Rules after the patterns that real grammars need rewritten.
    Idioms,
    /// Expressions with precedence lines.
    Operators,
}

impl Family {
    /// Every family.
    pub const ALL: [Self; 4] = [Self::Plain, Self::Ebnf, Self::Idioms, Self::Operators];
}

const RULES: [&str; 6] = ["S", "A", "B", "C", "D", "E"];

/// Right-hand sides. `@` is the rule itself, `X` and `Y` are rules, and `p` to `r` are terminals.
const IDIOMS: [&str; 24] = [
    "X ( p X )* p?",
    "X | X p @ | X p",
    "@ p X | X",
    "X p @ | X",
    "X @ | ε",
    "@ X | ε",
    "X p | Y q",
    "X p @ | Y",
    "X? Y",
    "X* Y p",
    "X ( p q )? ( p r )?",
    "( X p )* Y",
    "p @ | p @ q @ | X",
    "p @ ( q @ )? | X",
    "p X q | p Y r",
    "p | X q | X r Y",
    "X | Y | p @ q",
    "p q | p r",
    "p ( q p )*",
    "p q?",
    "p+ X",
    "p X | ε",
    "p q r",
    "p",
];

/// The grammar of this family and seed.
pub fn grammar(family: Family, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed ^ (family as u64) << 56);
    let (rules, letters) = (rng.usize(1..=5), rng.u8(2..=7));
    let mut writer = Writer { rng, rules, letters, ebnf: family != Family::Plain };
    let mut text = match family {
        Family::Plain => "%notation plain\n".to_owned(),
        _ => "%notation ebnf\n".to_owned(),
    };
    if family == Family::Operators {
        text += &operators::rules(&mut writer.rng);
    } else {
        for (rule, name) in RULES.iter().enumerate().take(rules) {
            let body = match family {
                Family::Idioms => writer.idiom(rule),
                _ => writer.choices(rule, 0),
            };
            text += &format!("{name} -> {body}\n");
        }
    }
    directives(text, &mut writer.rng)
}

/// Now and then adds `%greedy`, `%start` or `%soft` to a grammar.
fn directives(mut text: String, rng: &mut Rng) -> String {
    let used: Vec<_> = text.split_whitespace().filter(|word| word.starts_with('\'')).collect();
    let (Some(one), Some(other)) = (rng.choice(&used), rng.choice(&used)) else { return text };
    let (one, other) = (one[..3].to_owned(), other[..3].to_owned());
    let rules: Vec<_> = text.lines().filter_map(|line| Some(line.split_once(" ->")?.0)).collect();
    if one_in(rng, 6) {
        text = format!("%start {} {}\n{text}", rules[0], pick(rng, &rules));
    }
    if one_in(rng, 4) {
        text = format!("%greedy {}\n{text}", if rng.bool() { &one } else { &other });
    }
    if one != other && one_in(rng, 5) {
        text = format!("%token N /[a-z]/\n%soft {one} as N\n{}", text.replace(&other, "N"));
        text = text.replace(&format!("%greedy {other}"), "%greedy N");
    }
    text
}

struct Writer {
    rng: Rng,
    rules: usize,
    letters: u8,
    ebnf: bool,
}

impl Writer {
    fn terminal(&mut self) -> String {
        format!("'{}'", char::from(b'a' + self.rng.u8(..self.letters)))
    }

    /// Mostly a later rule, so that most grammars have sentences and reach all their rules.
    fn callee(&mut self, rule: usize) -> String {
        match self.rng.usize(..5) {
            0 => RULES[self.rng.usize(..self.rules)].to_owned(),
            _ if rule + 1 == self.rules => self.terminal(),
            _ => RULES[self.rng.usize(rule + 1..self.rules)].to_owned(),
        }
    }

    fn idiom(&mut self, rule: usize) -> String {
        let (x, y) = (self.callee(rule), self.callee(rule));
        let [p, q, r] = [(); 3].map(|()| self.terminal());
        let fill = |character| match character {
            '@' => RULES[rule].to_owned(),
            'X' => x.clone(),
            'Y' => y.clone(),
            'p' => p.clone(),
            'q' => q.clone(),
            'r' => r.clone(),
            other => other.to_string(),
        };
        pick(&mut self.rng, &IDIOMS).chars().map(fill).collect()
    }

    fn choices(&mut self, rule: usize, depth: usize) -> String {
        let mut choices: Vec<Vec<String>> = Vec::new();
        for _ in 0..self.rng.usize(1..=3 - depth.min(1)) {
            let mut items = match (choices.last(), self.rng.usize(..8)) {
                (Some(last), 0) => last[..self.rng.usize(..=last.len())].to_vec(),
                (Some(_), 1) if depth == 0 => vec![RULES[self.rng.usize(..=rule)].to_owned()],
                _ => Vec::new(),
            };
            let count = pick(&mut self.rng, &[0, 1, 1, 1, 2, 2, 2, 3]).max(depth.min(1));
            items.extend((0..count).map(|_| self.item(rule, depth)));
            choices.push(items);
        }
        let spell =
            |items: &Vec<String>| if items.is_empty() { "ε".into() } else { items.join(" ") };
        choices.iter().map(spell).collect::<Vec<_>>().join(" | ")
    }

    fn item(&mut self, rule: usize, depth: usize) -> String {
        let part = match self.rng.usize(..10) {
            0 if self.ebnf && depth < 2 => format!("( {} )", self.choices(rule, depth + 1)),
            0..4 => self.callee(rule),
            _ => self.terminal(),
        };
        let repeats = self.ebnf && one_in(&mut self.rng, if part.len() > 3 { 2 } else { 5 });
        if repeats { part + pick(&mut self.rng, &["?", "?", "*", "+"]) } else { part }
    }
}
