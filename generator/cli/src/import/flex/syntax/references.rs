//! Reads the definitions that are put in with parentheses, which become named patterns.

use std::rc::Rc;

use grmgen::limits::NESTING;
use grmgen::source::Span;

use super::cursor::{Cursor, Parsed};
use super::patterns::{Patterns, file_flags};
use crate::import::flex::pattern::{Named, Regex};

impl<'a> Patterns<'a> {
    /// A definition as a `%pattern`, if it can be one. A fault in one that no rule uses does not count.
    pub fn named(&mut self, name: &'a str) -> Option<Rc<Named>> {
        (self.flags, self.depth) = (file_flags(self.options), 0);
        let body = self.definitions[name];
        (!self.is_bare(body)).then(|| self.named_pattern(name, body).ok())?.filter(|named| !named.regex.is_trivial())
    }

    /// The `{name}` that is next.
    pub(super) fn definition(&mut self) -> Parsed<Regex> {
        let Some((name, body, after)) = self.reference()? else {
            return self.fail("expected a name or a count after `{`; the character is written `\\{`");
        };
        let flags = self.flags;
        let here = if flags == file_flags(self.options) { None } else { Some(self.body(body)?) };
        self.flags = file_flags(self.options);
        let depth = self.depth;
        let named = self.named_pattern(name, body);
        (self.flags, self.depth) = (flags, depth);
        let regex = match (named, here) {
            // The flags of this place give it another meaning than its `%pattern` has.
            (Ok(named), Some(here)) if here != named.regex => here,
            (Err(_), Some(here)) => here,
            (Ok(named), _) if named.regex.is_trivial() => named.regex.clone(),
            (named, _) => Regex::Named(named?),
        };
        self.spend(regex.size())?;
        if regex.depth() > NESTING {
            return after.fail(self.cursor.at, format!("this is nested more than {NESTING} deep"));
        }
        self.cursor = after;
        Ok(regex)
    }

    fn named_pattern(&mut self, name: &'a str, body: Span) -> Parsed<Rc<Named>> {
        if !self.named.contains_key(name) {
            let (regex, mut new_name) = (self.body(body)?, name.replace('-', "_"));
            while name.contains('-') && !self.taken_names.insert(new_name.clone()) {
                new_name.push('_');
            }
            self.named.insert(name, Rc::new(Named { name: new_name, regex }));
        }
        Ok(Rc::clone(&self.named[name]))
    }

    fn body(&mut self, body: Span) -> Parsed<Regex> {
        let outer = std::mem::replace(&mut self.cursor, Cursor::new(self.input.source.text(), body));
        let suspended = std::mem::take(&mut self.suspended);
        self.depth += 1;
        let regex = self.choice().and_then(|regex| match self.cursor.peek() {
            None => Ok(regex),
            Some('/') => self.fail("a definition cannot have trailing context; the character is written `\\/`"),
            Some(')') => self.fail("this `)` closes nothing"),
            Some(_) => self.fail("a definition goes on to the end of its line, so a blank in it has to be quoted"),
        });
        (self.cursor, self.suspended, self.depth) = (outer, suspended, self.depth - 1);
        regex
    }
}
