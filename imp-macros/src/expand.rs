//! A plan → the whole expansion: the entry points, and the modules that the other files make.

use imp_analysis::grammar::Grammar;
use imp_analysis::ids::Id;
use imp_analysis::lexicon::Lexicon;
use imp_analysis::{Analysis, Plan};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::names::Names;
use crate::predicates::Functions;
use crate::spelling::{Namespace, snake};
use crate::{docs, kinds, lexer, tables, views};

/// All that code is generated from.
pub(crate) struct Input<'a> {
    pub(crate) text: &'a str,
    pub(crate) grammar: &'a Grammar,
    pub(crate) lexicon: &'a Lexicon,
    pub(crate) plan: &'a Plan,
    pub(crate) names: Names,
}

impl<'a> Input<'a> {
    /// `None` if the grammar is refused.
    pub(crate) fn new(analysis: &'a Analysis) -> Option<Self> {
        let (plan, grammar) = (analysis.plan.as_ref()?, analysis.grammar.as_ref()?);
        Some(Self {
            text: &analysis.text,
            grammar,
            lexicon: analysis.lexicon.as_ref()?,
            plan,
            names: Names::new(grammar),
        })
    }
}

pub(crate) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// Everything stands in one private module, where no name of the user's is in scope. It is exported
/// by a glob, so that the user's own `Token` or `Tree` goes first instead of clashing.
pub(crate) fn expand(input: &Input<'_>, runtime: &syn::Path) -> TokenStream {
    let functions = Functions::new(input.plan);
    let entries = entry_points(input, &functions);
    let (kinds, views) = (kinds::generate(input), views::generate(input));
    let (lexer, tables) = (lexer::generate(input), tables::generate(input));
    let predicates = crate::predicates::generate(input, &functions);
    quote! {
        #[allow(unused_imports)]
        pub use __imp_grammar::*;

        #[allow(dead_code, unused_imports)]
        mod __imp_grammar {
            use #runtime as imp;
            use imp::__private as rt;

            #entries
            #kinds
            #[doc = " A typed view for each rule. Each is a `Copy` handle, and dereferences to its untyped node."]
            pub mod ast { #views }
            mod predicates { #predicates }
            mod lexer { #lexer }
            mod tables { #tables }
        }
    }
}

fn entry_points(input: &Input<'_>, functions: &Functions) -> TokenStream {
    let mut namespace = Namespace::reserving(&["parse_recovering"]);
    let mut output = TokenStream::new();
    for (index, (&rule, &start)) in
        input.grammar.starts.iter().zip(&input.plan.bnf.starts).enumerate()
    {
        let (name, view) = (&input.grammar.rules[rule].name, &input.names.rules[rule]);
        let [parse, parser] =
            ["parse", "parser"].map(|verb| namespace.claim(&format!("{verb}_{}", snake(name))));
        let parse_doc = format!(
            " Parses all of `text` as {}.\n\n # Errors\n\n One for each mistake in the text.",
            docs::code(name)
        );
        let parser_doc = format!(
            " The parser for {}, to set a depth limit or to parse your own tokens.",
            docs::code(name)
        );
        let (predicate, start) = (functions.name(start), number(start.index()));
        let parser_type = quote!(imp::Parser<Language, ast::#view<'static>>);
        let result =
            quote!(::core::result::Result<Tree<'_, ast::#view<'static>>, imp::ParseErrors>);
        if index == 0 {
            output.extend(quote! {
                #[doc = " A tree of this grammar. `R` is the view of its root, or `()` after recovery."]
                pub type Tree<'s, R = ast::#view<'static>> = imp::Tree<'s, Language, R>;
                #[doc = " An untyped node of this grammar."]
                pub type Node<'t> = imp::Node<'t, Language>;
                #[doc = " A token of this grammar."]
                pub type Token<'t> = imp::Token<'t, Language>;

                #[doc = #parse_doc]
                pub fn parse(text: &str) -> #result {
                    #parse(text)
                }

                #[doc = " Gives a tree for any text, with the errors. Missing and skipped tokens are marked."]
                pub fn parse_recovering(text: &str) -> (Tree<'_, ()>, imp::ParseErrors) {
                    parser().parse_recovering(text)
                }

                #[doc = #parser_doc]
                pub fn parser() -> #parser_type {
                    #parser()
                }

                #[doc = " The tokens of `text`, without blanks and comments. Bad text is `TokenKind::Invalid`."]
                pub fn lex(text: &str) -> rt::Vec<imp::Lexeme<TokenKind>> {
                    rt::lex::<Language>(&tables::TABLES, text)
                }
            });
        }
        output.extend(quote! {
            #[doc = #parse_doc]
            pub fn #parse(text: &str) -> #result {
                #parser().parse(text)
            }

            #[doc = #parser_doc]
            pub fn #parser() -> #parser_type {
                let run: rt::Predicates = |text, tokens| {
                    rt::run(lexer::Scanner, &tables::TABLES, predicates::#predicate, text, tokens)
                };
                rt::parser(&tables::TABLES, rt::NontermId(#start), ::core::option::Option::Some(run))
            }

            impl rt::Root for ast::#view<'static> {
                type View<'t> = ast::#view<'t>;
            }
        });
    }
    output
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Run with `UPDATE_EXPECT=1` to accept a change.
    #[test]
    fn the_imp_parser_is_as_in_its_snapshot() {
        let grammar = include_bytes!("../../grammars/imp.bnf");
        let analysis = imp_analysis::analyze(grammar, imp_analysis::Options::default());
        let code = expand(&Input::new(&analysis).unwrap(), &syn::parse_quote!(::imp_parser));
        let formatted = prettyplease::unparse(&syn::parse2(code).unwrap());
        expect_test::expect_file!["../../tests/snapshots/imp_parser.rs.snap"].assert_eq(&formatted);
    }
}
