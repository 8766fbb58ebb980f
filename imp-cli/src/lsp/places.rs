//! Offsets in a text ↔ the protocol's places, whose lines and UTF-16 columns count from 0; and paths ↔ URIs.

use std::ops::Range;
use std::path::{Path, PathBuf};

use imp_core::text::Milestones;
use lsp_types::{Position, SemanticToken, SemanticTokenType, SemanticTokens, TextEdit, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

/// The kinds of colour, for grammars and for their languages.
#[derive(Clone, Copy)]
pub(super) enum Colour {
    Keyword,
    Operator,
    String,
    Number,
    Comment,
    Variable,
    Function,
    Type,
    Regexp,
    Property,
}

/// In the order of [`Colour`].
pub(super) const LEGEND: [SemanticTokenType; 10] = [
    SemanticTokenType::KEYWORD,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::STRING,
    SemanticTokenType::NUMBER,
    SemanticTokenType::COMMENT,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::TYPE,
    SemanticTokenType::REGEXP,
    SemanticTokenType::PROPERTY,
];

pub(super) struct Places<'a> {
    pub(super) text: &'a str,
    milestones: Milestones,
}

impl<'a> Places<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, milestones: Milestones::new(text, text.len()) }
    }

    /// A place past the end of its line, or of the text, counts as that end.
    pub(super) fn offset(&self, Position { line, character }: Position) -> usize {
        self.milestones.at_utf16(self.text, line as usize + 1, character as usize + 1).offset()
    }

    pub(super) fn position(&self, offset: usize) -> Position {
        let place = self.milestones.at_offset(self.text, offset);
        Position::new(place.line() as u32 - 1, place.utf16_column() as u32 - 1)
    }

    pub(super) fn range(&self, bytes: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(bytes.start), self.position(bytes.end.max(bytes.start)))
    }

    pub(super) fn edit(&self, bytes: Range<usize>, text: impl Into<String>) -> TextEdit {
        TextEdit::new(self.range(bytes), text.into())
    }

    /// The `pieces` are in order. One that has several lines is cut up, as most editors need.
    pub(super) fn colours(
        &self,
        pieces: impl IntoIterator<Item = (Range<usize>, Colour)>,
    ) -> SemanticTokens {
        let (mut data, mut last) = (Vec::new(), Position::default());
        for (bytes, colour) in pieces {
            let mut at = bytes.start;
            for line in self.text[bytes].split(['\n', '\r']) {
                if !line.trim().is_empty() {
                    let start = self.position(at);
                    data.push(SemanticToken {
                        delta_line: start.line - last.line,
                        delta_start: start.character
                            - if start.line == last.line { last.character } else { 0 },
                        length: line.encode_utf16().count() as u32,
                        token_type: colour as u32,
                        token_modifiers_bitset: 0,
                    });
                    last = start;
                }
                at += line.len() + 1;
            }
        }
        SemanticTokens { result_id: None, data }
    }
}

/// Where the word starts that `text` ends in.
pub(super) fn word_start(text: &str) -> usize {
    text.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len()
}

/// The canonical path, also of a file that is not saved yet.
pub(super) fn canonical(path: &Path) -> PathBuf {
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

/// `None` for a document that is no file of this machine.
pub(super) fn path_of(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.as_str().strip_prefix("file://")?;
    let rest =
        Some(rest.strip_prefix("localhost").unwrap_or(rest)).filter(|it| it.starts_with('/'))?;
    let path = percent_decode_str(rest).decode_utf8().ok()?;
    // On Windows the path is `/c:/…`.
    Some(canonical(Path::new(&path[usize::from(cfg!(windows))..])))
}

pub(super) fn uri_of(path: &Path) -> Option<Uri> {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_')
        .remove(b'~')
        .remove(b':');
    let mut path = path.to_str().filter(|it| !it.is_empty())?.to_owned();
    if cfg!(windows) {
        path = format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"));
    }
    format!("file://{}", utf8_percent_encode(&path, ESCAPED)).parse().ok()
}
