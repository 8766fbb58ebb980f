//! Random rules for expressions, with precedence lines in any order.

use fastrand::Rng;

use super::choose::{one_in, pick};

/// What stands around an expression.
const CONTEXTS: [&str; 9] = [
    "E",
    "E",
    "E",
    "( E ';' )*",
    "E ( ',' E )* ','?",
    "'x' '=' E | E",
    "E '=' S | E ';'",
    "'k' E 'k' S | E",
    "E '+' 'k' | 'k'",
];

/// Alternatives that are no operators.
const ATOMS: [&str; 5] = ["'(' E ')'", "'y'", "'x' 'y'", "'y' ( '(' E? ')' )?", "'(' 'k' ')'"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Binary,
    Prefix,
    Postfix,
}

pub(super) fn rules(rng: &mut Rng) -> String {
    let mut alternatives = vec!["'x'".to_owned()];
    alternatives.extend(ATOMS.iter().filter(|_| one_in(rng, 4)).map(|&atom| atom.to_owned()));
    let (mut rules, mut listed) = (String::new(), Vec::new());
    let mut unused =
        ["'+'", "'-'", "'*'", "'/'", "'^'", "'!'", "'<'", "'?'", "'~'", "'&'"].to_vec();
    rng.shuffle(&mut unused);
    for helper in ["A", "B", "C", "D"].into_iter().take(rng.usize(1..=4)) {
        let sort = pick(rng, &[Sort::Binary, Sort::Binary, Sort::Prefix, Sort::Postfix]);
        let mut tokens = unused.split_off(unused.len() - rng.usize(1..=2));
        if one_in(rng, 4)
            && let Some(&(shared, other)) = rng.choice(&listed)
            && other != sort
        {
            tokens[0] = shared;
        }
        for &token in &tokens {
            let has_binary_line = listed.contains(&(token, Sort::Binary));
            let line = match rng.usize(..5) {
                0 if has_binary_line => continue,
                0 => Sort::Binary,
                _ => sort,
            };
            if !listed.contains(&(token, line)) {
                listed.push((token, line));
            }
        }
        let operator = match rng.usize(..3) {
            0 => {
                rules += &format!("{helper} -> {}\n", tokens.join(" | "));
                helper.to_owned()
            }
            _ if tokens.len() == 1 => tokens[0].to_owned(),
            _ => format!("( {} )", tokens.join(" | ")),
        };
        let shapes: &[&str] = match sort {
            Sort::Binary => &["E # E", "E # E", "E # E", "E # E ':' E", "E # 'k'? E"],
            Sort::Prefix => &["# E", "# E", "# E", "# E ':' E", "# 'k' E", "# E?"],
            Sort::Postfix => &["E #", "E #", "E # E ']'", "E # 'y'"],
        };
        let alternative = pick(rng, shapes).replace('#', &operator);
        if operator != helper && one_in(rng, 5) {
            rules += &format!("{helper} -> {alternative}\n");
            alternatives.push(helper.to_owned());
        } else {
            alternatives.push(alternative);
        }
    }
    rng.shuffle(&mut alternatives);
    rng.shuffle(&mut listed);
    let mut lines = String::new();
    for peers in listed.chunk_by(|a, b| a.1 == b.1).flat_map(|run| run.chunks(2)) {
        let directive = match peers[0].1 {
            Sort::Binary => pick(rng, &["%left", "%left", "%right", "%nonassoc"]),
            Sort::Prefix => "%prefix",
            Sort::Postfix => "%postfix",
        };
        let tokens: Vec<_> = peers.iter().map(|(token, _)| *token).collect();
        // Without a line, the grammar is ambiguous, and the message has to show that.
        if !one_in(rng, 25) {
            lines += &format!("{directive} {}\n", tokens.join(" "));
        }
    }
    format!("{lines}S -> {}\nE -> {}\n{rules}", pick(rng, &CONTEXTS), alternatives.join(" | "))
}
