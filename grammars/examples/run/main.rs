//! Lists the variables of an IMP program, then runs it.
//!
//! `cargo run --example run -- grammars/samples/imp/gcd.imp 1071 462`
//!
//! `read` takes the numbers after the file's name; if there are none, it reads standard input.

mod interpreter;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::process::ExitCode;

use imp_grammars::imp::{self, TokenKind};
use interpreter::Interpreter;

/// The interpreter recurses over the tree, so the tree must not be deeper than the stack allows.
const MAX_DEPTH: usize = 100_000;
const STACK_BYTES: usize = 256 << 20;

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let Some(path) = arguments.next() else {
        eprintln!("usage: run PROGRAM [NUMBER...]");
        return ExitCode::from(2);
    };
    let numbers: Vec<_> = arguments.collect();
    let job = move || {
        let text =
            std::fs::read_to_string(&path).map_err(|error| format!("error: {path}: {error}"))?;
        let lines = numbers.is_empty().then(|| io::stdin().lines().map_while(Result::ok));
        let typed = lines
            .into_iter()
            .flatten()
            .flat_map(|line| line.split_whitespace().map(str::to_owned).collect::<Vec<_>>());
        run(&path, &text, &mut numbers.into_iter().chain(typed), &mut io::stdout())
    };
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(job);
    match thread.expect("a thread can be started").join().expect("the interpreter does not panic") {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn run(
    path: &str,
    text: &str,
    input: &mut dyn Iterator<Item = String>,
    output: &mut dyn Write,
) -> Result<(), String> {
    let tree = imp::parser()
        .max_depth(MAX_DEPTH)
        .parse(text)
        .map_err(|errors| errors.render(path, text))?;
    let program = tree.ast();

    let mut variables = BTreeMap::new();
    for name in program.tokens().filter(|token| token.kind() == TokenKind::VarName) {
        variables.entry(name.text()).or_insert_with(|| name.position().line());
    }
    let listing: String =
        variables.iter().map(|(name, line)| format!("  {name} (line {line})\n")).collect();
    write!(output, "Variables:\n{listing}Output:\n").map_err(|error| format!("error: {error}"))?;

    let outcome = Interpreter::new(input, output).code(program.code());
    outcome.map_err(|fault| format!("error: {path}:{}: {}", fault.position, fault.message))
}

#[cfg(test)]
mod tests {
    /// What the program prints after its variables, or its error.
    fn outcome(text: &str, input: &str) -> String {
        let mut output = Vec::new();
        let result = super::run(
            "p.imp",
            text,
            &mut input.split_whitespace().map(str::to_owned),
            &mut output,
        );
        let printed = String::from_utf8(output).unwrap();
        result
            .err()
            .unwrap_or_else(|| printed.split_once("Output:\n").unwrap().1.replace('\n', " "))
    }

    #[test]
    fn lists_the_variables_and_finds_the_gcd() {
        let mut output = Vec::new();
        let mut input = ["1071", "462"].map(str::to_owned).into_iter();
        super::run("", include_str!("../../samples/imp/gcd.imp"), &mut input, &mut output).unwrap();
        let expected = "Variables:\n  a (line 4)\n  b (line 5)\n  rest (line 7)\nOutput:\n21\n";
        assert_eq!(String::from_utf8(output).unwrap(), expected);
    }

    #[test]
    fn runs_the_other_samples() {
        assert_eq!(
            outcome(include_str!("../../samples/imp/primes.imp"), "20"),
            "2 3 5 7 11 13 17 19 "
        );
        assert_eq!(outcome(include_str!("../../samples/imp/countdown.imp"), ""), "-9 8 2 0 ");
    }

    #[test]
    fn a_loop_may_count_to_the_largest_number() {
        let program =
            "begin for i from 9223372036854775807 to 9223372036854775807 do print(i) done end";
        assert_eq!(outcome(program, ""), "9223372036854775807 ");
    }

    #[test]
    fn faults_name_their_place_and_cause() {
        let cases = [
            ("x := 1 / (2 - 2)", "", "1:14: division by zero"),
            ("x := 9223372036854775807 + 1", "", "1:32: the result does not fit in 64 bits"),
            (
                "read(x); x := -x",
                "-9223372036854775808",
                "1:21: the result does not fit in 64 bits",
            ),
            ("x := 99999999999999999999", "", "1:12: this number does not fit in 64 bits"),
            ("read(x)", "seven", "1:12: the input `seven` is not a 64-bit integer"),
            ("read(x)", "", "1:12: there is no more input for `x`"),
            ("print(x)", "", "1:13: `x` has no value yet"),
            ("for i from 1 by 0 to 2 do done", "", "1:23: a step of 0 would never end"),
        ];
        for (code, input, fault) in cases {
            assert_eq!(
                outcome(&format!("begin {code} end"), input),
                format!("error: p.imp:{fault}")
            );
        }
    }
}
