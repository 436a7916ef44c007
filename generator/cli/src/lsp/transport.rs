//! Messages on standard input and output.
//!
//! `lsp_server::Message::read` is not used. It would take a request with an odd id for a notification, allocate any
//! length that a header names, and lose an edit that holds half a surrogate pair.

use std::io::{self, BufRead, BufWriter, Read, Write};

use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use serde_json::{Value, json};

use super::protocol::{Answer, Failure};

/// Something that is no message, with its id if it has one.
pub struct Malformed {
    id: Value,
    failure: Failure,
}

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    const LENGTH: &str = "content-length:";
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a wrong length, the rest of a body stands before the next header.
        if let Some((_, number)) = line.rsplit_once(LENGTH) {
            length = number.trim().parse::<u64>().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
            return Some(parse(&String::from_utf8_lossy(&body)));
        }
    }
}

fn parse(body: &str) -> Result<Message, Malformed> {
    let value: Value =
        (serde_json::from_str(body).or_else(|_| serde_json::from_str(&without_lone_surrogates(body))))
            .map_err(|error| Malformed { id: Value::Null, failure: Failure::new(ErrorCode::ParseError, error) })?;
    let id = value.get("id").cloned();
    let message = match (value.get("method"), &id) {
        (Some(_), Some(_)) => serde_json::from_value(value).map(Message::Request),
        (Some(_), None) => serde_json::from_value(value).map(Message::Notification),
        (None, _) => serde_json::from_value(value).map(Message::Response),
    };
    message.map_err(|error| Malformed {
        id: id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default(),
        failure: Failure::new(ErrorCode::InvalidRequest, error),
    })
}

/// An editor's buffer can hold these, and a `String` cannot. U+FFFD takes one UTF-16 unit too, so positions stay right.
fn without_lone_surrogates(json: &str) -> String {
    const ESCAPE: usize = r"\ud800".len();
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix(r"\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        rest = &rest[at..];
        let (length, is_lone) = match unit(rest) {
            Some(0xd800..0xdc00) if matches!(unit(&rest[ESCAPE..]), Some(0xdc00..0xe000)) => (2 * ESCAPE, false),
            Some(0xd800..0xe000) => (ESCAPE, true),
            _ => (if rest.starts_with(r"\\") { 2 } else { 1 }, false),
        };
        mended += if is_lone { r"\ufffd" } else { &rest[..length] };
        rest = &rest[length..];
    }
    mended + rest
}

pub fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut BufWriter::new(io::stdout().lock()))
}

pub fn notify(method: &str, params: Value) -> io::Result<()> {
    send(Notification { method: method.to_owned(), params })
}

pub fn respond(id: RequestId, answer: Answer) -> io::Result<()> {
    send(match answer {
        Ok(result) => Response { id, response_result: Ok(result) },
        Err(Failure { code, message }) => Response::new_err(id, code as i32, message),
    })
}

/// The id of this response may be null, which `Response` has no room for.
pub fn refuse(Malformed { id, failure }: Malformed) -> io::Result<()> {
    let error = json!({ "code": failure.code as i32, "message": failure.message });
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
    let mut out = io::stdout().lock();
    write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush())
}
