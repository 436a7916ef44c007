//! Says what a name or a directive is.

use grmgen::source::Span;
use grmgen::syntax::{DeclarationKind as Kind, Definition, Language, Tag, Token, TokenDeclaration, Typed};

use super::index::{Class, Entity, Index, RESERVED, Role};
use super::lexemes::Kind as LexemeKind;
use super::{directives, rule_sets};

/// More would fill the screen.
const MOST_TOKENS: usize = 40;
const MOST_INSTANCES: usize = 4;
const MOST_LINES: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Span,
    pub markdown: String,
}

pub fn at(index: &Index, offset: usize) -> Option<Hover> {
    let Some(mention) = index.mention_at(offset) else { return directive(index, offset) };
    let source = index.source;
    let paragraphs = match index.owner(mention.entity) {
        Entity::Position(span) => operand(index, span),
        entity @ Entity::Binding { .. } => {
            // It names what ends last before it.
            let at = index.definitions(entity).first()?.start;
            let operands = index.scopes.iter().flat_map(|scope| scope.operands.iter().chain(&scope.head));
            let named = operands.filter(|operand| operand.name.is_some_and(|(_, named)| named == entity));
            let span = named.map(|operand| operand.span).filter(|span| span.end <= at).max();
            span.map_or_else(|| vec!["A name for this value.".to_owned()], |span| operand(index, span))
        }
        Entity::Parameter { rule, name } => vec![format!("`{name}` is a parameter of `{rule}`.")],
        Entity::List(name) => {
            let least = if name == "list" { "Zero" } else { "One" };
            vec![fenced(&format!("{name}<X, Sep> -> Vec<X>")), format!("{least} or more `X`, with `Sep` between them.")]
        }
        Entity::Label(name) => vec![format!("`{name}` is a kind of node in trees.")],
        Entity::File(id) => vec![code(&source.file(id).path)],
        entity @ (Entity::Pattern(_) | Entity::Mode(_)) => {
            let lead = matches!(entity, Entity::Mode(_)).then(|| format!("Lexer mode {}.", source.quote(mention.span)));
            lead.into_iter().chain(declarations(index, entity)).collect()
        }
        entity => match (entity, index.class(entity)?) {
            (Entity::Symbol(name), Class::Rule) => rule(index, name),
            (_, Class::Skip) => declarations(index, entity).into_iter().collect(),
            _ => token(index, entity),
        },
    };
    (!paragraphs.is_empty()).then(|| Hover { span: mention.extent, markdown: paragraphs.join("\n\n") })
}

fn directive(index: &Index, offset: usize) -> Option<Hover> {
    let lexeme = index.lexemes[..index.lexemes.partition_point(|lexeme| lexeme.span.start <= offset)].last()?;
    let span = match lexeme.kind {
        LexemeKind::Plain(Token::Directive | Token::Separator) => lexeme.span,
        LexemeKind::Prologue => Span::new(lexeme.span.start, lexeme.span.start + "%{".len()),
        _ => return None,
    };
    let summary = directives::summary(index.source.slice(span)).filter(|_| offset <= span.end)?;
    Some(Hover { span, markdown: summary.to_owned() })
}

/// Markdown's code span, with more backticks around it than it can hold in a row.
fn code(text: &str) -> String {
    match "`".repeat(text.matches('`').count()) {
        ticks if ticks.is_empty() => format!("`{text}`"),
        ticks => format!("`{ticks} {text} {ticks}`"),
    }
}

fn fenced(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().take(MOST_LINES + 1).collect();
    if let Some(last) = lines.get_mut(MOST_LINES) {
        *last = "…";
    }
    let fence = "`".repeat(3 + text.matches("``").count() * 2);
    format!("{fence}grmgen\n{}\n{fence}", lines.join("\n"))
}

fn operand(index: &Index, span: Span) -> Vec<String> {
    let symbol = index.mention_at(span.start).filter(|mention| mention.span == span);
    let ty = symbol.and_then(|mention| value_type(index, index.owner(mention.entity)));
    [fenced(index.source.slice(span))].into_iter().chain(ty.map(|ty| format!("Type: {}", code(ty)))).collect()
}

fn is_mention_of<'a>(index: &Index<'a>, span: Span, entity: Entity<'a>) -> bool {
    index.mention_at(span.start).is_some_and(|mention| index.owner(mention.entity) == entity)
}

fn token_declarations<'i, 'a>(index: &'i Index<'a>, entity: Entity<'a>) -> impl Iterator<Item = &'i TokenDeclaration> {
    let tokens = index.file.declarations.iter().flat_map(|declaration| match &declaration.kind {
        Kind::Tokens(tokens) => tokens.as_slice(),
        _ => &[],
    });
    tokens.filter(move |token| is_mention_of(index, token.symbol.name.span, entity))
}

fn declared_type<'a>(index: &Index<'a>, entity: Entity<'a>) -> Option<Tag> {
    let entries = index.file.declarations.iter().flat_map(|declaration| match &declaration.kind {
        Kind::Types(entries) | Kind::Nonterminals(entries) | Kind::Precedence(_, entries) => entries.as_slice(),
        _ => &[],
    });
    let entries = entries.chain(token_declarations(index, entity).map(|token| &token.symbol));
    let heads = index.file.definitions.iter().map(|definition| (definition.name.span, definition.tag));
    let mut typed = heads.chain(entries.map(|Typed { name, tag, .. }| (name.span, *tag)));
    typed.find_map(|(span, tag)| tag.filter(|_| is_mention_of(index, span, entity)))
}

