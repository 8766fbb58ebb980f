//! A rule → its alternatives as operators: which start or end with the rule itself, on which
//! tokens, and on which precedence line.

use crate::bnf::{Bnf, Op, Production, Role};
use crate::grammar::{Binding, Fixity, Grammar};
use crate::ids::{IdVec, NontermId};
use crate::sets::First;
use crate::token_set::TokenSet;

/// How many steps may be copied in replacing calls by their productions, for one cycle of rules.
pub(crate) const BUDGET: usize = 100_000;

/// Where an alternative has the rule itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// At neither end.
    Atom,
    /// Last: `- E`.
    Prefix,
    /// First: `E !`.
    Postfix,
    /// Both: `E + E`.
    Binary,
}

impl Shape {
    pub(crate) fn has_left_operand(self) -> bool {
        matches!(self, Self::Postfix | Self::Binary)
    }

    pub(crate) fn has_right_operand(self) -> bool {
        matches!(self, Self::Prefix | Self::Binary)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Operator {
    pub(crate) production: Production,
    pub(crate) shape: Shape,
    /// FIRST of what stands beside or between the operands; for `E E`, of the right one. It is
    /// empty where no tokens can stand for the operator.
    pub(crate) tokens: TokenSet,
    /// Its position in [`Grammar::precedence`], if it is declared.
    pub(crate) line: Option<usize>,
    /// For a binary operator, the line that says how much its right operand takes, if yacc gives it
    /// another than its own.
    pub(crate) right_line: Option<usize>,
    /// Whether yacc gives its alternative a line.
    pub(crate) is_from_yacc: bool,
    /// Whether `%greedy` has all its tokens.
    pub(crate) is_greedy: bool,
}

impl Operator {
    /// Whether a tighter operator can take its whole node as the left operand, as in `a ! * b`.
    pub(crate) fn ends_early(&self) -> bool {
        self.shape == Shape::Postfix || self.right_line.is_some()
    }

    /// Whether it is `E E`.
    pub(crate) fn is_juxtaposition(&self) -> bool {
        self.shape == Shape::Binary && self.production.symbols().count() == 2
    }
}

pub(crate) struct Classifier<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) bnf: &'a Bnf,
    pub(crate) first: &'a First,
    pub(crate) rule: NontermId,
    /// The rules that are left-recursive together with `rule`, and may hide its operators.
    pub(crate) cycle: &'a IdVec<NontermId, bool>,
}

pub(crate) fn last_symbol(production: &Production) -> Option<usize> {
    production.steps.iter().rposition(|step| step.op.is_symbol())
}

