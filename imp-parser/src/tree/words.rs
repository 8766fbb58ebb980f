//! How a tree is laid out: one vector of 32-bit words, with tokens and nodes in post-order.
//!
//! Each element ends with a *header*, whose top bit is set; its index is the element's id. Before it
//! stand its *payloads*, which are 31-bit numbers, and before those a node's children.
//!
//! | Element | Payloads | Header |
//! |---|---|---|
//! | token | start, and end if it is long | `10`, state (2 bits), kind (14), length (14) |
//! | node | size if it is large | `11`, alternative (15 bits), size (15) |
//!
//! A node's size is the distance from its first word to its header, so it can be closed around
//! whatever has been built since any mark. That is what lets a loop build a left-nested tree.

use alloc::vec::Vec;

use crate::lexer::RawToken;
use imp_core::tables::{AltId, TokenId};

/// The most bytes in a text, and words in a tree.
pub(crate) const MAX_LENGTH: usize = (1 << 31) - 1;

const HEADER: u32 = 1 << 31;
const NODE: u32 = 1 << 30;
const MISSING: u32 = 1 << 29;
const SKIPPED: u32 = 1 << 28;
const LENGTH_BITS: u32 = 14;
const SIZE_BITS: u32 = 15;
/// In place of a length or size that is in a payload; also the mask of its field.
const LONG: u32 = (1 << LENGTH_BITS) - 1;
const LARGE: u32 = (1 << SIZE_BITS) - 1;

#[inline]
fn token_header(kind: TokenId) -> u32 {
    HEADER | u32::from(kind.0) << LENGTH_BITS
}

#[inline]
fn node_header(alternative: AltId) -> u32 {
    HEADER | NODE | u32::from(alternative.0) << SIZE_BITS
}

/// How a token came to be in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenState {
    Read,
    Missing,
    Skipped,
}

/// The words of a tree, finished or being built.
#[derive(Clone, Default)]
pub struct Words(Vec<u32>);

impl Words {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// Makes room for one more element, and for the rest of a text if it is as dense as the part
    /// that has been `read`. Doubling would leave a quarter of a tree's memory unused, on average.
    pub(crate) fn make_room(&mut self, read: usize, total: usize) {
        if self.0.capacity() - self.0.len() < 3 {
            let used = self.0.len() as u64;
            let expected = used * total.saturating_sub(read) as u64 / read.max(1) as u64;
            let sample = total as u64 / 16;
            let more = if used == 0 {
                sample
            } else {
                (expected + expected / 16).clamp(used / 8, used * 32)
            };
            self.0.reserve_exact(usize::try_from(more + 64).unwrap_or(64));
        }
    }

    /// The common case of [`Self::push_token`]: tells whether the token was short and there was room.
    #[inline]
    pub(crate) fn try_push_token(&mut self, token: RawToken) -> bool {
        let length = (token.end - token.start) as u32;
        let fits = length < LONG && self.0.capacity() - self.0.len() >= 2;
        if fits {
            self.0.extend_from_slice(&[token.start as u32, token_header(token.kind) | length]);
        }
        fits
    }

    pub(crate) fn push_token(&mut self, token: RawToken, state: TokenState) {
        let flag = match state {
            TokenState::Read => 0,
            TokenState::Missing => MISSING,
            TokenState::Skipped => SKIPPED,
        };
        let length = ((token.end - token.start) as u32).min(LONG);
        self.0.push(token.start as u32);
        self.0.extend((length == LONG).then_some(token.end as u32));
        self.0.push(token_header(token.kind) | flag | length);
    }

    /// The common case of [`Self::push_node`]: tells whether the node was small and there was room.
    #[inline]
    pub(crate) fn try_push_node(&mut self, alternative: AltId, mark: usize) -> bool {
        let size = self.0.len() - mark;
        let fits = size < LARGE as usize && self.0.len() != self.0.capacity();
        if fits {
            self.0.push(node_header(alternative) | size as u32);
        }
        fits
    }

