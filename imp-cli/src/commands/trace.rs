//! `imp trace`: an input → the stack, the rest of the input and the action, at each move of the
//! textbook's machine.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::derive;
use crate::arguments::Run;
use crate::escape::{counted, padding, printable, quoted};
use crate::failure::{Failure, Outcome};
use crate::machine::{Machine, Move};
use crate::terminal;
use crate::textbook::Textbook;

pub(super) fn run(arguments: &Run, out: &mut dyn Write) -> Outcome {
    let file = derive::load(arguments)?;
    let (start, book) = (file.start(&arguments.start)?, file.textbook());
    if book.looks_ahead {
        return Err(Failure::Fault(format!(
            "{} looks ahead, and the textbook's machine sees only one token; `imp derive -v` shows \
             each step, and `imp check` the choices that look further",
            file.name
        )));
    }
    let input = file.input(&arguments.file)?;
    let lexemes = file.interpreter.lex(&input.text);
    let machine = Machine::new(&book, start, &input.text, &lexemes);
    let page = terminal::width();
    let columns = |machine: &Machine<'_>| {
        let stack = machine.stack.iter().rev().filter_map(|goal| goal.show(&book));
        let rest = machine.input.iter().map(|lexeme| word(&machine.excerpt(lexeme)));
        [abridged(stack, page * 2 / 5), abridged(rest, page / 4)]
    };

    // A first run finds the widths, so that no line has to be kept.
    let header = ["Stack", "Input"].map(str::to_owned);
    let mut widths = header.each_ref().map(|head| head.len());
    each_move(machine.clone(), |machine, _| {
        let [stack, rest] = columns(machine);
        widths = [widths[0].max(stack.width()), widths[1].max(rest.width())];
        Ok(())
    })?;
    let mut line = |[stack, rest]: [String; 2], action: &str| {
        let gaps = (padding(&stack, widths[0]), padding(&rest, widths[1]));
        writeln!(out, "{}{stack}  {}{rest}  {action}", gaps.0, gaps.1)
    };
    line(header, "Action")?;
    let (places, mut errors, mut first_error) = (input.places(), 0, None);
    each_move(machine, |machine, next| {
        let mut action = action(&book, machine, next, errors);
        if next.is_error() {
            let place = places.at(machine.offset());
            errors += 1;
            first_error.get_or_insert_with(|| input.locate(place, &machine.complaint(next)));
            action = format!("error at {place}: {action}");
        }
        line(columns(machine), &action)
    })?;
    first_error.map_or(Ok(()), |message| Err(Failure::Fault(message)))
}

fn each_move(
    mut machine: Machine<'_>,
    mut visit: impl FnMut(&Machine<'_>, &Move) -> io::Result<()>,
) -> io::Result<()> {
    loop {
        let next = machine.decide();
        visit(&machine, &next)?;
        if next.is_last() {
            return Ok(());
        }
        machine.make(&next);
    }
}

fn action(book: &Textbook<'_>, machine: &Machine<'_>, next: &Move, errors: usize) -> String {
    match *next {
        Move::Expand(choice) => format!("{}: {}", book.number(choice), book.production(choice)),
        Move::Match(token) => format!("match {}", book.names.show(token)),
        Move::Skip => format!("skip {}", word(&machine.excerpt(&machine.input[0]))),
        Move::Pop(rule) if matches!(machine.input, []) => format!("pop {}", book.rule_name(rule)),
        Move::Pop(rule) => format!("sync, pop {}", book.rule_name(rule)),
        Move::Insert(token) => format!("missing {}, inserted", book.names.show(token)),
        Move::Forbid => machine.complaint(next),
        Move::Conflict(_) | Move::Loop(_) => format!("stop, {}", machine.complaint(next)),
        Move::End if errors == 0 => "accept".to_owned(),
        Move::End => format!("end, with {}", counted(errors, "error")),
    }
}

/// A token's text, in quotes if it could be taken for two tokens or for the end.
fn word(text: &str) -> String {
    if text == "$" || text.contains(char::is_whitespace) { quoted(text) } else { printable(text) }
}

/// The first word, those after it that fit in `width`, and `$`. Whole stacks and inputs would take
/// quadratic space.
fn abridged(words: impl Iterator<Item = String>, width: usize) -> String {
    let (mut line, mut used) = (String::new(), "… $".width());
    for word in words {
        used += word.width() + 1;
        if used > width && !line.is_empty() {
            return line + "… $";
        }
        line.extend([&word, " "]);
    }
    line + "$"
}
