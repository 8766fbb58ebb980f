//! A diagnostic → text in rustc's look.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use imp_core::text::{origin, position};

use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{self, Span};

/// A line of more bytes than this is named but not shown, since the renderer is slow on it.
const LONG_LINE: usize = 5_000;

impl Diagnostic {
    /// The message with its lines of `text`, which is the grammar called `path`.
    pub fn render(&self, path: &str, text: &str, color: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut group = Group::with_title(level.primary_title(&self.message).id(self.code.name()));
        let is_on_long_line = |(span, _): &(Span, String)| {
            [span.start(), span.end()].iter().any(|&at| line_around(text, at).len() > LONG_LINE)
        };
        if self.labels.is_empty() {
            group = group.element(Origin::path(path));
        } else if self.labels.iter().any(is_on_long_line) {
            for (span, label) in &self.labels {
                let place = position(text, span.start());
                group = group
                    .element(Origin::path(path).line(place.line()).char_column(place.column()));
                if !label.is_empty() {
                    group = group.element(Level::NOTE.message(printable(label)));
                }
            }
        } else {
            // The renderer goes through all the text that it is given.
            let (start, end) =
                self.labels.iter().fold((text.len(), 0), |(start, end), (span, _)| {
                    (start.min(span.start()), end.max(span.end()))
                });
            let (start, end) = (line_around(text, start).start, line_around(text, end).end);
            let lines = &text[start..end];
            // A CRLF is the only line end but LF that the renderer knows.
            let has_lone_cr = lines.matches('\r').count() > lines.matches("\r\n").count();
            let lines =
                if has_lone_cr { source::with_plain_line_ends(lines) } else { lines.to_owned() };
            let annotations = self.labels.iter().enumerate().map(|(index, (span, label))| {
                let kind =
                    if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                kind.span(span.start() - start..span.end() - start)
                    .label((!label.is_empty()).then_some(label.as_str()))
            });
            let snippet = Snippet::source(lines).line_start(position(text, start).line());
            group = group.element(snippet.path(path).annotations(annotations));
        }
        let notes = self.notes.iter().map(|note| Level::NOTE.message(printable(note)));
        let helps = self.fixes.iter().map(|fix| Level::HELP.message(printable(&fix.to_string())));
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group.elements(notes.chain(helps))])
    }
}

/// The line that has the offset `at`, with its line end.
fn line_around(text: &str, at: usize) -> Range<usize> {
    let start = text[..at].rfind(['\n', '\r']).map_or(origin(text).min(at), |end| end + 1);
    let Some(length) = text[at..].find(['\n', '\r']) else { return start..text.len() };
    start..at + length + if text[at + length..].starts_with("\r\n") { 2 } else { 1 }
}

/// The renderer passes notes through as they are, and a grammar's text must not steer a terminal.
fn printable(text: &str) -> String {
    text.split('\n').map(imp_core::text::printable).collect::<Vec<_>>().join("\n")
}
