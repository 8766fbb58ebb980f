//! The pieces after a rule's arrow → its alternatives, in either notation.

use super::directive::Settings;
use super::foreign;
use super::layout::WrittenRule;
use super::names::{Names, Reference};
use super::piece::{Kind, Piece, class_at};
use super::spelling;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Item, Name, Notation, Part, Repeat, Sequence};
use crate::limits;
use crate::source::Span;

pub(super) fn parse(
    written: &WrittenRule,
    is_start: bool,
    settings: &Settings,
    grammar: &mut Grammar,
    names: &mut Names,
) -> Result<Vec<Sequence>, Diagnostic> {
    let ebnf = grammar.style.notation == Notation::Ebnf;
    let (rest, last) = (&written.body[..], written.arrow);
    let mut parser = Parser { rest, last, ebnf, is_start, symbols: 0, settings, grammar, names };
    let alternatives = parser.choices(0)?;
    match parser.rest.first() {
        Some(stray) => Err(syntax(stray.span, format!("this `{}` closes nothing", stray.text))),
        None => Ok(alternatives),
    }
}

fn syntax(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Syntax, message).at(span, "")
}

struct Parser<'a> {
    rest: &'a [Piece],
    /// The piece before `rest`.
    last: Span,
    ebnf: bool,
    is_start: bool,
    /// The symbols of the current alternative so far.
    symbols: usize,
    settings: &'a Settings,
    grammar: &'a mut Grammar,
    names: &'a mut Names,
}

