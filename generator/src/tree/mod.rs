//! What `%tree` makes of a grammar: the kinds of node, each child's role, the tables that build nodes, and the
//! accessors of the typed view.

pub(crate) mod accessors;
pub(crate) mod kinds;
pub(crate) mod roles;
pub mod shapes;
