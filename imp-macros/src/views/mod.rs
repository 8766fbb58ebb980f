//! The grammar as written → the `ast` module: a view for each rule, and for groups that need one.

mod access;
mod fields;
mod lists;

use std::collections::HashMap;

use fields::{Count, Field};
use imp_analysis::grammar::{Part, Sequence, Symbol};
use imp_analysis::ids::{Id, RuleId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::docs;
use crate::input::{Input, number};
use crate::names::choice_names;
use crate::spelling::{Namespace, pascal};

pub(crate) fn generate(input: &Input<'_>) -> TokenStream {
    let rules: Vec<_> = input.names.rules.values().map(Ident::to_string).collect();
    let types = Namespace::reserving(&rules.iter().map(String::as_str).collect::<Vec<_>>());
    let mut writer = Writer {
        input,
        types,
        code: quote!(
            use super::{imp, rt};
        ),
    };
    for (rule, list) in lists::find(input.grammar).iter() {
        writer.rule(rule, list.as_ref());
    }
    writer.code
}

struct Writer<'a> {
    input: &'a Input<'a>,
    types: Namespace,
    code: TokenStream,
}

/// What the views of rules and of groups have in common.
struct View<'a> {
    name: &'a Ident,
    owner: RuleId,
    choices: Vec<&'a Sequence>,
    /// The expression for its children.
    children: TokenStream,
    /// The methods that it has anyway.
    reserved: &'a [&'a str],
}

/// A field, ready to be written as a method or in a variant.
struct Accessor {
    name: Ident,
    doc: String,
    result: TokenStream,
    value: TokenStream,
    count: Count,
}

