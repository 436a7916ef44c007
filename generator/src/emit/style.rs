//! How generated code names things.

/// Templates of both styles cannot be mixed, as one would call what another never defines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Tokens and rules have names, and lints are allowed once for all private items.
    Readable,
    /// The names of view 1, which stored templates rely on: bare token numbers, `T3`, `value_3`, `reduce_3`.
    Plain,
}

impl Style {
    /// What stands before each private item. Readable code has the runtime's `machinery!` around them all.
    pub fn allow(self) -> &'static str {
        match self {
            Self::Readable => "",
            Self::Plain => "#[allow(unused, non_snake_case, clippy::all, clippy::pedantic, clippy::nursery)]\n",
        }
    }

    /// The same for each public item, and the runtime's `public!`.
    pub fn allow_public(self) -> &'static str {
        match self {
            Self::Readable => "",
            Self::Plain => {
                "#[allow(unused, nonstandard_style, private_interfaces, private_bounds, unreachable_pub, \
                 type_alias_bounds, explicit_outlives_requirements, clippy::all, clippy::pedantic, clippy::nursery)]\n"
            }
        }
    }
}
