//! The rules as written → a railroad diagram for each, linked to those that it uses and is used by.

use std::io::{self, Write};

use imp_analysis::grammar::{Definition, Grammar, Item, Part, Repeat, Sequence, Symbol};
use imp_analysis::ids::{Id, RuleId};
use railroad::Node;

use crate::escape::{html, printable, quoted};

type Shape = Box<dyn Node>;

/// In pixels. A longer alternative goes on in another row.
const ROW: i64 = 900;

pub(super) fn anchor(rule: RuleId) -> String {
    format!("rule-{}", rule.index())
}

pub(super) fn write(grammar: &Grammar, out: &mut dyn Write) -> io::Result<()> {
    let mut users = grammar.rules.map(|_| Vec::new());
    for alternative in grammar.alternatives.values() {
        for symbol in alternative.body.symbols() {
            if let Symbol::Rule(rule) = symbol {
                users[rule].push(alternative.rule);
            }
        }
    }
    let name = |rule: RuleId| html(&printable(&grammar.rules[rule].name));
    writeln!(out, r#"<div class="cards">"#)?;
    for (id, rule) in grammar.rules.iter() {
        writeln!(out, r#"<figure id="{}"><figcaption><b>{}</b>"#, anchor(id), name(id))?;
        users[id].sort();
        users[id].dedup();
        let links = users[id].iter().filter(|&&user| user != id);
        let links: Vec<_> = links
            .map(|&user| format!(r##"<a href="#{}">{}</a>"##, anchor(user), name(user)))
            .collect();
        if !links.is_empty() {
            writeln!(out, "<small>used by {}</small>", links.join(", "))?;
        }
        if !rule.doc.is_empty() {
            writeln!(out, "<p>{}</p>", html(&printable(&rule.doc.join(" "))))?;
        }
        let bodies = rule.alternatives.iter().map(|&it| &grammar.alternatives[it].body);
        let track: Vec<Shape> = vec![
            Box::new(railroad::SimpleStart),
            choice(bodies, grammar),
            Box::new(railroad::SimpleEnd),
        ];
        let diagram = railroad::Diagram::new(railroad::Sequence::new(track));
        let width = diagram.width();
        writeln!(out, r#"</figcaption><div style="width:{width}px">{diagram}</div></figure>"#)?;
    }
    writeln!(out, "</div>")?;
    patterns(grammar, out)
}

fn patterns(grammar: &Grammar, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<dl class="patterns">"#)?;
    for token in grammar.tokens.values() {
        let pattern = match &token.definition {
            Definition::Pattern(regex) => {
                format!("<code>/{}/</code>", html(&printable(&regex.text)))
            }
            Definition::External => "<i>external</i>".to_owned(),
            _ => continue,
        };
        let name = html(&printable(&token.name));
        writeln!(out, r#"<dt><code class="class">{name}</code></dt><dd>{pattern}</dd>"#)?;
    }
    writeln!(out, "</dl>")
}

fn choice<'a>(bodies: impl Iterator<Item = &'a Sequence>, grammar: &Grammar) -> Shape {
    let mut shapes: Vec<_> = bodies.map(|body| sequence(body, grammar)).collect();
    if shapes.len() == 1 { shapes.remove(0) } else { Box::new(railroad::Choice::new(shapes)) }
}

fn sequence(body: &Sequence, grammar: &Grammar) -> Shape {
    let (mut rows, mut used) = (Vec::<Vec<Shape>>::new(), 0);
    for shape in body.items.iter().map(|it| item(it, grammar)) {
        let width = shape.compute_geometry().width;
        used += width;
        match rows.last_mut() {
            Some(row) if used <= ROW => row.push(shape),
            _ => {
                rows.push(vec![shape]);
                used = width;
            }
        }
    }
    let mut rows: Vec<_> = rows.into_iter().map(railroad::Sequence::new).collect();
    match rows.len() {
        0 => Box::new(railroad::Empty),
        1 => Box::new(rows.remove(0)),
        _ => Box::new(railroad::Stack::new(rows)),
    }
}

fn item(item: &Item, grammar: &Grammar) -> Shape {
    let once: Shape = match item.part {
        Part::Group(ref choices) => choice(choices.iter(), grammar),
        Part::Symbol(Symbol::Rule(rule)) => {
            let shape = railroad::NonTerminal::new(printable(&grammar.rules[rule].name));
            Box::new(railroad::Link::new(shape, format!("#{}", anchor(rule))))
        }
        Part::Symbol(Symbol::Token(token)) => {
            let token = &grammar.tokens[token];
            let text = token.fixed_text().unwrap_or(&token.name);
            let label = if text.trim() == text { printable(text) } else { quoted(text) };
            let mut shape = railroad::Terminal::new(label);
            if token.fixed_text().is_none() {
                shape.attr("data-class".to_owned()).or_default();
            }
            Box::new(shape)
        }
    };
    let repeated = |shape| railroad::Repeat::new(shape, railroad::Empty);
    match item.repeat {
        Repeat::Once => once,
        Repeat::Optional => Box::new(railroad::Optional::new(once)),
        Repeat::Plus => Box::new(repeated(once)),
        Repeat::Star => Box::new(railroad::Optional::new(repeated(once))),
    }
}
