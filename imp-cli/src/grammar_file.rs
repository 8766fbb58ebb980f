//! A path → an analysed grammar. Its diagnostics are printed, and it has no error that the command
//! cannot work with.

use std::path::Path;

use imp_analysis::bnf::Bnf;
use imp_analysis::grammar::{Definition, Grammar};
use imp_analysis::lexicon::Lexicon;
use imp_analysis::{Analysis, Code, Diagnostic, OpenChoice, Options, Purpose, Severity, Source};
use imp_cli::{Interpreter, Parser};

use crate::arguments::Start;
use crate::escape::{clipped, printable};
use crate::failure::{FAULT, Failure, Outcome};
use crate::input::{self, Input, LineEnds};
use crate::names::TokenNames;
use crate::terminal;
use crate::textbook::Textbook;

/// What a grammar that cannot be made LL(1) means to a command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Conflicts {
    /// It cannot work.
    Stop,
    /// It prints the errors, shows how far the rewriting got, and then fails.
    Show,
    /// Nothing: it takes the rules as written, or only the tokens.
    Ignore,
}

impl Conflicts {
    pub(crate) fn unless(self, as_written: bool) -> Self {
        if as_written { Self::Ignore } else { self }
    }
}

pub(crate) struct GrammarFile {
    pub(crate) name: String,
    pub(crate) analysis: Analysis,
    pub(crate) grammar: Grammar,
    pub(crate) lexicon: Lexicon,
    pub(crate) interpreter: Interpreter,
    pub(crate) conflicts: Conflicts,
}

fn is_conflict(code: Code) -> bool {
    use Code::{Cycle, EmptyRepetition, FirstFirst, FirstFollow, LeftRecursion, Precedence};
    matches!(code, Cycle | EmptyRepetition | Precedence | LeftRecursion | FirstFirst | FirstFollow)
}

impl GrammarFile {
    pub(crate) fn load(path: &Path, purpose: Purpose, conflicts: Conflicts) -> Outcome<Self> {
        Self::load_from(path, &Start { rule: None }, purpose, conflicts)
    }

    /// Any rule of ANTLR's may be the `start`, which the analysis must then know.
    pub(crate) fn load_from(
        path: &Path,
        start: &Start,
        purpose: Purpose,
        conflicts: Conflicts,
    ) -> Outcome<Self> {
        let is_moot = |code| {
            let is_dropped = matches!(code, Code::Unproductive | Code::Unreachable);
            conflicts == Conflicts::Ignore && (is_conflict(code) || is_dropped)
        };
        let is_shown = |it: &Diagnostic| it.severity != Severity::Note && !is_moot(it.code);
        Self::analyze(
            path,
            Options { purpose, strict: false, start: start.rule.as_deref() },
            conflicts,
            is_shown,
        )
    }

    /// Prints notes too.
    pub(crate) fn check(path: &Path, strict: bool) -> Outcome<Self> {
        Self::analyze(
            path,
            Options { purpose: Purpose::Study, strict, start: None },
            Conflicts::Stop,
            |_| true,
        )
    }

    fn analyze(
        path: &Path,
        options: Options<'_>,
        conflicts: Conflicts,
        is_shown: impl Fn(&Diagnostic) -> bool,
    ) -> Outcome<Self> {
        let name = input::name_of(path);
        let bytes = input::read(path, imp_analysis::MAX_FILE_BYTES)?;
        let location = path.canonicalize().unwrap_or_default();
        let main = Source { name: name.clone().into(), location, bytes };
        let analysis = imp_analysis::analyze_files(&main, options, &mut input::read_included);
        let mut errors = analysis.diagnostics.iter().filter(|it| it.severity == Severity::Error);
        let is_usable = errors.all(|error| conflicts != Conflicts::Stop && is_conflict(error.code));
        let parts =
            (analysis.grammar.clone(), analysis.lexicon.clone(), Interpreter::new(&analysis));
        // Conflicts can fill the list of diagnostics, and hide the reason that a part is missing.
        let is_mute = parts.2.is_none();
        for diagnostic in analysis.diagnostics.iter().filter(|it| is_mute || is_shown(it)) {
            terminal::say(&(analysis.render(diagnostic, terminal::has_color()) + "\n"));
        }
        match parts {
            (Some(grammar), Some(lexicon), Some(interpreter)) if is_usable => {
                Ok(Self { name, analysis, grammar, lexicon, interpreter, conflicts })
            }
            _ => Err(Failure::Reported(FAULT)),
        }
    }

