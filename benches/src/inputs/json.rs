//! Writes JSON as a web service would: an indented array of records with nested parts.
//!
//! Keys are distinct within an object and have no escapes, so that a parser that decodes them
//! into a map counts the same as one that does not.

use super::writer::Writer;

type Member = (&'static str, fn(&mut Writer));

pub fn document(out: &mut Writer, size: usize) {
    out.put("[").indented(|out| {
        out.line().with(record);
        while out.written() < size {
            out.put(",").line().with(record);
        }
    });
    out.line().put("]");
}

fn record(out: &mut Writer) {
    object(
        out,
        &[
            ("id", identifier),
            ("name", word),
            ("active", flag),
            ("description", sentence),
            ("score", real),
            ("tags", tags),
            ("location", location),
            ("parent_id", optional_identifier),
            ("items", items),
        ],
    );
}

fn object(out: &mut Writer, members: &[Member]) {
    out.put("{").indented(|out| {
        for (index, &(key, value)) in members.iter().enumerate() {
            if index > 0 {
                out.put(",");
            }
            out.line().put("\"").put(key).put("\": ").with(value);
        }
    });
    out.line().put("}");
}

fn location(out: &mut Writer) {
    object(out, &[("city", word), ("lat", real), ("lon", real)]);
}

fn items(out: &mut Writer) {
    out.put("[").indented(|out| {
        out.repeat(1..=3, ",", |out| {
            object(out.line(), &[("sku", identifier), ("price", real), ("in_stock", flag)]);
        });
    });
    out.line().put("]");
}

fn tags(out: &mut Writer) {
    out.put("[").repeat(0..=4, ", ", word).put("]");
}

fn word(out: &mut Writer) {
    out.put("\"").name().put("\"");
}

fn sentence(out: &mut Writer) {
    out.put("\"").words(3..=12);
    if out.chance(20) {
        out.one_of(&[r"\n", r#" \"so\" "#, r" caf\u00e9 ", " naïve ", " 東京 "]).words(1..=4);
    }
    out.put("\"");
}

fn identifier(out: &mut Writer) {
    out.number_in(1..=999_999);
}

fn optional_identifier(out: &mut Writer) {
    if out.chance(50) {
        out.put("null");
    } else {
        identifier(out);
    }
}

fn real(out: &mut Writer) {
    if out.chance(20) {
        out.put("-");
    }
    out.number_in(0..=180).put(".").number_in(0..=9_999);
    if out.chance(3) {
        out.put("e-").number_in(1..=9);
    }
}

fn flag(out: &mut Writer) {
    out.one_of(&["true", "false"]);
}
