//! A rule's alternatives with names in them → the same with rules and tokens.
//!
//! The words for "empty" and for the end of input are dropped, since they match no token.

use super::names::Names;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Item, Name, Part, Repeat, Sequence};
use crate::limits;
use crate::source::Span;
use crate::syntax::{Rule, Term};

/// The alternatives, and the first mistake in them.
pub(super) fn resolve(
    rule: Rule,
    is_start: bool,
    grammar: &mut Grammar,
    names: &mut Names,
) -> (Vec<Sequence>, Option<Diagnostic>) {
    names.style = rule.style;
    let mut resolver = Resolver { grammar, names, symbols: 0, mistake: rule.body.mistake };
    let mut alternatives = Vec::new();
    for alternative in rule.body.alternatives {
        resolver.symbols = 0;
        alternatives.push(resolver.sequence(alternative, is_start));
    }
    (alternatives, resolver.mistake)
}

struct Resolver<'a> {
    grammar: &'a mut Grammar,
    names: &'a mut Names,
    /// The symbols of the current alternative so far.
    symbols: usize,
    mistake: Option<Diagnostic>,
}

impl Resolver<'_> {
    fn report(&mut self, mistake: Diagnostic) {
        self.mistake.get_or_insert(mistake);
    }

    /// `may_end` tells whether the input can end with this sequence.
    fn sequence(&mut self, written: Sequence<Term>, may_end: bool) -> Sequence {
        let mut sequence = Sequence { items: Vec::new(), label: written.label, span: written.span };
        let count = written.items.len();
        for (index, Item { part, repeat, label, span }) in written.items.into_iter().enumerate() {
            let part = match part {
                Part::Group(choices) => self.group(choices, span),
                Part::Symbol(Term::Reference(word)) if self.names.means_empty(&word) => {
                    self.drop_word(&word.name, repeat, label, &mut sequence);
                    continue;
                }
                Part::Symbol(Term::Reference(word)) if self.names.means_end(&word) => {
                    if !may_end || index + 1 < count {
                        self.report(misplaced_end(&word.name));
                    }
                    self.drop_word(&word.name, repeat, label, &mut sequence);
                    continue;
                }
                Part::Symbol(Term::Characters { name, pattern }) => {
                    self.count_symbol(span);
                    Part::Symbol(self.names.joined(
                        Name { text: name, span },
                        pattern,
                        self.grammar,
                    ))
                }
                // Only rules of characters have differences, and `terminals` has written counts out.
                Part::Symbol(Term::Difference(_) | Term::Counted { .. }) => continue,
                Part::Symbol(Term::Reference(reference)) => {
                    self.count_symbol(reference.name.span);
                    Part::Symbol(self.names.resolve(reference, self.grammar))
                }
            };
            sequence.items.push(Item { part, repeat, label, span });
        }
        sequence
    }

    fn group(&mut self, choices: Vec<Sequence<Term>>, span: Span) -> Part {
        let choices: Vec<_> = choices.into_iter().map(|it| self.sequence(it, false)).collect();
        if choices.iter().all(|choice| choice.items.is_empty()) {
            self.report(Diagnostic::new(Code::Syntax, "this group has nothing in it").at(span, ""));
        }
        Part::Group(choices)
    }

    /// A word that matches no token can be no field. So in `ε@None`, the label is the alternative's.
    fn drop_word(
        &mut self,
        word: &Name,
        repeat: Repeat,
        label: Option<Name>,
        sequence: &mut Sequence,
    ) {
        if repeat != Repeat::Once {
            let message =
                format!("`{}` matches no token, so it cannot be optional or repeated", word.text);
            self.report(Diagnostic::new(Code::Syntax, message).at(word.span, ""));
        }
        if let Some(label) = label
            && let Some(other) = sequence.label.replace(label)
        {
            let error = Diagnostic::new(Code::Syntax, "this alternative already has a name");
            self.report(error.at(other.span, ""));
        }
    }

    fn count_symbol(&mut self, span: Span) {
        self.symbols += 1;
        let limit = limits::ALTERNATIVE_SYMBOLS;
        if self.symbols == limit + 1 {
            let message = format!("this alternative has more than {limit} symbols");
            self.report(Diagnostic::new(Code::TooLarge, message).at(span, ""));
        }
    }
}

fn misplaced_end(Name { text, span }: &Name) -> Diagnostic {
    let message = format!("`{text}` is the end of input, and can only end a start rule");
    let title =
        format!("if it is a terminal, write '{text}'; if it is part of an action, drop the action");
    Diagnostic::new(Code::Syntax, message).at(*span, "").replace(
        title,
        *span,
        format!(" '{text}' "),
    )
}
