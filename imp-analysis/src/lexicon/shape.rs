//! What a pattern looks like, for choosing how the generated lexer finds it.

use regex_syntax::hir::{self, Hir};

/// Spells each class that has all characters past ASCII, such as `[^"]`, as "one byte that starts a
/// character, and the bytes that continue it". Checking them would take seven more states each.
pub(super) fn trusting_utf8(hir: &Hir) -> Hir {
    let bytes = |ranges: Vec<(u8, u8)>| {
        let ranges = ranges.into_iter().map(|(start, end)| hir::ClassBytesRange::new(start, end));
        Hir::class(hir::Class::Bytes(hir::ClassBytes::new(ranges)))
    };
    match hir.kind() {
        hir::HirKind::Class(hir::Class::Unicode(class))
            if class
                .ranges()
                .last()
                .is_some_and(|last| last.start() <= '\u{80}' && last.end() == char::MAX) =>
        {
            let ascii = class.iter().filter(|range| range.start().is_ascii());
            let ascii = ascii.map(|range| (range.start() as u8, range.end().min('\u{7F}') as u8));
            let sub = Box::new(bytes(vec![(0x80, 0xBF)]));
            let rest = Hir::repetition(hir::Repetition { min: 0, max: None, greedy: true, sub });
            Hir::concat(vec![bytes(ascii.chain([(0xC0, 0xFF)]).collect()), rest])
        }
        hir::HirKind::Repetition(repetition) => {
            let mut sub = trusting_utf8(&repetition.sub);
            // Without a group, `(a+)?` would be printed as the lazy `a+?`.
            if matches!(sub.kind(), hir::HirKind::Repetition(_)) {
                sub = Hir::capture(hir::Capture { index: 1, name: None, sub: Box::new(sub) });
            }
            Hir::repetition(repetition.with(sub))
        }
        hir::HirKind::Capture(capture) => trusting_utf8(&capture.sub),
        hir::HirKind::Concat(parts) => Hir::concat(parts.iter().map(trusting_utf8).collect()),
        hir::HirKind::Alternation(choices) => {
            Hir::alternation(choices.iter().map(trusting_utf8).collect())
        }
        _ => hir.clone(),
    }
}

pub(super) fn word_ranges(hir: &Hir) -> Option<Vec<(u8, u8)>> {
    let ascii = |hir: &Hir| match hir.kind() {
        hir::HirKind::Class(hir::Class::Unicode(class)) => {
            Some(class.to_byte_class()?.iter().map(|range| (range.start(), range.end())).collect())
        }
        _ => None,
    };
    let run = |hir: &Hir, least: u32| match hir.kind() {
        hir::HirKind::Repetition(run) if (run.min, run.max) == (least, None) => ascii(&run.sub),
        _ => None,
    };
    match hir.kind() {
        hir::HirKind::Concat(parts) if parts.len() == 2 => ascii(&parts[0]).and(run(&parts[1], 0)),
        _ => run(hir, 1),
    }
}

/// The size of `hir` with its counted repetitions written out. Its automaton can be far larger.
pub(super) fn size(hir: &Hir) -> usize {
    match hir.kind() {
        hir::HirKind::Literal(literal) => literal.0.len(),
        hir::HirKind::Class(hir::Class::Unicode(class)) => {
            1 + class.iter().filter(|range| !range.end().is_ascii()).count()
        }
        hir::HirKind::Repetition(repetition) => size(&repetition.sub)
            .saturating_mul(repetition.max.unwrap_or(repetition.min).max(1) as usize),
        other => other.subs().iter().map(size).fold(0, usize::saturating_add).max(1),
    }
}

/// Whether a match of `hir` can start with the ASCII character `byte`.
pub(super) fn can_start_with(hir: &Hir, byte: u8) -> bool {
    match hir.kind() {
        hir::HirKind::Empty | hir::HirKind::Look(_) => false,
        hir::HirKind::Literal(literal) => literal.0.first() == Some(&byte),
        hir::HirKind::Class(hir::Class::Unicode(class)) => {
            class.iter().any(|range| (range.start()..=range.end()).contains(&byte.into()))
        }
        hir::HirKind::Class(hir::Class::Bytes(class)) => {
            class.iter().any(|range| (range.start()..=range.end()).contains(&byte))
        }
        hir::HirKind::Repetition(repetition) => can_start_with(&repetition.sub, byte),
        hir::HirKind::Capture(capture) => can_start_with(&capture.sub, byte),
        hir::HirKind::Alternation(choices) => choices.iter().any(|hir| can_start_with(hir, byte)),
        hir::HirKind::Concat(parts) => {
            let solid = parts.iter().position(|part| part.properties().minimum_len() != Some(0));
            parts
                .iter()
                .take(solid.map_or(usize::MAX, |n| n + 1))
                .any(|hir| can_start_with(hir, byte))
        }
    }
}
