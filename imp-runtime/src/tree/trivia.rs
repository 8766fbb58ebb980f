//! The text between tokens. It is not stored, but lexed again when asked for.

use core::ops::Range;

use super::store::Store;
use crate::context::Finder;
use crate::lexer::{self, RawToken, Scan};
use imp_core::context::{Command, Special};
use imp_core::tables::TokenId;
use imp_core::text;

/// One comment, or one run of blanks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Trivia<'t> {
    kind: TriviaKind,
    start: usize,
    text: &'t str,
}

/// What a piece of [`Trivia`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TriviaKind {
    /// Spaces, tabs and line ends, or the byte-order mark.
    Blank,
    /// A `%comment` that runs to the end of its line, without that line end.
    LineComment,
    /// A `%comment` with a closing text.
    BlockComment,
    /// A match of `%skip` or of a lexer rule that skips or hides it, or text that the caller's own tokens left out.
    Other,
}

impl<'t> Trivia<'t> {
    /// What it is.
    pub fn kind(self) -> TriviaKind {
        self.kind
    }

    /// Its bytes.
    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Its text, with the marks that open and close a comment.
    pub fn text(self) -> &'t str {
        self.text
    }
}

/// The first lexeme of a gap that does not start with a blank.
fn lexeme(store: &Store<'_>, Range { start, end }: Range<usize>) -> RawToken {
    let tables = &*store.tables;
    let Some(context) = &tables.context else {
        let (kind, length) = tables.scan(&store.text.as_bytes()[start..end]);
        return lexer::complete(
            RawToken { kind, start, end: start + length },
            tables,
            &store.text[..end],
        );
    };
    // A pattern may look at the character after the gap.
    let text = &store.text[..store.text.ceil_char_boundary((end + 2).min(store.text.len()))];
    let finder = Finder { tables, context, text };
    let is_wanted = |it: &Special| it.kind == TokenId::SKIP || !context.commands.is_empty();
    let mut found = finder.find(&context.modes[0], start, TokenId::END, is_wanted).lexeme;
    if !context.commands.is_empty() && lexer::comment(found.kind, tables).is_none() {
        // Which mode a gap was read in is not kept. Unless the first skips its start, it stays whole.
        let skips = |it: &Command| it.kind == Some(TokenId::SKIP) && it.actions.is_empty();
        let is_known = context.command(found.kind).is_some_and(skips);
        found =
            RawToken { kind: TokenId::SKIP, start, end: if is_known { found.end } else { end } };
    }
    RawToken { end: found.end.min(end), ..found }
}

pub(super) fn between<'t>(
    store: &'t Store<'t>,
    gap: Range<usize>,
) -> impl Iterator<Item = Trivia<'t>> {
    let (text, tables) = (&store.text[..gap.end], &*store.tables);
    let mut at = gap.start;
    core::iter::from_fn(move || {
        let start = at;
        let rest = text.as_bytes().get(start..).filter(|rest| !rest.is_empty())?;
        let blanks = rest.iter().take_while(|&&byte| tables.is_blank(byte)).count();
        at = (start + blanks).max(text::origin(text));
        let mut kind = TriviaKind::Blank;
        if at == start {
            let lexeme = lexeme(store, start..gap.end);
            at = lexeme.end;
            kind = match lexer::comment(lexeme.kind, tables).map(|comment| comment.close) {
                Some(None) => TriviaKind::LineComment,
                Some(Some(_)) => TriviaKind::BlockComment,
                None if lexeme.kind == TokenId::SKIP && text[start..at].trim().is_empty() => {
                    TriviaKind::Blank
                }
                None => TriviaKind::Other,
            };
        }
        Some(Trivia { kind, start, text: &text[start..at] })
    })
}
