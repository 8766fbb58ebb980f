//! Patterns that look ahead, are lazy or have an `until` → their automata.
//!
//! A look-ahead is matched like any character, and the lexer then gives that character back. So
//! `1\.([0-9]+|(?!\.))` has two *ways* to end: `1\.[0-9]+`, and `1\.` before anything but a dot.

use imp_core::automaton::{Automaton as Table, END_OF_INPUT};
use imp_core::context::{ENDS, HAS_LOOKED, Until};
use regex_syntax::hir::{ClassUnicode, Hir, HirKind};

use super::Automaton;
use super::pattern::{self, FOLLOWED, NOT_FOLLOWED, SAME_TEXT, broken};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Regex;
use crate::regular::{self, code_points};
use crate::source::Span;

/// One way for a pattern to end.
pub(super) struct Way {
    pub(super) text: Hir,
    next: Next,
}

/// What must come after a match.
#[derive(Clone)]
enum Next {
    Anything,
    OneOf(ClassUnicode),
    /// Any other character, or the end of input.
    NoneOf(ClassUnicode),
    /// `\b`, until it is known what stands before it.
    Boundary,
}

fn has(hir: &Hir, is: &impl Fn(&HirKind) -> bool) -> bool {
    is(hir.kind()) || hir.kind().subs().iter().any(|sub| has(sub, is))
}

/// Whether it is a look-ahead, `\b` or `\1`.
fn is_marked(kind: &HirKind) -> bool {
    matches!(kind, HirKind::Look(_)) || matches!(kind, HirKind::Capture(group) if group.index == 0)
}

fn is_lazy(hir: &Hir) -> bool {
    has(hir, &|kind| matches!(kind, HirKind::Repetition(it) if !it.greedy))
}

/// Whether the longest match of an ordinary lexer will not do for it.
pub(super) fn is_special(hir: &Hir) -> bool {
    has(hir, &is_marked) || is_lazy(hir)
}

fn word_characters() -> ClassUnicode {
    let mut set = ClassUnicode::empty();
    for (low, high) in [('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')] {
        set.union(&code_points(low.into(), high.into()));
    }
    set
}

/// `text`, where no letter of a European script and no digit comes next.
pub(super) fn whole_word(text: Hir) -> Vec<Way> {
    let mut letters = word_characters();
    letters.union(&code_points(0xC0, 0x52F));
    vec![Way { text, next: Next::NoneOf(letters) }]
}

/// Fails with what is wrong.
pub(super) fn ways(hir: &Hir) -> Result<Vec<Way>, &'static str> {
    let mut ways = split(hir)?;
    for way in ways.iter_mut().filter(|way| matches!(way.next, Next::Boundary)) {
        let (mut last, word) = (ClassUnicode::empty(), word_characters());
        add_last(&way.text, &mut last);
        // Nothing stands before the `\b` of `\1\b`, which is meant to end a word.
        let ends_in_word = regular::overlap(&last, &word) || last.ranges().is_empty();
        last.difference(&word);
        way.next = match (ends_in_word, last.ranges().is_empty()) {
            (true, true) => Next::NoneOf(word),
            (false, _) => Next::OneOf(word),
            (true, false) => {
                return Err(
                    "`\\b` here can follow both a letter and another character; write `(?!\\w)` or `(?=\\w)`",
                );
            }
        };
    }
    Ok(ways)
}

/// Adds the characters that a match can end with.
fn add_last(hir: &Hir, set: &mut ClassUnicode) {
    match hir.kind() {
        HirKind::Literal(literal) => {
            regular::sets_of(&literal.0).last().into_iter().for_each(|it| set.union(it))
        }
        HirKind::Class(_) => regular::as_set(hir).iter().for_each(|it| set.union(it)),
        HirKind::Concat(parts) => {
            let solid = parts.iter().rposition(|it| it.properties().minimum_len() != Some(0));
            parts[solid.unwrap_or(0)..].iter().for_each(|it| add_last(it, set));
        }
        other => other.subs().iter().for_each(|it| add_last(it, set)),
    }
}

