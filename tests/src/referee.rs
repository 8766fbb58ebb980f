//! An accepted grammar → inputs for it, and a check of what a parser makes of them against the
//! oracle. A difference is a panic.

use std::collections::{BTreeSet, VecDeque};

use fastrand::Rng;
use imp_analysis::bnf::Op;
use imp_analysis::grammar::Grammar;
use imp_analysis::ids::{Id, IdVec, TokenId};
use imp_analysis::lexicon::Meaning;
use imp_analysis::{Analysis, Plan, TokenSet};
use imp_cli::Interpreter;
use imp_parser::__private::Runner;
use imp_parser::{Language, ParseError};

use crate::oracle::cfg::Sym;
use crate::oracle::{Derivation, Field, MOST_TREES, Oracle, Verdict};
use crate::random::{self, Sentences};

/// One grammar, with all that it takes to test its parsers.
pub struct Referee {
    /// The grammar as written.
    pub grammar: Grammar,
    /// The table engine, with the automaton as its lexer.
    pub interpreter: Interpreter,
    /// The tokens that some text is read as.
    pub alphabet: Vec<TokenId>,
    /// The soft keywords that the predicates may leave to the table engine where they are names.
    pub unclear: TokenSet,
    source: String,
    oracle: Oracle,
    sentences: Sentences,
    /// One such text for each of them.
    words: IdVec<TokenId, String>,
}

/// How a check went, short of a panic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The parser gave the oracle's tree.
    Tree,
    /// It gave the oracle's error.
    Error,
    /// It stopped sooner than the oracle, after going on with a `%greedy` token.
    Lost,
}

impl Referee {
    /// `None` if the grammar is refused.
    pub fn new(analysis: &Analysis) -> Option<Self> {
        let plan = analysis.plan.as_ref()?;
        let (grammar, interpreter) = (analysis.grammar.clone()?, Interpreter::new(analysis)?);
        let (mut words, mut rng) = (grammar.tokens.map(|_| String::new()), Rng::with_seed(0));
        let mut alphabet = Vec::new();
        let lexicon = analysis.lexicon.as_ref()?;
        for pattern in lexicon.patterns.iter().chain(&lexicon.others) {
            let Meaning::Token(token) = pattern.meaning else { continue };
            if alphabet.contains(&token) {
                continue;
            }
            let mut texts = (0..100).map(|_| random::matching(&pattern.hir, &mut rng));
            let is_read_as_token = |text: &String| matches!(&interpreter.lex(&format!("{text} "))[..], [only] if only.kind == Some(token));
            words[token] = texts.find(is_read_as_token).expect("each token can be written");
            alphabet.push(token);
        }
        let oracle = Oracle::new(&grammar);
        let (source, sentences) = (analysis.text.clone(), Sentences::new(&oracle.cfg));
        let unclear = unclear_keywords(&grammar, plan);
        Some(Self { grammar, interpreter, alphabet, unclear, source, oracle, sentences, words })
    }

    /// A random sentence of a start rule, up to `spare` tokens longer than its shortest.
    pub fn sentence(&self, start: usize, spare: usize, rng: &mut Rng) -> Vec<TokenId> {
        let (cfg, mut tokens) = (&self.oracle.cfg, Vec::new());
        self.sentences.derive(cfg, Sym::Rule(cfg.starts[start]), spare, rng, &mut tokens);
        tokens
    }

    /// The text of `tokens`, with a space after each.
    pub fn text(&self, tokens: &[TokenId]) -> String {
        tokens.iter().flat_map(|&token| [&self.words[token], " "]).collect()
    }

    /// The `count` shortest strings that are right up to their last token. Any other string has one
    /// of these, or a longer one, as its start, and fails where that does.
    pub fn short_strings(&self, start: usize, count: usize) -> Vec<Vec<TokenId>> {
        let (mut strings, mut open) = (vec![Vec::new()], VecDeque::from([Vec::new()]));
        while let Some(prefix) = open.pop_front().filter(|_| strings.len() < count) {
            for &token in &self.alphabet {
                let longer = [&prefix[..], &[token]].concat();
                match self.oracle.judge(start, &longer) {
                    Verdict::Error { at, .. } if at < longer.len() => {}
                    _ => open.push_back(longer.clone()),
                }
                strings.push(longer);
            }
        }
        strings
    }

