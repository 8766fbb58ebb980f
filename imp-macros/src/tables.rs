//! A plan → the static data that the table engine runs on.

use imp_analysis::TokenSet;
use imp_analysis::bnf::Op;
use imp_analysis::ids::{Id, NontermId};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::expand::{Input, number};

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

fn id(id: impl Id) -> Literal {
    number(id.index())
}

fn set(tokens: &TokenSet) -> TokenStream {
    let words = tokens.words().iter().copied().map(Literal::u64_unsuffixed);
    quote!(TokenSet(&[#(#words),*]))
}

pub(crate) fn generate(input: &Input<'_>) -> TokenStream {
    let grammar = input.grammar;
    let comments = grammar.comments.iter().map(|comment| {
        let (open, close, nested) =
            (&comment.open.text, optional(comment.close.as_ref()), comment.nested);
        quote!(Comment { open: #open, close: #close, nested: #nested })
    });
    let tokens = grammar.tokens.values().map(|token| {
        let (name, text) = (&token.name, optional(token.fixed_text()));
        quote!(TokenInfo(#name, #text))
    });
    let (keywords, classes): (Vec<_>, Vec<_>) =
        grammar.soft.iter().map(|&(keyword, class)| (id(keyword), id(class))).unzip();
    let rule_names = grammar.rules.values().map(|rule| &rule.name);
    let alternatives = grammar.alternatives.values().map(|alternative| id(alternative.rule));
    let plan = input.plan.bnf.rules.ids().map(|rule| nonterminal(input, rule));
    let ignores_case = grammar.ignores_case;
    quote! {
        use ::core::option::Option::{None, Some};
        use super::rt::{Step::*, *};

        pub(super) static TABLES: Tables = Tables {
            scanner: &super::lexer::Scanner,
            comments: &[#(#comments),*],
            ignores_case: #ignores_case,
            tokens: &[#(#tokens),*],
            soft: &[#((TokenId(#keywords), TokenId(#classes))),*],
            rule_names: &[#(#rule_names),*],
            alternatives: &[#(RuleId(#alternatives)),*],
            plan: &[#(#plan),*],
        };
    }
}

fn nonterminal(input: &Input<'_>, rule: NontermId) -> TokenStream {
    let plan = input.plan;
    let productions = plan.bnf.rules[rule].productions.iter().zip(&plan.table.rows[rule]).map(
        |(production, entry)| {
            let (first, steps) =
                (set(&entry.outlook.first), production.steps.iter().map(|each| step(&each.op)));
            quote!(Production(#first, &[#(#steps),*]))
        },
    );
    let written = optional(plan.written_rule(rule).map(id).map(|rule| quote!(RuleId(#rule))));
    let (first, fallback) =
        (set(&plan.table.first.rule(rule).first), optional(plan.fallback(rule).map(number)));
    let (shortest, slots) = (number(plan.shortest[rule]), number(plan.marks(rule)));
    quote! {
        Nonterminal {
            rule: #written,
            first: #first,
            fallback: #fallback,
            shortest: #shortest,
            slots: #slots,
            productions: &[#(#productions),*],
        }
    }
}

fn step(op: &Op) -> TokenStream {
    let slots = op.marks().iter().copied().map(id);
    let slots = quote!(#(Slot(#slots)),*);
    let token = op.token().map(id);
    match op {
        Op::Token(_) => quote!(Token(TokenId(#token))),
        Op::Hold(_) => quote!(Hold(TokenId(#token))),
        Op::Call(rule, _) => {
            let rule = id(*rule);
            quote!(Call(NontermId(#rule), &[#slots]))
        }
        Op::Open(_) => quote!(Open(#slots)),
        Op::Close(alternative, _) => {
            let alternative = id(*alternative);
            quote!(Close(AltId(#alternative), #slots))
        }
        Op::Release => quote!(Release),
        Op::Unless(tokens) => {
            let tokens = set(tokens);
            quote!(Unless(#tokens))
        }
    }
}
