//! `json FILE` exits with 0 if the file is valid JSON, and otherwise with 1 and a located message.
//! `json --all FILE` reports every error, through ariadne.

mod report;
mod value;

use std::path::PathBuf;
use std::process::ExitCode;

use value::Value;

grmgen_runtime::include_parser!(json);

fn read(name: &str, bytes: &[u8]) -> Result<Value, String> {
    let chunk = bytes.utf8_chunks().next();
    let text = chunk.as_ref().map_or("", |chunk| chunk.valid());
    if let Some(byte) = chunk.and_then(|chunk| chunk.invalid().first()) {
        let line = text.matches('\n').count() + 1;
        let column = text.chars().rev().take_while(|&character| character != '\n').count() + 1;
        return Err(format!("error: JSON is UTF-8, and the byte 0x{byte:02x} is not\n --> {name}:{line}:{column}"));
    }
    json::parse(text).map_err(|error| error.render(name, text))
}

fn read_reporting_all(name: &str, bytes: &[u8]) -> Result<Value, String> {
    let Ok(text) = str::from_utf8(bytes) else { return read(name, bytes) };
    let parsed = json::ValueParser::new().parse_recovering(text);
    report::write(name, text, &parsed.errors, &mut std::io::stderr().lock()).map_err(|error| error.to_string())?;
    parsed.value.filter(|_| parsed.errors.is_empty()).ok_or_else(|| format!("{name} is not JSON"))
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let (path, reports_all) = match &arguments[..] {
        [path] => (path, false),
        [flag, path] if flag.as_os_str() == "--all" => (path, true),
        _ => {
            eprintln!("usage: json [--all] FILE");
            return ExitCode::from(2);
        }
    };
    let read = if reports_all { read_reporting_all } else { read };
    let name = path.display().to_string();
    let bytes = std::fs::read(path).map_err(|error| format!("error: cannot read {name}: {error}"));
    match bytes.and_then(|bytes| read(&name, &bytes)) {
        Ok(value) => {
            println!("{name} holds {}", value.summary());
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn builds_the_value() {
        let value = read("f", br#" {"a\u00e9\ud83d\ude00\n\/": [-1.5e2, true, null], "": {}} "#).unwrap();
        let items = Value::Array(vec![Value::Number(-150.0), Value::Bool(true), Value::Null]);
        assert_eq!(value, Value::Object(vec![("aé😀\n/".into(), items), (String::new(), Value::Object(vec![]))]));
    }

    #[test]
    fn refuses_what_the_rfc_does() {
        let numbers = ["01", "1.", ".5", "+1", "-", "1e", "NaN", "0x1"];
        let strings = ["'a'", "\"a\tb\"", r#""\x41""#, r#""\u12""#, "\"a"];
        let others = ["", "[1,]", "[,]", "{\"a\"}", "{1:2}", "1 2", "\u{feff}1", "\u{c}1", "True", "[1]//"];
        for text in [&numbers[..], &strings, &others].concat() {
            assert!(read("f", text.as_bytes()).unwrap_err().contains("--> f:1:"), "{text:?}");
        }
    }

    #[test]
    fn locates_bytes_that_are_not_utf8() {
        assert!(read("f", b"[\n \"\xc3\xa9\xff\"]").unwrap_err().ends_with("0xff is not\n --> f:2:4"));
    }

    #[test]
    fn takes_any_depth() {
        let open = "[{\"k\":".repeat(200_000);
        let closed = format!("{open}0{}", "}]".repeat(200_000));
        assert_eq!(read("f", closed.as_bytes()).unwrap().summary(), "an array of length 1");
        assert!(read("f", &closed.as_bytes()[..closed.len() - 1]).unwrap_err().contains("found end of input"));
    }
}
