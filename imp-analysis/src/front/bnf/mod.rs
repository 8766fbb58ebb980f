//! The front end for plain BNF and EBNF.
//!
//! | Step | Gives |
//! |---|---|
//! | `scan` | The pieces of the text, and its `%` lines. It need not know the notation. |
//! | `directive` | What each `%` line says. |
//! | `layout` | The pieces that belong to each rule. |
//! | `notation` | Whether brackets are terminals or notation. |
//! | `body` | The alternatives of each rule. |

mod body;
mod directive;
mod foreign;
mod layout;
mod notation;
mod piece;
mod scan;

use std::collections::HashSet;

use crate::diagnostic::Diagnostic;
use crate::grammar::Notation;
use crate::source;
use crate::syntax::{Directive, File, Rule};

/// Mistakes in a rule's alternatives stay with that rule. All others go to `diagnostics`.
pub(crate) fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> File {
    let text = &source::with_plain_line_ends(text);
    let scanned = scan::scan(text, diagnostics);
    let (directives, settings) = directive::read(&scanned.lines, diagnostics);
    let mut file = File { directives, is_partial: scanned.is_partial, ..File::default() };
    let Some(layout) = layout::find_rules(text, &scanned, diagnostics) else {
        return File { is_partial: true, ..file };
    };
    let mut names = HashSet::new();
    for directive in &file.directives {
        if let Directive::Token(token) = directive {
            names.insert(token.name.as_str());
        }
    }
    let (notation, doubt) = match settings.notation {
        Some(notation) => (notation, None),
        None => notation::detect(&layout, &names),
    };
    let is_sure = doubt.is_none();
    // A line that could not be read may have held the missing evidence.
    if !layout.rules.iter().any(|rule| rule.damage().is_some()) {
        diagnostics.extend(doubt);
    }
    if is_sure && settings.notation.is_none() && notation == Notation::Plain {
        diagnostics.extend(foreign::bare_groups(&layout));
    }

    names.extend(layout.rules.iter().map(|rule| rule.name.text.as_str()));
    let dialect = body::Dialect { notation, settings: &settings, names: &names };
    let read_rule = |written: &layout::WrittenRule| {
        let (alternatives, mistake) = body::parse(written, &dialect);
        let mistake = written.damage().cloned().or(if is_sure { mistake } else { None });
        Rule { name: written.name.name(), doc: written.doc.clone(), alternatives, mistake }
    };
    file.rules = layout.rules.iter().map(read_rule).collect();
    file.style = layout.style;
    file.style.notation = notation;
    file.is_partial |= !is_sure;
    file
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each rule's name with its number of alternatives, and the messages.
    fn outline(text: &str) -> (String, Vec<String>) {
        let mut diagnostics = Vec::new();
        let file = read(text, &mut diagnostics);
        let rules =
            file.rules.iter().map(|rule| format!("{}/{}", rule.name.text, rule.alternatives.len()));
        let rules = rules.collect::<Vec<_>>().join(" ");
        diagnostics.extend(file.rules.into_iter().filter_map(|rule| rule.mistake));
        (rules, diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect())
    }

    #[test]
    fn the_rules_after_each_kind_of_mistake_are_read() {
        let text = "A title\n%notation ebnf\na = 'x | b\n | c\nb ::= 'y' | 'z'\nc = ( 'x' | 'y'\nd = ) 'x' | 'y'\ne = 'z'";
        let (rules, messages) = outline(text);
        assert_eq!(rules, "a/2 b/2 c/1 d/2 e/1");
        assert_eq!(
            messages,
            [
                "the first rule must open with a name and an arrow",
                "this rule's arrow is `::=`, but the first rule's is `=`",
                "this quote is not closed on its line",
                "this `(` has no `)`",
                "this `)` closes nothing",
            ]
        );
    }

    #[test]
    fn spans_are_offsets_in_the_text_as_saved() {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = "\u{FEFF}first = second\n\n// note\nsecond = 'x'\n".replace('\n', line_end);
            let file = read(&text, &mut Vec::new());
            let names: Vec<_> =
                file.rules.iter().map(|rule| &text[rule.name.span.range()]).collect();
            assert_eq!(names, ["first", "second"]);
        }
    }
}
