//! Writes TOML as a list of packages would be: tables of strings, numbers, dates and short arrays.

use super::writer::Writer;

/// A valid text of a little over `size` bytes.
pub fn document(seed: u64, size: usize) -> String {
    let mut out = Writer::new(seed);
    while out.written() < size {
        package(&mut out);
    }
    out.finish()
}

fn package(out: &mut Writer) {
    if out.chance(20) {
        out.line().put("# ").words(3..=10);
    }
    out.line().put("[[package]]");
    out.line().put("name = ").with(word);
    out.line().put("version = \"").repeat(3..=3, ".", |out| _ = out.number_in(0..=30)).put("\"");
    out.line().put("description = \"").words(3..=12).put("\"");
    out.line().put("downloads = ").number_in(1..=999_999);
    out.line().put("rating = ").number_in(0..=4).put(".").number_in(0..=99);
    out.line().put("released = 20").number_in(10..=26).put("-11-").number_in(10..=30);
    out.line().put("build.optional = ").one_of(&["true", "false"]);
    out.line().put("source = { kind = 'git', path = ").with(word).put(" }");
    out.line().put("features = [").repeat(0..=4, ", ", word).put("]").line();
}

fn word(out: &mut Writer) {
    out.put("\"").name().put("\"");
}
