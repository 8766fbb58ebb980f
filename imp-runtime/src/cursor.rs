//! The state of the generated predicates, and the few things that they can do with it.
//!
//! This is the fast path. It lexes one token ahead unless a choice needs more, never goes back, and
//! says nothing of errors: whenever it gives up, the table engine starts afresh.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::lexer::{self, RawToken, Scan};
use crate::pool::Pool;
use crate::tree::words::{TokenState, Words};
use imp_core::lookahead::{self, Stacks, Symbol};
use imp_core::tables::{AltId, NontermId, Slot, Tables, TokenId};
use imp_core::text;

/// The stack that the predicates may use before they leave the input to the table engine. The
/// smallest stack in common use is that of a thread under musl, with 128 KiB.
const STACK_BYTES: usize = 40 << 10;
/// How often [`Cursor::nested`] may be inside itself. WebAssembly keeps calls on a stack whose use
/// no address shows, so the bytes alone are not enough.
const NESTING: usize = 256;

/// What looking ahead has learnt in earlier parses.
static KNOWN_STACKS: Pool<Box<Stacks<'static>>> = Pool::new();
/// The answers that are kept there, for all grammars and threads together. They take about 60 MB.
const KEPT_ANSWERS: usize = 1 << 20;

/// Adds at least one more token to a list. The end of input comes last, and again when it is asked again.
pub(crate) type Feed<'a> = &'a mut dyn FnMut(&mut Vec<RawToken>);

/// Runs a start rule's predicate on a text, and on the tokens that it is fed, if it is. The
/// words are emptied, and then hold the tree or what has been built of it.
pub type Predicates = for<'a> fn(&'a str, Option<Feed<'a>>, &mut Words) -> bool;

/// The place in the tree at which a node begins.
#[derive(Clone, Copy)]
pub struct Mark(usize);

/// The state at the start of a list.
#[derive(Clone, Copy)]
pub struct ListStart {
    deferred: usize,
    words: usize,
}

/// One token of lookahead, and the tree so far.
pub struct Cursor<'a, S> {
    next: RawToken,
    words: Words,
    text: &'a str,
    /// The text's bytes; or none, if tokens come from `feed`.
    bytes: &'a [u8],
    feed: Option<Feed<'a>>,
    /// From `taken` on, the tokens after `next` that have been found already.
    ahead: Vec<RawToken>,
    taken: usize,
    /// What the callers of the current rule go on with, where a choice may need to know.
    context: Vec<Slot>,
    stacks: Option<Box<Stacks<'static>>>,
    /// Nodes that end where the list that is being parsed ends.
    deferred: Vec<(u32, AltId)>,
    held: Vec<RawToken>,
    stack_base: usize,
    nesting: usize,
    scanner: S,
    tables: &'static Tables,
}

/// Whether `rule` matches all of the input.
#[inline]
pub fn run<'a, S: Scan>(
    scanner: S,
    tables: &'static Tables,
    rule: fn(&mut Cursor<'_, S>) -> bool,
    text: &'a str,
    feed: Option<Feed<'a>>,
    words: &mut Words,
) -> bool {
    words.clear();
    let origin = text::origin(text);
    let next = RawToken { kind: TokenId::END, start: origin, end: origin };
    let mut cursor = Cursor {
        next,
        words: core::mem::take(words),
        text,
        bytes: if feed.is_some() { &[] } else { text.as_bytes() },
        feed,
        ahead: Vec::new(),
        taken: 0,
        context: Vec::new(),
        stacks: None,
        deferred: Vec::new(),
        held: Vec::new(),
        stack_base: stack_position(),
        nesting: 0,
        scanner,
        tables,
    };
    cursor.advance();
    let matches = rule(&mut cursor) && cursor.at(TokenId::END);
    if let Some(stacks) = cursor.stacks {
        keep_stacks(stacks);
    }
    *words = cursor.words;
    matches
}

/// What is known of `tables`, for the use of one parse.
fn take_stacks(tables: &'static Tables, budget: u64) -> Box<Stacks<'static>> {
    let known = KNOWN_STACKS.take(|it| core::ptr::eq(it.tables(), tables));
    let mut stacks = known.unwrap_or_else(|| Box::new(Stacks::new(tables, budget)));
    stacks.budget = budget;
    stacks
}

fn keep_stacks(stacks: Box<Stacks<'static>>) {
    KNOWN_STACKS.give_back(stacks, |it| it.answers(), KEPT_ANSWERS);
}

/// The tokens after the next one, as looking ahead reads them.
struct Ahead<'a, F> {
    tokens: &'a mut Vec<RawToken>,
    at: usize,
    find_more: F,
    tables: &'a Tables,
}

