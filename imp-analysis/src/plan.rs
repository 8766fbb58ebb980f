//! An LL(1) grammar with all that an engine needs to run it.

use crate::bnf::{Bnf, Production, Role};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Grammar;
use crate::ids::{IdVec, NontermId, RuleId};
use crate::limits;
use crate::shortest::Shortest;
use crate::table::Table;

/// What the predicates and the table engine both follow. In each rule, they take the production
/// that can start with the next token, or else the one that can be empty.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The rules. No two productions of one share a first token, and at most one can be empty.
    pub bnf: Bnf,
    /// Their sets.
    pub table: Table,
    /// For each rule, the position of the production that ends it soonest.
    pub shortest: IdVec<NontermId, usize>,
}

impl Plan {
    /// Fails if the tables could not number the rules of `bnf`.
    pub(crate) fn check_size(bnf: &Bnf) -> Result<(), Diagnostic> {
        let limit = limits::PLAN_RULES;
        if bnf.rules.len() <= limit {
            return Ok(());
        }
        let message =
            format!("with its groups and after rewriting, the grammar has over {limit} rules");
        Err(Diagnostic::new(Code::TooLarge, message))
    }

    pub(crate) fn new(bnf: Bnf, table: Table, grammar: &Grammar) -> Result<Self, Diagnostic> {
        Self::check_size(&bnf)?;
        let shortest = Shortest::new(&bnf);
        let way_out = |id: NontermId| {
            shortest.production(id).ok_or_else(|| {
                let rule = &grammar.rules[bnf.rules[id].owner];
                let message =
                    format!("`{}` is unproductive under `%greedy` and precedence", rule.name);
                Diagnostic::new(Code::UnproductiveStart, message)
                    .at(rule.span, "it always has to go on")
            })
        };
        let shortest = bnf.rules.ids().map(way_out).collect::<Result<_, _>>()?;
        Ok(Self { bnf, table, shortest })
    }

    /// The written rule that `rule` parses the whole of, or one precedence level of.
    pub fn written_rule(&self, rule: NontermId) -> Option<RuleId> {
        let rule = &self.bnf.rules[rule];
        matches!(rule.role, Role::Written | Role::Level).then_some(rule.owner)
    }

    /// How many marks the productions of `rule` need at most, parameters included.
    pub fn marks(&self, rule: NontermId) -> usize {
        let rule = &self.bnf.rules[rule];
        rule.productions.iter().map(Production::mark_count).fold(rule.params, usize::max)
    }

    /// The position of the production of `rule` that can be empty.
    pub fn fallback(&self, rule: NontermId) -> Option<usize> {
        self.table.rows[rule].iter().position(|entry| entry.outlook.is_nullable())
    }
}
