//! What recovery has made up and skipped → edits of the text. An edit is offered only if the text has
//! fewer errors after it.

use std::collections::{HashSet, VecDeque};
use std::ops::Range;

use imp_analysis::ids::TokenId;
use imp_cli::Dynamic;
use imp_parser::Token;
use lsp_types::CodeAction;

use super::Program;
use crate::escape::{clipped, printable};
use crate::lsp::requests::{meet, quick_fix, workspace_edit};

/// How many errors on the asked lines get a fix, since each costs a parse or more.
const ERRORS: usize = 8;
/// How many characters of a text a title shows.
const SHOWN: usize = 30;

impl Program<'_> {
    pub(in crate::lsp) fn repairs(&self, range: lsp_types::Range) -> Vec<CodeAction> {
        let text = self.places.text;
        let (tree, errors) = self.parser.parse_recovering(text);
        let flaws: Vec<_> =
            tree.root().tokens().filter(|it| it.is_missing() || it.is_skipped()).collect();
        let asked =
            errors.iter().filter(|error| meet(self.places.range(error.span()), range)).take(ERRORS);
        let repair = |error: &imp_parser::ParseError| {
            let reach = error.__repair()?;
            let own = flaws
                .iter()
                .filter(|it| reach.start <= it.span().start && it.span().end <= reach.end);
            let (missing, skipped): (Vec<Token<'_, Dynamic>>, Vec<_>) =
                own.partition(|it| it.is_missing());
            let old =
                skipped.first().map_or(reach.end..reach.end, |first| first.span().start..reach.end);
            let words =
                missing.iter().map(|it| self.spelling(it.kind()?)).collect::<Option<Vec<_>>>()?;
            let helps = |(bytes, new): &(Range<usize>, String)| {
                let edited = [&text[..bytes.start], new, &text[bytes.end..]].concat();
                self.parser.parse(&edited).err().map_or(0, |left| left.len()) < errors.len()
            };
            let (bytes, new) = edits(text, old.clone(), &words).find(helps)?;
            let show = |text: &str| format!("`{}`", printable(&clipped(text, SHOWN)));
            let title = match (old.is_empty(), words.is_empty()) {
                (true, _) => format!("insert {}", show(&words.join(" "))),
                (false, true) => format!("remove {}", show(&text[old])),
                (false, false) => {
                    format!("replace {} by {}", show(&text[old]), show(&words.join(" ")))
                }
            };
            Some(quick_fix(
                title,
                &self.diagnostic(error),
                workspace_edit([(self.uri.clone(), self.places.edit(bytes, new))]),
            ))
        };
        asked.filter_map(repair).collect()
    }

    /// The fixed text of `token`, or else one of the shortest texts that its automaton takes.
    fn spelling(&self, token: TokenId) -> Option<String> {
        let (grammar, lexicon) = (self.analysis.grammar.as_ref()?, self.analysis.lexicon.as_ref()?);
        if let Some(text) = grammar.tokens[token].fixed_text() {
            return Some(text.to_owned());
        }
        let wanted = imp_analysis::tables::token(token);
        [None, Some(token)].into_iter().filter_map(|it| lexicon.drawing(grammar, it)).find_map(
            |automaton| {
                let (mut queue, mut seen) =
                    (VecDeque::from([(1, String::new())]), HashSet::from([0]));
                while let Some((state, text)) = queue.pop_front() {
                    if automaton.accepts[state] == wanted && !text.is_empty() {
                        return Some(text);
                    }
                    for byte in (b'a'..=b'z').chain(b'0'..=b'9').chain(b' '..=b'~').chain([b'\n']) {
                        let next = automaton.next(state, byte);
                        queue.extend(
                            seen.insert(next)
                                .then(|| (next, format!("{text}{}", char::from(byte)))),
                        );
                    }
                }
                None
            },
        )
    }
}

/// The ways to put `words` in the place of the bytes `old`, the neatest first.
fn edits(
    text: &str,
    old: Range<usize>,
    words: &[String],
) -> impl Iterator<Item = (Range<usize>, String)> {
    let (before, after, spaced) = (&text[..old.start], &text[old.end..], words.join(" "));
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let is_tight = spaced.starts_with([';', ',', '.', ')', ']'])
        || before.is_empty()
        || before.ends_with(char::is_whitespace)
        || before.ends_with(['(', '[']);
    let lead =
        if spaced.is_empty() || is_tight || (!old.is_empty() && !before.ends_with(is_in_word)) {
            ""
        } else {
            " "
        };
    let tail = if after.starts_with(is_in_word) && format!("{before}{spaced}").ends_with(is_in_word)
    {
        " "
    } else {
        ""
    };
    // What is removed takes one of the two blanks around it along.
    let has_spare_blank = words.is_empty()
        && before.ends_with(' ')
        && (after.is_empty() || after.starts_with(char::is_whitespace));
    let neat = (old.start - usize::from(has_spare_blank)..old.end, format!("{lead}{spaced}{tail}"));
    [neat, (old.clone(), words.concat()), (old, format!(" {spaced} "))].into_iter()
}
