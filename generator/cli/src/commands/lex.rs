//! `grmgen lex`.

use std::io::{self, Write};

use anyhow::Result;
use grmgen::grammar::{Grammar, TokenId};
use grmgen::pipeline;
use grmgen::source::Diagnostics;
use grmgen::source::wording::printable;

use super::input::{InputFile, find_entry, tell_of_scan_code};
use crate::arguments::{Lex, TextOrJson};
use crate::run::context::Guide;
use crate::run::lexer::{Lexer, SpannedToken};
use crate::run::reader::{Reader, StrayIndent};
use crate::run::tables;
use crate::run::text::Text;
use crate::{Outcome, console};

pub fn run(arguments: &Lex) -> Result<Outcome> {
    let (source, overrides) = arguments.grammar.load()?;
    let mut diagnostics = Diagnostics::default();
    let analysis = pipeline::build_tables(&source, &overrides, &mut diagnostics);
    console::show(&diagnostics, &source);
    let Some(analysis) = analysis.filter(|_| !diagnostics.has_errors()) else { return Ok(Outcome::Faulty) };
    let grammar = &analysis.grammar;
    let entry = find_entry(grammar, arguments.start.as_deref())?;
    let Some(lexer) = Lexer::of_patterns(grammar) else {
        console::tell(&format!("error: `{}` has no generated lexer\n", printable(source.path())));
        return Ok(Outcome::Faulty);
    };
    tell_of_scan_code(grammar);
    analysis.check_runnable(&mut diagnostics);
    let loaded = (!diagnostics.has_errors()).then(|| tables::load(&analysis, &|_| false)).flatten();
    let guide = Guide::new(grammar, loaded.as_ref(), entry);
    let file = InputFile::read(arguments.input.as_deref(), &lexer, guide)?;

    let (mut reader, mut context) = (Reader::new(&lexer, file.text(), StrayIndent::Token), guide.context());
    let (names, mut lexemes, mut errors) = (tables::vocabulary(grammar), Vec::new(), Vec::new());
    while let lexeme = reader.next_in(&mut context)
        && lexeme.token != TokenId::END
    {
        errors.extend((lexeme.token == TokenId::UNDEFINED).then(|| reader.error(names, lexeme.token, |_| false)));
        lexemes.push(lexeme);
    }
    console::stream(|out| match arguments.format {
        TextOrJson::Text => write_text(out, grammar, file.text(), &lexemes),
        TextOrJson::Json => write_json(out, grammar, file.text(), &lexemes),
    })?;
    let mut errors = file.render(&errors);
    errors.extend(context.given_up().map(|steps| file.limit_error(steps)));
    errors.iter().for_each(|error| console::tell(&format!("{error}\n\n")));
    Ok(if errors.is_empty() { Outcome::Fine } else { Outcome::Faulty })
}

/// Lines and columns count as in errors.
fn write_text(out: &mut dyn Write, grammar: &Grammar, text: Text, lexemes: &[SpannedToken]) -> io::Result<()> {
    let (mut line, mut column, mut at) = (1, 1, 0);
    for SpannedToken { token, span } in lexemes {
        while at < span.range().start {
            let (byte, is_before_lf) = (text.bytes[at], text.bytes.get(at + 1) == Some(&b'\n'));
            at += 1;
            if byte == b'\n' || byte == b'\r' && !is_before_lf {
                (line, column) = (line + 1, 1);
            } else {
                column += usize::from(text.legible.is_char_boundary(at));
            }
        }
        let (place, name) = (format!("{line}:{column}"), grammar.tokens[*token].written());
        writeln!(out, "{place:7} {}", printable(&format!("{name} {}", text.quoted(span.range()))))?;
    }
    Ok(())
}

fn write_json(out: &mut dyn Write, grammar: &Grammar, text: Text, lexemes: &[SpannedToken]) -> io::Result<()> {
    write!(out, "[")?;
    for (number, SpannedToken { token, span }) in lexemes.iter().enumerate() {
        let comma = if number == 0 { "" } else { "," };
        write!(out, "{comma}{}", text.token_json(&grammar.tokens[*token].name, span.range()))?;
    }
    writeln!(out, "]")
}
