//! How a repair changed the input.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;

use super::found::Found;
use super::summary::literal_text;

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Mend {
    /// Tokens from the error on were removed, and others put in their place.
    Edit { inserted: Box<[&'static str]>, removed: usize, is_sure: bool },
    /// The name before the error was taken for a keyword.
    Keyword { written: Box<str>, keyword: &'static str },
    /// A token before the error was removed, replaced or preceded by another.
    Earlier { token: Found, back: usize, inserted: Option<&'static str>, is_removed: bool },
}

/// Nobody means "name", and "name `(`" reads as one token. What was expected makes a better headline.
fn reads_badly(inserted: &[&'static str], removed: usize) -> bool {
    inserted.len() + removed > 1 && inserted.iter().any(|name| literal_text(name).is_none())
}

impl Mend {
    /// The whole message, if the repair is likely to be what was meant.
    pub fn headline(&self, found: &Found) -> Option<String> {
        match self {
            Self::Keyword { written, keyword } => {
                Some(format!("unexpected {found} after `{written}`; did you mean {keyword}?"))
            }
            Self::Edit { is_sure: false, .. } | Self::Earlier { .. } => None,
            Self::Edit { inserted, removed, .. } if reads_badly(inserted, *removed) => None,
            Self::Edit { inserted, removed: 0, .. } if *found == Found::End => {
                Some(format!("missing {} at end of input", inserted.join(" ")))
            }
            Self::Edit { inserted, removed: 0, .. } => Some(format!("missing {} before {found}", inserted.join(" "))),
            Self::Edit { inserted, .. } if inserted.is_empty() => Some(format!("unexpected {found}")),
            Self::Edit { inserted, .. } => Some(format!("unexpected {found}; did you mean {}?", inserted.join(" "))),
        }
    }

    /// What a headline leaves out, or all of a repair that has none.
    pub fn footnote(&self) -> Option<String> {
        if let Self::Earlier { token, back, inserted, is_removed } = self {
            let place = if *back == 1 { "one token earlier".into() } else { format!("{back} tokens earlier") };
            return Some(match inserted {
                None => format!("parsing went on without {token}, {place}"),
                Some(new) if *is_removed => format!("parsing went on with {new} in place of {token}, {place}"),
                Some(new) => format!("parsing went on with {new} inserted before {token}, {place}"),
            });
        }
        let Self::Edit { inserted, removed, is_sure } = self else { return None };
        let has_headline = *is_sure && !reads_badly(inserted, *removed);
        let (inserted, tokens) =
            (inserted.join(" "), if *removed == 1 { "this token".into() } else { format!("{removed} tokens") });
        match (inserted.is_empty(), removed) {
            (_, 0 | 1) if has_headline => None,
            (true, _) => Some(format!("parsing went on without {tokens}")),
            (false, 0) => Some(format!("parsing went on with {inserted} inserted")),
            (false, _) => Some(format!("parsing went on with {inserted} in place of {tokens}")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sure_repair_shows_in_the_headline_or_else_in_a_note() {
        let replaced_by = |name| Mend::Edit { inserted: [name].into(), removed: 1, is_sure: true };
        let (literal, named) = (replaced_by("`;`"), replaced_by("name"));
        assert!(literal.headline(&Found::End).is_some() && literal.footnote().is_none());
        assert_eq!(named.headline(&Found::End), None);
        assert_eq!(named.footnote().unwrap(), "parsing went on with name in place of this token");
    }
}