impl<'a> Parser<'a> {
    fn advance(&mut self, count: usize) -> &'a [Piece] {
        let taken;
        (taken, self.rest) = self.rest.split_at(count);
        self.last = taken[count - 1].span;
        taken
    }

    fn eat(&mut self, punctuation: char) -> bool {
        let found = self.rest.first().is_some_and(|piece| piece.is(punctuation));
        if found {
            self.advance(1);
        }
        found
    }

    fn choices(&mut self, depth: usize) -> Result<Vec<Sequence>, Diagnostic> {
        let mut choices = vec![self.sequence(depth)?];
        while self.eat('|') {
            if let Some(next) = self.rest.first()
                && next.is('|')
                && next.span.start() == self.last.end()
            {
                return Err(syntax(
                    self.last.to(next.span),
                    "`||` must be quoted to be a terminal",
                )
                .help("write '||', or `| ε |` for an empty alternative"));
            }
            choices.push(self.sequence(depth)?);
        }
        Ok(choices)
    }

    fn ends_sequence(&self, piece: &Piece) -> bool {
        piece.is('|') || (self.ebnf && matches!(piece.kind, Kind::Punct(')' | ']' | '}')))
    }

    fn sequence(&mut self, depth: usize) -> Result<Sequence, Diagnostic> {
        if depth == 0 {
            self.symbols = 0;
        }
        let mut sequence = Sequence { span: self.last, ..Sequence::default() };
        let mut first = None;
        let mut end_of_input = None;
        while let Some(piece) = self.rest.first().filter(|piece| !self.ends_sequence(piece)) {
            if self.ebnf && depth == 0 && (piece.is(';') || piece.is('.')) {
                self.advance(1);
                if self.rest.first().is_some_and(|next| !next.is('|') || next.indent.is_none()) {
                    return Err(not_notation(piece).note("a bare `;` or `.` only closes a rule"));
                }
                break;
            } else if self.ebnf && piece.is(',') && first.is_some() {
                self.advance(1);
                continue;
            } else if piece.kind == Kind::Label {
                if sequence.label.replace(self.advance(1)[0].name()).is_some() {
                    return Err(syntax(piece.span, "this alternative already has a name")
                        .help("a field's label touches its symbol: `Expr@lhs`"));
                }
                continue;
            } else if let Some(end) = end_of_input {
                return Err(misplaced_end(end));
            } else if self.is_empty_word(piece) {
                self.advance(1);
            } else if self.is_end_of_input() {
                if depth > 0 || !self.is_start {
                    return Err(misplaced_end(piece));
                }
                end_of_input = Some(&self.advance(1)[0]);
            } else {
                sequence.items.push(self.item(depth)?);
            }
            sequence.span = first.get_or_insert(piece.span).to(self.last);
        }
        Ok(sequence)
    }

    fn is_empty_word(&self, piece: &Piece) -> bool {
        let text = &piece.text;
        match piece.kind {
            Kind::Empty => true,
            Kind::Quoted => text.is_empty(),
            Kind::Word | Kind::Angle if self.names.is_defined(piece, self.grammar) => false,
            _ if self.settings.epsilons.contains(text) => true,
            Kind::Word => spelling::is_epsilon(text),
            Kind::Angle => text.eq_ignore_ascii_case("empty") || spelling::is_epsilon(text),
            _ => false,
        }
    }

    fn is_end_of_input(&self) -> bool {
        let piece = &self.rest[0];
        let is_named = piece.text == "EOF" || self.settings.eofs.contains(&piece.text);
        match piece.kind {
            Kind::Word | Kind::Angle => is_named && !self.names.is_defined(piece, self.grammar),
            Kind::Punct(c) => (c == '$' || is_named) && (self.ebnf || self.operator_length() == 1),
            _ => false,
        }
    }

    /// How many pieces make up the plain terminal here, such as `:=`. Brackets stand alone.
    fn operator_length(&self) -> usize {
        let joins =
            |piece: &Piece| matches!(piece.kind, Kind::Punct(c) if !"()[]{},;|".contains(c));
        let pairs = self.rest.windows(2);
        1 + pairs.take_while(|pair| pair.iter().all(joins) && pair[0].touches(&pair[1])).count()
    }

    fn item(&mut self, depth: usize) -> Result<Item, Diagnostic> {
        let start = self.rest[0].span;
        let (part, repeat) = self.part(depth)?;
        let mut item = Item { part, repeat, label: None, span: start.to(self.last) };
        while let Some(piece) = self.rest.first() {
            let repeat = match piece.kind {
                Kind::Label if piece.span.start() == self.last.end() && item.label.is_none() => {
                    item.label = Some(self.advance(1)[0].name());
                    continue;
                }
                Kind::Punct('?') if self.ebnf => Repeat::Optional,
                Kind::Punct('*') if self.ebnf => Repeat::Star,
                Kind::Punct('+') if self.ebnf => Repeat::Plus,
                _ => break,
            };
            if item.repeat != Repeat::Once {
                return Err(syntax(piece.span, "this part is already optional or repeated")
                    .at(item.span, "")
                    .help(
                        "keep one of the two: `x?` is 0 or 1, `x*` is 0 or more, `x+` is 1 or more",
                    ));
            }
            item.repeat = repeat;
            item.span = start.to(self.advance(1)[0].span);
        }
        Ok(item)
    }

    fn part(&mut self, depth: usize) -> Result<(Part, Repeat), Diagnostic> {
        let piece = &self.rest[0];
        let unknown = |class: &Name| {
            !self.names.is_declared(&class.text) && self.names.rule(&class.text).is_none()
        };
        if let Some(class) = class_at(self.rest).filter(unknown) {
            foreign::character_class(&class.text, class.span).map_or(Ok(()), Err)?;
        }
        let (reference, name, length) = match (piece.kind, class_at(self.rest)) {
            (Kind::Punct('('), _) if self.ebnf => return self.group(')', Repeat::Once, depth),
            (Kind::Punct('['), _) if self.ebnf => return self.group(']', Repeat::Optional, depth),
            (Kind::Punct('{'), _) if self.ebnf => return self.group('}', Repeat::Star, depth),
            (Kind::Punct(_), _) if self.ebnf => return Err(not_notation(piece)),
            (_, Some(class)) => (Reference::Class, class, 3),
            (Kind::Word, _) => (Reference::Word, piece.name(), 1),
            (Kind::Angle, _) => (Reference::Angle, piece.name(), 1),
            (Kind::Quoted, _) => (Reference::Quoted, piece.name(), 1),
            _ => {
                let run = &self.rest[..self.operator_length()];
                let text = run.iter().map(|piece| piece.text.as_str()).collect();
                let span = piece.span.to(run[run.len() - 1].span);
                (Reference::Operator, Name { text, span }, run.len())
            }
        };
        self.advance(length);
        self.symbols += 1;
        if self.symbols > limits::ALTERNATIVE_SYMBOLS {
            let limit = limits::ALTERNATIVE_SYMBOLS;
            let message = format!("this alternative has more than {limit} symbols");
            return Err(Diagnostic::new(Code::TooLarge, message).at(name.span, ""));
        }
        Ok((Part::Symbol(self.names.resolve(reference, name, self.grammar)), Repeat::Once))
    }

    fn group(
        &mut self,
        close: char,
        repeat: Repeat,
        depth: usize,
    ) -> Result<(Part, Repeat), Diagnostic> {
        let open = &self.advance(1)[0];
        if depth == limits::GROUP_DEPTH {
            let message = format!("groups are nested more than {} deep", limits::GROUP_DEPTH);
            return Err(Diagnostic::new(Code::TooLarge, message).at(open.span, ""));
        }
        let choices = self.choices(depth + 1)?;
        if !self.eat(close) {
            return Err(syntax(open.span, format!("this `{}` has no `{close}`", open.text))
                .help(format!("if it is a terminal, write '{}'", open.text)));
        }
        if choices.iter().all(|choice| choice.items.is_empty()) {
            return Err(syntax(open.span.to(self.last), "this group has nothing in it")
                .help(format!("if these are terminals, write '{}' '{close}'", open.text)));
        }
        Ok((Part::Group(choices), repeat))
    }
}

fn not_notation(piece: &Piece) -> Diagnostic {
    let mut error =
        syntax(piece.span, format!("a bare `{}` has no meaning here in EBNF", piece.text));
    error.notes.extend(foreign::meaning_elsewhere(piece).map(str::to_owned));
    error.help(format!("if it is a terminal, write '{}'", piece.text))
}

fn misplaced_end(piece: &Piece) -> Diagnostic {
    let text = &piece.text;
    syntax(piece.span, format!("`{text}` is the end of input, and can only end a start rule")).help(
        format!("if it is a terminal, write '{text}'; if it is part of an action, drop the action"),
    )
}