impl<F: FnMut(&mut Vec<RawToken>)> Iterator for Ahead<'_, F> {
    type Item = Symbol;

    #[inline(always)]
    fn next(&mut self) -> Option<Symbol> {
        if self.at == self.tokens.len() {
            (self.find_more)(self.tokens);
        }
        self.at += 1;
        Some(Symbol::of(self.tokens[self.at - 1].kind, self.tables))
    }
}

/// The address of a local variable, which shows how much of the stack is in use.
#[inline(always)]
fn stack_position() -> usize {
    let local = 0_u8;
    core::ptr::from_ref(&local).addr()
}

impl<S: Scan> Cursor<'_, S> {
    /// The next token.
    #[inline]
    pub fn peek(&self) -> TokenId {
        self.next.kind
    }

    /// Whether `token` is next.
    #[inline]
    pub fn at(&self, token: TokenId) -> bool {
        self.next.kind.0 == token.0
    }

    /// Takes the next token into the tree, if it is `token`.
    #[inline]
    pub fn consume(&mut self, token: TokenId) -> bool {
        let found = self.at(token);
        if found {
            self.bump();
        }
        found
    }

    /// Takes the next token into the tree.
    #[inline(never)]
    pub fn bump(&mut self) {
        if !self.words.try_push_token(self.next) {
            self.push_token(self.next);
        }
        self.advance();
    }

    /// Takes the next character into the tree, and in the same token all ASCII characters after it
    /// whose bits are set in `members`.
    #[inline]
    pub fn bump_run(&mut self, members: u128) {
        let rest = self
            .bytes
            .get(self.next.end..)
            .filter(|_| self.taken == self.ahead.len())
            .unwrap_or_default();
        self.next.end +=
            rest.iter().take_while(|&&byte| byte < 128 && members >> byte & 1 == 1).count();
        self.bump();
    }

    /// Makes the characters since `start` one token.
    #[inline(never)]
    pub fn join(&mut self, start: Mark, kind: TokenId) {
        self.words.join(kind, start.0);
    }

    /// Finds the next token, if only blanks come before it; all else is left to a slower way.
    #[inline(always)]
    fn advance(&mut self) {
        if S::LOOKS_AHEAD
            && let Some(&token) = self.ahead.get(self.taken)
        {
            (self.next, self.taken) = (token, self.taken + 1);
            return;
        }
        let start = lexer::skip_blanks(&self.scanner, self.bytes, self.next.end);
        let Some(rest @ [_, ..]) = self.bytes.get(start..) else {
            return self.advance_without_bytes();
        };
        if let candidates @ 1.. = self.scanner.specials(rest) {
            return self.advance_to_special(start, candidates);
        }
        let (kind, length) = self.scanner.scan(rest);
        self.next = RawToken { kind, start, end: start + length };
        if kind.0 >= TokenId::COMMENT.0 {
            self.advance_past_trivia();
        }
    }

    #[inline(never)]
    fn advance_without_bytes(&mut self) {
        let Some(feed) = &mut self.feed else {
            self.next.kind = TokenId::END;
            return;
        };
        if self.taken == self.ahead.len() {
            self.ahead.clear();
            self.taken = 0;
            feed(&mut self.ahead);
        }
        (self.next, self.taken) = (self.ahead[self.taken], self.taken + 1);
    }

    #[inline(never)]
    fn advance_to_special(&mut self, start: usize, candidates: u8) {
        self.next = crate::context::special(self.tables, self.text, start, candidates);
        if (TokenId::COMMENT..=TokenId::SKIP).contains(&self.next.kind) {
            self.next = lexer::next_token(&self.scanner, self.tables, self.text, self.next.end);
        }
    }

    #[inline(never)]
    fn advance_past_trivia(&mut self) {
        self.next = lexer::complete(self.next, self.tables, self.text);
        if self.next.kind != TokenId::INVALID {
            self.next = lexer::next_token(&self.scanner, self.tables, self.text, self.next.end);
        }
    }

    #[cold]
    #[inline(never)]
    fn push_token(&mut self, token: RawToken) {
        self.words.make_room(self.next.start, self.text.len());
        self.words.push_token(token, TokenState::Read);
    }

    #[cold]
    #[inline(never)]
    fn push_node(&mut self, start: Mark, alternative: AltId) {
        self.words.make_room(self.next.start, self.text.len());
        self.words.push_node(alternative, start.0);
    }

    /// Moves past the next token, but keeps it out of the tree for now.
    pub fn hold(&mut self) {
        self.held.push(self.next);
        self.advance();
    }

    /// Puts the oldest held token into the tree.
    pub fn release(&mut self) {
        let token = self.held.remove(0);
        self.push_token(token);
    }

    /// Reads the next token as `class`, if it is one of these soft keywords.
    #[inline]
    pub fn soften(&mut self, keywords: &[TokenId], class: TokenId) {
        if keywords.contains(&self.next.kind) {
            self.next.kind = class;
        }
    }

    /// Notes what comes after the call that is about to be made, until [`Self::leave`].
    #[inline]
    pub fn enter(&mut self, after: Slot) {
        self.context.push(after);
    }

    /// The call has returned.
    #[inline]
    pub fn leave(&mut self) {
        self.context.pop();
    }

    /// The position of the first production of `rule` that can lead to a parse, or `u16::MAX`.
    #[inline(never)]
    pub fn look_ahead(&mut self, rule: NontermId) -> u16 {
        if 2 * self.taken >= self.ahead.len() {
            self.ahead.drain(..self.taken);
            self.taken = 0;
        }
        let Self { next, text, feed, ahead, scanner, tables, .. } = self;
        let mut find_more = |ahead: &mut Vec<RawToken>| match feed {
            Some(feed) => feed(ahead),
            None => ahead.push(lexer::next_token(
                scanner,
                tables,
                text,
                ahead.last().unwrap_or(next).end,
            )),
        };
        let input = Ahead { tokens: ahead, at: self.taken, find_more: &mut find_more, tables };
        let stacks =
            self.stacks.get_or_insert_with(|| take_stacks(tables, lookahead::budget(text.len())));
        stacks
            .predict(rule, Symbol::of(next.kind, tables), input, &self.context)
            .unwrap_or(u16::MAX)
    }

    /// Where a node that begins now begins.
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(self.words.len())
    }

    /// Makes all since `start` a node. Gives `true`, so that a predicate can end with it.
    #[inline]
    pub fn close(&mut self, start: Mark, alternative: AltId) -> bool {
        if !self.words.try_push_node(alternative, start.0) {
            self.push_node(start, alternative);
        }
        true
    }

    /// Starts a rule that recurses at its end, and runs as a loop.
    #[inline]
    pub fn begin_list(&self) -> ListStart {
        ListStart { deferred: self.deferred.len(), words: self.words.len() }
    }

    /// Gives `false` for a list's item that does not come. In the first round nothing has been read,
    /// so that only means "not this rule". In a later round it is an error.
    #[cold]
    pub fn miss(&mut self, list: ListStart) -> bool {
        self.words.len() != list.words && self.fail()
    }

    /// As [`Self::close`], once the list ends. This is what makes right recursion a loop.
    #[inline]
    pub fn defer(&mut self, start: Mark, alternative: AltId) {
        self.deferred.push((start.0 as u32, alternative));
    }

    /// Closes the nodes deferred since `list` began, the innermost first. Gives `true`.
    #[inline]
    pub fn end_list(&mut self, list: ListStart) -> bool {
        if self.deferred.len() > list.deferred {
            self.close_deferred(list.deferred);
        }
        true
    }

    #[inline(never)]
    fn close_deferred(&mut self, list: usize) {
        for index in (list..self.deferred.len()).rev() {
            let (start, alternative) = self.deferred[index];
            self.close(Mark(start as usize), alternative);
        }
        self.deferred.truncate(list);
    }

    /// Runs the body of a rule that can recurse, or fails if that could overflow the stack.
    #[inline(always)]
    pub fn nested(&mut self, body: impl FnOnce(&mut Self) -> bool) -> bool {
        if self.nesting == NESTING || stack_position().abs_diff(self.stack_base) > STACK_BYTES {
            return self.fail();
        }
        self.nesting += 1;
        let found = body(self);
        self.nesting -= 1;
        found
    }

    /// An error, as opposed to "not this rule": no token can follow. Gives `false`.
    #[cold]
    pub fn fail(&mut self) -> bool {
        self.next.kind = TokenId::INVALID;
        false
    }
}
