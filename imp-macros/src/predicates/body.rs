//! A rule of the plan → the statements that parse it.

use std::collections::HashMap;

use imp_analysis::TokenSet;
use imp_analysis::bnf::{Op, Step};
use imp_analysis::ids::{AltId, Id, NontermId, TokenId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::functions::{Functions, only_closes};
use crate::expand::Input;

pub(super) fn mark_name(index: usize) -> Ident {
    if index == 0 { format_ident!("start") } else { format_ident!("start{}", index + 1) }
}

/// Where the code that is being written stands.
#[derive(Clone)]
pub(super) struct Context {
    /// How many marks are in scope.
    marks: usize,
    /// Nothing has been read or built yet, so a mismatch means "not this rule".
    is_untouched: bool,
    /// A `match` has shown that the next token starts this code.
    is_chosen: bool,
    /// The code must be an expression that gives the function's result.
    gives_result: bool,
    /// If nothing but closing these nodes follows in a list's round: the innermost first.
    closing: Option<Vec<(Ident, AltId)>>,
}

impl Context {
    pub(super) fn function(marks: usize) -> Self {
        Self { marks, is_untouched: true, is_chosen: false, gives_result: true, closing: None }
    }

    pub(super) fn round(marks: usize) -> Self {
        Self { gives_result: false, closing: Some(Vec::new()), ..Self::function(marks) }
    }
}

pub(super) struct Block {
    pub(super) code: TokenStream,
    /// Whether it never reaches its end.
    pub(super) diverges: bool,
}

pub(super) struct Writer<'a> {
    pub(super) input: &'a Input<'a>,
    pub(super) functions: &'a Functions,
    /// The members of the list whose loop is being written, if any.
    pub(super) list: &'a [NontermId],
}

