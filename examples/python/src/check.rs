//! What Python's parser refuses, and the rules of the grammar let through.

type Checked = Result<(), &'static str>;

fn require(holds: bool, message: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(message) }
}

/// What an expression is as a target. Each form can stand in fewer places than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// A name, an attribute or a subscript.
    Single,
    /// A tuple or a list of targets.
    Sequence,
    /// A target with a `*` in it.
    Starred,
    /// No target.
    Value,
}

impl Form {
    pub fn sequence(items: impl Iterator<Item = Self>) -> Self {
        items.fold(Self::Sequence, Self::max)
    }

    pub fn starred(self) -> Self {
        self.max(Self::Starred)
    }

    pub fn assign(self) -> Checked {
        require(self <= Self::Starred, "this cannot be assigned to")
    }

    pub fn assign_single(self) -> Checked {
        require(self == Self::Single, "the target must be one name, attribute or subscript")
    }

    pub fn delete(self) -> Checked {
        require(self <= Self::Sequence, "this cannot be deleted")
    }
}

/// What stands between brackets, with commas. In parentheses it may turn out to be the first items of a `with`.
pub struct Elements {
    widest: Form,
    are_expressions: bool,
}

impl Elements {
    pub fn expression(form: Form) -> Self {
        Self { widest: form, are_expressions: true }
    }

    pub fn other(form: Form) -> Self {
        Self { widest: form, are_expressions: false }
    }

    pub fn join(self, next: Self) -> Self {
        Self { widest: self.widest.max(next.widest), are_expressions: self.are_expressions && next.are_expressions }
    }

    pub fn form(self) -> Form {
        self.widest.max(Form::Sequence)
    }

    pub fn enter(self) -> Checked {
        require(self.are_expressions, "an item of `with` cannot have `*` or `:=`")
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Argument {
    Positional,
    Unpacked,
    Keyword,
    UnpackedKeywords,
}

pub fn arguments(list: &[Argument]) -> Checked {
    let follows = |later, earlier| list.iter().skip_while(|&&kind| kind != earlier).any(|&kind| kind == later);
    require(!follows(Argument::Positional, Argument::Keyword), "a positional argument follows a keyword argument")?;
    require(!follows(Argument::Positional, Argument::UnpackedKeywords), "a positional argument follows `**`")?;
    require(!follows(Argument::Unpacked, Argument::UnpackedKeywords), "`*` follows `**`")
}

#[derive(Clone, Copy, PartialEq)]
pub enum Parameter {
    Required,
    Optional,
    Slash,
    /// `*` alone.
    Star,
    Rest,
    Keywords,
}

pub fn parameters(list: &[Parameter]) -> Checked {
    use Parameter::{Keywords, Optional, Required, Rest, Slash, Star};
    let list = list.strip_suffix(&[Keywords]).unwrap_or(list);
    require(!list.contains(&Keywords), "no parameter can follow that with `**`")?;
    require(list.last() != Some(&Star), "a named parameter must follow a bare `*`")?;
    let mut parts = list.split(|kind| matches!(kind, Star | Rest));
    let (positional, named) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
    require(parts.next().is_none(), "`*` can stand only once")?;
    require(!named.contains(&Slash), "`/` must stand before `*`")?;
    require(!positional.starts_with(&[Slash]), "a parameter must stand before `/`")?;
    require(positional.iter().filter(|&&kind| kind == Slash).count() <= 1, "`/` can stand only once")?;
    let mut from_first_default = positional.iter().skip_while(|&&kind| kind != Optional);
    require(from_first_default.all(|&kind| kind != Required), "a parameter with no default follows one with a default")
}

pub fn capture(name: &str) -> Checked {
    require(name != "_", "`_` cannot be a target here")
}

pub fn string(token: &str) -> Checked {
    escapes(token).try_for_each(|escape| match escape.split_at_checked(1) {
        Some(("x", rest)) => code(rest, 2),
        Some(("u", rest)) => code(rest, 4),
        Some(("U", rest)) => code(rest, 8),
        Some(("N", rest)) => require(rest.starts_with('{') && rest.find('}') > Some(1), "`\\N` needs a name in braces"),
        _ => Ok(()),
    })
}

pub fn bytes(token: &str) -> Checked {
    require(token.is_ascii(), "bytes can hold only ASCII characters")?;
    escapes(token).filter_map(|escape| escape.strip_prefix('x')).try_for_each(|rest| code(rest, 2))
}

/// The rest of the token after each backslash that starts an escape.
fn escapes(token: &str) -> impl Iterator<Item = &str> {
    let is_raw = token.chars().take_while(char::is_ascii_alphabetic).any(|letter| matches!(letter, 'r' | 'R'));
    let mut rest = if is_raw { "" } else { token };
    std::iter::from_fn(move || {
        let (_, escape) = rest.split_once('\\')?;
        rest = escape.strip_prefix('\\').unwrap_or(escape);
        Some(escape)
    })
}

fn code(text: &str, length: usize) -> Checked {
    let digits = text.get(..length).filter(|digits| !digits.starts_with('+'));
    let code = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
    require(code.is_some_and(|code| code <= char::MAX.into()), "an escape is cut short, or out of range")
}
