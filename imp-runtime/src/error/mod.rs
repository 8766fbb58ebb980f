//! Errors in the input. They own their data, so they can outlive the text.

#[cfg(feature = "miette")]
mod miette;
mod render;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use imp_core::tables::TokenInfo;
use imp_core::text::{Milestones, Position};

/// An error whose lines and columns are not yet counted.
pub(crate) struct Draft {
    pub(crate) span: Range<usize>,
    pub(crate) message: String,
    pub(crate) expected: Vec<Expected>,
    pub(crate) related: Vec<(Range<usize>, String)>,
    pub(crate) is_unfinished: bool,
    /// The bytes from the token before the repair up to the last token that it skips.
    pub(crate) repair: Option<Range<usize>>,
}

impl Draft {
    pub(crate) fn new(span: Range<usize>, message: String) -> Self {
        Self {
            span,
            message,
            expected: Vec::new(),
            related: Vec::new(),
            is_unfinished: false,
            repair: None,
        }
    }
}

/// Words about a part of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Remark {
    start: Position,
    end: usize,
    text: String,
}

impl Remark {
    fn span(&self) -> Range<usize> {
        self.start.offset()..self.end
    }
}

/// One mistake in the input. `Display` prints `line:column: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    main: Remark,
    related: Vec<Remark>,
    expected: Vec<Expected>,
    is_unfinished: bool,
    repair: Option<Range<usize>>,
    /// The bytes to draw a caret under.
    #[cfg(feature = "miette")]
    drawn: Range<usize>,
}

impl ParseError {
    /// What is wrong, without the place. The wording may improve from one release to the next.
    pub fn message(&self) -> &str {
        &self.main.text
    }

    /// The bytes of the first token that cannot continue the input. It is empty at the end of
    /// input, and the opening of a comment that is never closed.
    pub fn span(&self) -> Range<usize> {
        self.main.span()
    }

    /// Where the span starts.
    pub fn position(&self) -> Position {
        self.main.start
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.position().line()
    }

    /// The column, from 1, in characters.
    pub fn column(&self) -> usize {
        self.position().column()
    }

    /// Exactly the tokens that could have come there.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = Expected> + Clone {
        self.expected.iter().copied()
    }

    /// Whether the input only ends too soon, as after an open bracket, string or comment. If this
    /// holds for the first error, a prompt can ask for another line.
    pub fn is_unfinished(&self) -> bool {
        self.is_unfinished
    }

    /// Earlier places that explain it, such as a bracket that is not closed, each with a remark.
    pub fn related(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        self.related.iter().map(|remark| (remark.span(), remark.text.as_str()))
    }

    /// The bytes that hold the missing and skipped tokens of its repair, both ends included.
    #[doc(hidden)]
    pub fn __repair(&self) -> Option<Range<usize>> {
        self.repair.clone()
    }

    /// The message in rustc's look, with its line of `text` and a caret. `path` names the text.
    pub fn render(&self, path: &str, text: &str) -> String {
        render::render(self, path, text)
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.main.start, self.main.text)?;
        self.related.iter().try_for_each(|remark| write!(f, " ({}: {})", remark.start, remark.text))
    }
}

impl core::error::Error for ParseError {}

/// A token that could have come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Expected {
    name: &'static str,
    text: Option<&'static str>,
}

impl Expected {
    pub(crate) fn new(TokenInfo { name, text }: TokenInfo) -> Self {
        Self { name, text }
    }

    /// The declared name, else the token's text; `$` for the end of input.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The token's text, if it always has the same.
    pub fn text(&self) -> Option<&'static str> {
        self.text
    }
}

/// The mistakes in an input, in its order. `Display` prints one to a line.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct ParseErrors(Vec<ParseError>);

impl ParseErrors {
    pub(crate) fn new(drafts: Vec<Draft>, text: &str) -> Self {
        let milestones = Milestones::new(text, drafts.last().map_or(0, |draft| draft.span.start));
        let remark = |(span, words): (Range<usize>, String)| Remark {
            start: milestones.at_offset(text, span.start),
            end: span.end,
            text: words,
        };
        let finish =
            |Draft { span, message, expected, related, is_unfinished, repair }| ParseError {
                #[cfg(feature = "miette")]
                drawn: miette::drawable(span.clone(), text),
                main: remark((span, message)),
                related: related.into_iter().map(remark).collect(),
                expected,
                is_unfinished,
                repair,
            };
        Self(drafts.into_iter().map(finish).collect())
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none, which only `parse_recovering` can give.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each error.
    pub fn iter(&self) -> core::slice::Iter<'_, ParseError> {
        self.0.iter()
    }

    /// Each error as [`ParseError::render`] shows it, with an empty line between.
    pub fn render(&self, path: &str, text: &str) -> String {
        self.iter().map(|error| error.render(path, text)).collect::<Vec<_>>().join("\n\n")
    }
}

impl IntoIterator for ParseErrors {
    type Item = ParseError;
    type IntoIter = alloc::vec::IntoIter<ParseError>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a ParseErrors {
    type Item = &'a ParseError;
    type IntoIter = core::slice::Iter<'a, ParseError>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for ParseErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut errors = self.iter().enumerate();
        errors.try_for_each(|(index, error)| {
            write!(f, "{}{error}", if index == 0 { "" } else { "\n" })
        })
    }
}

/// The same as `Display`, since this is what `unwrap` and a `main` that returns it print.
impl fmt::Debug for ParseErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for ParseErrors {}
