//! Grammar text → a plan for a parser, or diagnostics that say why there is none.
//!
//! This crate is an internal part of `imp-parser`, shared by the macro and the `imp` command. Its
//! interface changes with any release: depend on `imp-parser` instead.
//!
//! It does no I/O and knows no Rust syntax. Start at [`analyze`].

pub mod bnf;
mod check;
mod conflict;
mod decode;
mod diagnostic;
mod fix;
mod front;
pub mod grammar;
pub mod graph;
pub mod ids;
pub mod lexicon;
mod limits;
mod lower;
mod passes;
mod plan;
pub mod print;
mod render;
mod resolve;
mod rewrite;
pub mod sets;
pub mod shortest;
mod source;
mod spelling;
mod syntax;
pub mod table;
pub mod tables;
mod token_set;

pub use conflict::choices::{OpenChoice, open_choices};
pub use decode::{DecodeError, decode};
pub use diagnostic::{Code, Diagnostic, Severity};
pub use fix::{Edit, Fix};
pub use plan::Plan;
pub use source::Span;
pub use token_set::TokenSet;

/// No file larger than this holds a grammar within the size limit, in any encoding. A reader can
/// stop one byte past it.
pub const MAX_FILE_BYTES: usize = 2 * limits::FILE_BYTES + 2;

/// How to analyse a grammar.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// What the result is for.
    pub purpose: Purpose,
    /// As if the file had `%strict`.
    pub strict: bool,
}

/// What an analysis is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    /// Parsing text: each token class needs a pattern.
    #[default]
    Parser,
    /// Sets and tables: a class without a pattern is only a note.
    Study,
}

/// The point in the passes at which a grammar was taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// As written, with a rule for each group and repetition.
    Written,
    /// Without unproductive and unreachable rules.
    Useful,
    /// With a rule for each precedence level.
    Precedence,
    /// Without left recursion.
    LeftRecursion,
    /// With common prefixes factored.
    Factored,
}

/// All that was found out. Each part is there if the passes got that far.
#[derive(Clone, Debug, Default)]
pub struct Analysis {
    /// The text that spans refer to. If the file is UTF-8, it is the file byte for byte.
    pub text: String,
    /// Errors, then warnings, then notes, each in the order of the file.
    pub diagnostics: Vec<Diagnostic>,
    /// The grammar as written.
    pub grammar: Option<grammar::Grammar>,
    /// The lexer's patterns.
    pub lexicon: Option<lexicon::Lexicon>,
    /// The grammar after each pass.
    pub stages: Vec<(Stage, bnf::Bnf)>,
    /// There is a plan, and with it a grammar and a lexicon, exactly if there is no error.
    pub plan: Option<Plan>,
}

/// Analyses the contents of a grammar file, in any encoding that [`decode`] takes.
pub fn analyze(file: &[u8], options: Options) -> Analysis {
    let mut analysis = analyze_once(file, options);
    let errors =
        |analysis: &Analysis| analysis.diagnostics.iter().filter(|it| it.is_error()).count();
    let (before, mut tries) = (errors(&analysis), 0..limits::TRIED_FIXES);
    for diagnostic in &mut analysis.diagnostics {
        diagnostic.fixes.retain(|fix| {
            let helps =
                || errors(&analyze_once(fix.apply(&analysis.text).as_bytes(), options)) < before;
            !fix.is_tentative || (tries.next().is_some() && helps())
        });
    }
    analysis
}

fn analyze_once(file: &[u8], options: Options) -> Analysis {
    let mut analysis = Analysis::default();
    match text_of(file) {
        Ok(text) => {
            analysis.text = text;
            passes::run(&mut analysis, options);
        }
        Err(error) => analysis.diagnostics.push(error),
    }
    let Analysis { diagnostics, grammar, .. } = &mut analysis;
    if decode::is_guess(file) {
        diagnostics.extend(grammar.as_ref().and_then(check::encoding::warning));
    }
    let allowed = grammar.as_ref().map_or(&[][..], |grammar| &grammar.allowed);
    diagnostics.retain(|diagnostic| !allowed.contains(&diagnostic.code));
    diagnostics.sort_by_key(|diagnostic| {
        (diagnostic.severity, diagnostic.labels.first().map(|label| label.0))
    });
    if diagnostics.len() > limits::DIAGNOSTICS {
        diagnostics.truncate(limits::DIAGNOSTICS);
        let note =
            format!("there is more to say, but only {} messages are shown", limits::DIAGNOSTICS);
        diagnostics[limits::DIAGNOSTICS - 1].notes.push(note);
    }
    analysis
}

fn text_of(file: &[u8]) -> Result<String, Diagnostic> {
    let too_large =
        || Diagnostic::new(Code::TooLarge, "the grammar is larger than the limit of 1 MiB");
    if file.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }
    let text = decode(file).map_err(|error| {
        Diagnostic::new(Code::Unreadable, format!("line {}: {error}", error.line))
    })?;
    // A file does not grow past the limit by being saved on Windows.
    if text.len() - text.matches("\r\n").count() > limits::FILE_BYTES {
        return Err(too_large());
    }
    const MARK: &str = "\u{FEFF}";
    Ok(if file.starts_with(MARK.as_bytes()) { format!("{MARK}{text}") } else { text })
}
