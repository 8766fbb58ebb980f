//! Patterns that look ahead, are lazy or have an `until` → their automata.

use imp_core::automaton::{Automaton as Table, END_OF_INPUT};
use imp_core::context::{ENDS, HAS_LOOKED, Until};
use regex_syntax::hir::{Hir, HirKind};

use super::Automaton;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Regex;
use crate::pattern::{self, Next, SAME_TEXT, Way, broken, is_lazy, is_marked, is_special, ways};
use crate::regular::{self, code_points};
use crate::source::Span;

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
