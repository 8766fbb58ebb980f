//! The front ends. Each turns the text of one notation into the [syntax tree](crate::syntax), and
//! goes on after a mistake. `include` joins the trees of all files.

mod abnf;
mod antlr;
pub(crate) mod bnf;
mod code;
mod include;
mod own_lines;
mod yacc;

use std::collections::HashSet;
use std::path::Path;

pub(crate) use self::antlr::is_token_name;
pub(crate) use self::include::read;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Notation;
use crate::source::Span;
use crate::syntax::{File, Suspicion};

/// One file's text. Spans count from the start of all files, so `all` has the earlier ones too.
#[derive(Clone, Copy)]
struct Text<'a> {
    /// It ends where the file does, and has LF as its only line end.
    all: &'a str,
    start: usize,
}

impl<'a> Text<'a> {
    /// Each line without its end, and with its offset.
    fn lines(self) -> impl Iterator<Item = (usize, &'a str)> {
        self.all[self.start..]
            .split('\n')
            .scan(self.start, |at, line| Some((std::mem::replace(at, *at + line.len() + 1), line)))
    }
}

/// What `%notation` lines say.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Declared {
    notation: Option<Notation>,
    /// Whether each line is one alternative.
    lines: bool,
}

/// What a file is told by those that include it.
#[derive(Clone, Default)]
struct Context {
    declared: Declared,
    /// The names of their rules and tokens.
    names: HashSet<String>,
    /// The rules that they replace.
    replaced: HashSet<String>,
    is_included: bool,
    /// If ANTLR's `import` brings it in: whether the importing file ignores case.
    any_case: Option<bool>,
}

/// Reads one file, in the notation that it declares, else that of its ending, else that which the
/// including file declares. Also gives what it declares.
fn read_one(
    text: Text<'_>,
    path: &Path,
    context: &Context,
    diagnostics: &mut Vec<Diagnostic>,
) -> (File, Declared) {
    let own = own_lines::notation(text);
    let by_ending = notation_by_ending(path);
    let declared = match (own != Declared::default(), by_ending) {
        (true, _) => own,
        (false, Some(_)) => Declared { notation: by_ending, lines: false },
        (false, None) => context.declared,
    };
    let mut reading = attempt(text, declared, context);
    // A plain or EBNF grammar may have been saved under any name.
    if !reading.is_clean()
        && own == Declared::default()
        && by_ending.is_some()
        && !context.is_included
    {
        let other = attempt(text, own, context);
        if other.is_clean() && other.file.suspicion.is_none() {
            reading = other;
        }
    } else if declared == Declared::default() {
        reading.file.suspicion = other_notation(text, context).or(reading.file.suspicion);
    }
    diagnostics.append(&mut reading.diagnostics);
    (reading.file, if own == Declared::default() { context.declared } else { own })
}

fn notation_by_ending(path: &Path) -> Option<Notation> {
    match path.extension()?.to_string_lossy().to_lowercase().as_str() {
        "abnf" => Some(Notation::Abnf),
        "g4" => Some(Notation::Antlr),
        "y" | "yy" => Some(Notation::Yacc),
        _ => None,
    }
}

/// A file as one front end reads it.
struct Attempt {
    file: File,
    diagnostics: Vec<Diagnostic>,
}

impl Attempt {
    fn is_clean(&self) -> bool {
        !self.diagnostics.iter().any(Diagnostic::is_error)
            && self.file.rules.iter().all(|rule| rule.body.mistake.is_none())
    }
}

fn attempt(text: Text<'_>, declared: Declared, context: &Context) -> Attempt {
    let mut diagnostics = Vec::new();
    let file = match declared.notation {
        Some(notation @ (Notation::Abnf | Notation::Yacc)) => {
            let (directives, rest) = own_lines::split(text, notation, &mut diagnostics);
            let rest = Text { all: &rest, ..text };
            let mut file = match notation {
                Notation::Abnf => abnf::read(rest, &mut diagnostics),
                _ => yacc::read(rest, &directives, &mut diagnostics),
            };
            file.directives.extend(directives);
            file
        }
        Some(Notation::Antlr) => antlr::read(text, context, &mut diagnostics),
        _ => bnf::read(text, declared, context, &mut diagnostics),
    };
    Attempt { file, diagnostics }
}

/// Whether a file that is read as plain or EBNF is rather in the notation of ANTLR, yacc or ABNF.
fn other_notation(text: Text<'_>, context: &Context) -> Option<Suspicion> {
    let mostly_reads = |notation| {
        let declared = Declared { notation: Some(notation), lines: false };
        let rules = attempt(text, declared, context).file.rules;
        2 * rules.iter().filter(|rule| rule.body.mistake.is_none()).count() > rules.len()
    };
    let suspect = |name: &str, span: Span, sign: &str, is_strong| {
        let line = format!("%notation {}", name.to_lowercase());
        let message = format!("this grammar looks like {name}, but is not read as that");
        let diagnostic = Diagnostic::new(Code::SuspectNotation, message)
            .at(span, sign)
            .add_line(format!("add `{line}`"), line)
            .help("if it is not, say what it is with `%notation plain` or `%notation ebnf`");
        Some(Suspicion { diagnostic, is_strong })
    };
    if let Some(span) = antlr::heading(text)
        && mostly_reads(Notation::Antlr)
    {
        return suspect("ANTLR", span, "this is how ANTLR's grammars start", false);
    } else if let Some((at, _)) = text.lines().find(|(_, line)| line.trim_end() == "%%")
        && mostly_reads(Notation::Yacc)
    {
        return suspect("yacc", Span::new(at, at + 2), "in yacc, the rules start here", false);
    }
    let (span, sign, is_strong) = abnf::sign(text)?;
    if mostly_reads(Notation::Abnf) { suspect("ABNF", span, sign, is_strong) } else { None }
}