impl Classifier<'_> {
    /// The alternatives, with other rules written in place where they hide an operand or hold
    /// operators of several lines. `None` if that takes more than what is left of `budget`.
    pub(crate) fn operators(&self, budget: &mut usize) -> Option<Vec<Operator>> {
        let productions = &self.bnf.rules[self.rule].productions;
        let mut work: Vec<_> = productions.iter().rev().map(|p| (p.clone(), Vec::new())).collect();
        let mut operators: Vec<Operator> = Vec::new();
        while let Some((production, path)) = work.pop() {
            let classified = match self.hidden_operand(&production) {
                Some(position) => Err(position),
                None => self.classify(&production),
            };
            let position = match classified {
                Ok(operator) => {
                    operators.push(self.with_line_of_alternative(operator));
                    continue;
                }
                Err(position) => position,
            };
            let callee = production.steps[position].op.callee()?;
            let inner = &self.bnf.rules[callee].productions;
            let copied = inner.iter().map(|inner| inner.steps.len() + production.steps.len());
            *budget = budget.saturating_sub(copied.sum());
            if *budget == 0 || path.contains(&callee) {
                return None;
            }
            let path = [&path[..], &[callee]].concat();
            for inner in inner.iter().rev() {
                let mut inlined = production.inline(position, inner, production.mark_count());
                if production.symbols().count() == 1 {
                    inlined.site = inner.site;
                }
                work.push((inlined, path.clone()));
            }
        }
        // A token that is an operator too cannot show that an operand follows with none.
        let others =
            operators.iter().filter(|it| it.shape.has_left_operand() && !it.is_juxtaposition());
        let taken: TokenSet = others.flat_map(|operator| operator.tokens.iter()).collect();
        for operator in
            operators.iter_mut().filter(|it| it.is_juxtaposition() && it.tokens.meets(&taken))
        {
            (operator.tokens, operator.line) = (TokenSet::default(), None);
        }
        let greedy = self.bnf.rules[self.rule].greedy(self.grammar);
        for operator in &mut operators {
            operator.is_greedy =
                !operator.tokens.is_empty() && operator.tokens.without(&greedy).is_empty();
        }
        Some(operators)
    }

    /// In yacc, an alternative has a line of its own, which decides where its last operand ends.
    fn with_line_of_alternative(&self, mut operator: Operator) -> Operator {
        let steps = &operator.production.steps[last_symbol(&operator.production).unwrap_or(0)..];
        let closed =
            steps.iter().find_map(|it| if let Op::Close(id, _) = it.op { Some(id) } else { None });
        let line = match closed.map(|id| self.grammar.alternatives[id].binding) {
            Some(Binding::ByLine(line)) => Some(line),
            _ => None,
        };
        operator.is_from_yacc = line.is_some();
        match operator.shape {
            Shape::Prefix => operator.line = line.or(operator.line),
            Shape::Binary if line != operator.line => operator.right_line = line,
            _ => {}
        }
        operator
    }

    /// The position of a call behind which an operand hides, as in `E → Sum` with `Sum → E + E`.
    fn hidden_operand(&self, production: &Production) -> Option<usize> {
        if production.left_operand().is_some_and(|lead| lead != self.rule && self.cycle[lead]) {
            return production.lead();
        }
        let last = last_symbol(production)?;
        let callee = production.steps[last].op.callee()?;
        // A rule that is an operand itself, as `T` in `E → E + T | T`, is a level of the user's own.
        let is_operand = || {
            let mut others = self.bnf.rules[self.rule].productions.iter();
            others.any(|other| {
                other.symbols().skip(1).last().and_then(|step| step.op.callee()) == Some(callee)
            })
        };
        let may_hide = self.bnf.rules[callee].role == Role::Part
            || (production.lead() == Some(last) && !is_operand());
        (callee != self.rule && may_hide && self.ends_with_rule(callee, 4)).then_some(last)
    }

    fn ends_with_rule(&self, id: NontermId, depth: usize) -> bool {
        let productions = &self.bnf.rules[id].productions;
        let last = |production: &Production| production.symbols().next_back()?.op.callee();
        let ends_well = |production: &Production| {
            last(production).is_some_and(|callee| {
                let is_thin =
                    self.bnf.rules[callee].role == Role::Part || production.symbols().count() == 1;
                callee == self.rule
                    || (depth > 0 && is_thin && self.ends_with_rule(callee, depth - 1))
            })
        };
        productions.iter().all(|production| last(production) != Some(id))
            && productions.iter().any(ends_well)
    }

    /// Fails with the position of an operator rule whose tokens are on different lines.
    fn classify(&self, production: &Production) -> Result<Operator, usize> {
        let steps = &production.steps;
        let left = (production.left_operand() == Some(self.rule)).then(|| production.opens() + 1);
        let right = last_symbol(production).filter(|&last| {
            steps[last].op.callee() == Some(self.rule) && last >= left.unwrap_or(0)
        });
        let shape = match (left, right) {
            (None, None) => Shape::Atom,
            (None, Some(_)) => Shape::Prefix,
            (Some(_), None) => Shape::Postfix,
            (Some(_), Some(_)) => Shape::Binary,
        };
        let mut operator = Operator {
            production: production.clone(),
            shape,
            tokens: TokenSet::default(),
            line: None,
            right_line: None,
            is_from_yacc: false,
            is_greedy: false,
        };
        let from = left.unwrap_or(0);
        let middle = &steps[from..right.unwrap_or(steps.len())];
        let outlook = self.first.of(middle);
        if operator.is_juxtaposition() && !self.first.rule(self.rule).is_nullable() {
            // As in yacc, the tokens that start the right operand stand for the operator.
            let tokens = &self.first.rule(self.rule).first;
            let mut lines = tokens.iter().map(|token| self.line(shape, &TokenSet::of(token)));
            let line = lines.next().flatten();
            if lines.all(|other| other == line) {
                (operator.tokens, operator.line) = (tokens.clone(), line);
            }
        }
        if shape == Shape::Atom || outlook.is_nullable() {
            return Ok(operator);
        }
        let lines: Vec<_> =
            outlook.first.iter().map(|token| self.line(shape, &TokenSet::of(token))).collect();
        let lead = middle.iter().position(|step| step.op.is_symbol()).unwrap_or(0);
        if lines.iter().any(|line| *line != lines[0]) {
            return Err(from + lead);
        }
        // As in yacc, a later terminal may stand for the operator: `else` in `if E then E else E`.
        let mut later = middle.iter().rev().filter_map(|step| match step.op {
            Op::Token(token) => self.line(shape, &TokenSet::of(token)),
            _ => None,
        });
        operator.line = lines.first().copied().flatten().or_else(|| later.next());
        operator.tokens = outlook.first;
        Ok(operator)
    }

    /// A unary operator without a line of its own kind takes its binary line, as in yacc.
    fn line(&self, shape: Shape, token: &TokenSet) -> Option<usize> {
        let find = |fits: &dyn Fn(Fixity) -> bool| {
            self.grammar
                .precedence
                .iter()
                .position(|line| fits(line.fixity) && line.tokens.meets(token))
        };
        let own = find(&|fixity| {
            matches!(
                (shape, fixity),
                (Shape::Prefix, Fixity::Prefix) | (Shape::Postfix, Fixity::Postfix)
            )
        });
        own.or_else(|| find(&Fixity::is_infix))
    }
}
