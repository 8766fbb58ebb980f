//! Text → tokens. A [`Scan`] finds one lexeme; blanks, comments and bad text are handled here, once
//! for logos and for the `imp` command's automaton.

use alloc::boxed::Box;
use alloc::vec::Vec;

use imp_core::tables::{Comment, Scanner, Tables, TokenId};
use imp_core::text::origin;

use crate::context;
use crate::tree::words::Words;

/// How many tokens the predicates are given at a time.
pub(crate) const BATCH: usize = 64;

/// The part of a lexer that differs by grammar.
pub trait Scan {
    /// Whether some choice of the grammar takes more than one token.
    const LOOKS_AHEAD: bool = false;

    /// The special patterns that may match at the start of `input`, which is not empty: bit `n` stands for
    /// those at the positions `n`, `n + 8` and so on. It is asked only where `Tokens` have no state.
    #[inline(always)]
    fn specials(&self, _input: &[u8]) -> u8 {
        0
    }

    /// Whether `byte` is skipped without a scan.
    fn is_blank(&self, byte: u8) -> bool;

    /// The longest lexeme at the start of `input`, which is not empty, and its length. If there is
    /// none: [`TokenId::INVALID`], and the length of the text that could still have become one.
    fn scan(&self, input: &[u8]) -> (TokenId, usize);
}

/// The predicates call their scanner directly. All else goes through the tables.
impl Scan for Tables {
    #[inline]
    fn is_blank(&self, byte: u8) -> bool {
        byte < 64 && self.blanks >> byte & 1 == 1
    }

    #[inline]
    fn scan(&self, input: &[u8]) -> (TokenId, usize) {
        match &self.scanner {
            Scanner::Function(scan) => scan(input),
            Scanner::Automaton(automaton) => automaton.scan(input),
        }
    }
}

/// A kind with its bytes.
#[derive(Clone, Copy, Debug)]
pub struct RawToken {
    pub(crate) kind: TokenId,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

/// The same in half the memory, for a list of all tokens.
#[derive(Clone, Copy)]
pub(crate) struct Packed {
    pub(crate) kind: TokenId,
    start: u32,
    end: u32,
}

impl Packed {
    #[inline]
    pub(crate) fn raw(self) -> RawToken {
        RawToken { kind: self.kind, start: self.start as usize, end: self.end as usize }
    }
}

impl RawToken {
    /// No text is so long that an offset would be cut.
    #[inline]
    pub(crate) fn packed(self) -> Packed {
        Packed { kind: self.kind, start: self.start as u32, end: self.end as u32 }
    }

