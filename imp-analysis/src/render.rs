//! A diagnostic → text in rustc's look.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::diagnostic::{Diagnostic, Severity};

impl Diagnostic {
    /// The message with its lines of `text`, which is the grammar called `path`.
    pub fn render(&self, path: &str, text: &str, color: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut group = Group::with_title(level.primary_title(&self.message).id(self.code.name()));
        if self.labels.is_empty() {
            group = group.element(Origin::path(path));
        } else {
            let annotations = self.labels.iter().enumerate().map(|(index, (span, label))| {
                let kind =
                    if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                kind.span(span.range()).label((!label.is_empty()).then_some(label.as_str()))
            });
            group = group.element(Snippet::source(text).path(path).annotations(annotations));
        }
        let notes = self.notes.iter().map(|note| Level::NOTE.message(printable(note)));
        let helps = self.helps.iter().map(|help| Level::HELP.message(printable(help)));
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group.elements(notes.chain(helps))])
    }
}

/// The renderer passes notes through as they are, and a grammar's text must not steer a terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{FFFD}")
}
