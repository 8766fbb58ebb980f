//! A plan → the predicates: `true` and consumed, or `false` and untouched, or `p.fail()` where
//! there was only one way on.

mod body;
mod functions;

use body::{Context, Writer, mark_name};
pub(crate) use functions::Functions;
use imp_analysis::ids::{Id, NontermId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::expand::{Input, number};

pub(crate) fn generate(input: &Input<'_>, functions: &Functions) -> TokenStream {
    let names = &input.names;
    let (tokens, token_ids) =
        (names.token_constants.values(), names.token_constants.ids().map(|id| number(id.index())));
    let alternatives = names.alternative_constants.values();
    let alternative_ids = names.alternative_constants.ids().map(|id| number(id.index()));
    let predicates = input.plan.bnf.rules.ids().filter_map(|rule| function(input, functions, rule));
    quote! {
        use super::rt::Mark;

        type Parser<'a> = super::rt::Cursor<'a, super::lexer::Scanner>;

        #(#predicates)*

        mod token {
            use super::super::rt::TokenId;
            #(pub(super) const #tokens: TokenId = TokenId(#token_ids);)*
        }

        mod node {
            use super::super::rt::AltId;
            #(pub(super) const #alternatives: AltId = AltId(#alternative_ids);)*
        }
    }
}

fn parameters(input: &Input<'_>, rule: NontermId) -> Vec<Ident> {
    (0..input.plan.bnf.rules[rule].params).map(mark_name).collect()
}

fn function(input: &Input<'_>, functions: &Functions, rule: NontermId) -> Option<TokenStream> {
    let name = functions.name(rule)?;
    let marks = parameters(input, rule);
    let visibility = input.plan.bnf.starts.contains(&rule).then(|| quote!(pub(super)));
    let signature = quote!(#visibility fn #name(p: &mut Parser<'_> #(, #marks: Mark)*) -> bool);
    let check = functions.checks_stack[rule].then(|| {
        quote!(if p.too_deep() {
            return p.fail();
        })
    });
    let Some(members) = functions.list_of[rule].map(|list| &functions.lists[list][..]) else {
        let body = Writer { input, functions, list: &[] }
            .rule(rule, &marks, Context::function(marks.len()))
            .code;
        return Some(quote!(#signature { #check #body }));
    };

    let writer = Writer { input, functions, list: members };
    let round = |member: NontermId| {
        let marks = parameters(input, member);
        let body = writer.rule(member, &marks, Context::round(marks.len()));
        let (code, end) = (body.code, (!body.diverges).then(|| quote!(break;)));
        quote!(#code #end)
    };
    let run =
        |round| quote!(#check let list = p.begin_list(); 'list: loop { #round } p.end_list(list));
    if !writer.needs_state() {
        let body = run(round(rule));
        return Some(quote!(#signature { #body }));
    }

    let (driver, states) = (
        format_ident!("list_from_{}", functions.name(members[0])?),
        &functions.states[&members[0]],
    );
    let entry = writer.state(rule, &marks);
    let mut code = quote!(#signature { #driver(p, #entry) });
    if rule == members[0] {
        let variants = members.iter().map(|&member| {
            let marks = vec![quote!(Mark); input.plan.bnf.rules[member].params];
            let (name, marks) =
                (&functions.states[&member], (!marks.is_empty()).then(|| quote!((#(#marks),*))));
            quote!(#name #marks)
        });
        let patterns =
            members.iter().map(|&member| writer.state(member, &parameters(input, member)));
        let rounds = members.iter().map(|&member| round(member));
        let body = run(quote!(match next { #(#patterns => { #rounds })* }));
        code.extend(quote! {
            #[derive(Clone, Copy)]
            enum #states { #(#variants),* }

            fn #driver(p: &mut Parser<'_>, mut next: #states) -> bool { #body }
        });
    }
    Some(code)
}