    /// `count` random sentences, each followed by a copy with a mistake.
    pub fn long_strings(
        &self,
        start: usize,
        count: u64,
        spare: usize,
        rng: &mut Rng,
    ) -> Vec<Vec<TokenId>> {
        let pair = |_| {
            let sentence = self.sentence(start, rng.usize(..=spare), rng);
            let at = rng.usize(..=sentence.len());
            let wrong = random::mistake(rng, at, &self.alphabet).apply(&sentence);
            [sentence, wrong]
        };
        (0..count).flat_map(pair).collect()
    }

    /// How many derivations `tokens` have, up to a limit.
    pub fn derivations(&self, start: usize, tokens: &[TokenId]) -> usize {
        match self.oracle.judge(start, tokens) {
            Verdict::Sentence(all) => all.len(),
            Verdict::Error { .. } => 0,
        }
    }

    /// Compares `parser`, which is for this one of the start rules, with the oracle.
    pub fn check<L: Language, R>(
        &self,
        parser: Runner<'_, L, R>,
        start: usize,
        tokens: &[TokenId],
    ) -> Outcome {
        let text = self.text(tokens);
        let outcome = match (parser.parse(&text), self.oracle.judge(start, tokens)) {
            (Ok(tree), Verdict::Sentence(all)) => self.check_tree(&tree.to_string(), &all, tokens),
            (Ok(tree), Verdict::Error { at, .. }) => {
                Err(format!("{tree}, but token {at} is wrong"))
            }
            (Err(errors), verdict) => {
                self.check_error(errors.iter().next().expect("an error"), &verdict, tokens)
            }
        };
        // Where `%greedy` has ruled a soft keyword out, the parser reads a name and the oracle not.
        let is_soft = |token: &TokenId| self.grammar.soft.iter().any(|(soft, _)| soft == token);
        let mut after_greedy = tokens.iter().skip_while(|&&token| !self.is_greedy(token)).skip(1);
        if outcome.is_err() && after_greedy.any(is_soft) {
            return Outcome::Lost;
        }
        outcome.unwrap_or_else(|fault| {
            panic!("{}\nstart rule {start}, input {text:?}: {fault}", self.source)
        })
    }

    fn check_tree(
        &self,
        tree: &str,
        all: &[Derivation],
        tokens: &[TokenId],
    ) -> Result<Outcome, String> {
        let words: Vec<_> = tokens.iter().map(|&token| self.words[token].as_str()).collect();
        let printed: Vec<_> = all.iter().map(|each| each.print(&self.grammar, &words)).collect();
        let is_right = if tokens.iter().any(|&token| self.is_greedy(token)) {
            // Looking ahead may choose an alternative before `%greedy` has anything to say.
            let obeys = |own| self.grammar.may_look_ahead() || self.goes_on(own, all, tokens);
            all.len() == MOST_TREES
                || all.iter().zip(&printed).any(|(own, printed)| printed == tree && obeys(own))
        } else if self.grammar.may_look_ahead() {
            all.len() == MOST_TREES
                || self.oracle.first(all).print(&self.grammar, &words) == tree
                || (!self.oracle.knows_first(&self.grammar) && printed.iter().any(|it| it == tree))
        } else {
            printed == [tree]
        };
        let fault = || format!("got\n{tree}\nand the oracle has\n{}", printed.join("\n"));
        is_right.then_some(Outcome::Tree).ok_or_else(fault)
    }

    /// Whether `own` goes on with a greedy token wherever one of `all` does.
    fn goes_on(&self, own: &Derivation, all: &[Derivation], tokens: &[TokenId]) -> bool {
        // With a token on two precedence lines, going on with it can mean either operator.
        let lines =
            |token| self.grammar.precedence.iter().filter(move |it| it.tokens.contains(token));
        let mut forks = all.iter().filter_map(|other| own.ends_where_goes_on(other));
        !forks.any(|at| self.is_greedy(tokens[at]) && lines(tokens[at]).count() < 2)
    }

