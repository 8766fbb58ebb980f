//! The next token of a grammar whose lexer rules say what becomes of their matches.
//!
//! With `OPEN : '"' -> more, pushMode(STRING) ;` a quote is no token. It is kept as the start of the
//! next lexeme, which is looked for in another mode.

use alloc::vec::Vec;

use imp_core::context::Action;
use imp_core::tables::TokenId;

use super::{Fault, Lexer};
use crate::lexer::RawToken;

impl Lexer<'_> {
    /// Adds tokens until there are `goal`, or until a lexeme needs more than its mode's automaton.
    #[inline]
    pub(super) fn feed_by_commands(&mut self, tokens: &mut Vec<RawToken>, goal: usize) {
        let (context, bytes, mut mode) =
            (self.finder.context, self.finder.text.as_bytes(), self.mode());
        while tokens.len() < goal
            && let (Some(automaton), rest @ [first, ..]) = (&mode.automaton, &bytes[self.at..])
            && !mode
                .specials
                .iter()
                .any(|&it| context.specials[usize::from(it)].pattern.covers(*first))
            && let (accepted, length) = automaton.scan(rest)
            && let Some(command) = context.command(accepted)
            && let Some(kind) = command.kind.filter(|&kind| kind != TokenId::END)
        {
            let token = RawToken { kind, start: self.at, end: self.at + length };
            (self.at, self.empty_matches) = (token.end, 0);
            if kind != TokenId::SKIP && !command.hides {
                tokens.push(token);
                self.previous = kind;
            }
            for &action in command.actions.iter() {
                self.act(action, token);
                mode = self.mode();
            }
        }
    }

    pub(super) fn read_by_commands(&mut self) -> RawToken {
        let (mut start, mut opening_end, mut is_hidden) = (self.at, self.at, false);
        while start < self.finder.text.len() {
            let lexeme = self.match_rule(start < self.at);
            if lexeme.start == start {
                opening_end = lexeme.end;
            }
            self.at = lexeme.end;
            let kind = match self.finder.context.command(lexeme.kind) {
                Some(command) => {
                    is_hidden |= command.hides;
                    command.actions.iter().for_each(|&action| self.act(action, lexeme));
                    let Some(kind) = command.kind else { continue };
                    kind
                }
                None if lexeme.start == self.finder.text.len()
                    && (is_hidden || self.makes_only_trivia()) =>
                {
                    TokenId::SKIP
                }
                None if lexeme.kind == TokenId::INVALID => {
                    return self.bad_text(start, opening_end, lexeme);
                }
                // It is a `%comment`.
                None => TokenId::SKIP,
            };
            if kind != TokenId::SKIP && !is_hidden {
                return RawToken { kind, start, end: self.at };
            }
            (start, is_hidden) = (self.at, false);
        }
        self.note_open_mode();
        RawToken { kind: TokenId::END, start, end: start }
    }

    /// The longest match at the current place. `goes_on` tells whether text has been kept for it.
    #[inline]
    fn match_rule(&mut self, goes_on: bool) -> RawToken {
        let mut lexeme = RawToken { kind: TokenId::INVALID, start: self.at, end: self.at };
        if self.at < self.finder.text.len() {
            let found = self.finder.find(self.mode(), self.at, self.previous, |_| true);
            self.faults.extend(found.fault.map(|fault| (self.at, fault)));
            lexeme = found.lexeme;
        }
        if lexeme.kind == TokenId::INVALID
            && let Some(kind) = self.empty_match(goes_on)
        {
            return RawToken { kind, start: self.at, end: self.at };
        }
        self.empty_matches = 0;
        lexeme
    }

    /// The rule that matches no text here, if that leads anywhere. Modes could hand over to one
    /// another for ever, so there is a limit to such matches in a row.
    #[cold]
    fn empty_match(&mut self, goes_on: bool) -> Option<TokenId> {
        let (automaton, context) = (self.mode().automaton.as_ref()?, self.finder.context);
        let mut kind = automaton.accepts[1];
        if self.at == self.finder.text.len()
            && let (at_end, _) = automaton.scan(&[])
            && at_end != TokenId::INVALID
        {
            kind = at_end;
        }
        let actions = &context.command(kind)?.actions[..];
        self.empty_matches += usize::from(actions != [Action::Pop] || self.stack.is_empty());
        ((goes_on || !actions.is_empty()) && self.empty_matches <= context.modes.len())
            .then_some(kind)
    }

    /// Whether the current mode is one for comments. The end of input may end those.
    #[cold]
    fn makes_only_trivia(&self) -> bool {
        let accepted = self.mode().automaton.iter().flat_map(|it| it.accepts.iter());
        let mut commands = accepted.filter_map(|&it| self.finder.context.command(it));
        commands.all(|it| it.hides || it.kind.is_none_or(|kind| kind == TokenId::SKIP))
    }

    /// What earlier matches have kept from `start` on is part of the bad text.
    #[cold]
    fn bad_text(&mut self, start: usize, opening_end: usize, lexeme: RawToken) -> RawToken {
        if start < lexeme.start {
            if lexeme.start == self.finder.text.len() {
                self.faults.push((start, Fault::NeverClosed(opening_end)));
            }
            return RawToken { start, ..lexeme };
        }
        self.leave_at_line_end(lexeme)
    }
}