impl Writer<'_> {
    fn rule(&mut self, id: RuleId, list: Option<&lists::RecursiveList>) {
        let input = self.input;
        let (name, doc) = (&input.names.rules[id], input.rule_doc(id));
        let alternatives = &input.grammar.rules[id].alternatives;
        let index = number(id.index());
        self.code.extend(quote! {
            #[doc = #doc]
            #[derive(Clone, Copy, Debug)]
            pub struct #name<'t>(super::Node<'t>);

            impl<'t> imp::View<'t> for #name<'t> {
                type Language = super::Language;
                const RULE: rt::RuleId = rt::RuleId(#index);
            }

            impl ::core::fmt::Display for #name<'_> {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::fmt::Display::fmt(&self.0, f)
                }
            }
        });
        self.wrapper(name, &quote!(super::Node<'t>), &quote!(rt::FromGroup::from_group(group)));
        let items = list.map(|list| {
            let item = match list.items[..] {
                [Symbol::Rule(_), _, ..] => quote!(super::Node<'t>),
                _ => self.symbol_type(list.items[0]),
            };
            let (rules, items) =
                (list.rules.iter().map(|rule| number(rule.index())), access::symbols(&list.items));
            quote! {
                #[doc = " The items of the list that this rule spells, in order."]
                pub fn items(self) -> imp::Items<'t, #item> {
                    self.0.__children().__list(&[#(rt::RuleId(#rules)),*], #items)
                }
            }
        });
        let choices = alternatives.iter().map(|&id| &input.grammar.alternatives[id].body).collect();
        let reserved: &[&str] = if list.is_some() { &["items"] } else { &[] };
        let view =
            View { name, owner: id, choices, children: quote!(self.0.__children()), reserved };
        let variants =
            alternatives.iter().map(|&id| (id.index(), input.names.variants[id].clone()));
        let methods = self.methods(&view, &quote!(self.0.__alternative().0), variants.collect());
        self.code.extend(quote!(impl<'t> #name<'t> { #methods #items }));
    }

    fn group(&mut self, name: &Ident, owner: RuleId, choices: &[Sequence], doc: &str) {
        self.code.extend(quote! {
            #[doc = #doc]
            #[derive(Clone, Copy, Debug)]
            pub struct #name<'t>(imp::Group<'t>);
        });
        self.wrapper(name, &quote!(imp::Group<'t>), &quote!(group));
        let view = View {
            name,
            owner,
            choices: choices.iter().collect(),
            children: quote!(self.0),
            reserved: &[],
        };
        let variants =
            choice_names(&view.choices, owner, self.input.grammar).into_iter().enumerate();
        let methods = self.methods(
            &view,
            &access::choice(choices, &self.input.grammar.rules[owner].greedy),
            variants.collect(),
        );
        self.code.extend(quote!(impl<'t> #name<'t> { #methods }));
    }

    /// Lets the view `name` wrap, and dereference to, an `inner` that is `made` from `group`.
    fn wrapper(&mut self, name: &Ident, inner: &TokenStream, made: &TokenStream) {
        self.code.extend(quote! {
            impl<'t> rt::FromGroup<'t> for #name<'t> {
                #[inline]
                fn from_group(group: imp::Group<'t>) -> Self {
                    Self(#made)
                }
            }

            impl<'t> ::core::ops::Deref for #name<'t> {
                type Target = #inner;

                #[inline]
                fn deref(&self) -> &#inner {
                    &self.0
                }
            }
        });
    }

    /// A method for each field; or `kind()`, where `selector` gives the number of one of `variants`.
    fn methods(
        &mut self,
        view: &View<'_>,
        selector: &TokenStream,
        variants: Vec<(usize, Ident)>,
    ) -> TokenStream {
        let children = &view.children;
        if let [only] = view.choices[..] {
            let method = |Accessor { name, doc, result, value, .. }| quote!(#[doc = #doc] #[inline] pub fn #name(self) -> #result { let children = #children; #value });
            return self.accessors(view, only, view.reserved).into_iter().map(method).collect();
        }
        let kind =
            self.types.claim(&format!("{}Kind", view.name.to_string().trim_end_matches('_')));
        let (mut declarations, mut arms, mut counts) = (Vec::new(), Vec::new(), Vec::new());
        let mut shared = HashMap::new();
        for (position, (choice, (selected, variant))) in
            view.choices.iter().zip(variants).enumerate()
        {
            let accessors = self.accessors(view, choice, &[]);
            counts.extend(accessors.iter().map(|accessor| accessor.count));
            // ANTLR's alternatives with one label are one variant, if they have the same fields.
            let mut fields: Vec<_> =
                accessors.iter().map(|it| (it.name.clone(), it.result.to_string())).collect();
            fields.sort();
            let own = variant.clone();
            let variant = match &choice.label {
                Some(label) => shared.entry((&label.text, fields)).or_insert(variant).clone(),
                None => variant,
            };
            let declared = accessors
                .iter()
                .map(|Accessor { name, doc, result, .. }| quote!(#[doc = #doc] #name: #result));
            let filled = accessors.iter().map(|Accessor { name, value, .. }| quote!(#name: #value));
            let (declared, filled) = (!accessors.is_empty())
                .then(|| (quote!({ #(#declared),* }), quote!({ #(#filled),* })))
                .unzip();
            let doc = docs::code(&self.input.source_of(choice));
            if variant == own {
                declarations.push(quote!(#[doc = #doc] #variant #declared));
            }
            let selected = number(selected);
            let pattern =
                if position + 1 == view.choices.len() { quote!(_) } else { quote!(#selected) };
            arms.push(quote!(#pattern => #kind::#variant #filled));
        }
        let lifetime = (!counts.is_empty()).then(|| quote!(<'t>));
        let traits = match counts.iter().max() {
            None => quote!(Clone, Copy, Debug, PartialEq, Eq, Hash),
            Some(Count::Many) => quote!(Clone, Debug),
            Some(_) => quote!(Clone, Copy, Debug),
        };
        let doc = format!(" The alternatives of `{}`.", view.name);
        self.code.extend(quote!(#[doc = #doc] #[derive(#traits)] pub enum #kind #lifetime { #(#declarations),* }));
        quote! {
            #[doc = " Which alternative it is, with its fields."]
            #[inline]
            pub fn kind(self) -> #kind #lifetime {
                let children = #children;
                let alternative = #selector;
                match alternative { #(#arms),* }
            }
        }
    }

    fn accessors(
        &mut self,
        view: &View<'_>,
        sequence: &Sequence,
        reserved: &[&str],
    ) -> Vec<Accessor> {
        let grammar = self.input.grammar;
        let fields = if grammar.is_ordered(view.owner) {
            fields::with_all_labels(sequence, grammar)
        } else {
            fields::fields(sequence, grammar)
        };
        let wanted = fields::names(&fields, sequence, view.owner, grammar);
        // Labels choose first.
        let mut namespace = Namespace::reserving(reserved);
        let labelled: Vec<_> = fields
            .iter()
            .zip(&wanted)
            .map(|(field, name)| field.label.map(|_| namespace.claim(name)))
            .collect();
        let accessor = |((field, wanted), name): ((&Field<'_>, &String), Option<Ident>)| {
            let one = self.field_type(view, field);
            let result = match field.count {
                Count::One => one,
                Count::Optional => quote!(::core::option::Option<#one>),
                Count::Many => quote!(imp::Items<'t, #one>),
            };
            let name = name.unwrap_or_else(|| namespace.claim(wanted));
            let doc = docs::code(&self.input.text[field.items[0].span.range()]);
            Accessor {
                name,
                doc,
                result,
                value: access::field(field, sequence, &grammar.rules[view.owner].greedy),
                count: field.count,
            }
        };
        fields.iter().zip(&wanted).zip(labelled).map(accessor).collect()
    }

    fn symbol_type(&self, symbol: Symbol) -> TokenStream {
        let Symbol::Rule(rule) = symbol else { return quote!(super::Token<'t>) };
        let name = &self.input.names.rules[rule];
        quote!(#name<'t>)
    }

    /// The type of one match of `field`. A group's view is written here.
    fn field_type(&mut self, view: &View<'_>, field: &Field<'_>) -> TokenStream {
        let item = field.items[0];
        let choices = match (field.symbols(), &item.part) {
            (None, Part::Group(choices)) => choices,
            (symbols, _) => return self.symbol_type(symbols.unwrap_or_default()[0]),
        };
        let own =
            field.label.map_or_else(|| fields::singular(field, self.input.grammar), str::to_owned);
        let name = self.types.claim(&format!(
            "{}{}",
            view.name.to_string().trim_end_matches('_'),
            pascal(&own)
        ));
        let doc = format!(
            " One match of {} in `{}`.",
            docs::code(&self.input.text[item.span.range()]),
            view.name
        );
        self.group(&name, view.owner, choices, &doc);
        quote!(#name<'t>)
    }
}
