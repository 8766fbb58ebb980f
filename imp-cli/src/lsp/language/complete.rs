//! A place in a program → exactly the keywords and signs that can come there.

use lsp_types::{CompletionItem, CompletionItemKind, Position};

use super::Program;

impl Program<'_> {
    /// A word that has been begun is replaced, and so is the start of a sign that is no token yet.
    pub(in crate::lsp) fn completions(&self, position: Position) -> Vec<CompletionItem> {
        let before = &self.places.text[..self.places.offset(position)];
        let mut start = before.len();
        let last = self
            .interpreter
            .lex(before)
            .pop()
            .filter(|last| last.span.end == start && !last.span.is_empty());
        if let Some(last) = &last {
            let text = &before[last.span.clone()];
            let is_word =
                !text.starts_with(char::is_numeric) && crate::lsp::places::word_start(text) == 0;
            if is_word
                || (last.kind.is_none()
                    && !text.starts_with(['"', '\''])
                    && self.starts_a_token(text))
            {
                start = last.span.start;
            } else if last.kind.is_none() {
                return Vec::new();
            }
        }
        // A letter shows what this line's indentation means, and whether the place is inside a comment.
        let probe = format!("{}a", &before[..start]);
        let mut tokens = self.interpreter.lex(&probe);
        if tokens.iter().any(|token| token.span.contains(&start) && token.span.start == start) {
            let own = tokens.iter().position(|token| token.span.end > start);
            tokens.truncate(own.unwrap_or(tokens.len()));
        } else if last.is_some() {
            tokens = self.interpreter.lex(&before[..start]);
        } else {
            return Vec::new();
        }
        let expected = self.parser.expected_after(&before[..start], &tokens);
        let item = |text: &str| CompletionItem {
            label: text.to_owned(),
            kind: Some(if text.starts_with(char::is_alphabetic) {
                CompletionItemKind::KEYWORD
            } else {
                CompletionItemKind::OPERATOR
            }),
            text_edit: Some(self.places.edit(start..before.len(), text).into()),
            ..Default::default()
        };
        expected
            .iter()
            .filter_map(|it| it.text())
            .filter(|text| !text.trim().is_empty())
            .map(item)
            .collect()
    }

    fn starts_a_token(&self, text: &str) -> bool {
        let mut tokens = self.analysis.grammar.iter().flat_map(|grammar| grammar.tokens.values());
        tokens.any(|token| token.fixed_text().is_some_and(|own| own.starts_with(text)))
    }
}
