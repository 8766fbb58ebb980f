//! Errors as `miette` diagnostics. Attach the text with `Report::with_source_code`.

use alloc::boxed::Box;

use miette::{Diagnostic, LabeledSpan};

use super::{ParseError, ParseErrors};

type Labels<'a> = Option<Box<dyn Iterator<Item = LabeledSpan> + 'a>>;

fn labels(error: &ParseError) -> impl Iterator<Item = LabeledSpan> {
    let main = LabeledSpan::new_primary_with_span(Some(error.message().into()), error.span());
    let related = error.related().map(|(span, remark)| LabeledSpan::at(span, remark));
    [main].into_iter().chain(related)
}

impl Diagnostic for ParseError {
    fn labels(&self) -> Labels<'_> {
        Some(Box::new(labels(self)))
    }
}

impl Diagnostic for ParseErrors {
    fn labels(&self) -> Labels<'_> {
        Some(Box::new(self.iter().flat_map(labels)))
    }
}
