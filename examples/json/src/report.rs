//! Shows every error of a text through ariadne, from what the errors hold as data.

use std::io;

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use grmgen_runtime::{Error, LineIndex, Position, TextEdit};

fn advice(edit: &TextEdit, text: &str, lines: &LineIndex) -> String {
    let Position { line, column } = lines.position(edit.span().start);
    let action = match (text[edit.span()].trim(), edit.text().trim()) {
        ("", new) => format!("insert `{new}`"),
        (old, "") => format!("remove `{old}`"),
        (old, new) => format!("replace `{old}` with `{new}`"),
    };
    let doubt = if edit.has_placeholder() { ", for example" } else { "" };
    format!("at {}:{}, {action}{doubt}", line + 1, column + 1)
}

pub fn write(name: &str, text: &str, errors: &[Error], out: &mut impl io::Write) -> io::Result<()> {
    let (lines, mut source) = (LineIndex::new(text), (name, Source::from(text)));
    // Spans are in bytes, and ariadne counts characters unless it is told so.
    let config = Config::new().with_index_type(IndexType::Byte).with_color(false);
    for error in errors {
        let mut report = Report::build(ReportKind::Error, (name, error.span())).with_config(config).with_message(error);
        report.add_label(Label::new((name, error.span())).with_message("here"));
        report.add_labels(error.related().iter().map(|it| Label::new((name, it.span())).with_message(it.label())));
        report.with_helps(error.fix().unwrap_or_default().iter().map(|edit| advice(edit, text, &lines)));
        report.finish().write(&mut source, &mut *out)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::json::ValueParser;

    #[test]
    fn shows_each_error_with_its_opener_and_its_fix() {
        let (text, mut out) = ("{\"é\": 1 \"b\": [\n  2, 3\n}", Vec::new());
        super::write("f", text, &ValueParser::new().parse_recovering(text).errors, &mut out).unwrap();
        let shown = String::from_utf8(out).unwrap();
        for part in ["f:1:9", "at 1:8, insert `,`", "f:3:1", "this `[` has no matching `]`", "at 2:7, insert `]`"] {
            assert!(shown.contains(part), "{part} in {shown}");
        }
    }
}