    /// Whether it is one run of bad text with the `next` token.
    #[inline]
    fn goes_on_with(self, next: Self) -> bool {
        self.kind == TokenId::INVALID && next.kind == self.kind && next.start == self.end
    }
}

/// The first offset from `at` on that holds no blank.
#[inline(always)]
pub(crate) fn skip_blanks<S: Scan>(scanner: &S, bytes: &[u8], mut at: usize) -> usize {
    if scanner.is_blank(b' ') {
        at += usize::from(at < bytes.len() && bytes[at] == b' ');
    }
    while at < bytes.len() && scanner.is_blank(bytes[at]) {
        at += 1;
        if let Some(&word) = bytes[at..].first_chunk().filter(|_| scanner.is_blank(b' ')) {
            let others = u128::from_le_bytes(word) ^ u128::from_le_bytes([b' '; 16]);
            at += others.trailing_zeros() as usize / 8;
        }
    }
    at
}

/// The first token from `at` on.
#[inline]
pub(crate) fn next_token<S: Scan>(
    scanner: &S,
    tables: &Tables,
    text: &str,
    mut at: usize,
) -> RawToken {
    let bytes = text.as_bytes();
    loop {
        at = skip_blanks(scanner, bytes, at);
        if at >= bytes.len() {
            return RawToken { kind: TokenId::END, start: at, end: at };
        }
        if let candidates @ 1.. = scanner.specials(&bytes[at..]) {
            let whole = context::special(tables, text, at, candidates);
            if !(TokenId::COMMENT..=TokenId::SKIP).contains(&whole.kind) {
                return whole;
            }
            at = whole.end;
            continue;
        }
        let (kind, length) = scanner.scan(&bytes[at..]);
        let token = RawToken { kind, start: at, end: at + length };
        if kind.0 < TokenId::COMMENT.0 {
            return token;
        }
        let whole = complete(token, tables, text);
        if whole.kind == TokenId::INVALID {
            return whole;
        }
        at = whole.end;
    }
}

/// Extends a comment's opening to the comment, and bad text to whole characters. A comment that
/// is never closed is bad text.
#[inline(never)]
pub(crate) fn complete(lexeme: RawToken, tables: &Tables, text: &str) -> RawToken {
    if lexeme.kind == TokenId::INVALID {
        return RawToken {
            end: text.ceil_char_boundary(lexeme.end.max(lexeme.start + 1)),
            ..lexeme
        };
    }
    let Some(comment) = comment(lexeme.kind, tables) else { return lexeme };
    match comment_length(comment, tables.ignores_case, &text.as_bytes()[lexeme.end..]) {
        Some(length) => RawToken { end: lexeme.end + length, ..lexeme },
        None => RawToken { kind: TokenId::INVALID, end: text.len(), ..lexeme },
    }
}

/// The comment that a lexeme of this kind opens.
pub(crate) fn comment(kind: TokenId, tables: &Tables) -> Option<&Comment> {
    tables.comments.get(usize::from(kind.0.checked_sub(TokenId::COMMENT.0)?))
}

/// The length of a comment after its opening.
fn comment_length(comment: &Comment, any_case: bool, rest: &[u8]) -> Option<usize> {
    let Some(close) = comment.close.map(str::as_bytes) else {
        return Some(find_either(rest, b'\n', b'\r').unwrap_or(rest.len()));
    };
    let open = if comment.nested { comment.open.as_bytes() } else { close };
    let is_at = |at: usize, mark: &[u8]| {
        let same = |(a, b): (&u8, &u8)| a == b || (any_case && a.eq_ignore_ascii_case(b));
        rest.get(at..at + mark.len()).is_some_and(|here| here.iter().zip(mark).all(same))
    };
    let can_search =
        !any_case || !(open[0].is_ascii_alphabetic() || close[0].is_ascii_alphabetic());
    let (mut at, mut depth) = (0, 1_usize);
    while depth > 0 {
        let ahead = rest.get(at..)?;
        at += if can_search { find_either(ahead, open[0], close[0])? } else { 0 };
        if is_at(at, close) {
            (at, depth) = (at + close.len(), depth - 1);
        } else if is_at(at, open) {
            (at, depth) = (at + open.len(), depth + 1);
        } else {
            at += 1;
        }
    }
    Some(at)
}

/// The position of the first `one` or `other`, found a word at a time. Comments are too short for
/// memchr to repay the time that every user would spend compiling it.
fn find_either(bytes: &[u8], one: u8, other: u8) -> Option<usize> {
    const LOW_BITS: u64 = u64::from_le_bytes([1; 8]);
    // The lowest bit set marks the first zero byte; higher ones may be wrong.
    let zero_bytes = |word: u64| word.wrapping_sub(LOW_BITS) & !word & (LOW_BITS << 7);
    let (words, tail) = bytes.as_chunks();
    for (index, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        let hits = zero_bytes(word ^ (LOW_BITS * u64::from(one)))
            | zero_bytes(word ^ (LOW_BITS * u64::from(other)));
        if hits != 0 {
            return Some(index * 8 + hits.trailing_zeros() as usize / 8);
        }
    }
    tail.iter().position(|&byte| byte == one || byte == other).map(|at| words.len() * 8 + at)
}

/// The tokens of a text, one by one and without the end of input. A run of bad text is one token.
#[derive(Clone)]
pub(crate) struct Tokens<'a> {
    tables: &'a Tables,
    text: &'a str,
    /// Where the next token is looked for, unless there is a lexer in context.
    at: usize,
    pub(crate) in_context: Option<Box<context::Lexer<'a>>>,
    /// The token after a run of bad text.
    peeked: Option<RawToken>,
}