impl Writer<'_> {
    /// Whether the list's loop must know which member comes next, and with which marks.
    pub(super) fn needs_state(&self) -> bool {
        self.list.len() > 1 || self.input.plan.bnf.rules[self.list[0]].params > 0
    }

    /// The state of the list in which `member` comes next, with these marks.
    pub(super) fn state(&self, member: NontermId, marks: &[Ident]) -> TokenStream {
        let (list, variant) =
            (&self.functions.states[&self.list[0]], &self.functions.states[&member]);
        let marks = (!marks.is_empty()).then(|| quote!((#(#marks),*)));
        quote!(#list::#variant #marks)
    }

    fn token(&self, token: TokenId) -> TokenStream {
        let name = &self.input.names.token_constants[token];
        quote!(token::#name)
    }

    fn pattern(&self, tokens: &TokenSet) -> TokenStream {
        let tokens = tokens.iter().map(|token| self.token(token));
        quote!(#(#tokens)|*)
    }

    fn is_next(&self, tokens: &TokenSet) -> TokenStream {
        let pattern = self.pattern(tokens);
        if tokens.iter().count() == 1 {
            quote!(p.at(#pattern))
        } else {
            quote!(::core::matches!(p.peek(), #pattern))
        }
    }

    fn mismatch(&self, context: &Context) -> TokenStream {
        match context.is_untouched {
            true if self.list.is_empty() => quote!(false),
            true => quote!(p.miss(list)),
            false => quote!(p.fail()),
        }
    }

    /// Reads soft keywords as their class where that is `wanted` and they are not `possible`.
    fn soften(&self, wanted: &TokenSet, possible: &TokenSet) -> TokenStream {
        let grammar = self.input.grammar;
        let soften = |class: TokenId| {
            let own = grammar
                .soft
                .iter()
                .filter(|&&(keyword, of)| of == class && !possible.contains(keyword));
            let keywords: TokenSet = own.map(|&(keyword, _)| keyword).collect();
            let is_operator = grammar.precedence.iter().any(|line| line.tokens.contains(class));
            if keywords.is_empty() {
                TokenStream::new()
            } else if is_operator || grammar.greedy.contains(class) {
                // An earlier choice may have gone otherwise for the class; only the table engine knows.
                let is_keyword = self.is_next(&keywords);
                quote!(if #is_keyword { return p.fail(); })
            } else {
                let (keywords, class) =
                    (keywords.iter().map(|keyword| self.token(keyword)), self.token(class));
                quote!(p.soften(&[#(#keywords),*], #class);)
            }
        };
        let classes: TokenSet = grammar.soft.iter().map(|&(_, class)| class).collect();
        classes.and(wanted).iter().map(soften).collect()
    }

    /// The code for `id`, whose parameters are the variables `args`.
    pub(super) fn rule(&self, id: NontermId, args: &[Ident], mut context: Context) -> Block {
        let plan = self.input.plan;
        let (productions, outlook) = (&plan.bnf.rules[id].productions, plan.table.first.rule(id));
        let soften = self.soften(&outlook.first, &outlook.predict(&plan.table.follow[id]));
        let is_loop = self.functions.is_loop[id];
        if let [only] = &productions[..] {
            // A leading rule that may be empty would build its node before the mismatch shows.
            let lead = only.symbols().next().and_then(|step| step.op.callee());
            let may_build = lead.is_some_and(|lead| plan.table.first.rule(lead).is_nullable());
            let (starts, mismatch) = (self.is_next(&outlook.first), self.mismatch(&context));
            let guard = (context.is_untouched && may_build && !outlook.is_nullable())
                .then(|| quote!(#soften if !#starts { return #mismatch; }));
            let Block { code, diverges } = self.steps(&only.steps, args.to_vec(), context);
            return Block { code: quote!(#guard #code), diverges };
        }

        let mut marks = args.to_vec();
        let opens = |steps: &[Step]| {
            steps.first().is_some_and(|step| step.op == Op::Open(Id::new(args.len())))
        };
        let shares_mark = !is_loop && productions.iter().all(|production| opens(&production.steps));
        let open = shares_mark.then(|| self.open(&mut marks, &mut context));
        let result = (is_loop && std::mem::take(&mut context.gives_result)).then(|| quote!(true));
        context.is_untouched &= !is_loop || !outlook.is_nullable();
        let mismatch = self.mismatch(&Context {
            is_untouched: context.is_untouched && !is_loop,
            ..context.clone()
        });
        let (starts, refusal) = (self.is_next(&outlook.first), self.mismatch(&context));
        let guard = (is_loop && context.is_untouched)
            .then(|| quote!(#soften if !#starts { return #refusal; }));

        let mut choice = Choice::default();
        for (production, entry) in productions.iter().zip(&plan.table.rows[id]) {
            let mut steps = &production.steps[usize::from(shares_mark)..];
            let repeats = is_loop && steps.last().is_some_and(|step| step.op.callee() == Some(id));
            let mut context = Context {
                is_untouched: false,
                is_chosen: !entry.outlook.is_nullable(),
                ..context.clone()
            };
            if repeats {
                (steps, context.closing) = (&steps[..steps.len() - 1], None);
            }
            let mut block = self.steps(steps, marks.clone(), context);
            choice.reaches_end |= !repeats && !block.diverges;
            choice.all_repeat &= repeats || entry.outlook.is_nullable();
            let leaves = is_loop && !repeats && !block.diverges;
            if entry.outlook.is_nullable() {
                choice.otherwise = Some((block.code, leaves));
            } else {
                block.code.extend(leaves.then(|| quote!(break;)));
                choice.add(&entry.outlook.first, block.code);
            }
        }
        let diverges = !choice.reaches_end;
        let code = self.choose(choice, is_loop, soften, &mismatch, context.gives_result);
        let result = result.filter(|_| !diverges);
        Block { code: quote!(#guard #open #code #result), diverges }
    }

    /// `if` or `while` for one way and the way out; `match` for more.
    fn choose(
        &self,
        choice: Choice,
        is_loop: bool,
        soften: TokenStream,
        mismatch: &TokenStream,
        gives_result: bool,
    ) -> TokenStream {
        if let ([(tokens, body)], Some((otherwise, _))) = (&choice.arms[..], &choice.otherwise) {
            let starts = self.is_next(tokens);
            if !is_loop {
                let otherwise = (!otherwise.is_empty()).then(|| quote!(else { #otherwise }));
                return quote!(#soften if #starts { #body } #otherwise);
            } else if choice.all_repeat && soften.is_empty() {
                return quote!(while #starts { #body } #otherwise);
            }
        }
        let otherwise = match choice.otherwise {
            Some((code, true)) if code.is_empty() => quote!(break,),
            Some((code, true)) => quote!({ #code break; }),
            Some((code, false)) => quote!({ #code }),
            None if gives_result => quote!(#mismatch,),
            None => quote!(return #mismatch,),
        };
        let arms = choice.arms.iter().map(|(tokens, body)| {
            let pattern = self.pattern(tokens);
            quote!(#pattern => { #body })
        });
        let code = quote!(#soften match p.peek() { #(#arms)* _ => #otherwise });
        if is_loop { quote!(loop { #code }) } else { code }
    }

    fn open(&self, marks: &mut Vec<Ident>, context: &mut Context) -> TokenStream {
        let name = mark_name(context.marks);
        context.marks += 1;
        marks.push(name.clone());
        quote!(let #name = p.mark();)
    }

    /// `marks` has the variable of each mark so far; the plan numbers marks as they are opened.
    fn steps(&self, steps: &[Step], mut marks: Vec<Ident>, mut context: Context) -> Block {
        let mut code = TokenStream::new();
        for (at, step) in steps.iter().enumerate() {
            let rest = &steps[at + 1..];
            let is_result = context.gives_result && rest.is_empty();
            let mismatch = self.mismatch(&context);
            let statement = match &step.op {
                Op::Open(_) => self.open(&mut marks, &mut context),
                Op::Token(_) if context.is_chosen => quote!(p.bump();),
                Op::Hold(_) if context.is_chosen => quote!(p.hold();),
                Op::Token(token) | Op::Hold(token) => {
                    let (soften, token) = (
                        self.soften(&TokenSet::of(*token), &TokenSet::default()),
                        self.token(*token),
                    );
                    match step.op {
                        Op::Hold(_) => {
                            quote!(#soften if !p.at(#token) { return #mismatch; } p.hold();)
                        }
                        _ => quote!(#soften if !p.consume(#token) { return #mismatch; }),
                    }
                }
                Op::Release => quote!(p.release();),
                Op::Unless(tokens) => {
                    let is_banned = self.is_next(tokens);
                    quote!(if #is_banned { return p.fail(); })
                }
                Op::Close(alternative, mark) => {
                    let (mark, name) = (
                        &marks[mark.index()],
                        &self.input.names.alternative_constants[*alternative],
                    );
                    code.extend(quote!(p.close(#mark, node::#name)));
                    if is_result {
                        return Block { code, diverges: false };
                    }
                    quote!(;)
                }
                Op::Call(callee, args) => {
                    let args: Vec<_> =
                        args.iter().map(|mark| marks[mark.index()].clone()).collect();
                    let closing =
                        context.closing.as_ref().filter(|_| only_closes(rest)).map(|outer| {
                            let own = rest.iter().filter_map(|step| match step.op {
                                Op::Close(alternative, mark) => {
                                    Some((marks[mark.index()].clone(), alternative))
                                }
                                _ => None,
                            });
                            own.chain(outer.iter().cloned()).collect()
                        });
                    let block = self.call(
                        *callee,
                        &args,
                        Context { gives_result: is_result, closing, ..context.clone() },
                    );
                    code.extend(block.code);
                    if is_result || block.diverges {
                        return Block { code, ..block };
                    }
                    TokenStream::new()
                }
            };
            code.extend(statement);
            context.is_untouched &= matches!(step.op, Op::Open(_) | Op::Unless(_));
            context.is_chosen &= !step.op.is_symbol();
        }
        code.extend(context.gives_result.then(|| quote!(true)));
        Block { code, diverges: false }
    }

    fn call(&self, callee: NontermId, args: &[Ident], mut context: Context) -> Block {
        let Some(name) = self.functions.name(callee) else {
            // The next token starts what follows a rule that may be empty, perhaps not the rule.
            context.is_chosen &= !self.input.plan.table.first.rule(callee).is_nullable();
            return self.rule(callee, args, context);
        };
        if let Some(closing) = context.closing.as_ref().filter(|_| self.list.contains(&callee)) {
            let defers = closing.iter().rev().map(|(mark, alternative)| {
                let name = &self.input.names.alternative_constants[*alternative];
                quote!(p.defer(#mark, node::#name);)
            });
            let next = self.state(callee, args);
            let next = self.needs_state().then(|| quote!(next = #next;));
            return Block { code: quote!(#(#defers)* #next continue 'list;), diverges: true };
        }
        let (call, mismatch) = (quote!(#name(p #(, #args)*)), self.mismatch(&context));
        let code = match (context.gives_result, context.is_untouched) {
            (true, true) => call,
            (true, false) => quote!(#call || #mismatch),
            (false, _) => quote!(if !#call { return #mismatch; }),
        };
        Block { code, diverges: false }
    }
}

/// The ways through a rule.
struct Choice {
    /// The tokens of each, and its code. Ways with the same code are one.
    arms: Vec<(TokenSet, TokenStream)>,
    positions: HashMap<String, usize>,
    /// The code of the way that can be empty, and whether it must then leave the loop.
    otherwise: Option<(TokenStream, bool)>,
    reaches_end: bool,
    /// Whether all `arms` go round the loop again.
    all_repeat: bool,
}

impl Default for Choice {
    fn default() -> Self {
        let (arms, positions) = Default::default();
        Self { arms, positions, otherwise: None, reaches_end: false, all_repeat: true }
    }
}

impl Choice {
    fn add(&mut self, tokens: &TokenSet, code: TokenStream) {
        if tokens.is_empty() {
            return;
        }
        let position = *self.positions.entry(code.to_string()).or_insert(self.arms.len());
        match self.arms.get_mut(position) {
            Some((known, _)) => drop(known.add(tokens)),
            None => self.arms.push((tokens.clone(), code)),
        }
    }
}
