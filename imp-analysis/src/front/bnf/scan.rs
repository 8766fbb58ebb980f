//! Text → pieces and directives, without comments. It works the same for both notations.

use super::piece::{DirectiveLine, Kind, Piece, lists_tokens};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::spelling::{self, is_blank};

#[derive(Default)]
pub(super) struct Scanned {
    pub(super) pieces: Vec<Piece>,
    pub(super) lines: Vec<DirectiveLine>,
    /// Whether a comment that is never closed hides the rest of the text.
    pub(super) is_partial: bool,
}

pub(super) fn scan(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Scanned {
    let with_comments = Scanner::new(text, false).run();
    // `#` opens rules if no rule is found without it.
    let has_arrow = |piece: &Piece| spelling::arrow(&text[piece.span.start()..]).is_some();
    let pieces = &with_comments.scanned.pieces;
    let has_rule = pieces
        .windows(2)
        .any(|pair| matches!(pair[0].kind, Kind::Word | Kind::Angle) && has_arrow(&pair[1]));
    let mut scanner = if has_rule { with_comments } else { Scanner::new(text, true).run() };
    diagnostics.append(&mut scanner.errors);
    scanner.scanned
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
    hash_opens_rules: bool,
    /// Where the line starts, until a piece is found on it.
    fresh_line: Option<usize>,
    doc: Vec<String>,
    scanned: Scanned,
    errors: Vec<Diagnostic>,
}

impl<'a> Scanner<'a> {
    fn new(text: &'a str, hash_opens_rules: bool) -> Self {
        let (doc, scanned, errors) = Default::default();
        let at = imp_core::text::origin(text);
        Self { text, at, hash_opens_rules, fresh_line: Some(at), doc, scanned, errors }
    }

    fn run(mut self) -> Self {
        loop {
            self.skip_blanks_and_comments();
            let rest = self.rest();
            let Some(first) = rest.chars().next() else { break };
            let opens_line = self.fresh_line.is_some();
            if first == '\n' {
                self.at += 1;
                self.fresh_line = Some(self.at);
            } else if opens_line && first == '#' {
                self.hash_line();
            } else if opens_line && self.is_section_mark() {
                self.at += self.line().len();
            } else if first == '%' && rest[1..].starts_with("prec ") {
                let help = "give a unary operator a line of its own: `%prefix '-'`";
                let piece = self.damaged(5, "there is no `%prec`", help);
                self.scanned.pieces.push(piece);
            } else if opens_line && is_directive(rest) {
                self.directive();
            } else {
                let piece = self.piece(first);
                self.scanned.pieces.push(piece);
            }
        }
        self
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    /// yacc's `%%`, which says nothing here.
    fn is_section_mark(&self) -> bool {
        self.rest().starts_with("%%") && self.line().trim_end() == "%%"
    }

    /// Stops at a line end, unless it is inside a comment.
    fn skip_blanks_and_comments(&mut self) {
        loop {
            let rest = self.rest().trim_start_matches(|c| c != '\n' && is_blank(c));
            self.at = self.text.len() - rest.len();
            if rest.starts_with("//") {
                let line = self.line();
                if let Some(doc) = line.strip_prefix("///")
                    && self.fresh_line.is_some()
                    && !doc.starts_with('/')
                {
                    self.doc.push(doc.trim().to_owned());
                }
                self.at += line.len();
            } else if rest.starts_with("/*") {
                self.block_comment("*/");
            } else if rest.starts_with("(*") {
                self.block_comment("*)");
            } else {
                return;
            }
        }
    }

    fn block_comment(&mut self, close: &str) {
        let rest = self.rest();
        let Some(inside) = rest[2..].find(close) else {
            let error = Diagnostic::new(Code::Syntax, "this comment is never closed")
                .at(Span::new(self.at, self.at + 2), format!("no `{close}` follows"))
                .help("if these are terminals, part them with a space or quote them");
            self.errors.push(error);
            self.scanned.is_partial = true;
            self.at = self.text.len();
            return;
        };
        if let Some(line_end) = rest[..inside + 2].rfind('\n') {
            self.fresh_line = Some(self.at + line_end + 1);
        }
        self.at += inside + 4;
    }

    fn hash_line(&mut self) {
        let line = self.line();
        let after = line[1..].trim_start_matches(is_blank);
        if self.hash_opens_rules && (spelling::opens_rule(after) || after.starts_with('|')) {
            self.at += line.len() - after.len();
            self.fresh_line = Some(self.at);
        } else {
            self.at += line.len();
        }
    }

    fn take(&mut self, kind: Kind, text: String, length: usize) -> Piece {
        let span = Span::new(self.at, self.at + length);
        let indent = self.fresh_line.take().map(|line_start| self.at - line_start);
        self.at += length;
        Piece { kind, text, span, indent, doc: std::mem::take(&mut self.doc), mistake: None }
    }

    fn piece(&mut self, first: char) -> Piece {
        let rest = self.rest();
        let after = &rest[first.len_utf8()..];
        let word_after = || &after[..spelling::word(after)];
        let (kind, text, length) = if spelling::closing_quotes(first).is_some() {
            return self.quoted();
        } else if let Some(length) = spelling::angle(rest) {
            (Kind::Angle, &rest[1..length - 1], length)
        } else if spelling::is_word_char(first) {
            let length = spelling::word(rest);
            (Kind::Word, &rest[..length], length)
        } else if first == '@' && after.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            (Kind::Label, word_after(), word_after().len() + 1)
        } else if (first == '%' && word_after() == "empty")
            || (first == '\\' && word_after() == "L")
        {
            (Kind::Empty, "", word_after().len() + 1)
        } else if first.is_control() || first == char::REPLACEMENT_CHARACTER {
            let message = format!("the character U+{:04X} cannot be part of a rule", first as u32);
            return self.damaged(first.len_utf8(), &message, "is this file damaged, or not text?");
        } else {
            (Kind::Punct(first), &rest[..first.len_utf8()], first.len_utf8())
        };
        let text = match kind {
            Kind::Word | Kind::Angle => spelling::straighten(text).replace(is_blank, " "),
            _ => text.to_owned(),
        };
        self.take(kind, text, length)
    }

    fn quoted(&mut self) -> Piece {
        let Some((content, length)) = spelling::quoted(self.rest()) else {
            let length = self.rest().chars().next().map_or(0, char::len_utf8);
            let help = "a straight quote needs a straight one to close it, and a curly quote a \
                        curly one;\na terminal that is itself a quote is written \"'\" or '\"'";
            return self.damaged(length, "this quote is not closed on its line", help);
        };
        self.take(Kind::Quoted, content, length)
    }

    /// Gives up on the rest of the line, for a mistake in its next `length` bytes.
    fn damaged(&mut self, length: usize, message: &str, help: &str) -> Piece {
        let span = Span::new(self.at, self.at + length);
        let mistake = Diagnostic::new(Code::Syntax, message).at(span, "").help(help);
        let piece = self.take(Kind::Damaged, String::new(), self.line().len());
        Piece { mistake: Some(Box::new(mistake)), ..piece }
    }

    fn directive(&mut self) {
        let name = &self.rest()[..1 + spelling::word(&self.rest()[1..])];
        let head = self.take(Kind::Word, name.to_owned(), name.len());
        let mut arguments = Vec::new();
        loop {
            self.skip_blanks_and_comments();
            let first = self.rest().chars().next().unwrap_or('\n');
            if first == '\n' || self.fresh_line.is_some() {
                break;
            }
            // Elsewhere a slash is an operator. A misspelt directive may have a pattern too.
            arguments.push(self.argument(first, !lists_tokens(name)));
        }
        self.scanned.lines.push(DirectiveLine { head, arguments });
    }

    fn argument(&mut self, first: char, takes_regex: bool) -> Piece {
        let rest = self.rest();
        if spelling::closing_quotes(first).is_some() {
            self.quoted()
        } else if first == '/' && takes_regex {
            let Some(length) = spelling::regex(rest) else {
                let help = "a pattern ends with `/`, and a slash inside it is written `\\/`";
                return self.damaged(1, "this pattern is not closed on its line", help);
            };
            self.take(Kind::Regex, rest[1..length - 1].to_owned(), length)
        } else if let Some(length) = spelling::angle(rest) {
            self.take(Kind::Angle, spelling::straighten(&rest[1..length - 1]), length)
        } else {
            let length = rest.find(is_blank).unwrap_or(rest.len());
            self.take(Kind::Word, spelling::straighten(&rest[..length]), length)
        }
    }
}

fn is_directive(line: &str) -> bool {
    line.strip_prefix('%').is_some_and(|name| {
        name.starts_with(char::is_alphabetic) && &name[..spelling::word(name)] != "empty"
    })
}
