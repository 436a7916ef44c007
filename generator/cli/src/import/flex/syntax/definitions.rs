//! Reads the first section: definitions, start conditions, options and code.

use std::collections::HashMap;

use grmgen::source::Span;

use super::cursor::{Cursor, Parsed};
use super::tree::{File, Item, Options, State};

const MOST_STATES: usize = 1_000;

/// The text of each definition. It is read where it is used, as its meaning depends on the place.
pub type Definitions<'a> = HashMap<&'a str, Span>;

/// Reads through the `%%`.
pub fn read<'a>(cursor: &mut Cursor<'a>) -> Parsed<(File, Definitions<'a>)> {
    let initial = State { name: "INITIAL".to_owned(), is_exclusive: false };
    let (mut file, mut definitions) = (File { states: vec![initial], ..File::default() }, Definitions::new());
    while !cursor.eat("%%") {
        let start = cursor.at;
        if cursor.rest().is_empty() {
            return cursor.fail(start, "expected `%%` before the rules");
        }
        let is_indented = cursor.blanks();
        let item = if cursor.at_line_end() {
            Item::Gap
        } else if cursor.sees("/*") {
            Item::Comment(cursor.comment()?)
        } else if cursor.sees("%{") {
            let code = cursor.code_block()?;
            cursor.line();
            Item::Code(code)
        } else if is_indented {
            file.push_indented_code(cursor.code(false)?, cursor.text());
            cursor.eat("\n");
            continue;
        } else if cursor.sees("#") {
            Item::Directive(cursor.line())
        } else if cursor.eat("%") {
            directive(cursor, &mut file)?
        } else {
            definition(cursor, &mut definitions)?
        };
        file.items.push(item);
        cursor.eat("\n");
    }
    cursor.line();
    cursor.eat("\n");
    Ok((file, definitions))
}

fn definition<'a>(cursor: &mut Cursor<'a>, definitions: &mut Definitions<'a>) -> Parsed<Item> {
    let start = cursor.at;
    let Some(name) = cursor.name() else {
        return cursor
            .fail(start, "expected a definition, a directive or `%%`; code has to be indented, or in `%{ %}`");
    };
    let (name_span, after_name) = (cursor.since(start), *cursor);
    cursor.blanks();
    let body_start = cursor.at;
    let body = cursor.take_while(|next| next != '\n').trim_end_matches([' ', '\t']);
    if body.is_empty() {
        return after_name.fail(start, format!("the definition of `{name}` has no pattern"));
    }
    if definitions.insert(name, Span::new(body_start, body_start + body.len())).is_some() {
        return after_name.fail(start, format!("`{name}` is defined twice"));
    }
    Ok(Item::Definition { span: cursor.since(start), name: name_span, pattern: None })
}

/// After its `%`.
fn directive(cursor: &mut Cursor, file: &mut File) -> Parsed<Item> {
    let start = cursor.at - 1;
    let word = cursor.take_while(|next| next.is_ascii_alphabetic()).to_ascii_lowercase();
    match word.as_str() {
        "top" => {
            cursor.blanks();
            if !cursor.sees("{") {
                return cursor.fail(start, "expected `{` after `%top`");
            }
            return cursor.code(true).map(Item::Code);
        }
        "option" => options(cursor, &mut file.options)?,
        // The type of `yytext`, the sizes of lex's tables, and its choice of C or Ratfor.
        "array" | "pointer" | "p" | "n" | "a" | "e" | "k" | "o" | "c" | "r" => _ = cursor.line(),
        _ if word.starts_with(['s', 'x']) => states(cursor, word.starts_with('x'), &mut file.states)?,
        _ => return cursor.fail(start, format!("unknown directive `%{word}`")),
    }
    Ok(Item::Directive(cursor.since(start)))
}

/// Passes blanks and comments, and tells whether more is on the line.
fn has_more(cursor: &mut Cursor) -> Parsed<bool> {
    cursor.blanks();
    while cursor.sees("/*") {
        cursor.comment()?;
        cursor.blanks();
    }
    Ok(!cursor.at_line_end())
}

fn states(cursor: &mut Cursor, is_exclusive: bool, states: &mut Vec<State>) -> Parsed<()> {
    while has_more(cursor)? {
        let start = cursor.at;
        let Some(name) = cursor.name() else { return cursor.fail(start, "expected the name of a start condition") };
        if states.len() > MOST_STATES {
            return cursor.fail(start, format!("there are more than {MOST_STATES} start conditions"));
        }
        // flex only warns of a second declaration.
        if states.iter().all(|state| state.name != name) {
            states.push(State { name: name.to_owned(), is_exclusive });
        }
    }
    Ok(())
}

/// Most options only concern flex's own output, and each release adds some, so unknown ones pass.
fn options(cursor: &mut Cursor, options: &mut Options) -> Parsed<()> {
    while has_more(cursor)? {
        let start = cursor.at;
        if cursor.eat("=") {
            continue;
        }
        if cursor.eat("\"") {
            cursor.take_while(|next| !"\"\n".contains(next));
            if !cursor.eat("\"") {
                return cursor.fail(start, "this string has no closing `\"` on its line");
            }
            continue;
        }
        let word = cursor.take_while(|next| next.is_ascii_alphanumeric() || "_-+".contains(next)).to_ascii_lowercase();
        let name = word.trim_start_matches("no");
        let is_on = (word.len() - name.len()).is_multiple_of("nono".len());
        match name {
            _ if word.is_empty() => return cursor.fail(start, "expected the name of an option"),
            "caseless" | "case-insensitive" => options.ignores_case = is_on,
            "caseful" | "case-sensitive" => options.ignores_case = !is_on,
            "default" => options.lacks_default_rule = !is_on,
            "lex-compat" => options.is_lex = is_on,
            "posix-compat" | "posix" => options.is_posix = is_on,
            _ => {}
        }
    }
    Ok(())
}
