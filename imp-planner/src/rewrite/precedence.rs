//! Rules such as `E → E + E | - E` → the textbook's ladder, one rule for each precedence line.
//!
//! A ladder alone would reject `a * not b` where `not` binds loosely, and `a ! * b` where `!` does.
//! So a prefix operator stands with the atoms, and a guard after its operand lets no tighter
//! operator follow; and after a postfix operator the tighter levels get another turn.

use super::operators::{BUDGET, Classifier, Operator, Shape, last_symbol};
use crate::bnf::{Bnf, Decision, Nonterminal, Op, Production, Role, Site, Step};
use crate::grammar::{Fixity, Grammar};
use crate::graph;
use crate::ids::{Id, MarkId, NontermId};
use crate::sets::First;
use crate::source::Span;
use crate::token_set::TokenSet;

/// A rule whose operators the precedence lines do not settle.
pub(crate) struct Unsettled {
    /// The rule, in the grammar that the pass was given.
    pub(crate) rule: NontermId,
    pub(crate) operators: Vec<Operator>,
}

/// Operators without a line are reported, and given one so that later passes find other faults.
pub(crate) fn apply(before: &Bnf, grammar: &Grammar) -> (Bnf, Vec<Unsettled>) {
    let ordered = super::order::apply(before, grammar);
    let before = ordered.as_ref().unwrap_or(before);
    let first = First::new(before);
    let mut bnf = before.clone();
    let mut unsettled = Vec::new();
    let mut cycle = before.rules.map(|_| false);
    for members in graph::cyclic_components(&first.left_corners(before)) {
        members.iter().for_each(|&member| cycle[member] = true);
        let mut budget = BUDGET;
        let has_lines =
            |rule: &Nonterminal| rule.role == Role::Written && !grammar.is_ordered(rule.owner);
        for &rule in members.iter().filter(|&&id| has_lines(&before.rules[id])) {
            let classifier =
                Classifier { grammar, bnf: before, first: &first, rule, cycle: &cycle };
            let Some(operators) = classifier.operators(&mut budget).filter(|all| needs_ladder(all))
            else {
                continue;
            };
            // The cycle is now broken, so the other members have no operators to find through it.
            members.iter().for_each(|&member| cycle[member] = false);
            Ladder::new(&mut bnf, rule, &operators, grammar).build(&operators);
            if operators.iter().any(|operator| lacks_line(operator, &operators)) {
                unsettled.push(Unsettled { rule, operators });
            }
        }
        members.iter().for_each(|&member| cycle[member] = false);
    }
    bnf.tidy(grammar);
    (bnf, unsettled)
}

fn all_greedy(operators: &[Operator]) -> bool {
    let mut following = operators.iter().filter(|operator| operator.shape.has_left_operand());
    following.all(|operator| operator.is_greedy)
}

fn needs_ladder(operators: &[Operator]) -> bool {
    let any = |has: fn(Shape) -> bool| operators.iter().any(|operator| has(operator.shape));
    let is_declared = operators.iter().any(|operator| operator.line.is_some());
    any(Shape::has_left_operand)
        && any(Shape::has_right_operand)
        && (is_declared || !all_greedy(operators))
}

pub(crate) fn lacks_line(operator: &Operator, all: &[Operator]) -> bool {
    match operator.shape {
        Shape::Atom => false,
        Shape::Prefix => operator.line.is_none() && !all_greedy(all),
        Shape::Postfix | Shape::Binary => operator.line.is_none(),
    }
}

/// How tightly operators bind: their line, then whether they are postfix operators that share a
/// line with binary ones which do not nest to the left.
type Strength = (usize, bool);

struct Level {
    strength: Strength,
    fixity: Fixity,
    rule: NontermId,
    /// The rule for its operators after an operand that is already parsed, once there is need.
    tail: Option<NontermId>,
    tokens: TokenSet,
    /// Whether it is `operand tail`, rather than `operand ^ level | operand`. A parser that looks
    /// ahead could not have that factored, and would choose the operator before the operand.
    starts_once: bool,
}

struct Ladder<'a> {
    bnf: &'a mut Bnf,
    grammar: &'a Grammar,
    /// Loosest first.
    levels: Vec<Level>,
    atoms: NontermId,
}

/// The strength and nesting of an operator with a left operand.
fn binding(operator: &Operator, grammar: &Grammar) -> (Strength, Fixity) {
    let Some(line) = operator.line else { return ((usize::MAX, false), Fixity::Left) };
    match grammar.precedence[line].fixity {
        Fixity::Right | Fixity::Nonassoc if operator.ends_early() => ((line, true), Fixity::Left),
        Fixity::Prefix | Fixity::Postfix => ((line, false), Fixity::Left),
        fixity => ((line, false), fixity),
    }
}

impl<'a> Ladder<'a> {
    fn new(bnf: &'a mut Bnf, top: NontermId, operators: &[Operator], grammar: &'a Grammar) -> Self {
        let mut following: Vec<_> =
            operators.iter().filter(|o| o.shape.has_left_operand()).collect();
        following.sort_by_key(|operator| binding(operator, grammar).0);
        bnf.rules[top].productions.clear();
        let (mut levels, mut rule) = (Vec::new(), top);
        for peers in following.chunk_by(|a, b| binding(a, grammar).0 == binding(b, grammar).0) {
            let (strength, fixity) = binding(peers[0], grammar);
            let tokens = peers.iter().flat_map(|operator| operator.tokens.iter()).collect();
            levels.push(Level {
                strength,
                fixity,
                rule,
                tail: None,
                tokens,
                starts_once: fixity != Fixity::Left && grammar.may_look_ahead(),
            });
            rule = bnf.add(top, Role::Level, 0);
        }
        Self { bnf, grammar, levels, atoms: rule }
    }

