//! Pieces → rules: a name, and the pieces that follow its arrow.
//!
//! Rule numbers are dropped, and an arrow that opens a line becomes a `|`.

use super::piece::{Kind, Piece};
use super::scan::Scanned;
use super::spelling;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Style;
use crate::source::Span;

pub(super) struct Layout {
    /// The notation is not yet known.
    pub(super) style: Style,
    pub(super) rules: Vec<WrittenRule>,
}

pub(super) struct WrittenRule {
    pub(super) name: Piece,
    pub(super) doc: Vec<String>,
    pub(super) arrow: Span,
    pub(super) body: Vec<Piece>,
}

pub(super) fn find_rules(text: &str, scanned: &Scanned) -> Result<Layout, Diagnostic> {
    let pieces = &scanned.pieces[..];
    let Some(first) = pieces.first() else {
        return Err(Diagnostic::new(Code::NoRules, "the grammar has no rules")
            .help("a rule is a name, an arrow and alternatives: `<List> -> item <List> | ε`"));
    };
    let numbered = number_length(pieces);
    let Some((name, arrow)) = head(text, &pieces[numbered..]) else {
        if let Some((error, _)) = spaced_name(text, &pieces[numbered..]) {
            return Err(error);
        }
        return Err(Diagnostic::new(
            Code::Syntax,
            "the first rule must open with a name and an arrow",
        )
        .at(first.span, "this opens no rule")
        .help("an arrow is one of `->` `-->` `=>` `→` `⟶` `::=` `:=` `=` `:`")
        .help("if this line is a title, make it a comment with `//`"));
    };
    let finder = Finder {
        text,
        style: Style { arrow, angles: name.kind == Kind::Angle, ..Style::default() },
        numbered: numbered > 0,
        margin: first.indent.unwrap_or_default(),
        closer: pieces.last().map(|last| last.kind).filter(|&kind| is_closer(kind)),
    };
    let mut rules: Vec<WrittenRule> = Vec::new();
    let mut rest = pieces;
    while let Some(piece) = rest.first() {
        let previous = rules.last().and_then(|rule| rule.body.last());
        let after_closer = previous.is_some_and(|previous| Some(previous.kind) == finder.closer);
        let after_number = &rest[if piece.indent.is_some() { finder.number(rest) } else { 0 }..];
        let next = &after_number[0];
        if rules.is_empty() || finder.opens_rule(piece, after_number, after_closer)? {
            let arrow;
            (arrow, rest) = finder.take_arrow(&after_number[1..]);
            let (name, doc) = (next.clone(), piece.doc.clone());
            rules.push(WrittenRule { name, doc, arrow, body: Vec::new() });
        } else if let Some(rule) = rules.last_mut() {
            if piece.indent.is_some() && finder.is_arrow(next) {
                let span;
                (span, rest) = finder.take_arrow(after_number);
                rule.body.push(Piece { kind: Kind::Punct('|'), span, ..piece.clone() });
            } else {
                rule.body.push(next.clone());
                rest = &after_number[1..];
            }
        }
    }
    Ok(Layout { style: finder.style, rules })
}

fn is_closer(kind: Kind) -> bool {
    matches!(kind, Kind::Punct(';' | '.'))
}

/// The name and the arrow that `pieces` start with.
fn head<'p>(text: &str, pieces: &'p [Piece]) -> Option<(&'p Piece, &'static str)> {
    let [name, arrow, ..] = pieces else { return None };
    let arrow = spelling::arrow(&text[arrow.span.start()..])?;
    matches!(name.kind, Kind::Word | Kind::Angle).then_some((name, arrow))
}

/// The error for `white space = …`, with its arrow.
fn spaced_name(text: &str, pieces: &[Piece]) -> Option<(Diagnostic, &'static str)> {
    let in_line = |&(index, piece): &(usize, &Piece)| index == 0 || piece.indent.is_none();
    let words =
        pieces.iter().enumerate().take_while(|pair| in_line(pair) && pair.1.kind == Kind::Word);
    let words: Vec<_> = words.map(|(_, word)| word.text.as_str()).collect();
    let (last, arrow) =
        head(text, pieces.get(words.len().checked_sub(1).filter(|&last| last > 0)?..)?)?;
    let error =
        Diagnostic::new(Code::Syntax, "a rule's name can have spaces only in angle brackets")
            .at(pieces[0].span.to(last.span), "")
            .help(format!(
                "write `{}` throughout, or indent the line if it continues a rule",
                words.join("_")
            ));
    pieces[words.len()].indent.is_none().then_some((error, arrow))
}

