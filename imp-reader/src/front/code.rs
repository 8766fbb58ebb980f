//! Finds the end of what yacc and ANTLR take over from programming languages: comments, literals,
//! and code in braces.

/// What a language writes between apostrophes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Apostrophes {
    Characters,
    Strings,
}

/// The length of a comment, if one starts here and is closed.
pub(super) fn comment(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    Some(text.strip_prefix("/*")?.find("*/")? + 4)
}

/// The length of a literal that is closed on its line.
pub(super) fn quoted(text: &str) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// The length of `{ … }`. A brace in a literal or a comment does not count.
pub(super) fn braces(text: &str, apostrophes: Apostrophes) -> Option<usize> {
    let (mut at, mut depth) = (0, 0);
    loop {
        at += text[at..].find(['{', '}', '"', '\'', '/'])?;
        let rest = &text[at..];
        at += match rest.as_bytes()[0] {
            b'/' if rest.starts_with("/*") => comment(rest)?,
            b'/' => comment(rest).unwrap_or(1),
            b'"' => quoted(rest).or_else(|| rest.find('\n'))?,
            b'\'' if apostrophes == Apostrophes::Strings => quoted(rest).unwrap_or(1),
            // A lone apostrophe is a lifetime of Rust, or stands between digits.
            b'\'' => {
                let near = &rest[..rest.floor_char_boundary(12)];
                quoted(near)
                    .filter(|&length| length <= 3 || rest[1..].starts_with('\\'))
                    .unwrap_or(1)
            }
            brace => {
                depth += if brace == b'{' { 1 } else { -1 };
                1
            }
        };
        if depth == 0 {
            return Some(at);
        }
    }
}