    /// The labelled parts of each derivation of `tokens` that has this `tree` and obeys `%greedy` or
    /// is the first, and the number of derivations with this tree. `None` if there are too many to list.
    pub fn fields(&self, tokens: &[TokenId], tree: &str) -> Option<(Vec<Vec<Field>>, usize)> {
        let Verdict::Sentence(all) = self.oracle.judge(0, tokens) else {
            panic!("{tree} is wrong")
        };
        if all.len() == MOST_TREES {
            return None;
        }
        let words: Vec<_> = tokens.iter().map(|&token| self.words[token].as_str()).collect();
        let fitting: Vec<_> =
            all.iter().filter(|it| it.print(&self.grammar, &words) == tree).collect();
        let first = self.grammar.may_look_ahead().then(|| self.oracle.first(&all));
        let is_chosen = |own: &&&Derivation| match first {
            Some(first) => std::ptr::eq(**own, first),
            None => {
                let mut cuts = fitting.iter().filter_map(|other| own.cuts_part_short(other));
                !cuts.any(|at| self.is_greedy(tokens[at]))
            }
        };
        let fields = fitting.iter().filter(is_chosen).map(|own| self.oracle.fields(own));
        Some((fields.collect(), fitting.len()))
    }

    fn check_error(
        &self,
        error: &ParseError,
        verdict: &Verdict,
        tokens: &[TokenId],
    ) -> Result<Outcome, String> {
        let at =
            (0..=tokens.len()).find(|&at| self.text(&tokens[..at]).len() == error.span().start);
        let at = at.ok_or_else(|| format!("no token starts at {error}"))?;
        let id = |name| self.grammar.tokens.values().position(|token| token.name == name);
        let own: BTreeSet<TokenId> =
            error.expected().filter_map(|token| id(token.name())).map(Id::new).collect();
        let may_be_lost = tokens.iter().take(at).any(|&token| self.is_greedy(token));
        match verdict {
            Verdict::Error { at: place, expected } if (*place, expected) == (at, &own) => {
                Ok(Outcome::Error)
            }
            Verdict::Error { at: place, expected }
                if may_be_lost && (*place > at || (*place == at && own.is_subset(expected))) =>
            {
                Ok(Outcome::Lost)
            }
            Verdict::Sentence(_) if may_be_lost => Ok(Outcome::Lost),
            Verdict::Sentence(_) => Err(format!("{error}, but it is a sentence")),
            Verdict::Error { at: place, expected } => {
                let names = |set: &BTreeSet<TokenId>| -> Vec<_> {
                    set.iter().map(|&token| &self.grammar.tokens[token].name).collect()
                };
                let (own, expected) = (names(&own), names(expected));
                Err(format!("expects {own:?} at token {at}, the oracle {expected:?} at {place}"))
            }
        }
    }

    fn is_greedy(&self, token: TokenId) -> bool {
        let classes = self.grammar.soft.iter().filter(|(keyword, _)| *keyword == token);
        classes.map(|(_, class)| *class).chain([token]).any(|it| self.grammar.greedy.contains(it))
    }
}

/// The soft keywords of which one token does not show whether they are names: those that can follow
/// a part that their class can start, and those that `%greedy` or precedence has a say in.
fn unclear_keywords(grammar: &Grammar, plan: &Plan) -> TokenSet {
    let is_unclear = |&&(keyword, class): &&(TokenId, TokenId)| {
        let may_follow = plan.bnf.rules.ids().any(|rule| {
            let outlook = plan.table.first.rule(rule);
            let after = outlook.predict(&plan.table.follow[rule]).without(&outlook.first);
            outlook.first.contains(class) && after.contains(keyword)
        });
        let mut steps = plan.bnf.productions().flat_map(|(_, production)| &production.steps);
        may_follow
            || steps.any(|step| matches!(&step.op, Op::Unless(set) if set.contains(keyword)))
            || grammar.greedy.contains(class)
            || grammar.precedence.iter().any(|line| line.tokens.contains(class))
    };
    grammar.soft.iter().filter(is_unclear).map(|&(keyword, _)| keyword).collect()
}
