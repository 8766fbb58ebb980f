//! One lexeme of a grammar with tokens in context: the longest that the mode's own scanner or one of
//! its special patterns finds.

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::ControlFlow::{Break, Continue};

use imp_core::automaton::Automaton;
use imp_core::context::{Context, HAS_LOOKED, Mode, Special, Until};
use imp_core::tables::{Tables, TokenId};

use super::Fault;
use crate::lexer::{self, RawToken, Scan};

#[derive(Clone, Copy)]
pub(crate) struct Finder<'a> {
    pub(crate) tables: &'a Tables,
    pub(crate) context: &'a Context,
    pub(crate) text: &'a str,
}

/// A whole lexeme: a token, a comment, a blank, or bad text.
pub(crate) struct Found {
    pub(crate) lexeme: RawToken,
    /// Why it is bad text, if there is more to say than that no pattern matches.
    pub(super) fault: Option<Fault>,
}

impl Finder<'_> {
    /// The first byte at `at`, as patterns see it.
    fn first(self, at: usize) -> u8 {
        let rest = &self.text.as_bytes()[at..];
        if self.context.folds_crlf && rest.starts_with(b"\r\n") { b'\n' } else { rest[0] }
    }

    /// As [`Scan::scan`], for the lexemes of `mode` that are not special.
    pub(super) fn scan(self, mode: &Mode, at: usize) -> (TokenId, usize) {
        let rest = &self.text.as_bytes()[at..];
        let for_line_ends = self
            .context
            .line_ends
            .as_ref()
            .filter(|it| it.covers(rest[0]) || self.first(at) != rest[0]);
        let Some(automaton) = mode.automaton.as_ref().or(for_line_ends) else {
            return self.tables.scan(rest);
        };
        if !self.context.folds_crlf {
            return automaton.scan(rest);
        }
        let mut best = None;
        let read = automaton.walk(rest, self.context.folds_crlf, |kind, last| {
            best = Some((kind, last.end));
            Continue(())
        });
        best.unwrap_or((TokenId::INVALID, read))
    }

    /// The lexeme at `at`, which is not the end. `previous` is the token before it, and only the
    /// special patterns that are `wanted` count.
    pub(crate) fn find(
        self,
        mode: &Mode,
        at: usize,
        previous: TokenId,
        wanted: impl Fn(&Special) -> bool,
    ) -> Found {
        let (first, rest) = (self.first(at), &self.text.as_bytes()[at..]);
        let is_blank = mode.automaton.is_none() && self.tables.is_blank(first);
        let (mut kind, mut length) =
            if is_blank { (TokenId::INVALID, 0) } else { self.scan(mode, at) };
        let mut winner: Option<&Special> = None;
        for special in mode.specials.iter().map(|&it| &self.context.specials[usize::from(it)]) {
            if !special.pattern.covers(first)
                || special.before.contains(&previous) != special.needs_before
                || !wanted(special)
            {
                continue;
            }
            let (own, read) = match special.nested.as_ref().map(|it| it.longest(&self.text[at..])) {
                None => self.matched(&special.pattern, rest),
                Some(Ok(found)) => found,
                Some(Err(_)) => return self.rest_is_bad(at, Fault::TooDeep),
            };
            let is_fixed = winner.map_or_else(|| self.is_fixed(kind), |it| it.is_fixed);
            match own {
                Some(own)
                    if kind == TokenId::INVALID
                        || (own, rank(special.kind, special.is_fixed))
                            > (length, rank(kind, is_fixed)) =>
                {
                    (kind, length, winner) = (special.kind, own, Some(special));
                }
                None if kind == TokenId::INVALID => length = length.max(read),
                _ => {}
            }
        }
        if is_blank && kind == TokenId::INVALID {
            (kind, length) = (TokenId::SKIP, 1 + usize::from(first != rest[0]));
        }
        let lexeme =
            lexer::complete(RawToken { kind, start: at, end: at + length }, self.tables, self.text);
        let Some(until) = winner.and_then(|it| it.until.as_ref()) else {
            return Found { lexeme, fault: None };
        };
        match self.closing(until, &rest[..length], &rest[length..]) {
            Some(more) => {
                Found { lexeme: RawToken { end: lexeme.end + more, ..lexeme }, fault: None }
            }
            None => self.rest_is_bad(at, Fault::NeverClosed(lexeme.end)),
        }
    }

    /// The token at `at`, if it is simply the match of the one special pattern among the `candidates`.
    #[inline]
    pub(super) fn sole_match(self, at: usize, candidates: u8) -> Option<RawToken> {
        let specials = &self.context.specials;
        let special = specials.get(candidates.trailing_zeros() as usize)?;
        if !candidates.is_power_of_two() || specials.len() > 8 || special.until.is_some() {
            return None;
        }
        let rest = &self.text.as_bytes()[at..];
        let length = self.matched(&special.pattern, rest).0?;
        if self.context.ordinary_starts[usize::from(rest[0])] == 1
            && self.tables.scan(rest).1 >= length
        {
            return None;
        }
        Some(RawToken { kind: special.kind, start: at, end: at + length })
    }

    fn rest_is_bad(self, start: usize, fault: Fault) -> Found {
        let lexeme = RawToken { kind: TokenId::INVALID, start, end: self.text.len() };
        Found { lexeme, fault: Some(fault) }
    }

    /// Among lexer rules, only the order settles a tie.
    fn is_fixed(self, kind: TokenId) -> bool {
        self.context.commands.is_empty() && self.tables.token(kind).text.is_some()
    }

    /// The length of a special pattern's match, and how much it has read.
    #[inline]
    fn matched(self, pattern: &Automaton, input: &[u8]) -> (Option<usize>, usize) {
        let (mut best, mut state) = (None, 1);
        // Most matches are a few ASCII characters, and need no care for line ends or for the end of input.
        for (at, &byte) in
            input.iter().enumerate().take_while(|(_, byte)| byte.is_ascii() && **byte != b'\r')
        {
            state = pattern.next(state, byte);
            match pattern.accepts[state] {
                _ if state == 0 => {
                    return (best.or((pattern.accepts[1] != TokenId::END).then_some(0)), at);
                }
                TokenId::END => {}
                end => best = best.max(Some(at + usize::from(end != HAS_LOOKED))),
            }
        }
        let read = pattern.walk(input, self.context.folds_crlf, |end, last| {
            best = best.max(Some(if end == HAS_LOOKED { last.start } else { last.end }));
            Continue(())
        });
        (best, read)
    }

    /// How much of `rest` belongs to a lexeme with this `opening`.
    fn closing(self, until: &Until, opening: &[u8], rest: &[u8]) -> Option<usize> {
        let group =
            until.opening.as_ref().and_then(|parts| self.group(parts, opening)).unwrap_or_default();
        let mut found = None;
        until.before.walk(rest, self.context.folds_crlf, |_, last| {
            let after = rest[last.end..]
                .strip_prefix(group)
                .and_then(|after| self.matched(&until.after, after).0);
            found = after.map(|length| last.end + group.len() + length);
            if found.is_some() { Break(()) } else { Continue(()) }
        });
        found
    }

    /// The text of the group in `opening`. The part before it, and then the group, take all they can.
    fn group<'t>(
        self,
        [before, group, after]: &[Automaton; 3],
        opening: &'t [u8],
    ) -> Option<&'t [u8]> {
        let ends = |part: &Automaton, from: usize| {
            let mut ends = Vec::new();
            part.walk(&opening[from..], self.context.folds_crlf, |_, last| {
                ends.push(from + last.end);
                Continue(())
            });
            ends.into_iter().rev()
        };
        ends(before, 0).find_map(|start| {
            let end =
                ends(group, start).find(|&end| ends(after, end).next() == Some(opening.len()))?;
            Some(&opening[start..end])
        })
    }
}

/// Of two matches of one length, the greater wins: fixed text, then a comment's opening, then the
/// earlier class, then `%skip`.
fn rank(kind: TokenId, is_fixed: bool) -> impl Ord {
    (is_fixed, (TokenId::COMMENT..TokenId::SKIP).contains(&kind), Reverse(kind))
}
