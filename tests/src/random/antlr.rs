//! Seeds → grammars in ANTLR's notation, with what ANTLR makes of a text. That is worked out by trying
//! every way, in the order in which ANTLR prefers them.

use fastrand::Rng;

use super::choose::{one_in, pick};

/// What a rule is made of. In a lexer rule a letter is a character, and in a parser rule a token.
#[derive(Clone)]
enum Piece {
    Letter(char),
    /// `~'a'`, or `.` for a letter that no text has.
    AnyBut(char),
    End,
    Call(usize),
    Group(Vec<Vec<Piece>>),
    /// With `?`, `*` or `+`, and perhaps one more `?`.
    Repeat(Box<Piece>, &'static str),
}

const LETTERS: [char; 3] = ['a', 'b', 'é'];

/// A sequence that starts with a letter, so that no loop is empty and no rule is left-recursive.
fn sequence(rng: &mut Rng, rules: usize, depth: usize) -> Vec<Piece> {
    let letter = |rng: &mut Rng| match rng.u8(..6) {
        0 => Piece::AnyBut('z'),
        1 => Piece::AnyBut(pick(rng, &LETTERS)),
        _ => Piece::Letter(pick(rng, &LETTERS)),
    };
    let mut pieces = vec![letter(rng)];
    for _ in 0..rng.u8(..3) {
        let piece = match rng.u8(..8) {
            0 => Piece::Call(rng.usize(..rules)),
            1 | 2 if depth < 2 => {
                Piece::Group((0..rng.u8(1..3)).map(|_| sequence(rng, rules, depth + 1)).collect())
            }
            _ => letter(rng),
        };
        let repeat = pick(rng, &["", "", "", "?", "*", "+", "??", "*?", "+?"]);
        pieces.push(if repeat.is_empty() { piece } else { Piece::Repeat(Box::new(piece), repeat) });
    }
    pieces
}

fn print(choices: &[Vec<Piece>], name: &str) -> String {
    let sequence = |pieces: &Vec<Piece>| {
        pieces.iter().map(|it| print_piece(it, name)).collect::<Vec<_>>().join(" ")
    };
    choices.iter().map(sequence).collect::<Vec<_>>().join(" | ")
}

fn print_piece(piece: &Piece, name: &str) -> String {
    match piece {
        Piece::Letter(letter) => format!("'{letter}'"),
        Piece::AnyBut('z') => ".".to_owned(),
        Piece::AnyBut(letter) => format!("~'{letter}'"),
        Piece::End => "EOF".to_owned(),
        Piece::Call(rule) => format!("{name}{rule}"),
        Piece::Group(choices) => format!("( {} )", print(choices, name)),
        Piece::Repeat(inner, signs) => print_piece(inner, name) + signs,
    }
}

/// One way to match something.
#[derive(Clone, Default, PartialEq)]
struct Way {
    end: usize,
    /// Where it has first met a lazy choice.
    lazy_from: Option<usize>,
    /// The children so far, as an s-expression has them.
    tree: String,
}

/// Finds all ways through one text.
struct Search<'a> {
    text: Vec<char>,
    /// The ways through a rule.
    call: &'a dyn Fn(&Search<'_>, usize, Way) -> Vec<Way>,
}

/// Of two ways that can go on alike, only the earlier can be the first.
fn distinct(ways: impl IntoIterator<Item = Way>) -> Vec<Way> {
    let mut kept: Vec<Way> = Vec::new();
    for way in ways {
        if !kept.iter().any(|it| (it.end, it.lazy_from) == (way.end, way.lazy_from)) {
            kept.push(way);
        }
    }
    kept
}

