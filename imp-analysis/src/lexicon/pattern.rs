//! A regular expression as written → its syntax tree, or the reason that logos could not use it.

use regex_syntax::ast::{self, Ast, ClassPerl, ClassPerlKind, ClassSetItem};
use regex_syntax::hir::{self, Hir};

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Regex;
use crate::source::Span;
use crate::{limits, regular};

pub(crate) fn parse(regex: &Regex) -> Result<Hir, Diagnostic> {
    let place = |span: &ast::Span| {
        let start = regex.span.start();
        // A pattern that is made of rules has the place of its rule's name.
        let is_written = regex.span.range().len() == regex.text.len();
        if is_written {
            Span::new(start + span.start.offset, start + span.end.offset)
        } else {
            regex.span
        }
    };
    let broken = |span, cause: String| {
        Diagnostic::new(Code::BrokenPattern, "this pattern is broken").at(span, cause)
    };
    let mut tree = (ast::parse::ParserBuilder::new()
        .nest_limit(3 * limits::PATTERN_DEPTH as u32)
        .build()
        .parse(&regex.text))
    .map_err(|error| broken(place(error.span()), error.kind().to_string()))?;
    adapt(&mut tree, &place)?;
    let hir = (hir::translate::Translator::new().translate(&regex.text, &tree))
        .map_err(|error| broken(place(error.span()), error.kind().to_string()))?;
    match hir.properties().minimum_len() {
        _ if regular::depth(&hir) > limits::PATTERN_DEPTH => {
            Err(broken(regex.span, "its groups are nested too deeply".to_owned()))
        }
        None => Err(broken(regex.span, "part of it can match nothing at all".to_owned())),
        Some(0) => Err(Diagnostic::new(Code::EmptyPattern, "this pattern matches empty text")
            .at(regex.span, "the lexer would never move on")
            .help(
                "make it need a character: `+` for `*`, say; a rule can make the token optional",
            )),
        Some(_) => Ok(hir),
    }
}

/// Makes `\d`, `\s` and `\w` ASCII, and refuses what a longest-match lexer cannot do.
fn adapt(tree: &mut Ast, place: &impl Fn(&ast::Span) -> Span) -> Result<(), Diagnostic> {
    let lazy = |span| {
        let error = Diagnostic::new(Code::LazyPattern, "a lazy quantifier has no place in a token")
            .note("the longest match always wins, so it would run on to the last possible end")
            .help("exclude the closing character instead, as in `\"[^\"]*\"`, or use `%comment`");
        Err(error.at(place(&span), ""))
    };
    let swaps_greed = |flags: &ast::Flags| flags.flag_state(ast::Flag::SwapGreed) == Some(true);
    match tree {
        Ast::Repetition(repetition) if !repetition.greedy => lazy(repetition.op.span),
        Ast::Flags(set) if swaps_greed(&set.flags) => lazy(set.span),
        Ast::Group(group) if group.flags().is_some_and(swaps_greed) => lazy(group.span),
        Ast::Assertion(assertion) => Err(Diagnostic::new(
            Code::BrokenPattern,
            "a token's pattern cannot look at the text around it",
        )
        .at(place(&assertion.span), "")
        .help("drop it: a token starts where the last one ended, and the longest match wins")),
        Ast::Repetition(repetition) => adapt(&mut repetition.ast, place),
        Ast::Group(group) => adapt(&mut group.ast, place),
        Ast::Concat(concat) => concat.asts.iter_mut().try_for_each(|part| adapt(part, place)),
        Ast::Alternation(choice) => choice.asts.iter_mut().try_for_each(|part| adapt(part, place)),
        Ast::ClassBracketed(class) => {
            adapt_set(&mut class.kind);
            Ok(())
        }
        Ast::ClassPerl(class) => {
            let kind = ast::ClassSet::Item(ascii(class));
            *tree = Ast::class_bracketed(ast::ClassBracketed {
                span: class.span,
                negated: false,
                kind,
            });
            Ok(())
        }
        _ => Ok(()),
    }
}

fn adapt_set(set: &mut ast::ClassSet) {
    match set {
        ast::ClassSet::Item(item) => adapt_item(item),
        ast::ClassSet::BinaryOp(operation) => {
            adapt_set(&mut operation.lhs);
            adapt_set(&mut operation.rhs);
        }
    }
}

fn adapt_item(item: &mut ClassSetItem) {
    match item {
        ClassSetItem::Perl(class) => *item = ascii(class),
        ClassSetItem::Bracketed(class) => adapt_set(&mut class.kind),
        ClassSetItem::Union(union) => union.items.iter_mut().for_each(adapt_item),
        _ => {}
    }
}

/// The Unicode `\d` would let `٣` into a number, and its `\w` takes seconds to compile.
fn ascii(class: &ClassPerl) -> ClassSetItem {
    let kind = match class.kind {
        ClassPerlKind::Digit => ast::ClassAsciiKind::Digit,
        ClassPerlKind::Space => ast::ClassAsciiKind::Space,
        ClassPerlKind::Word => ast::ClassAsciiKind::Word,
    };
    ClassSetItem::Ascii(ast::ClassAscii { span: class.span, kind, negated: class.negated })
}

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

/// The reverse of [`regular::text`]: the text, with its letters in lower case if they match in any.
pub(super) fn fixed_text(hir: &Hir) -> Option<(String, bool)> {
    let parts = match hir.kind() {
        hir::HirKind::Concat(parts) => &parts[..],
        _ => std::slice::from_ref(hir),
    };
    let (mut text, mut any_case, mut one_case) = (String::new(), false, false);
    for part in parts {
        match part.kind() {
            hir::HirKind::Literal(literal) => {
                text += std::str::from_utf8(&literal.0).ok()?;
                one_case |= literal.0.iter().any(u8::is_ascii_alphabetic);
            }
            hir::HirKind::Class(hir::Class::Unicode(class)) => {
                let letter = class.ranges().last()?.end();
                if !letter.is_ascii_lowercase() || *part != regular::text(&letter.to_string(), true)
                {
                    return None;
                }
                text.push(letter);
                any_case = true;
            }
            _ => return None,
        }
    }
    if any_case && one_case { None } else { Some((text, any_case)) }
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
