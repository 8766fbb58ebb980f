//! The tables for tokens in context → an expression for them.

use imp_core::context::{Action, Context, Joined, Layout, Mode, Special, Until};
use imp_core::tables::TokenId;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{automaton, id, list, optional};

fn token(token: TokenId) -> TokenStream {
    id("TokenId", token.0)
}

pub(super) fn generate(context: &Context) -> TokenStream {
    let Context { is_only_for_crlf, folds_crlf, .. } = context;
    let plain_starts = Literal::byte_string(&context.plain_starts);
    let line_ends = optional(context.line_ends.as_ref().map(automaton));
    let (specials, modes) = (context.specials.iter().map(special), context.modes.iter().map(mode));
    let joined = context.joined.iter().map(|Joined { kind, parts }| {
        let (kind, parts) = (token(*kind), list(parts, token));
        quote!(context::Joined { kind: #kind, parts: #parts })
    });
    let layout = optional(context.layout.as_ref().map(layout));
    quote!({
        use super::rt;
        context::Context {
            is_only_for_crlf: #is_only_for_crlf,
            folds_crlf: #folds_crlf,
            plain_starts: Cow::Borrowed(#plain_starts),
            line_ends: #line_ends,
            specials: Cow::Borrowed(&[#(#specials),*]),
            modes: Cow::Borrowed(&[#(#modes),*]),
            joined: Cow::Borrowed(&[#(#joined),*]),
            layout: #layout,
        }
    })
}

fn special(
    Special { kind, is_fixed, pattern, before, needs_before, until }: &Special,
) -> TokenStream {
    let (kind, pattern, before) = (token(*kind), automaton(pattern), list(before, token));
    let until = optional(until.as_ref().map(|Until { opening, before, after }| {
        let opening = optional(opening.as_ref().map(|parts| {
            let parts = parts.iter().map(automaton);
            quote!([#(#parts),*])
        }));
        let (before, after) = (automaton(before), automaton(after));
        quote!(context::Until { opening: #opening, before: #before, after: #after })
    }));
    quote! {
        context::Special {
            kind: #kind,
            is_fixed: #is_fixed,
            pattern: #pattern,
            before: #before,
            needs_before: #needs_before,
            until: #until,
        }
    }
}

fn mode(mode: &Mode) -> TokenStream {
    let own = optional(mode.automaton.as_ref().map(automaton));
    let specials = list(&mode.specials, |position| quote!(#position));
    let actions = list(&mode.actions, |(kind, action)| {
        let kind = token(kind);
        match action {
            Action::Push(position) => quote!((#kind, context::Action::Push(#position))),
            Action::Pop => quote!((#kind, context::Action::Pop)),
        }
    });
    quote!(context::Mode { automaton: #own, specials: #specials, actions: #actions })
}

fn layout(layout: &Layout) -> TokenStream {
    let [newline, indent, dedent] = [layout.newline, layout.indent, layout.dedent].map(token);
    let brackets = list(&layout.brackets, |(open, close)| {
        let (open, close) = (token(open), token(close));
        quote!((#open, #close))
    });
    quote!(context::Layout { newline: #newline, indent: #indent, dedent: #dedent, brackets: #brackets })
}