    /// How a command ends that has shown what it could.
    pub(crate) fn verdict(&self) -> Outcome {
        let is_sound = self.analysis.plan.is_some() || self.conflicts == Conflicts::Ignore;
        if is_sound { Ok(()) } else { Err(Failure::Reported(FAULT)) }
    }

    /// Whether the rules that [`Self::rules`] gives have choices that look ahead.
    pub(crate) fn looks_ahead(&self) -> bool {
        self.conflicts != Conflicts::Ignore
            && self.analysis.plan.as_ref().is_some_and(|plan| plan.table.is_open())
    }

    /// The lines that describe each choice that looks ahead.
    pub(crate) fn open_choices(&self) -> Vec<Vec<String>> {
        let Some(plan) = self.analysis.plan.as_ref().filter(|_| self.looks_ahead()) else {
            return Vec::new();
        };
        let names = TokenNames::new(&self.grammar);
        let describe = |choice: OpenChoice| {
            let (file, place) = self.analysis.place(choice.span);
            let line = if file == self.name {
                place.line().to_string()
            } else {
                format!("{} of {file}", place.line())
            };
            let tokens: Vec<_> = choice.tokens.iter().map(|token| names.show(token)).collect();
            let (name, tokens) =
                (&self.grammar.rules[choice.rule].name, clipped(&tokens.join(" "), 60));
            let mut lines = vec![format!("`{name}`, on line {line}, looks past {tokens}")];
            if let Some((input, tree)) = choice.ambiguity {
                lines.extend([format!("{input} is ambiguous, and gets this tree"), tree]);
            }
            lines.iter().map(|line| printable(line)).collect()
        };
        imp_analysis::open_choices(plan, &self.grammar).into_iter().map(describe).collect()
    }

    /// The rules as written, or as far as they could be rewritten.
    pub(crate) fn rules(&self) -> &Bnf {
        let stages = &self.analysis.stages;
        &stages[if self.conflicts == Conflicts::Ignore { 0 } else { stages.len() - 1 }].1
    }

    pub(crate) fn textbook(&self) -> Textbook<'_> {
        Textbook::new(&self.grammar, self.rules(), self.looks_ahead())
    }

    /// The position of the chosen rule among the start rules.
    pub(crate) fn start(&self, start: &Start) -> Outcome<usize> {
        let Some(wanted) = start.rule.as_deref() else { return Ok(0) };
        let Grammar { starts, rules, .. } = &self.grammar;
        let names: Vec<_> = starts.iter().map(|&rule| rules[rule].name.as_str()).collect();
        names.iter().position(|&name| name == wanted).ok_or_else(|| {
            let (file, names) = (&self.name, names.join("`, `"));
            let message = if rules.values().any(|rule| rule.name == wanted) {
                format!("`{wanted}` is not a start rule of {file}: list it after `%start`")
            } else {
                format!("{file} has no rule `{wanted}`; it starts from `{names}`")
            };
            Failure::Usage(printable(&message))
        })
    }

    /// `None` if the grammar has conflicts.
    pub(crate) fn parser(&self, start: &Start) -> Outcome<Option<Parser<'_>>> {
        Ok(self.interpreter.parser(self.start(start)?))
    }

    /// Without this warning, each input that needs an external token would just look wrong.
    pub(crate) fn warn_of_external_tokens(&self) {
        for token in self.grammar.tokens.values() {
            if matches!(token.definition, Definition::External) {
                let name = printable(&token.name);
                terminal::warning(&format!("`{name}` is external, so `imp` finds it in no input"));
            }
        }
    }

    /// Reads a command's only input.
    pub(crate) fn input(&self, path: &Path) -> Outcome<Input> {
        self.warn_of_external_tokens();
        Input::read(path, LineEnds::needed(self), self)
    }
}