impl Search<'_> {
    fn choices(&self, choices: &[Vec<Piece>], from: &Way) -> Vec<Way> {
        distinct(choices.iter().flat_map(|pieces| self.sequence(pieces, from.clone())))
    }

    fn sequence(&self, pieces: &[Piece], from: Way) -> Vec<Way> {
        pieces.iter().fold(vec![from], |ways, piece| {
            distinct(ways.into_iter().flat_map(|it| self.piece(piece, it)))
        })
    }

    fn piece(&self, piece: &Piece, from: Way) -> Vec<Way> {
        let next = self.text.get(from.end);
        match (piece, next) {
            (Piece::Letter(own) | Piece::AnyBut(own), Some(next))
                if (own == next) == matches!(piece, Piece::Letter(_)) =>
            {
                vec![Way { end: from.end + 1, tree: format!("{} \"{next}\"", from.tree), ..from }]
            }
            (Piece::End, None) => vec![from],
            (Piece::Call(rule), _) => (self.call)(self, *rule, from),
            (Piece::Group(choices), _) => self.choices(choices, &from),
            (Piece::Repeat(inner, signs), _) if signs.starts_with('+') => {
                let rest = Piece::Repeat(inner.clone(), if signs.len() == 2 { "*?" } else { "*" });
                self.sequence(&[Piece::clone(inner), rest], from)
            }
            (Piece::Repeat(inner, signs), _) => {
                let is_lazy = signs.len() == 2;
                let from =
                    Way { lazy_from: from.lazy_from.or(is_lazy.then_some(from.end)), ..from };
                let round = [Piece::clone(inner), piece.clone()];
                let mut ways =
                    self.sequence(&round[..1 + usize::from(signs.starts_with('*'))], from.clone());
                ways.insert(if is_lazy { 0 } else { ways.len() }, from);
                ways
            }
            _ => Vec::new(),
        }
    }
}

/// Lexer rules `T0`, `T1` and so on, some of which are skipped.
pub struct LexerRules(Vec<(Vec<Vec<Piece>>, bool)>);

impl LexerRules {
    /// The same seed gives the same rules.
    pub fn new(seed: u64) -> Self {
        let (rng, count) = (&mut Rng::with_seed(seed), 2 + seed as usize % 3);
        let mut rule =
            |_| ((0..rng.u8(1..3)).map(|_| sequence(rng, count, 0)).collect(), one_in(rng, 6));
        Self((0..count).map(&mut rule).collect())
    }

    /// A lexer grammar.
    pub fn print(&self) -> String {
        let rule = |(number, (choices, is_skipped)): (usize, &(Vec<_>, bool))| {
            format!(
                "T{number} : ( {} ){} ;\n",
                print(choices, "T"),
                if *is_skipped { " -> skip" } else { "" }
            )
        };
        format!("%notation antlr\n{}", self.0.iter().enumerate().map(rule).collect::<String>())
    }

    /// The name and the text of each token of `text`, up to the first bad text.
    pub fn tokens(&self, text: &str) -> Vec<(String, String)> {
        let call = |search: &Search<'_>, rule: usize, from| search.choices(&self.0[rule].0, &from);
        let (search, mut at, mut tokens) =
            (Search { text: text.chars().collect(), call: &call }, 0, Vec::new());
        loop {
            let longest = |rule: usize| {
                let mut ends: Vec<usize> = Vec::new();
                for way in call(&search, rule, Way { end: at, ..Way::default() }) {
                    // An earlier way cuts it short, by ending while it is lazy.
                    if !ends
                        .iter()
                        .any(|&end| end < way.end && way.lazy_from.is_some_and(|from| from <= end))
                    {
                        ends.push(way.end);
                    }
                }
                Some((ends.into_iter().max()?, rule))
            };
            let Some((end, rule)) =
                (0..self.0.len()).rev().filter_map(longest).max_by_key(|it| it.0)
            else {
                return tokens;
            };
            if !self.0[rule].1 {
                tokens.push((format!("T{rule}"), search.text[at..end].iter().collect()));
            }
            at = end;
        }
    }
}

/// Parser rules: `r0` has operators, `r1` has none, and `r2` is the start.
pub struct ParserRules {
    rules: [Vec<Vec<Piece>>; 3],
    /// For each alternative of `r0`, whether it has `<assoc=right>`.
    nests_right: Vec<bool>,
}

impl ParserRules {
    /// The same seed gives the same rules.
    pub fn new(seed: u64) -> Self {
        let (rng, operand) = (&mut Rng::with_seed(seed), || vec![Piece::Call(0)]);
        let mut operators = vec![vec![Piece::Letter('a')]];
        for _ in 0..rng.u8(1..5) {
            let sign = if one_in(rng, 4) {
                sequence(rng, 2, 1)
            } else {
                vec![Piece::Letter(pick(rng, &LETTERS))]
            };
            let parts = match rng.u8(..9) {
                0 => vec![operand(), operand()],
                1 | 2 => vec![sign, operand()],
                3 | 4 => vec![operand(), sign],
                _ => vec![operand(), sign, operand()],
            };
            operators.insert(rng.usize(..=operators.len()), parts.concat());
        }
        let mut start = if one_in(rng, 3) { sequence(rng, 2, 1) } else { Vec::new() };
        start.push(Piece::Call(0));
        start.extend(
            one_in(rng, 3).then(|| Piece::Group(vec![vec![Piece::End], sequence(rng, 2, 1)])),
        );
        start.push(Piece::End);
        let nests_right = operators.iter().map(|_| one_in(rng, 4)).collect();
        Self {
            rules: [operators, vec![sequence(rng, 1, 1), sequence(rng, 2, 1)], vec![start]],
            nests_right,
        }
    }