/// Without a declared type, a token of the generated lexer has its text.
fn value_type<'a>(index: &Index<'a>, entity: Entity<'a>) -> Option<&'a str> {
    if let Some(tag) = declared_type(index, entity) {
        return Some(index.source.slice(tag.text).trim());
    }
    let mut kinds = index.file.declarations.iter().map(|declaration| &declaration.kind);
    let has_own_tokens = kinds.clone().any(|kind| matches!(kind, Kind::Lexer(_) | Kind::TokenType(_)));
    let has_text = matches!(entity, Entity::Character(_) | Entity::String(_))
        || token_declarations(index, entity).any(|token| token.pattern.is_some() || token.alias.is_some());
    let takes_bytes = kinds.any(|kind| matches!(kind, Kind::Input(word) if word.text == "bytes"));
    (has_text && !has_own_tokens && index.file.language == Language::Rust).then_some(if takes_bytes {
        "&'input [u8]"
    } else {
        "&'input str"
    })
}

/// The declarations that define a pattern, a skip or a mode.
fn declarations<'a>(index: &Index<'a>, entity: Entity<'a>) -> Option<String> {
    let spans: Vec<_> = index.mentions_of(entity).filter(|found| found.role == Role::Definition).collect();
    let around = index.file.declarations.iter().map(|declaration| declaration.span);
    let around = around.filter(|around| spans.iter().any(|found| around.range().contains(&found.span.start)));
    let lines: Vec<_> = around.map(|span| index.source.slice(span)).collect();
    (!lines.is_empty()).then(|| fenced(&lines.join("\n")))
}

fn token<'a>(index: &Index<'a>, entity: Entity<'a>) -> Vec<String> {
    let source = index.source;
    let lines = token_declarations(index, entity).map(|token| {
        let alias = token.alias.as_ref().map(|alias| alias.span);
        let parts = [Some(token.symbol.name.span), alias, token.pattern.map(|pattern| pattern.span)];
        let parts = parts.into_iter().flatten().map(|span| source.slice(span));
        format!("%token {}", parts.collect::<Vec<_>>().join(" "))
    });
    let mut lines: Vec<_> = lines.collect();
    if lines.is_empty() {
        lines.extend(index.mentions_of(entity).take(1).map(|first| format!("%token {}", source.slice(first.span))));
    }
    let mut paragraphs = vec![fenced(&lines.join("\n"))];
    if let Entity::Symbol(name) = entity
        && RESERVED.contains(&name)
    {
        let meaning = match name {
            "YYEOF" => "the end of the input",
            "YYUNDEF" => "a token that the grammar does not know",
            _ => "in a rule, it stands for the input that recovery leaves out",
        };
        paragraphs.push(format!("Built in: {meaning}."));
    }
    paragraphs.extend(value_type(index, entity).map(|ty| format!("Type: {}", code(ty))));
    paragraphs.extend(precedence(index, entity));
    paragraphs
}

fn precedence<'a>(index: &Index<'a>, entity: Entity<'a>) -> Option<String> {
    let levels = index.file.declarations.iter().filter_map(|declaration| match &declaration.kind {
        Kind::Precedence(associativity, entries) => Some((associativity.keyword(), entries)),
        _ => None,
    });
    let count = levels.clone().count();
    let has_token = |entries: &[Typed]| entries.iter().any(|entry| is_mention_of(index, entry.name.span, entity));
    let ((keyword, _), level) = levels.zip(1..).find(|((_, entries), _)| has_token(entries))?;
    Some(format!("Precedence: `%{keyword}`, level {level} of {count}"))
}

fn rule<'a>(index: &Index<'a>, name: &'a str) -> Vec<String> {
    let definition = index.file.definitions.iter().find(|definition| definition.name.text == name);
    let mut head = definition.map_or(name.to_owned(), head);
    if let Some(ty) = value_type(index, Entity::Symbol(name)) {
        head = format!("{head} -> {ty}");
    }
    let mut paragraphs = vec![fenced(&head)];
    let instances = rule_sets::of(&index.mended, &index.file, name);
    for sets in instances.iter().take(MOST_INSTANCES) {
        let title = if sets.name == name { String::new() } else { format!(" of {}", code(&sets.name)) };
        let first = match (sets.is_nullable, sets.first.is_empty()) {
            (true, true) => "ε".to_owned(),
            (true, false) => format!("ε {}", listed(&sets.first)),
            (false, _) => listed(&sets.first),
        };
        paragraphs.push(format!("FIRST{title}: {first}"));
        paragraphs.push(match &sets.follow {
            Some(follow) => format!("FOLLOW{title}: {}", listed(follow)),
            None => "No start symbol leads to it.".to_owned(),
        });
    }
    if instances.len() > MOST_INSTANCES {
        paragraphs.push(format!("It has {} instances in all.", instances.len()));
    }
    paragraphs
}

fn head(definition: &Definition) -> String {
    let parameters: Vec<_> = definition.parameters.iter().map(|word| word.text.as_str()).collect();
    let parameters = if parameters.is_empty() { String::new() } else { format!("<{}>", parameters.join(", ")) };
    format!("{}{}{parameters}", if definition.inline { "%inline " } else { "" }, definition.name.text)
}

fn listed(tokens: &[String]) -> String {
    let shown = tokens.iter().take(MOST_TOKENS).map(|token| code(token)).collect::<Vec<_>>().join(" ");
    match tokens.len() {
        0 => "nothing".to_owned(),
        count if count > MOST_TOKENS => format!("{shown} and {} more", count - MOST_TOKENS),
        _ => shown,
    }
}
