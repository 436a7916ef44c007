//! Bison's XML report.

use std::fmt::{Result, Write};

use grmgen::base::Index;
use grmgen::grammar::Symbol;
use grmgen::lr::{StateId, Verdict};

use super::listing::symbol_number;
use super::{Subject, escape_markup as escape};

/// The release whose schema this follows.
const BISON_VERSION: &str = "3.8.2";

/// Writes one element to a line, as Bison does.
struct Writer<'a> {
    out: &'a mut String,
    depth: usize,
}

impl Writer<'_> {
    fn line(&mut self, text: std::fmt::Arguments) -> Result {
        writeln!(self.out, "{:1$}{text}", "", self.depth * 2)
    }

    /// `start` is a name and perhaps attributes. An element with no content is closed at once.
    fn element(&mut self, start: &str, content: impl FnOnce(&mut Self) -> Result) -> Result {
        self.line(format_args!("<{start}>"))?;
        let length = self.out.len();
        self.depth += 1;
        content(self)?;
        self.depth -= 1;
        if self.out.len() == length {
            self.out.insert(length - ">\n".len(), '/');
            return Ok(());
        }
        self.line(format_args!("</{}>", start.split(' ').next().unwrap_or(start)))
    }

    fn symbols<'a>(&mut self, mut names: impl Iterator<Item = &'a str>) -> Result {
        names.try_for_each(|name| self.line(format_args!("<symbol>{}</symbol>", escape(name))))
    }
}

pub fn write(out: &mut String, subject: &Subject) -> Result {
    out.push_str("<?xml version=\"1.0\"?>\n\n");
    Writer { out, depth: 0 }.element(&format!("bison-xml-report version=\"{BISON_VERSION}\""), |xml| {
        xml.line(format_args!("<filename>{}</filename>", escape(subject.source.path())))?;
        xml.element("grammar", |xml| {
            xml.element("rules", |xml| rules(xml, subject))?;
            xml.element("terminals", |xml| terminals(xml, subject))?;
            xml.element("nonterminals", |xml| nonterminals(xml, subject))
        })?;
        xml.element("automaton", |xml| {
            subject
                .table
                .automaton
                .states
                .ids()
                .try_for_each(|id| xml.element(&format!("state number=\"{}\"", id.0), |xml| state(xml, subject, id)))
        })
    })
}

fn rules(xml: &mut Writer, subject: &Subject) -> Result {
    let (grammar, useless_in_parser) = (subject.grammar, subject.rules_useless_in_parser());
    grammar.rules.entries().try_for_each(|(id, rule)| {
        let usefulness = match id.index() {
            index if index >= grammar.useful_rules => "useless-in-grammar",
            _ if useless_in_parser.contains(id) => "useless-in-parser",
            _ => "useful",
        };
        let explicit = rule.precedence.filter(|_| rule.has_explicit_precedence);
        let precedence = explicit
            .map_or(String::new(), |token| format!(" percent_prec=\"{}\"", escape(&grammar.tokens[token].name)));
        xml.element(&format!("rule number=\"{}\" usefulness=\"{usefulness}\"{precedence}", id.0), |xml| {
            xml.line(format_args!("<lhs>{}</lhs>", escape(&grammar.nonterminals[rule.lhs].name)))?;
            xml.element("rhs", |xml| {
                if rule.rhs.is_empty() {
                    xml.line(format_args!("<empty/>"))
                } else {
                    xml.symbols(rule.rhs.iter().map(|&symbol| grammar.name(symbol)))
                }
            })
        })
    })
}

fn name_and_type(name: &str, tag: Option<&str>) -> String {
    format!("name=\"{}\" type=\"{}\"", escape(name), escape(tag.unwrap_or_default()))
}

fn terminals(xml: &mut Writer, subject: &Subject) -> Result {
    let unused = subject.unused_tokens();
    subject.tokens_by_code().into_iter().try_for_each(|id| {
        let token = &subject.grammar.tokens[id];
        let (number, code, name) = (id.0, token.code, name_and_type(&token.name, token.tag.as_deref()));
        let usefulness = if unused.contains(id) { "unused-in-grammar" } else { "useful" };
        let rank = token.precedence.map_or(String::new(), |rank| {
            format!(" prec=\"{}\" assoc=\"{}\"", rank.level, rank.associativity.keyword())
        });
        xml.line(format_args!(
            "<terminal symbol-number=\"{number}\" token-number=\"{code}\" {name} usefulness=\"{usefulness}\"{rank}/>"
        ))
    })
}

fn nonterminals(xml: &mut Writer, subject: &Subject) -> Result {
    let grammar = subject.grammar;
    grammar.nonterminals.entries().try_for_each(|(id, nonterminal)| {
        let (number, name) = (
            symbol_number(grammar, Symbol::Nonterminal(id)),
            name_and_type(&nonterminal.name, nonterminal.tag.as_deref()),
        );
        let usefulness = if id.index() < grammar.useful_nonterminals { "useful" } else { "useless-in-grammar" };
        xml.line(format_args!("<nonterminal symbol-number=\"{number}\" {name} usefulness=\"{usefulness}\"/>"))
    })
}

fn state(xml: &mut Writer, subject: &Subject, id: StateId) -> Result {
    let (grammar, state, decisions) =
        (subject.grammar, &subject.table.automaton.states[id], &subject.table.decisions[id]);
    let token_name = |token| escape(subject.token_or_default(token));
    let mut items = state.closure(grammar);
    items.sort_unstable();
    xml.element("itemset", |xml| {
        items.iter().try_for_each(|&item| {
            xml.element(&format!("item rule-number=\"{}\" dot=\"{}\"", item.rule.0, item.dot), |xml| {
                match subject.lookahead(id, item) {
                    Some(lookahead) => xml.element("lookaheads", |xml| {
                        xml.symbols(lookahead.iter().map(|token| subject.token_or_default(Some(token))))
                    }),
                    None => Ok(()),
                }
            })
        })
    })?;
    xml.element("actions", |xml| {
        xml.element("transitions", |xml| {
            state.transitions().try_for_each(|(symbol, to)| {
                let kind = if symbol.token().is_some() { "shift" } else { "goto" };
                xml.line(format_args!(
                    "<transition type=\"{kind}\" symbol=\"{}\" state=\"{}\"/>",
                    escape(grammar.name(symbol)),
                    to.0
                ))
            })
        })?;
        xml.element("errors", |xml| {
            decisions.errors.iter().try_for_each(|&token| {
                xml.line(format_args!("<error symbol=\"{}\">nonassociative</error>", token_name(Some(token))))
            })
        })?;
        xml.element("reductions", |xml| {
            subject.reductions(id).iter().try_for_each(|listed| {
                let rule =
                    if grammar.is_accept_rule(listed.rule) { "accept".to_owned() } else { listed.rule.0.to_string() };
                xml.line(format_args!(
                    "<reduction symbol=\"{}\" rule=\"{rule}\" enabled=\"{}\"/>",
                    token_name(listed.token),
                    listed.is_enabled
                ))
            })
        })
    })?;
    xml.element("solved-conflicts", |xml| {
        decisions.resolutions.iter().try_for_each(|resolution| {
            let kind = match resolution.verdict {
                Verdict::Shift => "shift",
                Verdict::Reduce => "reduce",
                Verdict::Error => "error",
            };
            let (rule, token, reason) =
                (resolution.rule.0, token_name(Some(resolution.token)), subject.reason(resolution));
            xml.line(format_args!(
                "<resolution rule=\"{rule}\" symbol=\"{token}\" type=\"{kind}\">{}</resolution>",
                escape(&reason)
            ))
        })
    })
}
