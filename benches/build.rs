//! Runs the two peers that generate their parsers from a build script.

use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    lalrpop::Configuration::new().emit_rerun_directives(true).set_in_dir("src").process()?;

    // `lelwel::build` always writes the same file, so each grammar gets a folder of its own.
    for language in ["imp", "json"] {
        let grammar = format!("src/contenders/{language}/grammar.llw");
        let folder = format!("{}/{language}", env::var("OUT_DIR")?);
        fs::create_dir_all(&folder)?;
        if !lelwel::compile(&grammar, &folder, false, false, 0, false, false)? {
            return Err(format!("lelwel rejects {grammar}").into());
        }
        println!("cargo:rerun-if-changed={grammar}");
    }
    Ok(())
}
