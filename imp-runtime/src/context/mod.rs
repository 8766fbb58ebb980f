//! Text → tokens, for a grammar whose tokens depend on what is around them.
//!
//! `find` gives one lexeme. This module keeps the state between lexemes: the token before, the stack
//! of modes, and the `indentation`. `commands` does what lexer rules say.

mod commands;
mod find;
mod indentation;

use alloc::collections::VecDeque;
use alloc::format;
use alloc::vec::Vec;

use imp_core::context::{Action, Context, Layout, Mode};
use imp_core::tables::{Tables, TokenId};

pub(crate) use self::find::Finder;
use self::indentation::Indentation;
use crate::error::{Draft, Expected};
use crate::lexer::{BATCH, RawToken, Scan};

/// What only the lexer knows of a place where the parser will find an error.
#[derive(Clone, Copy)]
enum Fault {
    /// An `until` is never closed. Its opening ends at this offset.
    NeverClosed(usize),
    /// The line or the input ends in the mode that this token has opened.
    InMode(RawToken),
    /// A token that nests has taken all the steps that it may.
    TooDeep,
    BetweenBlocks,
    MixedTabs,
}

/// The whole lexeme at `at`, in a grammar whose tokens do not depend on those before them. The
/// `candidates` are as [`Scan::specials`] gives them.
#[inline(never)]
pub(crate) fn special(tables: &Tables, text: &str, at: usize, candidates: u8) -> RawToken {
    let Some(context) = &tables.context else {
        return RawToken { kind: TokenId::INVALID, start: at, end: at };
    };
    let finder = Finder { tables, context, text };
    finder
        .sole_match(at, candidates)
        .unwrap_or_else(|| finder.find(&context.modes[0], at, TokenId::END, |_| true).lexeme)
}

