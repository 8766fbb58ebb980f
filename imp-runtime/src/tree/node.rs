//! The untyped node.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::store::Handle;
use super::walk::{self, Descendants, Event, Walk};
use super::{Element, Group, Token};
use crate::language::{Language, View};
use imp_core::tables::AltId;
use imp_core::text::Position;

/// One rule applied: a `Copy` handle on a [`Tree`](super::Tree).
///
/// `Display` prints `(Program "begin" (Code) "end")`.
pub struct Node<'t, L> {
    handle: Handle<'t>,
    language: PhantomData<L>,
}

super::handle_traits!(Node);

impl<'t, L: Language> Node<'t, L> {
    /// Which rule it is.
    #[inline]
    pub fn kind(self) -> L::NodeKind {
        L::node_kind(self.handle.rule())
    }

    /// The rule's name, without angle brackets.
    pub fn name(self) -> &'static str {
        self.handle.store.tables.rule_name(self.handle.rule())
    }

    /// Its bytes, from its first token to its last.
    #[inline(always)]
    pub fn span(self) -> Range<usize> {
        self.handle
            .words()
            .plain_span(self.handle.index)
            .unwrap_or_else(|| Group::of(self.handle).span())
    }

    /// The text of its span, with the blanks and comments inside.
    #[inline]
    pub fn text(self) -> &'t str {
        &self.handle.store.text[self.span()]
    }

    /// Where it starts.
    pub fn position(self) -> Position {
        self.handle.store.position(self.span().start)
    }

    /// The node that it is a child of. The first call on a tree takes one pass over it.
    pub fn parent(self) -> Option<Self> {
        self.handle.parent().map(Self::new)
    }

    /// Its nodes and tokens, in order.
    pub fn children(
        self,
    ) -> impl DoubleEndedIterator<Item = Element<'t, L>> + ExactSizeIterator + Clone {
        let handle = self.handle;
        let backwards: Vec<_> = handle.words().children(handle.index).collect();
        backwards.into_iter().rev().map(move |index| Element::new(handle.at(index)))
    }

    /// This node and all under it, in pre-order, with an event for leaving each node too.
    pub fn walk(self) -> impl Iterator<Item = Event<'t, L>> + Clone {
        Walk::new(self.handle).map(Event::new)
    }

    /// This node and all nodes under it, in pre-order.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        Descendants::new(self.handle).map(Self::new)
    }

    /// All tokens under it, in order.
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Token<'t, L>> + Clone {
        let handle = self.handle;
        let indexes = handle.extent().filter(move |&index| handle.words().is_token(index));
        indexes.map(move |index| Token::new(handle.at(index)))
    }

    /// Whether a missing or skipped token is under it. Only recovery makes those.
    pub fn is_broken(self) -> bool {
        self.handle.is_broken()
    }

    /// Its typed view, if it is of that rule and not [broken](Self::is_broken).
    #[inline]
    pub fn cast<V: View<'t, Language = L>>(self) -> Option<V> {
        (self.handle.rule() == V::RULE && !self.is_broken())
            .then(|| V::from_group(Group::of(self.handle)))
    }

    #[doc(hidden)]
    #[inline]
    pub fn __alternative(self) -> AltId {
        self.handle.words().alternative(self.handle.index)
    }

    #[doc(hidden)]
    #[inline]
    pub fn __children(self) -> Group<'t> {
        Group::inside(self.handle)
    }
}

impl<L> fmt::Display for Node<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        walk::print(self.handle, f)
    }
}
