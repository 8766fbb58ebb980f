//! The passes, in order.

use crate::bnf::Bnf;
use crate::check::{labels, loops, useless};
use crate::conflict::explain::{self, Subject};
use crate::conflict::{find, lost, operators, prefixes, recursion, strict};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Rule};
use crate::plan::Plan;
use crate::rewrite::{factor, left_recursion, order, precedence};
use crate::table::Table;
use crate::token_set::TokenSet;
use crate::{limits, lower};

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

/// A grammar on its way to a plan.
pub struct Planner<'a> {
    grammar: &'a Grammar,
    written: Bnf,
    /// `None` if no parser can be made of the useful rules.
    useful: Option<Bnf>,
}

impl<'a> Planner<'a> {
    /// Checks the rules as they are written. `None` if there are too many.
    pub fn new(grammar: &'a Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        labels::report(grammar, diagnostics);
        useless::report_unused_tokens(grammar, diagnostics);
        let (written, pairs, limit) =
            (lower::lower(grammar), order::pairs(grammar), limits::OPERATOR_PAIRS);
        if pairs > limit {
            let message = format!(
                "the grammar has {pairs} pairs of operators in one rule, and the limit is {limit}"
            );
            diagnostics.push(Diagnostic::new(Code::TooLarge, message));
            return None;
        } else if let Err(error) = Plan::check_size(&written) {
            diagnostics.push(error);
            return None;
        }
        let useful = useless::drop_rules(written.clone(), grammar, diagnostics);
        Some(Self { grammar, written, useful })
    }

    /// The tokens that the lexer must find.
    pub fn live_tokens(&self) -> TokenSet {
        let mut live = self.useful.as_ref().unwrap_or(&self.written).tokens();
        // A rule may read a first part only under the kind of the whole.
        live.add(&self.grammar.context.joined.iter().map(|(_, parts)| parts[0]).collect());
        live
    }

    /// The grammar after each pass, and a plan if there is no error, from these passes or from earlier
    /// ones. `text` is that of the grammar's files.
    pub fn plan(
        self,
        text: &str,
        is_strict: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> (Vec<(Stage, Bnf)>, Option<Plan>) {
        let mut stages = vec![(Stage::Written, self.written)];
        let plan = self.useful.and_then(|useful| {
            stages.push((Stage::Useful, useful.clone()));
            Passes { grammar: self.grammar, text, stages: &mut stages, diagnostics }
                .plan(useful, is_strict || self.grammar.strict)
        });
        (stages, plan)
    }
}

struct Passes<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    stages: &'a mut Vec<(Stage, Bnf)>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Passes<'_> {
    fn plan(&mut self, useful: Bnf, is_strict: bool) -> Option<Plan> {
        let grammar = self.grammar;
        if !loops::check(&useful, grammar, self.diagnostics) {
            return None;
        }

        let (bnf, table) =
            if is_strict { self.check_as_written(&useful) } else { self.rewrite(&useful)? };
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            return None;
        }
        match Plan::new(bnf, table, grammar) {
            Ok(plan) => {
                self.warn_of_lost_sentences(&plan, &useful, is_strict);
                Some(plan)
            }
            Err(error) => {
                self.diagnostics.push(error);
                None
            }
        }
    }

    fn check_as_written(&mut self, useful: &Bnf) -> (Bnf, Table) {
        let (grammar, text) = (self.grammar, self.text);
        let table = Table::new(useful, grammar);
        let relaxed = || {
            let (mut stages, mut faults) = (Vec::new(), Vec::new());
            let loops = Passes { grammar, text, stages: &mut stages, diagnostics: &mut faults }
                .remove_left_recursion(useful)?;
            faults.is_empty().then(|| factor::factor(&loops, grammar))
        };
        self.diagnostics.extend(strict::report(useful, &table, grammar, text, relaxed));
        (useful.clone(), table)
    }

    /// Applies precedence first, since it leaves left recursion of its own.
    fn remove_left_recursion(&mut self, useful: &Bnf) -> Option<Bnf> {
        let grammar = self.grammar;
        let (mut ladders, unsettled) = precedence::apply(useful, grammar);
        if unsettled.is_empty() {
            let greedy = |rule: &Rule| rule.greedy.clone();
            self.diagnostics.extend(prefixes::settle(
                &mut ladders,
                grammar,
                |rule| rule.may_look_ahead,
                greedy,
            ));
        }
        self.diagnostics.extend(operators::report(&unsettled, useful, grammar));
        let loops = left_recursion::remove(&ladders, grammar);
        if let Err(all) = &loops {
            self.diagnostics
                .extend(all.iter().map(|stuck| recursion::stuck(stuck, &ladders, grammar)));
        }
        self.stages.push((Stage::Precedence, ladders));
        loops.ok()
    }

    fn rewrite(&mut self, useful: &Bnf) -> Option<(Bnf, Table)> {
        let grammar = self.grammar;
        let loops = self.remove_left_recursion(useful)?;
        let mut factored = None;
        // Which conflicts `%lookahead` must cover is settled by factoring as much as can be.
        if !grammar.rules.values().all(|rule| rule.may_look_ahead) {
            let bnf = factor::factor(&loops, grammar);
            let table = Table::new(&bnf, grammar);
            let subject = Subject {
                grammar,
                text: self.text,
                written: useful,
                unfactored: Some(&loops),
                bnf: &bnf,
                table: &table,
            };
            let errors = explain::report(&find::conflicts(&bnf, &table), &subject, &|_| None);
            if !errors.is_empty() || !table.is_open() {
                factored = Some((bnf, table));
            }
            self.diagnostics.extend(errors);
        }
        let (bnf, table) = factored.unwrap_or_else(|| {
            let bnf = factor::factor_in_order(&loops, grammar);
            let table = Table::new(&bnf, grammar);
            (bnf, table)
        });
        self.stages.extend([(Stage::LeftRecursion, loops), (Stage::Factored, bnf.clone())]);
        Some((bnf, table))
    }

    fn warn_of_lost_sentences(&mut self, plan: &Plan, useful: &Bnf, is_strict: bool) {
        let grammar = self.grammar;
        if grammar.greedy.is_empty() || grammar.allowed.contains(&Code::LostSentence) {
            return;
        }
        let whole = if is_strict {
            Ok(useful.clone())
        } else {
            let (mut ladders, _) = precedence::apply(useful, grammar);
            prefixes::settle(&mut ladders, grammar, |_| true, |_| TokenSet::default());
            left_recursion::remove(&ladders, grammar)
        };
        if let Ok(whole) = whole {
            self.diagnostics.extend(lost::warnings(&plan.bnf, &whole, grammar));
        }
    }
}
