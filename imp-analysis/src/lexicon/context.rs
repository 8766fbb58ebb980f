//! All patterns of a grammar → those of the ordinary lexer, and the tables for all others.

use imp_core::context::{self as rt, Action};
use regex_syntax::hir::Hir;

use super::{Automaton, Meaning, Pattern, line_ends, special};
use crate::context::Clause;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Grammar;
use crate::ids::TokenId;
use crate::limits;
use crate::pattern::{self, Way};
use crate::tables::{lexeme, token};

/// A pattern, before it is known who finds it.
pub(super) struct Written<'a> {
    pub(super) pattern: Pattern,
    pub(super) clause: Option<&'a Clause>,
    /// Its text, if it is a fixed token.
    pub(super) fixed: Option<&'a str>,
}

impl Written<'_> {
    /// Whether it is like `'else if'`, which must not match the start of `else iffy`.
    fn ends_at_word_end(&self) -> bool {
        self.fixed
            .is_some_and(|text| text.contains([' ', '\t']) && text.ends_with(char::is_alphanumeric))
    }

    pub(super) fn is_special(&self) -> bool {
        self.clause.is_some() || self.ends_at_word_end() || pattern::is_special(&self.pattern.hir)
    }

    fn ways(&self) -> Result<Vec<Way>, Diagnostic> {
        if self.ends_at_word_end() {
            return Ok(pattern::whole_word(self.pattern.hir.clone()));
        }
        pattern::ways(&self.pattern.hir).map_err(|cause| pattern::broken(self.pattern.span, cause))
    }

    pub(super) fn compile(&self) -> Result<rt::Special, Diagnostic> {
        let Pattern { meaning, ref hir, span } = self.pattern;
        let until = self
            .clause
            .and_then(|it| it.until.as_ref())
            .map(|closing| special::until(hir, span, closing));
        Ok(rt::Special {
            kind: lexeme(meaning),
            is_fixed: self.fixed.is_some(),
            pattern: special::table(self.ways()?, span)?,
            nested: None,
            before: self.clause.iter().flat_map(|it| it.before.iter()).map(token).collect(),
            needs_before: self.clause.is_some_and(|it| it.needs_before),
            until: until.transpose()?,
        })
    }

    fn is_token(&self, is: impl Fn(TokenId) -> bool) -> bool {
        matches!(self.pattern.meaning, Meaning::Token(token) if is(token))
    }
}

pub(super) struct Division {
    /// What the ordinary lexer finds.
    pub(super) ordinary: Vec<Pattern>,
    /// All others, each without what it looks ahead at.
    pub(super) others: Vec<Pattern>,
    specials: Vec<rt::Special>,
    modes: Vec<rt::Mode>,
}

pub(super) fn divide(
    all: &[Written<'_>],
    grammar: &Grammar,
    errors: &mut Vec<Diagnostic>,
) -> Division {
    let modes = &grammar.context.modes;
    // A mode that nests lists its own opening, which must still be found outside it.
    let is_listed =
        |token| modes.iter().any(|mode| mode.tokens.contains(token) && mode.open != token);
    let is_ordinary = |it: &Written<'_>| !it.is_token(is_listed);
    let (mut special, plain): (Vec<_>, Vec<_>) = all.iter().partition(|it| it.is_special());
    if let Some(excess) = special.get(limits::IN_CONTEXT) {
        let message =
            format!("more than {} tokens depend on the text around them", limits::IN_CONTEXT);
        errors.push(Diagnostic::new(Code::TooLarge, message).at(excess.pattern.span, ""));
        special.clear();
    }
    let mut specials = Vec::new();
    for written in &special {
        match written.compile() {
            Ok(compiled) => specials.push(compiled),
            Err(error) => errors.push(error),
        }
    }
    let patterns = |is_in: &dyn Fn(&Written<'_>) -> bool| {
        plain.iter().filter(|it| is_in(it)).map(|it| it.pattern.clone()).collect::<Vec<_>>()
    };
    let positions = |is_in: &dyn Fn(&Written<'_>) -> bool| {
        (0..).zip(&special).filter(|(_, it)| is_in(it)).map(|(position, _)| position).collect()
    };
    let pushes =
        || (1..).zip(modes).map(|(position, mode)| (token(mode.open), Action::Push(position)));
    let start = rt::Mode {
        automaton: None,
        specials: positions(&is_ordinary),
        actions: pushes().collect(),
    };
    let mut tables = vec![start.clone()];
    for mode in modes {
        let mut table = rt::Mode {
            actions: [(token(mode.close), Action::Pop)].into_iter().chain(pushes()).collect(),
            ..start.clone()
        };
        if !mode.tokens.is_empty() {
            let is_in = |it: &Written<'_>| {
                it.is_token(|token| token == mode.close || mode.tokens.contains(token))
            };
            let own = patterns(&is_in);
            table.automaton = Automaton::checked(&own, grammar, errors)
                .map(|it| it.table(|_| true, |at| lexeme(own[at].meaning)));
            table.specials = positions(&is_in);
        }
        tables.push(table);
    }
    let mut others = patterns(&|it| !is_ordinary(it));
    for written in special {
        let texts = written.ways().into_iter().flatten().map(|way| way.text);
        others.push(Pattern { hir: Hir::alternation(texts.collect()), ..written.pattern.clone() });
    }
    Division { ordinary: patterns(&is_ordinary), others, specials, modes: tables }
}