    /// A combined grammar.
    pub fn print(&self) -> String {
        let operator = |(pieces, &nests_right): (&Vec<Piece>, &bool)| {
            format!(
                "{}{}",
                if nests_right { "<assoc=right> " } else { "" },
                print(std::slice::from_ref(pieces), "r")
            )
        };
        let operators: Vec<_> = self.rules[0].iter().zip(&self.nests_right).map(operator).collect();
        let (plain, start) = (print(&self.rules[1], "r"), print(&self.rules[2], "r"));
        format!(
            "%notation antlr\nr2 : {start} ;\nr1 : {plain} ;\nr0 : {} ;\nA : 'a' ; B : 'b' ; E : 'é' ;\n",
            operators.join("\n   | ")
        )
    }

    /// The tree of `text`, as an s-expression.
    pub fn tree(&self, text: &str) -> Option<String> {
        let call = |search: &Search<'_>, rule: usize, from: Way| {
            let start = Way { end: from.end, ..Way::default() };
            let inner = if rule == 0 {
                self.operand(search, usize::MAX, from.end)
            } else {
                nodes(rule, search.choices(&self.rules[rule], &start))
            };
            inner.into_iter().map(|it| Way { tree: from.tree.clone() + &it.tree, ..it }).collect()
        };
        let search = Search { text: text.chars().collect(), call: &call };
        call(&search, 2, Way::default()).first().map(|way: &Way| way.tree.trim_start().to_owned())
    }

    /// The ways through `r0` from `at` on, where only the alternatives before `limit` may have a left operand.
    fn operand(&self, search: &Search<'_>, limit: usize, at: usize) -> Vec<Way> {
        let atoms = (0..self.rules[0].len())
            .filter(|&index| !matches!(self.rules[0][index][0], Piece::Call(0)));
        let starts =
            atoms.flat_map(|index| self.rest(search, index, 0, Way { end: at, ..Way::default() }));
        distinct(distinct(starts).into_iter().flat_map(|left| self.grown(search, limit, left)))
    }

    /// The ways to go on after the node `left`: binary operators first, then the others, then none.
    fn grown(&self, search: &Search<'_>, limit: usize, left: Way) -> Vec<Way> {
        let all = &self.rules[0];
        let mut operators: Vec<_> = (0..all.len().min(limit))
            .filter(|&index| matches!(all[index][0], Piece::Call(0)))
            .collect();
        operators.sort_by_key(|&index| !matches!(all[index].last(), Some(Piece::Call(0))));
        let larger = distinct(
            operators.into_iter().flat_map(|index| self.rest(search, index, 1, left.clone())),
        );
        distinct(larger.into_iter().flat_map(|it| self.grown(search, limit, it)).chain([left]))
    }

    /// The nodes of the alternative of `r0` at `index`, whose first `done` pieces are in `from`.
    fn rest(&self, search: &Search<'_>, index: usize, done: usize, from: Way) -> Vec<Way> {
        let pieces = &self.rules[0][index][done..];
        let [middle @ .., Piece::Call(0)] = pieces else {
            return nodes(0, search.sequence(pieces, from));
        };
        let limit = index + usize::from(done == 1 && self.nests_right[index]);
        let with_operand = |way: Way| {
            self.operand(search, limit, way.end)
                .into_iter()
                .map(move |it| Way { tree: way.tree.clone() + &it.tree, ..it })
        };
        nodes(0, search.sequence(middle, from).into_iter().flat_map(with_operand).collect())
    }
}

fn nodes(rule: usize, ways: Vec<Way>) -> Vec<Way> {
    distinct(ways.into_iter().map(|way| Way {
        end: way.end,
        lazy_from: None,
        tree: format!(" (r{rule}{})", way.tree),
    }))
}

/// Texts of up to nine letters.
pub fn texts(seed: u64, count: usize) -> Vec<String> {
    let rng = &mut Rng::with_seed(seed);
    (0..count)
        .map(|_| (0..rng.u8(1..10)).map(|_| pick(rng, &['a', 'a', 'b', 'é'])).collect())
        .collect()
}