    /// Makes a node of all words from `mark` on.
    pub(crate) fn push_node(&mut self, alternative: AltId, mark: usize) {
        let size = (self.0.len() - mark) as u32;
        self.0.extend((size >= LARGE).then_some(size.wrapping_add(1)));
        self.0.push(node_header(alternative) | size.min(LARGE));
    }

    /// Makes one token of all from `mark` on, which are one or more tokens.
    #[inline]
    pub(crate) fn join(&mut self, kind: TokenId, mark: usize) {
        let token =
            RawToken { kind, start: self.0[mark] as usize, end: self.token(self.len() - 1).end };
        self.0.truncate(mark);
        self.push_token(token, TokenState::Read);
    }

    /// Takes the last node apart, leaving its children.
    pub(crate) fn pop_node(&mut self) -> AltId {
        let index = self.0.len() - 1;
        let alternative = self.alternative(index);
        self.0.truncate(self.children_end(index));
        alternative
    }

    #[inline]
    pub(crate) fn is_node(&self, index: usize) -> bool {
        self.0[index] >= HEADER | NODE
    }

    #[inline]
    pub(crate) fn is_token(&self, index: usize) -> bool {
        self.0[index] & (HEADER | NODE) == HEADER
    }

    /// The first word of an element.
    #[inline]
    pub(crate) fn start(&self, index: usize) -> usize {
        let header = self.0[index];
        if header & NODE == 0 {
            index - 1 - usize::from(header & LONG == LONG)
        } else if header & LARGE == LARGE {
            index - self.0[index - 1] as usize
        } else {
            index - (header & LARGE) as usize
        }
    }

    /// The word after a node's last child.
    #[inline]
    pub(crate) fn children_end(&self, index: usize) -> usize {
        index - usize::from(self.0[index] & LARGE == LARGE)
    }

    /// The elements that lie side by side in `start..end`, from last to first.
    #[inline]
    pub(crate) fn siblings(&self, start: usize, mut end: usize) -> impl Iterator<Item = usize> {
        core::iter::from_fn(move || {
            let index = end.checked_sub(1).filter(|_| end > start)?;
            end = self.start(index);
            Some(index)
        })
    }

    /// A node's children, from last to first.
    #[inline]
    pub(crate) fn children(&self, index: usize) -> impl Iterator<Item = usize> {
        self.siblings(self.start(index), self.children_end(index))
    }

    #[inline]
    pub(crate) fn alternative(&self, index: usize) -> AltId {
        AltId((self.0[index] >> SIZE_BITS & LARGE) as u16)
    }

    #[inline]
    pub(crate) fn token(&self, index: usize) -> RawToken {
        let (header, payload) = (self.0[index], self.0[index - 1] as usize);
        let kind = TokenId((header >> LENGTH_BITS & LONG) as u16);
        match header & LONG {
            LONG => RawToken { kind, start: self.0[index - 2] as usize, end: payload },
            length => RawToken { kind, start: payload, end: payload + length as usize },
        }
    }

    pub(crate) fn state(&self, index: usize) -> TokenState {
        match self.0[index] & (MISSING | SKIPPED) {
            0 => TokenState::Read,
            MISSING => TokenState::Missing,
            _ => TokenState::Skipped,
        }
    }

    /// The first node that has `limit` or more nodes above it.
    pub(crate) fn first_deeper_than(&self, limit: usize) -> Option<usize> {
        // Going backwards meets parents first. `above` has the starts of those still around.
        let (mut above, mut found) = (Vec::new(), None);
        for index in (0..self.len()).rev().filter(|&index| self.is_node(index)) {
            while above.pop_if(|start| *start > index).is_some() {}
            if above.len() == limit {
                found = Some(index);
            }
            above.push(self.start(index));
        }
        found
    }
}
