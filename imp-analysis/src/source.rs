//! Places in a grammar's text.

use std::ops::Range;

/// A range of bytes in [`Analysis::text`](crate::Analysis::text).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        // The limit on a file's size keeps offsets far below 2³².
        Self { start: start as u32, end: end as u32 }
    }

    /// The offset of the first byte.
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// The offset past the last byte.
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// The bytes, for slicing.
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// `text` with LF as its only line end, and every offset as it was: CRLF becomes a space and LF.
pub(crate) fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", " \n").replace('\r', "\n")
}