/// How many pieces make up the `[12]`, `(12)`, `12.`, `12)` or `12` that `pieces` start with.
fn number_length(pieces: &[Piece]) -> usize {
    let is_number =
        |piece: &Piece| piece.kind == Kind::Word && piece.text.bytes().all(|b| b.is_ascii_digit());
    let closes = |piece: &Piece| matches!(piece.kind, Kind::Punct(']' | ')' | '.'));
    match pieces {
        [open, n, close, _, ..]
            if (open.is('[') || open.is('(')) && is_number(n) && closes(close) =>
        {
            3
        }
        [n, close, _, ..] if is_number(n) && closes(close) => 2,
        [n, _, ..] if is_number(n) => 1,
        _ => 0,
    }
}

/// What the first rule has fixed for the whole file.
struct Finder<'a> {
    text: &'a str,
    style: Style,
    numbered: bool,
    margin: usize,
    /// The `;` or `.` that ends the file, and so perhaps each rule.
    closer: Option<Kind>,
}

impl Finder<'_> {
    fn is_arrow(&self, piece: &Piece) -> bool {
        spelling::arrow(&self.text[piece.span.start()..]) == Some(self.style.arrow)
    }

    fn take_arrow<'p>(&self, pieces: &'p [Piece]) -> (Span, &'p [Piece]) {
        let (arrow, rest) = pieces.split_at(self.style.arrow.chars().count());
        (arrow[0].span.to(arrow[arrow.len() - 1].span), rest)
    }

    /// The length of the rule number at the start of a line; digits that are terminals give 0.
    fn number(&self, line: &[Piece]) -> usize {
        let length = number_length(line);
        let next = &line[length];
        let opens_rule =
            head(self.text, &line[length..]).is_some_and(|(_, a)| a == self.style.arrow);
        let adds_alternative = self.numbered && (self.is_arrow(next) || next.is('|'));
        if next.indent.is_none() && (opens_rule || adds_alternative) { length } else { 0 }
    }

    /// Whether `pieces` open a rule. `first` is the first of them, or the number before them.
    fn opens_rule(
        &self,
        first: &Piece,
        pieces: &[Piece],
        after_closer: bool,
    ) -> Result<bool, Diagnostic> {
        let at_margin = first.indent.is_some_and(|indent| indent <= self.margin);
        let Some((name, arrow)) = head(self.text, pieces) else {
            let spaced = at_margin.then(|| spaced_name(self.text, pieces)).flatten();
            let spaced = spaced.filter(|(_, arrow)| *arrow == self.style.arrow);
            return spaced.map_or(Ok(false), |(error, _)| Err(error));
        };
        let on_one_line = pieces[1].indent.is_none();
        let file_arrow = self.style.arrow;
        if arrow != file_arrow {
            if !(at_margin && on_one_line) {
                return Ok(false);
            }
            let message =
                format!("this rule's arrow is `{arrow}`, but the first rule's is `{file_arrow}`");
            return Err(Diagnostic::new(Code::Syntax, message)
                .at(name.span.to(pieces[arrow.chars().count()].span), "")
                .help(format!("write `{file_arrow}`, or indent the line if it continues a rule")));
        }
        let opens = after_closer || at_margin || (first.indent.is_some() && on_one_line);
        if opens && (name.kind == Kind::Angle) != self.style.angles {
            let (wanted, way) = if self.style.angles {
                (format!("<{}>", name.text), "in angle brackets")
            } else {
                (name.text.replace(' ', "_"), "without angle brackets")
            };
            let message = format!("the first rule is named {way}, but this one is not");
            return Err(Diagnostic::new(Code::Syntax, message)
                .at(name.span, "")
                .help(format!("write `{wanted}`, or quote the `{arrow}` if it is a terminal")));
        }
        Ok(opens)
    }
}
