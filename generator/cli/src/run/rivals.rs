//! Finds out whether `%contextual` would get the parser past a syntax error, by trying it.
//!
//! Say that the parser wants `>` and the text is `>>=`. With `">>="` contextual the lexer gives `">>"`, which does not
//! fit either. With both contextual it gives `'>'`, so the advice names both.

use grmgen::grammar::{Grammar, Lexicon, TokenId};

use super::context::Guide;
use super::lexer::{Lexer, SpannedToken};
use super::reader::{Reader, StrayIndent};
use super::tables;
use super::text::Text;

pub struct Advice {
    /// The tokens to declare. The first is that of the error.
    winners: Vec<TokenId>,
    /// What the parser then takes there. `None` if the text is then skipped.
    loser: Option<TokenId>,
}

impl Advice {
    pub fn note(&self, grammar: &Grammar) -> String {
        let written = |&token: &TokenId| grammar.tokens[token].written();
        let declaration = format!("`%contextual {}`", self.winners.iter().map(written).collect::<Vec<_>>().join(" "));
        match self.loser.as_ref().map(written) {
            Some(loser) => {
                format!("this text can also be lexed as `{loser}`, which fits; with {declaration} it would be")
            }
            None => format!("this text can also be skipped; with {declaration} it would be"),
        }
    }
}

/// For the first syntax error among `lexemes`, which are the tokens of `text`.
pub fn advise(grammar: &Grammar, guide: Guide, text: Text, lexemes: &[SpannedToken]) -> Option<Advice> {
    let mut context = guide.context();
    let position = lexemes.iter().position(|lexeme| {
        let fits = context.fits(lexeme.token);
        context.take(lexeme.token);
        !fits
    })?;
    let (before, wrong) = (&lexemes[..position], lexemes[position]);

    let lexicon = &grammar.lexicon;
    let is_of_layout =
        |token| lexicon.layout.as_ref().is_some_and(|it| [it.newline, it.indent, it.dedent].contains(&token));
    let may_be_contextual = |token: TokenId| token > TokenId::UNDEFINED && !is_of_layout(token);
    if !may_be_contextual(wrong.token) {
        return None;
    }
    // One lexer serves for every trial: a token that is said to fit acts as one that is not contextual.
    let all =
        Lexicon { contextual: grammar.tokens.ids().filter(|&it| may_be_contextual(it)).collect(), ..lexicon.clone() };
    let lexer = Lexer::Scanner(&all, tables::scanner_lexicon(&all, grammar.tokens.len())?);
    let mut winners = vec![wrong.token];
    loop {
        let (mut reader, mut context) = (Reader::new(&lexer, text, StrayIndent::Error), guide.context());
        let is_asked = |token| winners.contains(&token) || lexicon.is_contextual(token) || !may_be_contextual(token);
        for lexeme in before {
            reader.next_by(&mut |token| !is_asked(token) || context.fits(token));
            context.take(lexeme.token);
        }
        let found = reader.next_by(&mut |token| !is_asked(token) || context.fits(token));
        let is_in_place = found.token != TokenId::END && found.span.range().start == wrong.span.range().start;
        if context.fits(found.token) {
            winners.retain(|&token| !lexicon.is_contextual(token));
            return (!winners.is_empty()).then_some(Advice { winners, loser: is_in_place.then_some(found.token) });
        }
        if !is_in_place || is_asked(found.token) {
            return None;
        }
        winners.push(found.token);
    }
}