    fn rule(&self, level: usize) -> NontermId {
        self.levels.get(level).map_or(self.atoms, |level| level.rule)
    }

    fn level_of(&self, operator: &Operator) -> usize {
        let (strength, _) = binding(operator, self.grammar);
        self.levels.partition_point(|level| level.strength < strength)
    }

    fn build(mut self, operators: &[Operator]) {
        let top = self.rule(0);
        let postfixes = operators.iter().filter(|operator| operator.ends_early());
        let loosest_postfix = postfixes.map(|operator| self.level_of(operator)).min();
        for level in loosest_postfix.map_or(0..0, |loosest| loosest + 1..self.levels.len()) {
            self.levels[level].tail = Some(self.bnf.add(top, Role::Tail, 1));
        }
        for level in &mut self.levels {
            if level.starts_once && level.tail.is_none() {
                level.tail = Some(self.bnf.add(top, Role::Tail, 1));
            }
        }
        for operator in operators {
            let operator = &self.with_shared_operands(operator, operators);
            match operator.shape {
                Shape::Atom => {
                    self.bnf.rules[self.atoms].productions.push(operator.production.clone())
                }
                Shape::Prefix => self.add_prefix(operator),
                Shape::Postfix | Shape::Binary => self.add_following(operator),
            }
        }
        let span = self.grammar.rules[self.bnf.rules[top].owner].span;
        let site = Site::new(span, Decision::Finish);
        for (index, level) in self.levels.iter().enumerate() {
            let mut ops = vec![Op::Call(self.rule(index + 1), Vec::new())];
            if let Some(tail) = level.tail
                && level.starts_once
            {
                let start = MarkId::new(0);
                ops.insert(0, Op::Open(start));
                ops.push(Op::Call(tail, vec![start]));
            }
            let steps = ops.into_iter().map(|op| Step { op, span }).collect();
            self.bnf.rules[level.rule].productions.push(Production { steps, site });
            if let Some(tail) = level.tail {
                self.bnf.rules[tail].productions.push(Production { steps: Vec::new(), site });
            }
        }
    }

    /// The steps for the last operand of `operator`. It takes all operators that are tighter.
    fn last_operand(&self, operator: &Operator, span: Span) -> Vec<Step> {
        let step = |op| Step { op, span };
        let call = |level| step(Op::Call(self.rule(level), Vec::new()));
        if operator.shape == Shape::Binary && !operator.ends_early() {
            let own = self.level_of(operator);
            return vec![call(own + usize::from(self.levels[own].fixity != Fixity::Right))];
        }
        let level = operator.right_line.or(operator.line).map_or(0, |line| {
            let takes_peers = self.grammar.precedence[line].fixity == Fixity::Right;
            self.levels.partition_point(|level| level.strength.0 < line + usize::from(!takes_peers))
        });
        let tighter: TokenSet =
            self.levels[level..].iter().flat_map(|level| level.tokens.iter()).collect();
        let guard = (!tighter.is_empty()).then(|| step(Op::Unless(tighter)));
        [call(level)].into_iter().chain(guard).collect()
    }

    /// Makes the step `at` of `production` an operand like the last one of `operator`.
    fn bind(&self, production: &mut Production, at: usize, operator: &Operator) {
        let operand = self.last_operand(operator, production.steps[at].span);
        production.steps.splice(at..=at, operand);
    }

    /// yacc cannot know whether an `else` will come. So in `if E then E else E`, the second `E` ends
    /// where that of `if E then E` would.
    fn with_shared_operands(&self, operator: &Operator, all: &[Operator]) -> Operator {
        let mut result = operator.clone();
        for shorter in all.iter().filter(|it| it.is_from_yacc && it.shape.has_right_operand()) {
            let mut own = operator.production.symbols();
            let is_start = shorter
                .production
                .symbols()
                .all(|it| own.next().is_some_and(|own| own.op == it.op));
            if is_start && own.next().is_some() {
                let mut positions =
                    result.production.steps.iter().enumerate().filter(|(_, it)| it.op.is_symbol());
                if let Some((at, _)) = positions.nth(shorter.production.symbols().count() - 1) {
                    self.bind(&mut result.production, at, shorter);
                }
            }
        }
        result
    }

    fn add_prefix(&mut self, operator: &Operator) {
        let mut production = operator.production.clone();
        let last = last_symbol(&production).unwrap_or_default();
        self.bind(&mut production, last, operator);
        self.bnf.rules[self.atoms].productions.push(production);
    }

    fn add_following(&mut self, operator: &Operator) {
        let index = self.level_of(operator);
        let Level { fixity, rule, tail, starts_once, .. } = self.levels[index];
        let (start, span) = (MarkId::new(0), operator.production.site.span);
        let call = |rule| Step { op: Op::Call(rule, vec![start]), span };
        let mut production = operator.production.with_start_given();
        if operator.shape == Shape::Binary {
            let last = last_symbol(&production).unwrap_or_default();
            self.bind(&mut production, last, operator);
        }
        if operator.ends_early() {
            let tighter = self.levels[index + 1..].iter().rev().filter_map(|level| level.tail);
            production.steps.extend(tighter.map(call));
        }
        if let Some(tail) = tail {
            let mut again = production.clone();
            again.steps.remove(0);
            again.steps.extend((fixity == Fixity::Left).then(|| call(tail)));
            self.bnf.rules[tail].productions.push(again);
        }
        if starts_once {
            return;
        }
        production.steps[0].op =
            Op::Call(self.rule(index + usize::from(fixity != Fixity::Left)), Vec::new());
        production.steps.insert(0, Step { op: Op::Open(start), span });
        self.bnf.rules[rule].productions.push(production);
    }
}
