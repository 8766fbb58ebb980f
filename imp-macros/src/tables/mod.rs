//! The tables → a `static` that holds them.

mod context;

use imp_core::automaton::Automaton;
use imp_core::tables::{Comment, Nonterminal, Op, Production, Run, TokenId, TokenInfo};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::input::{Input, number};

pub(crate) fn generate(input: &Input<'_>) -> TokenStream {
    let tables = &input.tables;
    let (blanks, ignores_case, looks_ahead) =
        (tables.blanks, tables.ignores_case, tables.looks_ahead);
    let context = optional(tables.context.as_ref().map(context::generate));
    let comments = list(&tables.comments, |Comment { open, close, nested }| {
        let close = optional(close);
        quote!(Comment { open: #open, close: #close, nested: #nested })
    });
    let tokens = list(&tables.tokens, |TokenInfo { name, text }| {
        let text = optional(text);
        quote!(TokenInfo { name: #name, text: #text })
    });
    let soft = list(
        &tables.soft,
        |(TokenId(keyword), TokenId(class))| quote!((TokenId(#keyword), TokenId(#class))),
    );
    let rule_names = list(&tables.rule_names, |name| quote!(#name));
    let alternatives = list(&tables.alternatives, |rule| id("RuleId", rule.0));
    let nonterminals = list(&tables.nonterminals, nonterminal);
    let productions = list(&tables.productions, |Production { first, ops }| {
        let (first, ops) = (run(first), run(ops));
        quote!(Production { first: #first, ops: #ops })
    });
    let ops = list(&tables.ops, op);
    let arguments = list(&tables.arguments, |mark| id("MarkId", mark.0));
    let sets = list(&tables.sets, |word| Literal::u64_unsuffixed(word).into_token_stream());
    quote! {
        use ::core::option::Option::{None, Some};
        use super::rt::{Op::*, *};

        pub(super) static TABLES: Tables = Tables {
            scanner: Scanner::Function(super::lexer::scan),
            context: #context,
            blanks: #blanks,
            comments: #comments,
            ignores_case: #ignores_case,
            tokens: #tokens,
            soft: #soft,
            rule_names: #rule_names,
            alternatives: #alternatives,
            looks_ahead: #looks_ahead,
            nonterminals: #nonterminals,
            productions: #productions,
            ops: #ops,
            arguments: #arguments,
            sets: #sets,
        };
    }
}

/// An expression for `automaton`, where `rt` is in scope.
pub(crate) fn automaton(automaton: &Automaton) -> TokenStream {
    let (classes, cells) =
        (Literal::byte_string(&automaton.classes), Literal::byte_string(&automaton.cells));
    let width = number(automaton.width);
    let accepts = automaton.accepts.iter().map(|token| id("TokenId", token.0));
    quote! {
        rt::Automaton {
            classes: rt::Cow::Borrowed(#classes),
            width: #width,
            cells: rt::Cow::Borrowed(#cells),
            accepts: rt::Cow::Borrowed(&[#(rt::#accepts),*]),
        }
    }
}

fn list<T: Copy>(values: &[T], write: impl Fn(T) -> TokenStream) -> TokenStream {
    let values = values.iter().copied().map(write);
    quote!(Cow::Borrowed(&[#(#values),*]))
}

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

fn id(kind: &str, value: u16) -> TokenStream {
    let (kind, value) = (quote::format_ident!("{kind}"), Literal::u16_unsuffixed(value));
    quote!(#kind(#value))
}

fn run(Run(start, end): Run) -> TokenStream {
    let (start, end) = (Literal::u32_unsuffixed(start), Literal::u32_unsuffixed(end));
    quote!(Run(#start, #end))
}

fn nonterminal(nonterminal: Nonterminal) -> TokenStream {
    let Nonterminal { rule, first, fallback, shortest, marks, productions } = nonterminal;
    let (rule, fallback) = (optional(rule.map(|rule| id("RuleId", rule.0))), optional(fallback));
    let (first, productions) = (run(first), run(productions));
    quote! {
        Nonterminal {
            rule: #rule,
            first: #first,
            fallback: #fallback,
            shortest: #shortest,
            marks: #marks,
            productions: #productions,
        }
    }
}

fn op(op: Op) -> TokenStream {
    let (name, fields) = match op {
        Op::Token(token) => (quote!(Token), vec![id("TokenId", token.0)]),
        Op::Hold(token) => (quote!(Hold), vec![id("TokenId", token.0)]),
        Op::Call(rule, marks) => (quote!(Call), vec![id("NontermId", rule.0), run(marks)]),
        Op::Open(mark) => (quote!(Open), vec![id("MarkId", mark.0)]),
        Op::Close(alternative, mark) => {
            (quote!(Close), vec![id("AltId", alternative.0), id("MarkId", mark.0)])
        }
        Op::Join(token, mark) => (quote!(Join), vec![id("TokenId", token.0), id("MarkId", mark.0)]),
        Op::Unless(tokens) => (quote!(Unless), vec![run(tokens)]),
        Op::End => return quote!(End),
        Op::Release => return quote!(Release),
    };
    quote!(#name(#(#fields),*))
}
