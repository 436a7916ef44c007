//! What an action means to the lexer.

use grmgen::grammar::TokenId;
use grmgen::source::wording::printable;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Effect {
    pub outcome: Outcome,
    /// `BEGIN x` pops, and then pushes `x`.
    pub pop: bool,
    /// A position among the start conditions; 0 is `INITIAL`.
    pub push: Option<usize>,
    pub keep: Keep,
    /// Empty if the action is ported in full.
    pub doubts: Vec<Doubt>,
    /// Whether it does more than the fields above say, such as making a value.
    pub has_other_code: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Skip,
    Token(TokenId),
    /// `return yytext[0]`.
    FirstByte,
    /// An error, with its message.
    Invalid(String),
    End,
}

/// How much of the match is not given back to the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Keep {
    #[default]
    All,
    First(usize),
    AllBut(usize),
}

/// Why an effect is only a stand-in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// The outcomes, in words.
    ChoosesToken(Vec<String>),
    ChoosesState,
    ChoosesLength,
    SeveralStates,
    /// By the function or macro of that name.
    ReadsInput(String),
    Jumps,
    UnknownToken(String),
    UnknownState(String),
    UnknownMacro(String),
    AmbiguousMacro(String),
    TooComplex,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text = match self {
            Self::ChoosesToken(outcomes) => match &outcomes[..] {
                [first, second] => format!("chooses between {first} and {second}"),
                _ if outcomes.len() > 4 => format!("chooses among {} and others", outcomes[..3].join(", ")),
                _ => format!("chooses among {}", outcomes.join(", ")),
            },
            Self::ChoosesState => "chooses its next start condition".to_owned(),
            Self::ChoosesLength => "computes how much of the match to keep".to_owned(),
            Self::SeveralStates => "sets more than one start condition".to_owned(),
            Self::ReadsInput(name) => format!("handles the input by itself, with `{name}`"),
            Self::Jumps => "jumps with `goto`".to_owned(),
            Self::UnknownToken(code) if code.is_empty() => "returns no token".to_owned(),
            Self::UnknownToken(code) => format!("returns `{code}`, which is not a token of the grammar"),
            Self::UnknownState(code) => format!("goes to `{code}`, which is not a start condition"),
            Self::UnknownMacro(name) => format!("uses `{name}`, which is defined elsewhere and may return"),
            Self::AmbiguousMacro(name) => format!("uses `{name}`, which has several definitions"),
            Self::TooComplex => "is too involved to follow".to_owned(),
        };
        write!(f, "{}", printable(&text))
    }
}

/// What is known of a match, beyond its rule.
#[derive(Clone, Debug, Default)]
pub struct Situation {
    pub state: Option<usize>,
    pub first_byte: Option<u8>,
    pub is_one_byte: bool,
    /// The start conditions that the [register](super::Analyser::initial_register) may hold. Empty for any of its own.
    pub register: Vec<usize>,
}

/// The parts of a [`Situation`] that an action looks at.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    pub state: bool,
    pub first_byte: bool,
}

/// Where one path through an action leaves the lexer.
#[derive(Clone, Copy, Debug)]
pub struct Exit {
    pub state: NextState,
    pub register: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub enum NextState {
    Same,
    Known(usize),
    /// One from the stack.
    Earlier,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub effect: Effect,
    pub needs: Needs,
    pub exits: Vec<Exit>,
    /// The steps that it took.
    pub cost: usize,
}
