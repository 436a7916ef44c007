//! A railroad diagram for each rule, as it is written.

use std::collections::BTreeMap;

use grmgen::source::wording::printable;
use grmgen::source::{Diagnostics, Source};
use grmgen::syntax::{self, Definition, Element, Repetition, Term, TermKind};
use railroad::{
    Choice, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart, Terminal,
};

type Part = Box<dyn Node>;

pub struct Drawing {
    pub name: String,
    /// With its parameters.
    pub title: String,
    pub svg: String,
}

struct Artist<'a> {
    source: &'a Source,
    /// Each rule's place among the drawings.
    rules: &'a BTreeMap<&'a str, usize>,
    definition: &'a Definition,
}

/// In the order of their first definitions. Each links to `#rule-N` for the rules that it uses.
pub fn draw(source: &Source) -> Vec<Drawing> {
    let file = syntax::read(source, &mut Diagnostics::default());
    let (mut rules, mut grouped) = (BTreeMap::new(), Vec::<Vec<&Definition>>::new());
    for definition in &file.definitions {
        let index = *rules.entry(definition.name.text.as_str()).or_insert(grouped.len());
        grouped.resize(grouped.len().max(index + 1), Vec::new());
        grouped[index].push(definition);
    }
    let drawing = |definitions: &Vec<&Definition>| {
        let (definition, name) = (definitions[0], definitions[0].name.text.clone());
        let artist = Artist { source, rules: &rules, definition };
        let alternatives = definitions.iter().flat_map(|definition| &definition.alternatives).map(|alternative| {
            artist.sequence(
                alternative
                    .elements
                    .iter()
                    .filter_map(|element| if let Element::Term { term, .. } = element { Some(term) } else { None }),
            )
        });
        let track: Vec<Part> =
            vec![Box::new(SimpleStart), Box::new(Choice::new(alternatives.collect())), Box::new(SimpleEnd)];
        let parameters: Vec<_> = definition.parameters.iter().map(|parameter| parameter.text.as_str()).collect();
        let title = if parameters.is_empty() { name.clone() } else { format!("{name}<{}>", parameters.join(", ")) };
        let diagram = Diagram::new(Sequence::new(track));
        Drawing { name, title, svg: format!("<div style=\"width:{}px\">{diagram}</div>", diagram.width()) }
    };
    grouped.iter().map(drawing).collect()
}

impl Artist<'_> {
    fn sequence<'t>(&self, terms: impl IntoIterator<Item = &'t Term>) -> Part {
        Box::new(Sequence::new(terms.into_iter().map(|term| self.term(term)).collect()))
    }

    fn symbol(&self, name: &str, label: &str) -> Part {
        let label = printable(label);
        match self.rules.get(name) {
            _ if self.definition.parameters.iter().any(|parameter| parameter.text == name) => {
                Box::new(NonTerminal::new(label))
            }
            Some(index) => Box::new(Link::new(NonTerminal::new(label), format!("#rule-{index}"))),
            None => Box::new(Terminal::new(label)),
        }
    }

    fn term(&self, term: &Term) -> Part {
        let written = self.source.slice(term.span);
        let repeated = |item: Part, between: Part, may_be_empty: bool| -> Part {
            let repeat = Repeat::new(item, between);
            if may_be_empty { Box::new(Optional::new(repeat)) } else { Box::new(repeat) }
        };
        match &term.kind {
            TermKind::Symbol(_) => self.symbol(written, written),
            TermKind::Instance(name, arguments) => match (name.text.as_str(), &arguments[..]) {
                (built_in @ ("list" | "list1"), [item, separator]) if !self.rules.contains_key(built_in) => {
                    repeated(self.term(item), self.term(separator), built_in == "list")
                }
                (name, _) => self.symbol(name, written),
            },
            TermKind::Repeat(inner, Repetition::Optional) => Box::new(Optional::new(self.term(inner))),
            TermKind::Repeat(inner, repetition) => {
                repeated(self.term(inner), Box::new(Empty), *repetition == Repetition::ZeroOrMore)
            }
            TermKind::Group(choices) => {
                Box::new(Choice::new(choices.iter().map(|terms| self.sequence(terms)).collect()))
            }
        }
    }
}