fn split(hir: &Hir) -> Result<Vec<Way>, &'static str> {
    let only = |text, next| Ok(vec![Way { text, next }]);
    match hir.kind() {
        _ if !has(hir, &is_marked) => only(hir.clone(), Next::Anything),
        HirKind::Look(_) => only(Hir::empty(), Next::Boundary),
        HirKind::Capture(group) if group.index == 0 => {
            match (group.name.as_deref(), regular::as_set(&group.sub)) {
                (Some(FOLLOWED), Some(set)) => only(Hir::empty(), Next::OneOf(set)),
                (Some(NOT_FOLLOWED), Some(set)) => only(Hir::empty(), Next::NoneOf(set)),
                (Some(SAME_TEXT), _) => Err(
                    "`\\1` can stand only once, outside all groups, in the pattern after `until`",
                ),
                _ => Err("it can look ahead at just one character or class"),
            }
        }
        HirKind::Capture(group) => split(&group.sub),
        HirKind::Alternation(choices) => Ok(choices
            .iter()
            .map(split)
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .flatten()
            .collect()),
        HirKind::Repetition(it) if it.max == Some(1) => {
            let mut ways = split(&it.sub)?;
            ways.insert(
                if it.greedy { ways.len() } else { 0 },
                Way { text: Hir::empty(), next: Next::Anything },
            );
            Ok(ways)
        }
        HirKind::Concat(parts)
            if let [start @ .., last] = &parts[..]
                && !start.iter().any(|it| has(it, &is_marked)) =>
        {
            let longer = |way: Way| Way { text: Hir::concat([start, &[way.text]].concat()), ..way };
            Ok(split(last)?.into_iter().map(longer).collect())
        }
        _ => Err(
            "`\\b`, `(?=…)` and `(?!…)` can stand only where it ends, and `\\1` only after `until`",
        ),
    }
}

/// The automaton of a pattern's `ways`. It accepts [`ENDS`] or [`HAS_LOOKED`].
pub(super) fn table(mut ways: Vec<Way>, span: Span) -> Result<Table, Diagnostic> {
    let is_lazy = ways.iter().any(|way| is_lazy(&way.text));
    let has_looked = |way: &Way| !matches!(way.next, Next::Anything);
    if !is_lazy {
        // Where both end on one character, the way that keeps it is the longer.
        ways.sort_by_key(has_looked);
    }
    let with_next = |way: &Way| {
        let next = match way.next.clone() {
            Next::Anything | Next::Boundary => Hir::empty(),
            Next::OneOf(set) => regular::one_of(set),
            Next::NoneOf(mut set) => {
                set.negate();
                Hir::alternation(vec![regular::one_of(set), Hir::literal([END_OF_INPUT])])
            }
        };
        Hir::concat(vec![way.text.clone(), next])
    };
    let automaton = Automaton::of_one(&ways.iter().map(with_next).collect::<Vec<_>>(), is_lazy)
        .ok_or_else(|| {
            Diagnostic::new(Code::TooLarge, "this pattern needs too large an automaton")
                .at(span, "")
        })?;
    Ok(automaton.table(|_| true, |way| if has_looked(&ways[way]) { HAS_LOOKED } else { ENDS }))
}

fn parts_of(hir: &Hir) -> &[Hir] {
    if let HirKind::Concat(parts) = hir.kind() { parts } else { std::slice::from_ref(hir) }
}

/// `opening` has the place `opening_span`.
pub(super) fn until(
    opening: &Hir,
    opening_span: Span,
    closing: &Regex,
) -> Result<Until, Diagnostic> {
    let compile = |parts: &[Hir]| {
        table(
            ways(&Hir::concat(parts.to_vec())).map_err(|cause| broken(closing.span, cause))?,
            closing.span,
        )
    };
    let is_group = |hir: &Hir, index| matches!(hir.kind(), HirKind::Capture(it) if it.index == index && (index > 0 || it.name.as_deref() == Some(SAME_TEXT)));
    let hir = pattern::parse_any(closing)?;
    let parts = parts_of(&hir);
    let any_text = [regular::repeat(regular::one_of(code_points(0, char::MAX.into())), 0, None)];
    let Some(at) = parts.iter().position(|it| is_group(it, 0)) else {
        return Ok(Until { opening: None, before: compile(&any_text)?, after: compile(parts)? });
    };
    // What the opening looks ahead at is no part of its text.
    let own = parts_of(opening);
    let own = &own[..own.len() - usize::from(is_marked(own[own.len() - 1].kind()))];
    let group = own.iter().position(|it| is_group(it, 1)).filter(|_| !own.iter().any(is_special)).ok_or_else(|| {
        broken(opening_span, "`\\1` needs a first group here that is not optional, repeated or inside another, and nothing lazy")
    })?;
    if parts[..at].iter().any(is_special) {
        return Err(broken(closing.span, "nothing before `\\1` can be lazy or look ahead"));
    }
    Ok(Until {
        opening: Some([
            compile(&own[..group])?,
            compile(&own[group..=group])?,
            compile(&own[group + 1..])?,
        ]),
        before: compile(&[&any_text, &parts[..at]].concat())?,
        after: compile(&parts[at + 1..])?,
    })
}
