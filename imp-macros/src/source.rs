//! Arguments → the grammar's bytes.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use quote::quote;

use crate::arguments::Arguments;

pub(crate) struct Source {
    /// The path as the user wrote it, for messages.
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    file: Option<PathBuf>,
}

impl Source {
    /// Reading a file does not make cargo watch it, but including it does.
    pub(crate) fn watch(&self) -> Option<TokenStream> {
        let path = self
            .file
            .as_ref()
            .filter(|_| self.bytes.len() <= imp_analysis::MAX_FILE_BYTES)?
            .to_str()?;
        Some(quote!(
            const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
        ))
    }
}

pub(crate) fn read(arguments: &Arguments) -> Result<Source, String> {
    let name = arguments.literal.value();
    if arguments.is_inline {
        return Ok(Source { name: "inline".to_owned(), bytes: name.into_bytes(), file: None });
    }
    let tried = candidates(Path::new(&name), arguments.literal.span().unwrap().local_file());
    let Some(file) = tried.iter().find(|path| path.is_file()) else {
        let list: String = tried.iter().map(|path| format!("\n  {}", path.display())).collect();
        let hint = if name.contains('\n') || name.contains("->") {
            "\nfor the rules themselves, write `inline = \"…\"`"
        } else {
            ""
        };
        return Err(format!("[unreadable] cannot find the grammar `{name}`; tried{list}{hint}"));
    };
    let mut bytes = Vec::new();
    File::open(file)
        .and_then(|file| file.take(imp_analysis::MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("[unreadable] cannot read `{}`: {error}", file.display()))?;
    Ok(Source { name, bytes, file: Some(file.clone()) })
}

/// Editors may not say which file is calling, so the crate's folders matter too.
fn candidates(name: &Path, caller: Option<PathBuf>) -> Vec<PathBuf> {
    let beside = caller.and_then(|file| Some(std::path::absolute(file).ok()?.parent()?.to_owned()));
    let root = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let in_crate =
        root.into_iter().flat_map(|root| [root.clone(), root.join("src"), root.join("grammars")]);
    let mut paths = Vec::new();
    for path in beside.into_iter().chain(in_crate).map(|folder| folder.join(name)) {
        if !paths.contains(&path) {
            paths.push(path);
        }
    }
    paths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn looks_beside_the_caller_then_in_the_crate_and_nowhere_twice() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let tried = |caller: &str| candidates(Path::new("g.bnf"), Some(root.join(caller)));
        let paths = |names: &[&str]| names.iter().map(|name| root.join(name)).collect::<Vec<_>>();
        assert_eq!(
            tried("src/a/b.rs"),
            paths(&["src/a/g.bnf", "g.bnf", "src/g.bnf", "grammars/g.bnf"])
        );
        assert_eq!(tried("src/lib.rs"), paths(&["src/g.bnf", "g.bnf", "grammars/g.bnf"]));
    }
}
