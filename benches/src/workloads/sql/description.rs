//! Reads the description of the SQL-like language into plain rules. The build script shares this file.

const LANGUAGE: &str = include_str!("language.txt");
const OBJECT_KINDS: [&str; 19] = [
    "sequence",
    "database",
    "role",
    "schema",
    "tablespace",
    "domain",
    "type",
    "extension",
    "server",
    "policy",
    "publication",
    "subscription",
    "collation",
    "aggregate",
    "statistics",
    "rule",
    "event",
    "language",
    "catalog",
];
const OBJECT_STATEMENTS: &str = "{kind}_statement: 4~ CREATE {KIND} if_absent? path {kind}_option*
    | 2~ ALTER {KIND} path {kind}_option {kind}_option* | ALTER {KIND} path RENAME TO name
    | ALTER {KIND} path OWNER TO grantee | 2~ DROP {KIND} if_exists? path, behaviour? | COMMENT ON {KIND} path IS Text
";

/// A token whose text is its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Valued {
    Name,
    Number,
    Text,
    Parameter,
}

impl Valued {
    pub const ALL: [Self; 4] = [Self::Name, Self::Number, Self::Text, Self::Parameter];
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Literal(String),
    Valued(Valued),
    /// An index into [`Description::rules`].
    Rule(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Node,
    Optional,
    List,
}

pub struct Alternative {
    pub weight: u32,
    pub symbols: Vec<Symbol>,
}

pub struct Rule {
    /// As it is written, with any suffix.
    pub name: String,
    pub shape: Shape,
    pub alternatives: Vec<Alternative>,
}

/// The first rule is the start.
pub struct Description {
    pub rules: Vec<Rule>,
}

impl Description {
    pub fn read() -> Self {
        let mut text = LANGUAGE.to_string();
        for kind in OBJECT_KINDS {
            text += &OBJECT_STATEMENTS.replace("{kind}", kind).replace("{KIND}", &kind.to_uppercase());
        }
        text += &format!("object_statement: {}_statement", OBJECT_KINDS.join("_statement | "));
        Self::parse(&text)
    }

    pub fn parse(text: &str) -> Self {
        let text = text.replace("\n ", " ");
        let lines = text.lines().filter(|line| !line.starts_with('#'));
        let (names, bodies): (Vec<_>, Vec<_>) = lines.filter_map(|line| line.split_once(": ")).unzip();

        let declare = |name: &str| Rule { name: name.into(), shape: Shape::Node, alternatives: Vec::new() };
        let mut description = Self { rules: names.into_iter().map(declare).collect() };
        for (index, body) in bodies.into_iter().enumerate() {
            description.define(index, body);
        }
        description
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.rules.iter().position(|rule| rule.name == name)
    }

    fn define(&mut self, index: usize, body: &str) {
        self.rules[index].alternatives = body.split(" | ").map(|text| self.alternative(text)).collect();
    }

    fn alternative(&mut self, text: &str) -> Alternative {
        let (weight, words) = text.split_once('~').unwrap_or(("1", text));
        Alternative {
            weight: weight.trim().parse().expect("a weight is a number"),
            symbols: words.split_whitespace().map(|word| self.symbol(word)).collect(),
        }
    }

    fn symbol(&mut self, word: &str) -> Symbol {
        if let Some(index) = self.find(word) {
            return Symbol::Rule(index);
        }
        if let Some(token) = Valued::ALL.into_iter().find(|token| format!("{token:?}") == word) {
            return Symbol::Valued(token);
        }
        let (shape, body) = match word.split_at(word.len() - 1) {
            ("", _) => return Symbol::Literal(word.into()),
            (item, "?") => (Shape::Optional, format!("3~ | 2~ {item}")),
            (item, "*") => (Shape::List, format!("1~ | {word} {item}")),
            (item, ",") => (Shape::List, format!("3~ {item} | 2~ {word} , {item}")),
            _ => {
                assert!(!word.contains(char::is_lowercase), "`{word}` has no rule");
                return Symbol::Literal(word.into());
            }
        };
        let index = self.rules.len();
        self.rules.push(Rule { name: word.into(), shape, alternatives: Vec::new() });
        self.define(index, &body);
        Symbol::Rule(index)
    }
}
