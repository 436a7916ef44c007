//! What the names in C code stand for: tokens, start conditions, and the functions of flex and of custom.

use grmgen::grammar::{Grammar, TokenId};
use std::collections::HashMap;

/// What flex gives an action to call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Builtin {
    Begin,
    Push,
    Pop,
    Less,
    Unput,
    Terminate,
    ReadsInput,
}

pub fn builtin(name: &str) -> Option<Builtin> {
    Some(match name {
        "BEGIN" => Builtin::Begin,
        "yy_push_state" => Builtin::Push,
        "yy_pop_state" => Builtin::Pop,
        "yyless" => Builtin::Less,
        "unput" | "yyunput" => Builtin::Unput,
        "yyterminate" => Builtin::Terminate,
        "input"
        | "yyinput"
        | "yymore"
        | "REJECT"
        | "yyrestart"
        | "yy_switch_to_buffer"
        | "yypush_buffer_state"
        | "yypop_buffer_state"
        | "yy_scan_string"
        | "yy_scan_bytes"
        | "yy_scan_buffer"
        | "yy_flush_buffer"
        | "YY_FLUSH_BUFFER"
        | "YY_NEW_FILE"
        | "yy_set_bol"
        | "yylex"
        | "switch_streams" => Builtin::ReadsInput,
        _ => return None,
    })
}

/// Whether the name holds one of the words, which are in lower case and have spaces between them.
pub fn mentions(name: &str, words: &str) -> bool {
    let name = name.to_ascii_lowercase();
    words.split(' ').any(|word| name.contains(word))
}

/// Whether a function of that name does not return, by custom.
pub fn is_fatal(name: &str) -> bool {
    matches!(name, "exit" | "_exit" | "abort" | "die" | "BUG" | "longjmp" | "siglongjmp" | "LexerError")
        || name.ends_with("_EXIT")
        || name.ends_with("_ABORT")
        || (mentions(name, "fatal panic") && !mentions(name, "nonfatal non_fatal is_"))
}

pub fn reports_error(name: &str) -> bool {
    (mentions(name, "error complain") || name.ends_with("err") || name == "errx")
        && !mentions(name, "strerror ferror clear reset warn has_ is_ get_ count")
}

pub fn sounds_like_error(text: &str) -> bool {
    mentions(text, "error illegal invalid unexpected unknown unrecogni unterminated bad")
}

pub struct Names {
    tokens: HashMap<String, TokenId>,
    codes: HashMap<usize, TokenId>,
    /// How the grammar writes each token, and its code.
    details: HashMap<TokenId, (String, usize)>,
    states: HashMap<String, usize>,
    prefix: String,
    /// The token that stands for identifiers, by the sound of it.
    pub identifier: Option<TokenId>,
}

impl Names {
    pub fn new(states: &[&str], grammar: &Grammar, prefix: &str) -> Self {
        let ids = || grammar.tokens.entries();
        let mut tokens: HashMap<_, _> = ids().filter_map(|(id, token)| Some((token.identifier.clone()?, id))).collect();
        // In C, `error` is a function or a variable.
        tokens.remove("error");
        for (name, id) in [("YYEOF", TokenId::END), ("YYerror", TokenId::ERROR), ("YYUNDEF", TokenId::UNDEFINED)] {
            tokens.insert(name.to_owned(), id);
        }
        let rank = |name: &str| {
            let last = name.rsplit('_').next().unwrap_or(name).to_ascii_lowercase();
            let customary = ["identifier", "ident", "id", "name", "symbol", "word"];
            Some((customary.iter().position(|word| *word == last || last.strip_prefix('t') == Some(word))?, name.len()))
        };
        Self {
            identifier: tokens.iter().filter_map(|(name, &id)| Some((rank(name)?, id))).min().map(|(_, id)| id),
            tokens,
            codes: ids().filter(|(_, token)| !token.is_selector).map(|(id, token)| (token.code, id)).collect(),
            details: ids().map(|(id, token)| (id, (token.written().to_owned(), token.code))).collect(),
            states: states.iter().enumerate().map(|(position, &name)| (name.to_owned(), position)).collect(),
            prefix: prefix.to_owned(),
        }
    }

    pub fn token(&self, name: &str) -> Option<TokenId> {
        let declared = name.strip_prefix(&self.prefix).and_then(|name| self.tokens.get(name));
        declared.or(self.tokens.get(name)).copied().or_else(|| {
            // `api.prefix` replaces the `YY` of Bison's own tokens.
            let prefix = name.strip_suffix("error")?;
            (!prefix.is_empty() && !prefix.contains(char::is_lowercase)).then_some(TokenId::ERROR)
        })
    }

    /// The token of C++'s `make_TOKEN`, which has no prefix.
    pub fn made_token(&self, function: &str) -> Option<TokenId> {
        self.tokens.get(function.strip_prefix("make_")?).copied()
    }

    pub fn token_with_code(&self, code: i64) -> Option<TokenId> {
        self.codes.get(&usize::try_from(code).ok()?).copied()
    }

    pub fn written(&self, token: TokenId) -> &str {
        &self.details[&token].0
    }

    pub fn code(&self, token: TokenId) -> usize {
        self.details[&token].1
    }

    pub fn state(&self, name: &str) -> Option<usize> {
        self.states.get(name).copied().or((name == "INITIAL").then_some(0))
    }

    pub fn numbered_state(&self, number: i64) -> Option<usize> {
        usize::try_from(number).ok().filter(|&number| number < self.states.len().max(1))
    }

    /// Whether the name has a meaning here, whatever a macro makes of it.
    pub fn is_reserved(&self, name: &str) -> bool {
        builtin(name).is_some()
            || self.token(name).is_some()
            || self.state(name).is_some()
            || matches!(name, "yytext" | "yyleng" | "YY_START" | "YYSTATE" | "YY_BREAK" | "ECHO")
    }
}