impl<'a> Tokens<'a> {
    /// Those from the offset `at` on.
    pub(crate) fn starting_at(tables: &'a Tables, text: &'a str, at: usize) -> Self {
        Self::with(tables, text, text.ceil_char_boundary(at.min(text.len())), true)
    }

    /// Those of a whole text. If CRLF needs care, the text is looked through once for a CR.
    pub(crate) fn new(tables: &'a Tables, text: &'a str) -> Self {
        let needs_care = tables.context.as_ref().is_some_and(|it| it.line_ends.is_some());
        Self::with(tables, text, 0, needs_care && text.contains('\r'))
    }

    fn with(tables: &'a Tables, text: &'a str, at: usize, may_have_cr: bool) -> Self {
        let at = at.max(origin(text));
        let context = tables.context.as_ref().filter(|it| may_have_cr || !it.is_only_for_crlf);
        let in_context =
            context.map(|it| Box::new(context::Lexer::new(tables, it, text, at, may_have_cr)));
        Self { tables, text, at, in_context, peeked: None }
    }

    /// Whether the predicates must be given these tokens. They find any others as they go.
    pub(crate) fn have_state(&self) -> bool {
        self.in_context.as_ref().is_some_and(|lexer| lexer.has_state())
    }

    /// Adds the next few to `tokens`, with no care for runs of bad text.
    pub(crate) fn feed(&mut self, tokens: &mut Vec<RawToken>) {
        match &mut self.in_context {
            Some(lexer) => lexer.feed(tokens),
            None => (0..BATCH).for_each(|_| tokens.push(self.read())),
        }
    }

    /// All of them. Those in the tree that the predicates have `begun` need not be found again.
    pub(crate) fn all(&mut self, begun: &Words) -> Vec<Packed> {
        // Room that is never written to costs no time, and a list that has to move does.
        let mut tokens = Vec::with_capacity(self.text.len().min(1 << 21) / 2 + BATCH);
        if !self.have_state() && self.tables.soft.is_empty() && !self.tables.joins_tokens() {
            begun.list_tokens(&mut tokens);
            if let Some(last) = tokens.last() {
                *self = Self::with(self.tables, self.text, last.raw().end, false);
            }
        }

        let mut batch = Vec::with_capacity(BATCH + 1);
        loop {
            batch.clear();
            self.feed(&mut batch);
            for &token in &batch {
                match token.kind {
                    TokenId::END => return tokens,
                    TokenId::INVALID
                        if let Some(run) =
                            tokens.last_mut().filter(|it| it.raw().goes_on_with(token)) =>
                    {
                        run.end = token.end as u32
                    }
                    _ => tokens.push(token.packed()),
                }
            }
        }
    }

    #[inline]
    fn read(&mut self) -> RawToken {
        if let Some(lexer) = &mut self.in_context {
            return lexer.next_token();
        }
        let token = next_token(self.tables, self.tables, self.text, self.at);
        self.at = token.end;
        token
    }
}

impl Iterator for Tokens<'_> {
    type Item = RawToken;

    #[inline]
    fn next(&mut self) -> Option<RawToken> {
        let mut token = self.peeked.take().unwrap_or_else(|| self.read());
        while token.kind == TokenId::INVALID && self.peeked.is_none() {
            let next = self.read();
            if token.goes_on_with(next) {
                token.end = next.end;
            } else {
                self.peeked = Some(next);
            }
        }
        (token.kind != TokenId::END).then_some(token)
    }
}
