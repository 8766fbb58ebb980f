//! What every part of the expansion is generated from.

use imp_analysis::grammar::Grammar;
use imp_analysis::lexicon::Lexicon;
use imp_analysis::{Analysis, Plan, tables};
use imp_core::tables::Tables;
use proc_macro2::Literal;

use crate::names::Names;

pub(crate) struct Input<'a> {
    pub(crate) text: &'a str,
    pub(crate) grammar: &'a Grammar,
    pub(crate) lexicon: &'a Lexicon,
    pub(crate) plan: &'a Plan,
    /// Their scanner is left to the generated code.
    pub(crate) tables: Tables,
    pub(crate) names: Names,
}

impl<'a> Input<'a> {
    /// `None` if the grammar is refused.
    pub(crate) fn new(analysis: &'a Analysis) -> Option<Self> {
        let (plan, grammar) = (analysis.plan.as_ref()?, analysis.grammar.as_ref()?);
        let lexicon = analysis.lexicon.as_ref()?;
        Some(Self {
            text: &analysis.text,
            grammar,
            lexicon,
            tables: tables::build(grammar, lexicon, Some(plan), tables::NO_SCANNER),
            plan,
            names: Names::new(grammar),
        })
    }
}

/// A number without a type suffix.
pub(crate) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
