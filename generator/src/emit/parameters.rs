//! Names the parameters of an action's function.

use super::Emitter;
use super::style::Style;
use crate::base::{HashMap, HashSet};
use crate::grammar::{Action, Piece};
use crate::source::Span;
use crate::syntax::identifiers::{Namespace, snake_case};
use crate::syntax::rust::{self, Kind};

/// The templates' own names in such a function.
const TEMPLATE_NAMES: [&str; 3] = ["__value", "__control", "__rt"];

/// Gives `$left` the name `left`, unless the action's own code could mean something else by that.
pub struct ParameterNames<'a> {
    namespace: Namespace,
    /// `None` where all names start with `__`, which keeps them from rustc's `unused_mut` too.
    in_use: Option<HashSet<&'a str>>,
    constants: &'a HashSet<String>,
}

impl<'a> ParameterNames<'a> {
    pub fn new(emitter: &'a Emitter, action: &Action) -> Self {
        let mut namespace = Namespace::default();
        TEMPLATE_NAMES.iter().for_each(|&name| _ = namespace.claim(name.to_owned()));
        let params = emitter.grammar.settings.params.iter().map(|param| rust::unraw(&param.name));
        params.clone().for_each(|name| _ = namespace.claim(name.to_owned()));
        let in_use = (emitter.style == Style::Readable).then(|| {
            let mut in_use = own_names(emitter.source.text(), action);
            in_use.extend(params);
            in_use
        });
        Self { namespace, in_use, constants: &emitter.names.constants }
    }

    pub fn claim(&mut self, wish: &str) -> String {
        let wish = snake_case(wish);
        let is_free = |name: &String| {
            self.in_use.as_ref().is_some_and(|in_use| !in_use.contains(name.as_str()))
                && !self.constants.contains(name)
                && !rust::is_keyword(name)
        };
        let chosen = [wish.clone(), format!("{wish}_")].into_iter().find(is_free);
        // A number that tells two wishes apart could give a name that the action uses.
        let claimed = chosen.map(|name| self.namespace.claim(name)).filter(is_free);
        claimed.unwrap_or_else(|| self.namespace.claim(format!("__{wish}")))
    }
}

/// By position: the name in a reference such as `$expr` or `@[left]`, for the operands that have one.
pub fn written_names<'a>(text: &'a str, action: &Action) -> HashMap<usize, &'a str> {
    let name = |&(span, piece): &(Span, Piece)| {
        let (Piece::Value(position) | Piece::Span(position)) = piece else { return None };
        let name = text[span.start..span.end].rsplit(['$', '@', '>', '[']).next()?;
        name.starts_with(char::is_alphabetic).then_some((position, name))
    };
    action.pieces.iter().rev().filter_map(name).collect()
}

/// Each word of the action that may be a variable or an item: all but its references and the names of fields.
fn own_names<'a>(text: &'a str, action: &Action) -> HashSet<&'a str> {
    let tokens = rust::significant(text, action.span);
    let (mut names, mut open, mut has_closure) = (HashSet::new(), Vec::new(), false);
    let mut references = action.pieces.iter().map(|(span, _)| span).peekable();
    for (at, token) in tokens.iter().enumerate() {
        while references.next_if(|span| span.end <= token.span.start).is_some() {}
        let near = |offset: isize| at.checked_add_signed(offset).and_then(|at| tokens.get(at)).map_or("", |it| it.text);
        match token.kind {
            _ if references.peek().is_some_and(|span| span.start <= token.span.start) => {}
            Kind::Identifier => {
                let is_member = near(-1) == "." && near(-2) != ".";
                // After a `|`, this could be a closure's parameter with its type.
                let is_field =
                    matches!(near(-1), "{" | ",") && near(1) == ":" && open.last() == Some(&"{") && !has_closure;
                names.extend((!is_member && !is_field).then(|| rust::unraw(token.text)));
            }
            // A format string can name variables.
            Kind::Literal if token.text.contains('{') => {
                names.extend(token.text.split(|c| !rust::is_word_character(c)))
            }
            _ if token.nesting() > 0 => open.push(token.text),
            _ if token.nesting() < 0 => _ = open.pop(),
            _ => has_closure |= token.text == "|",
        }
    }
    names
}
