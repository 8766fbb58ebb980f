//! Tokens with their edits → the tree, by way of the predicates, which are several times as fast
//! as the table engine. The edited tokens are a sentence, so both give the same tree.

use alloc::vec::Vec;

use imp_core::tables::{Tables, TokenId};

use super::edit::{Edit, Reading};
use crate::cursor::Predicates;
use crate::lexer::{BATCH, Packed, RawToken};
use crate::tree::flawed::Flawed;

/// The edited tokens, a few at a time.
struct Edited<'a> {
    tokens: &'a [Packed],
    edits: &'a [(usize, Edit)],
    /// The next token of the input.
    at: usize,
    /// How many tokens have been given.
    count: usize,
    /// Each skipped token, and `None` for each that is made up, with how many were given before it.
    flaws: Vec<(usize, Option<RawToken>)>,
}

impl Edited<'_> {
    fn feed(&mut self, list: &mut Vec<RawToken>) {
        while let Some(&(place, edit)) = self.edits.first().filter(|edit| edit.0 <= self.at) {
            self.edits = &self.edits[1..];
            match edit {
                Edit::Insert(kind) => {
                    let start = place
                        .max(self.at)
                        .checked_sub(1)
                        .map_or(0, |before| self.tokens[before].raw().end);
                    self.flaws.push((self.count, None));
                    self.count += 1;
                    list.push(RawToken { kind, start, end: start });
                }
                Edit::Skip(count) => {
                    self.flaws.extend(
                        self.tokens[self.at..][..count]
                            .iter()
                            .map(|&it| (self.count, Some(it.raw()))),
                    );
                    self.at += count;
                }
                Edit::Abandon(_) => {}
            }
        }
        let end =
            (self.at + BATCH).min(self.edits.first().map_or(self.tokens.len(), |edit| edit.0));
        list.extend(self.tokens[self.at..end].iter().map(|it| it.raw()));
        self.count += end - self.at;
        // The end of input is given as often as it is asked for.
        self.at = end.min(self.tokens.len() - 1);
    }
}

impl Reading {
    /// `None` if an edit is more than the predicates can be told by tokens, or if they give up.
    pub(super) fn replay(
        &mut self,
        predicates: Predicates,
        tables: &Tables,
        text: &str,
    ) -> Option<Flawed> {
        let is_plain = |&(_, edit): &(usize, Edit)| match edit {
            Edit::Insert(kind) => tables.soft_class(kind).is_none() && kind != TokenId::END,
            Edit::Skip(_) => true,
            Edit::Abandon(count) => count == 0,
        };
        if !self.edits.iter().all(is_plain) || tables.joins_tokens() {
            return None;
        }
        let mut edited =
            Edited { tokens: &self.tokens, edits: &self.edits, at: 0, count: 0, flaws: Vec::new() };
        if !predicates(text, Some(&mut |list| edited.feed(list)), &mut self.spare) {
            return None;
        }
        let mut words = core::mem::take(&mut self.spare);
        let (root, mut missing, mut skipped) = (words.pop_node(), Vec::new(), Vec::new());
        let (mut passed, mut at) = (0, 0);
        for (before, flaw) in edited.flaws {
            (passed, at) = (before, words.token_after(at, before - passed));
            match flaw {
                Some(token) => {
                    skipped.push((if at < words.len() { words.start(at) } else { at }, token))
                }
                None => {
                    words.mark_missing(at);
                    missing.push(at);
                }
            }
        }
        Some(Flawed { words, root, missing, skipped })
    }
}
