//! Reads the rules, and the code after them.

use grmgen::source::Span;

use super::cursor::{Cursor, Parsed, starts_name};
use super::patterns::Patterns;
use super::tree::{Fault, File, Item, Rule, StateId};

const MOST_RULES: usize = 20_000;

/// A `<A,B>{` that is not closed yet.
struct Scope {
    opening: Span,
    /// With those of the scopes around it.
    states: Vec<StateId>,
}

pub fn read<'a>(cursor: &mut Cursor<'a>, patterns: &mut Patterns<'a>, file: &mut File) -> Parsed<()> {
    let (section_start, mut scopes, mut rules) = (cursor.at, Vec::<Scope>::new(), 0);
    // Whether the line has had a comment or code, after which all of it is code.
    let mut follows_code = false;
    while !cursor.rest().is_empty() && !cursor.eat("%%") {
        let is_indented = cursor.blanks();
        let start = cursor.at;
        // Whatever its manual says, flex takes indented text for a rule once the rules have begun.
        let is_code = follows_code || is_indented && scopes.is_empty() && rules == 0 || cursor.sees("//");
        if cursor.at_line_end() {
            file.items.push(Item::Gap);
        } else if cursor.sees("/*") {
            file.items.push(Item::Comment(cursor.comment()?));
        } else if cursor.sees("%{") {
            file.items.push(Item::Code(cursor.code_block()?));
        } else if is_code {
            file.push_indented_code(cursor.code(false)?, cursor.text());
        } else if cursor.eat("}") {
            if scopes.pop().is_none() {
                return cursor.fail(start, "this `}` closes nothing");
            }
            cursor.eat_line_end();
            continue;
        } else {
            let mut states = scopes.last().map_or(Vec::new(), |scope| scope.states.clone());
            if !cursor.sees("<<EOF>>") && cursor.eat("<") {
                states.extend(state_list(cursor, file)?);
                states.sort_unstable();
                states.dedup();
                if opens_scope(cursor) {
                    scopes.push(Scope { opening: cursor.since(start), states });
                    cursor.eat_line_end();
                    continue;
                }
                // The pattern may stand on a later line.
                if cursor.eat_line_end() {
                    cursor.take_while(char::is_whitespace);
                }
            }
            if states.is_empty() {
                states.extend((0..file.states.len()).filter(|&state| !file.states[state].is_exclusive));
            }
            let pattern = if cursor.eat("<<EOF>>") { None } else { Some(patterns.rule(cursor)?) };
            rules += 1;
            if rules > MOST_RULES {
                return cursor.fail(start, format!("there are more than {MOST_RULES} rules"));
            }
            let span = cursor.since(start);
            cursor.blanks();
            let shares_action = cursor.sees("|");
            let action = if cursor.sees("%{") { cursor.code_block()? } else { cursor.code(true)? };
            file.items.push(Item::Rule(Rule { span, states, pattern, action, shares_action }));
        }
        follows_code = !cursor.eat_line_end();
    }
    if let Some(scope) = scopes.last() {
        return Err(Fault::new(scope.opening, "this scope has no closing `}`"));
    }
    file.rule_section = cursor.since(section_start);
    file.items.extend([Item::Gap, Item::Code(Span::new(cursor.at, cursor.at + cursor.rest().len()))]);
    share_actions(file)
}

/// After its `<`.
fn state_list(cursor: &mut Cursor, file: &File) -> Parsed<Vec<StateId>> {
    let mut states = Vec::new();
    loop {
        cursor.take_while(char::is_whitespace);
        let start = cursor.at;
        if cursor.eat("*") {
            states = (0..file.states.len()).collect();
        } else {
            let Some(name) = cursor.name() else {
                return cursor
                    .fail(start, "expected the name of a start condition; the character `<` is written `\\<`");
            };
            match file.states.iter().position(|state| state.name == name) {
                Some(state) => states.push(state),
                None => return cursor.fail(start, format!("no `%s` or `%x` declares the start condition `{name}`")),
            }
        }
        cursor.blanks();
        if cursor.eat(">") {
            return Ok(states);
        }
        if !cursor.eat(",") {
            return cursor.fail(cursor.at, "expected `,` or `>` after a start condition");
        }
    }
}

/// Passes the `{` of a scope, which is not that of a `{name}`.
fn opens_scope(cursor: &mut Cursor) -> bool {
    let mut ahead = *cursor;
    ahead.take_while(char::is_whitespace);
    let opens = ahead.eat("{") && !ahead.rest().starts_with(starts_name);
    if opens {
        *cursor = ahead;
    }
    opens
}

fn share_actions(file: &mut File) -> Parsed<()> {
    let mut next = None;
    for item in file.items.iter_mut().rev() {
        let Item::Rule(rule) = item else { continue };
        if rule.shares_action {
            rule.action = next.ok_or(Fault::new(rule.action, "no rule follows, whose action this `|` could share"))?;
        }
        next = Some(rule.action);
    }
    Ok(())
}
