//! A pattern → text that matches it; and text → the same with damage.

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::choose::pick;

/// Some text that `pattern` matches.
pub fn matching(pattern: &Hir, rng: &mut Rng) -> String {
    match pattern.kind() {
        HirKind::Empty | HirKind::Look(_) => String::new(),
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).into_owned(),
        HirKind::Class(Class::Unicode(class)) => {
            let range = pick(rng, class.ranges());
            // Most of a wide range is unassigned, and its low end is what texts have.
            let last = if rng.bool() { range.end().min('\u{FF}') } else { range.end() };
            rng.char(range.start()..=last.max(range.start())).into()
        }
        HirKind::Class(Class::Bytes(class)) => char::from(pick(rng, class.ranges()).start()).into(),
        HirKind::Repetition(repetition) => {
            let most = repetition.max.unwrap_or(u32::MAX).min(repetition.min + 3);
            (0..rng.u32(repetition.min..=most)).map(|_| matching(&repetition.sub, rng)).collect()
        }
        HirKind::Capture(capture) => matching(&capture.sub, rng),
        HirKind::Concat(parts) => parts.iter().map(|part| matching(part, rng)).collect(),
        HirKind::Alternation(choices) => matching(&choices[rng.usize(..choices.len())], rng),
    }
}

const ODD: &str = "\0\t\n\r \"'\\/*()[]{}<>|%@#$;:=-.?+09aZ_é€ε→“”\u{A0}\u{FEFF}\u{301}漢😀";

/// `text` with a few characters or stretches dropped, added, copied or cut off.
pub fn mutate(text: &str, rng: &mut Rng) -> String {
    let odd: Vec<_> = ODD.chars().collect();
    let mut text: Vec<_> = text.chars().collect();
    for _ in 0..rng.usize(1..5) {
        let at = rng.usize(..=text.len());
        let end = text.len().min(at + pick(rng, &[1, 1, 2, 5, 20]));
        match rng.usize(..12) {
            0 => text.truncate(at),
            1..4 => drop(text.drain(at..end)),
            4..6 => {
                let (copy, to) = (text[at..end].to_vec(), rng.usize(..=text.len()));
                text.splice(to..to, copy);
            }
            6..8 => drop(text.splice(at..end, [pick(rng, &odd)])),
            _ => text.insert(at, pick(rng, &odd)),
        }
    }
    text.into_iter().collect()
}
