//! [`Bnf`] → its action table. The grammar need not be LL(1): a cell may hold several productions.

use crate::bnf::Bnf;
use crate::ids::{IdVec, NontermId, TokenId};
use crate::sets::{First, Outlook};
use crate::token_set::TokenSet;

/// The sets of a grammar, and which productions each token predicts.
#[derive(Clone, Debug)]
pub struct Table {
    /// Nullable and FIRST.
    pub first: First,
    /// FOLLOW.
    pub follow: IdVec<NontermId, TokenSet>,
    /// For each rule, an entry for each production.
    pub rows: IdVec<NontermId, Vec<Entry>>,
}

/// When a production is chosen.
#[derive(Clone, Debug)]
pub struct Entry {
    /// What it can start with, and whether it can be empty.
    pub outlook: Outlook,
    /// The tokens of its cells.
    pub predict: TokenSet,
}

impl Table {
    /// A `greedy` token never makes a rule empty that could start with it.
    pub fn new(bnf: &Bnf, greedy: &TokenSet) -> Self {
        let first = First::new(bnf);
        let follow = first.follow(bnf);
        let row = |id: NontermId| {
            let ending = follow[id].without(&first.rule(id).first.and(greedy));
            let outlooks =
                bnf.rules[id].productions.iter().map(|production| first.of(&production.steps));
            outlooks.map(|outlook| Entry { predict: outlook.predict(&ending), outlook }).collect()
        };
        let rows = bnf.rules.ids().map(row).collect();
        Self { first, follow, rows }
    }

    /// The positions of the productions of `rule` that `token` predicts.
    pub fn cell(&self, rule: NontermId, token: TokenId) -> impl Iterator<Item = usize> {
        let entries = self.rows[rule].iter().enumerate();
        entries.filter(move |(_, entry)| entry.predict.contains(token)).map(|(index, _)| index)
    }
}
