//! The tables for tokens in context → an expression for them.

use imp_core::context::{Action, Command, Context, Joined, Layout, Mode, Special, Until};
use imp_core::tables::TokenId;
use imp_core::threads::{Instruction, Program};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{automaton, id, list, optional, run};

fn token(token: TokenId) -> TokenStream {
    id("TokenId", token.0)
}

pub(super) fn generate(context: &Context) -> TokenStream {
    let Context { is_only_for_crlf, is_stateless, folds_crlf, .. } = context;
    let plain_starts = Literal::byte_string(&context.plain_starts);
    let ordinary_starts = Literal::byte_string(&context.ordinary_starts);
    let line_ends = optional(context.line_ends.as_ref().map(automaton));
    let (specials, modes) = (context.specials.iter().map(special), context.modes.iter().map(mode));
    let joined = context.joined.iter().map(|Joined { kind, parts }| {
        let (kind, parts) = (token(*kind), list(parts, token));
        quote!(context::Joined { kind: #kind, parts: #parts })
    });
    let commands = context.commands.iter().map(|Command { kind, hides, actions }| {
        let (kind, actions) = (optional(kind.map(token)), list(actions, action));
        quote!(context::Command { kind: #kind, hides: #hides, actions: #actions })
    });
    let layout = optional(context.layout.as_ref().map(layout));
    quote!({
        use super::rt;
        context::Context {
            is_only_for_crlf: #is_only_for_crlf,
            is_stateless: #is_stateless,
            folds_crlf: #folds_crlf,
            plain_starts: Cow::Borrowed(#plain_starts),
            ordinary_starts: Cow::Borrowed(#ordinary_starts),
            line_ends: #line_ends,
            specials: Cow::Borrowed(&[#(#specials),*]),
            modes: Cow::Borrowed(&[#(#modes),*]),
            commands: Cow::Borrowed(&[#(#commands),*]),
            joined: Cow::Borrowed(&[#(#joined),*]),
            layout: #layout,
        }
    })
}

fn special(
    Special { kind, is_fixed, pattern, nested, before, needs_before, until }: &Special,
) -> TokenStream {
    let (kind, pattern, before) = (token(*kind), automaton(pattern), list(before, token));
    let nested = optional(nested.as_ref().map(program));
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
            nested: #nested,
            before: #before,
            needs_before: #needs_before,
            until: #until,
        }
    }
}

fn mode(mode: &Mode) -> TokenStream {
    let own = optional(mode.automaton.as_ref().map(automaton));
    let specials = list(&mode.specials, |position| quote!(#position));
    let actions = list(&mode.actions, |(kind, own)| {
        let (kind, own) = (token(kind), action(own));
        quote!((#kind, #own))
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

fn action(action: Action) -> TokenStream {
    match action {
        Action::Push(position) => quote!(context::Action::Push(#position)),
        Action::Pop => quote!(context::Action::Pop),
        Action::Switch(position) => quote!(context::Action::Switch(#position)),
    }
}

fn program(program: &Program) -> TokenStream {
    let code = list(&program.code, |instruction| {
        let own = match instruction {
            Instruction::Take(set) => {
                let set = run(set);
                quote!(Take(#set))
            }
            Instruction::Fork(at) => quote!(Fork(#at)),
            Instruction::LazyFork(at) => quote!(LazyFork(#at)),
            Instruction::Jump(at) => quote!(Jump(#at)),
            Instruction::Call(at) => quote!(Call(#at)),
            Instruction::Return => quote!(Return),
        };
        quote!(threads::Instruction::#own)
    });
    let ranges = list(&program.ranges, |(first, last)| quote!((#first, #last)));
    quote!(threads::Program { code: #code, ranges: #ranges })
}