#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    finder: Finder<'a>,
    at: usize,
    /// Whether the text may have a CRLF that ordinary patterns must read as LF.
    has_line_ends: bool,
    previous: TokenId,
    /// The mode while the stack is empty.
    base: &'a Mode,
    /// The modes that have been entered, each with its opening.
    stack: Vec<(&'a Mode, RawToken)>,
    /// How many of them have tokens of their own. Lines do not count in those.
    own_modes: usize,
    /// How often in a row a lexer rule has matched no text, and has not left a mode.
    empty_matches: usize,
    indentation: Indentation,
    /// Tokens that have been found but not given yet.
    queue: VecDeque<RawToken>,
    /// By offset.
    faults: Vec<(usize, Fault)>,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(
        tables: &'a Tables,
        context: &'a Context,
        text: &'a str,
        at: usize,
        may_have_cr: bool,
    ) -> Self {
        let has_line_ends = may_have_cr && context.line_ends.is_some();
        let (stack, indentation, queue, faults) = Default::default();
        let finder = Finder { tables, context, text };
        Self {
            finder,
            at,
            has_line_ends,
            previous: TokenId::END,
            base: &context.modes[0],
            stack,
            own_modes: 0,
            empty_matches: 0,
            indentation,
            queue,
            faults,
        }
    }

    pub(crate) fn has_state(&self) -> bool {
        self.has_line_ends || !self.finder.context.is_stateless
    }

    #[inline]
    pub(crate) fn next_token(&mut self) -> RawToken {
        let token = self.queue.pop_front().unwrap_or_else(|| self.read());
        self.previous = token.kind;
        token
    }

    /// Adds the next few tokens to `tokens`, up to the end of input.
    pub(crate) fn feed(&mut self, tokens: &mut Vec<RawToken>) {
        let goal = tokens.len() + BATCH;
        let is_plain = !self.has_state();
        while tokens.len() < goal {
            if !self.finder.context.commands.is_empty() {
                self.feed_by_commands(tokens, goal);
            }
            while is_plain
                && tokens.len() < goal
                && let Some(token) = self.plain_token()
            {
                tokens.push(token);
            }
            tokens.push(self.next_token());
            if self.previous == TokenId::END {
                return;
            }
        }
    }

    /// Skips blanks, and takes the next token if the ordinary scanner alone can find it.
    #[inline]
    fn plain_token(&mut self) -> Option<RawToken> {
        let Finder { tables, context, text } = self.finder;
        let mut start = self.at;
        loop {
            let rest = &text.as_bytes()[start..];
            let first =
                *rest.first().filter(|&&byte| context.plain_starts[usize::from(byte)] == 1)?;
            if !tables.is_blank(first) {
                let (kind, length) = tables.scan(rest);
                self.at = start + if kind < TokenId::COMMENT { length } else { 0 };
                return (kind < TokenId::COMMENT).then_some(RawToken { kind, start, end: self.at });
            }
            start += 1;
            self.at = start;
        }
    }

    #[inline]
    fn read(&mut self) -> RawToken {
        let Finder { context, text, .. } = self.finder;
        if !context.commands.is_empty() {
            return self.read_by_commands();
        }
        let mode = self.mode();
        let layout = context.layout.as_ref().filter(|_| self.own_modes == 0);
        let token = loop {
            if mode.automaton.is_none()
                && !self.has_line_ends
                && let Some(token) = self.plain_token()
            {
                break token;
            }
            if let Some(newline) =
                layout.and_then(|it| self.indentation.line_end(it, text, self.at))
            {
                self.at = newline.end;
                return newline;
            } else if self.at == text.len() {
                self.note_open_mode();
                break RawToken { kind: TokenId::END, start: self.at, end: self.at };
            }
            let found = self.finder.find(mode, self.at, self.previous, |_| true);
            self.faults.extend(found.fault.map(|fault| (self.at, fault)));
            self.at = found.lexeme.end;
            if !(TokenId::COMMENT..=TokenId::SKIP).contains(&found.lexeme.kind) {
                break found.lexeme;
            }
        };
        if mode.actions.is_empty() && context.joined.is_empty() && layout.is_none() {
            return token;
        }
        let token = self.change_mode(token, mode);
        let token = RawToken { kind: self.joined(token, mode), ..token };
        if let Some(layout) = layout
            && let Some(fault) = self.indentation.before(token, layout, text, &mut self.queue)
        {
            self.faults.push((token.start, fault));
        }
        let Some(first) = self.queue.pop_front() else { return token };
        self.queue.push_back(token);
        first
    }

    #[inline]
    fn mode(&self) -> &'a Mode {
        self.stack.last().map_or(self.base, |top| top.0)
    }

    fn note_open_mode(&mut self) {
        self.faults.extend(self.stack.last().map(|top| (self.at, Fault::InMode(top.1))));
    }

    fn change_mode(&mut self, token: RawToken, mode: &Mode) -> RawToken {
        if token.kind == TokenId::INVALID {
            return self.leave_at_line_end(token);
        } else if let Some(&(_, action)) = mode.actions.iter().find(|it| it.0 == token.kind) {
            self.act(action, token);
        }
        token
    }

    /// A mode that has no use for a line end is left there, so that one unclosed string does not
    /// turn the rest of the text inside out. Empty bad text then stands for the missing end.
    fn leave_at_line_end(&mut self, bad: RawToken) -> RawToken {
        let is_own = self.stack.last().is_some_and(|top| top.0.automaton.is_some());
        if !is_own || !self.finder.text[bad.start..].starts_with(['\n', '\r']) {
            return bad;
        }
        self.at = bad.start;
        self.note_open_mode();
        self.act(Action::Pop, bad);
        RawToken { end: bad.start, ..bad }
    }

    fn act(&mut self, action: Action, cause: RawToken) {
        let (modes, is_own) =
            (&self.finder.context.modes, |mode: &Mode| usize::from(mode.automaton.is_some()));
        match action {
            Action::Push(position) => {
                self.own_modes += is_own(&modes[usize::from(position)]);
                self.stack.push((&modes[usize::from(position)], cause));
            }
            Action::Pop => self.own_modes -= self.stack.pop().map_or(0, |top| is_own(top.0)),
            // Only lexer rules switch, and with those every mode has tokens of its own.
            Action::Switch(position) => {
                *self.stack.last_mut().map_or(&mut self.base, |top| &mut top.0) =
                    &modes[usize::from(position)];
            }
        }
    }

    /// The kind of the longest `%joined` token that starts with `first`, or else its own.
    fn joined(&self, first: RawToken, mode: &Mode) -> TokenId {
        let after = |at: usize, part: &TokenId| {
            let (kind, length) =
                (at < self.finder.text.len()).then(|| self.finder.scan(mode, at))?;
            (kind == *part).then_some(at + length)
        };
        let mut all = self.finder.context.joined.iter();
        let found = all.find(|it| {
            it.parts[0] == first.kind && it.parts[1..].iter().try_fold(first.end, after).is_some()
        });
        found.map_or(first.kind, |it| it.kind)
    }

    /// A block that starts without cause also ends so, and one that is missing lacks its end too.
    /// Each is one mistake, so this drops the error at the end.
    fn drop_echoes(&self, drafts: &mut Vec<Draft>, layout: &Layout) {
        let places: Vec<_> =
            drafts.iter().filter(|it| it.span.is_empty()).map(|it| it.span.start).collect();
        for block in self.indentation.blocks.iter().filter(|it| places.contains(&it.start)) {
            drafts.retain(|draft| draft.span != (block.end..block.end));
        }
        let [indent, dedent] =
            [layout.indent, layout.dedent].map(|it| Expected::new(self.finder.tables.token(it)));
        let mut missing = 0;
        drafts.retain(|draft| {
            let is_echo = missing > 0 && draft.expected.contains(&dedent);
            missing = missing + usize::from(draft.expected == [indent]) - usize::from(is_echo);
            !is_echo
        });
    }

    /// Puts what it knows into the errors of the text that it has read.
    pub(crate) fn explain(&self, drafts: &mut Vec<Draft>) {
        if let Some(layout) = &self.finder.context.layout {
            self.drop_echoes(drafts, layout);
        }
        for draft in drafts {
            let at = draft.span.start;
            let mut here = self.faults[self.faults.partition_point(|fault| fault.0 < at)..]
                .iter()
                .take_while(|fault| fault.0 == at);
            let Some(&(_, fault)) = here.find(|fault| {
                matches!(fault.1, Fault::NeverClosed(_) | Fault::TooDeep) != draft.span.is_empty()
            }) else {
                continue;
            };
            let opening =
                |end: usize, start: usize| crate::engine::quote(&self.finder.text[start..end]);
            match fault {
                Fault::NeverClosed(end) => {
                    draft.message = format!("this {} is never closed", opening(end, at));
                    (draft.span.end, draft.is_unfinished) = (end, true);
                }
                Fault::InMode(RawToken { start, end, .. }) => {
                    if at < self.finder.text.len() {
                        draft.message = format!("the line ends before {} is closed", opening(end, start));
                    }
                    draft.related = Vec::from([(start..end, format!("this {} is not closed", opening(end, start)))]);
                }
                Fault::TooDeep => draft.message = "this token is nested too deeply".into(),
                Fault::BetweenBlocks => draft.message = "the indentation of this line is that of no block around it".into(),
                Fault::MixedTabs => draft.message = "the indentation of this line mixes tabs and spaces otherwise than the lines above".into(),
            }
        }
    }
}