impl Division {
    /// `None` if `automaton`, which has the ordinary patterns, finds all lexemes of all texts.
    pub(super) fn tables(
        &mut self,
        automaton: &Automaton,
        grammar: &Grammar,
        folds_crlf: bool,
    ) -> Option<rt::Context> {
        let context = &grammar.context;
        let careful: Vec<_> = self
            .ordinary
            .iter()
            .filter(|it| folds_crlf && line_ends::tells_crlf_from_lf(&it.hir))
            .collect();
        let covers = |byte: u8| {
            !byte.is_ascii() || byte == b'\n' || careful.iter().any(|it| it.can_start_with(byte))
        };
        let covered: Vec<_> = (0..=u8::MAX).map(covers).collect();
        let line_ends = (!careful.is_empty()).then(|| {
            automaton
                .table(|byte| covered[usize::from(byte)], |at| lexeme(self.ordinary[at].meaning))
        });
        let stands_alone = |it: &rt::Special| {
            it.before.is_empty()
                && !it.needs_before
                && !b" \t\r\n".iter().any(|&blank| it.pattern.covers(blank))
        };
        let is_stateless = self.specials.iter().all(stands_alone)
            && context.modes.is_empty()
            && context.joined.is_empty()
            && context.layout.is_none();
        let is_only_for_crlf = is_stateless && self.specials.is_empty();
        if is_only_for_crlf && line_ends.is_none() {
            return None;
        }
        let joined = context.joined.iter().map(|(whole, parts)| rt::Joined {
            kind: token(*whole),
            parts: parts.iter().copied().map(token).collect(),
        });
        let layout = context.layout.as_ref().map(|layout| {
            let [newline, indent, dedent] = layout.tokens.map(token);
            let brackets = layout.brackets.iter().map(|&(open, close)| (token(open), token(close)));
            rt::Layout { newline, indent, dedent, brackets: brackets.collect() }
        });
        let is_plain = |byte: u8| {
            let mut specials =
                self.modes[0].specials.iter().map(|&it| &self.specials[usize::from(it)]);
            !specials.any(|it| it.pattern.covers(byte))
                && byte != b'\r'
                && (byte != b'\n' || layout.is_none())
        };
        let plain_starts = (0..=u8::MAX).map(|byte| is_plain(byte).into()).collect();
        let is_ordinary =
            |byte: u8| !byte.is_ascii() || self.ordinary.iter().any(|it| it.can_start_with(byte));
        let ordinary_starts = (0..=u8::MAX).map(|byte| is_ordinary(byte).into()).collect();
        let (specials, modes) =
            (std::mem::take(&mut self.specials).into(), std::mem::take(&mut self.modes).into());
        Some(rt::Context {
            is_only_for_crlf,
            is_stateless,
            folds_crlf,
            plain_starts,
            ordinary_starts,
            line_ends,
            specials,
            modes,
            commands: Vec::new().into(),
            joined: joined.collect(),
            layout,
        })
    }
}
