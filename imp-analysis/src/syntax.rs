//! The syntax tree of a grammar file: what a front end gives, and the resolver takes.
//!
//! It says what is written and where, but not yet what any name refers to. A file with mistakes
//! has a tree too, of all that could be read.

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Comment, Fixity, Name, Regex, Sequence, Style, Token};

#[derive(Default)]
pub(crate) struct File {
    pub(crate) style: Style,
    pub(crate) rules: Vec<Rule>,
    pub(crate) directives: Vec<Directive>,
    /// Whether a mistake has hidden a part of the file, or how to read it. A name that seems
    /// undefined may then be defined after all.
    pub(crate) is_partial: bool,
}

/// A name, an arrow and alternatives. Several with one name make one rule.
pub(crate) struct Rule {
    pub(crate) name: Name,
    pub(crate) doc: Vec<String>,
    pub(crate) alternatives: Vec<Sequence<Reference>>,
    /// The first mistake in the alternatives. Later ones are often only its echo.
    pub(crate) mistake: Option<Diagnostic>,
}

/// A symbol where it is used.
#[derive(Clone)]
pub(crate) struct Reference {
    pub(crate) spelling: Spelling,
    pub(crate) name: Name,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// `name`
    Word,
    /// `<name>`
    Angle,
    /// `'text'`
    Quoted,
    /// `[Name]`
    Class,
    /// `:=`, without quotes.
    Operator,
    /// `$`, or another sign for the end of input.
    End,
}

/// What a `%` line says.
pub(crate) enum Directive {
    Token(Token),
    Comment(Comment),
    Skip(Regex),
    SkipNone,
    Strict,
    IgnoreCase,
    Epsilon(String),
    Eof(String),
    Allow(Vec<Code>),
    Start(Vec<Name>),
    Precedence(Fixity, Vec<Reference>),
    /// Tokens, and perhaps `in` and rules. Only the resolver knows whether `in` is a token.
    Greedy(Vec<Reference>),
    /// The rules; none stands for all.
    Lookahead(Vec<Name>),
    Soft {
        keywords: Vec<Reference>,
        class: Reference,
    },
}
