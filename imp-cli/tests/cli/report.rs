//! `report`. `.ci/outputs` gives its pages to a browser.

use std::fs;

use crate::{CALC, Folder, fixture};

fn assert_links_resolve(page: &str) {
    let targets: Vec<_> =
        page.split("href=\"").skip(1).map(|rest| &rest[..rest.find('"').unwrap()]).collect();
    assert!(targets.len() > 5);
    for target in targets {
        assert!(
            page.contains(&format!("id=\"{}\"", target.strip_prefix('#').unwrap())),
            "{target}"
        );
    }
}

#[test]
fn a_page_has_every_section_and_needs_no_other_file() {
    let folder = Folder::new(CALC).with("in", "1 + 2");
    assert_eq!(folder.out("report g in -o page"), "");
    let page = fs::read_to_string(folder.path("page")).unwrap();
    assert_eq!(page, folder.out("report g in -o -"));
    for section in ["diagrams", "rewriting", "sets", "table", "tree"] {
        assert!(page.contains(&format!("<section id=\"{section}\">")), "{section}");
    }
    assert_eq!(page.matches("<details open><summary>E<").count(), 3);
    assert_links_resolve(&page);
}

#[test]
fn markup_stays_text() {
    let folder = Folder::new(&fixture("markup.bnf")).with("in", fixture("markup.txt") + "<script>");
    let page = folder.fails("report g in -o -", 1, "in:6:1").out;
    assert!(!page.contains("<script") && !page.contains("<img") && !page.contains("<!--"));
    assert_eq!(page.matches("<svg").count(), page.matches("</svg>").count());
    assert!(page.contains("<code class=\"broken\">&lt;script&gt;</code> <i>skipped</i>"));
}

#[test]
fn conflicts_are_marked_and_explained() {
    let folder = Folder::new("S -> if S T | x\nT -> else S | ε").with("in", "x");
    let page = folder.out("report g in --as-written -o -");
    assert!(page.contains(r##"<td class="conflict"><a href="#conflict-0">3/4</a>"##));
    assert!(
        page.contains("FOLLOW(T) has it") && page.contains("%greedy") && page.contains("no tree")
    );
    assert_links_resolve(&page);
    assert!(folder.fails("report g -o -", 1, "%greedy").out.contains("class=\"conflict\""));
}

#[test]
fn a_failure_leaves_the_files_as_they_were() {
    let folder = Folder::new(CALC).with("page", "old").with("bad", "S -> <T>");
    folder.fails("report bad -o page", 1, "no rule");
    folder.fails("report g none -o page", 2, "cannot read none");
    folder.fails("report g -o ./g", 2, "would overwrite");
    folder.fails("report g -o none/page", 2, "cannot write none/page");
    assert_eq!(fs::read_to_string(folder.path("page")).unwrap(), "old");
    assert_eq!(fs::read_to_string(folder.path("g")).unwrap(), CALC);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 3);
}
