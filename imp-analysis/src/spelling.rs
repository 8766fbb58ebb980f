//! How words, names, quotes, arrows and "empty" are spelt. Each function looks at a text's start.

/// Longest first, so that the first match is the whole arrow.
const ARROWS: [&str; 9] = ["-->", "::=", "->", "=>", ":=", "→", "⟶", "=", ":"];

pub(crate) fn arrow(text: &str) -> Option<&'static str> {
    let arrow = ARROWS.into_iter().find(|arrow| text.starts_with(arrow))?;
    // `==` and `::` are operators.
    (arrow.len() > 1 || !text[1..].starts_with(arrow)).then_some(arrow)
}

pub(crate) fn is_drawn(arrow: &str) -> bool {
    matches!(arrow, "->" | "-->" | "=>" | "→" | "⟶")
}

/// Spaces of any kind, and the invisible characters that come along with pasted text.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200B}' | '\u{2060}' | '\u{FEFF}' | '\u{1A}')
}

pub(crate) fn is_epsilon(word: &str) -> bool {
    matches!(word, "ε" | "ϵ") || ["eps", "epsilon"].iter().any(|w| w.eq_ignore_ascii_case(word))
}

pub(crate) fn is_word_char(c: char) -> bool {
    // Combining accents, as macOS stores them, belong to the letter before.
    c.is_alphanumeric() || c == '_' || ('\u{300}'..='\u{36F}').contains(&c)
}

fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′' | '″')
}

/// One spelling for the primes that word processors make.
pub(crate) fn straighten(name: &str) -> String {
    name.replace('″', "''").replace(is_prime, "'")
}

/// The length of `bare-word_with_primes'`; 0 if there is none.
pub(crate) fn word(text: &str) -> usize {
    let mut end = 0;
    for (offset, c) in text.char_indices() {
        if is_word_char(c) {
            end = offset + c.len_utf8();
        } else if c != '-' || end != offset || end == 0 {
            break;
        }
    }
    if end == 0 { 0 } else { text.len() - text[end..].trim_start_matches(is_prime).len() }
}

/// Whether all of `text` reads as one word.
pub(crate) fn is_word(text: &str) -> bool {
    !text.is_empty() && word(text) == text.len()
}

/// The length of `<Any name>`.
pub(crate) fn angle(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<').filter(|inside| inside.starts_with(is_word_char))?;
    let end = inside.find(['<', '>', '|', '\n', '"'])?;
    (inside[end..].starts_with('>') && !inside[..end].ends_with(is_blank)).then_some(end + 2)
}

/// What may close a quote that opens with `open`. Word processors curl quotes either way.
pub(crate) fn closing_quotes(open: char) -> Option<&'static [char]> {
    match open {
        '\'' => Some(&['\'']),
        '"' => Some(&['"']),
        '‘' | '’' => Some(&['‘', '’']),
        '“' | '”' | '„' => Some(&['“', '”']),
        _ => None,
    }
}

/// The content and length of a quoted text, if it is closed on its line.
pub(crate) fn quoted(text: &str) -> Option<(String, usize)> {
    let mut chars = text.chars();
    let closers = closing_quotes(chars.next()?)?;
    // Manuals without escapes write `'\'` and `'''`.
    let mut ahead = chars.clone();
    if let (Some(only), Some(close)) = (ahead.next(), ahead.next())
        && (only == '\\' || closers.contains(&only))
        && closers.contains(&close)
        && ahead.clone().next().is_none_or(|c| is_blank(c) || "|)]};,?*+@".contains(c))
    {
        return Some((straighten(&only.to_string()), text.len() - ahead.as_str().len()));
    }
    let mut content = String::new();
    loop {
        match chars.next()? {
            '\n' => return None,
            '\\' => match chars.next()? {
                '\n' => return None,
                'n' => content.push('\n'),
                'r' => content.push('\r'),
                't' => content.push('\t'),
                c if c == '\\' || closing_quotes(c).is_some() => content.push(c),
                c => content.extend(['\\', c]),
            },
            c if closers.contains(&c) => return Some((content, text.len() - chars.as_str().len())),
            c => content.push(c),
        }
    }
}

/// The length of `/regex/`, if it is closed on its line. A slash in a class does not close it.
pub(crate) fn regex(text: &str) -> Option<usize> {
    let line = text.lines().next()?;
    let (mut escaped, mut in_class, mut last_slash) = (false, false, None);
    for (offset, c) in line.char_indices().skip(1) {
        match c {
            _ if escaped => escaped = false,
            '\\' => escaped = true,
            '[' => in_class = true,
            ']' => in_class = false,
            '/' if in_class => last_slash = Some(offset + 1),
            '/' => return Some(offset + 1),
            _ => {}
        }
    }
    // The class is unclosed, which the pattern's own check explains better.
    last_slash
}

/// Whether `line` starts with a name and an arrow.
pub(crate) fn opens_rule(line: &str) -> bool {
    let line = line.trim_start_matches(|c: char| is_blank(c) || "0123456789[].".contains(c));
    let name = angle(line).unwrap_or_else(|| word(line));
    name > 0 && arrow(line[name..].trim_start_matches(is_blank)).is_some()
}
