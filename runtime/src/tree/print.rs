//! Trees as text.

use core::fmt;

use super::node::{Node, Tree};
use crate::input::source::Source;

/// Bytes as a string literal.
struct Literal<'a>(&'a [u8]);

impl fmt::Display for Literal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\"")?;
        for chunk in self.0.utf8_chunks() {
            let quoted = alloc::format!("{:?}", chunk.valid());
            f.write_str(&quoted[1..quoted.len() - 1])?;
            chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02X}"))?;
        }
        f.write_str("\"")
    }
}

impl<K: Copy + fmt::Debug, S: Source + ?Sized> fmt::Display for Node<'_, '_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Indenting further would make the output of a deep tree quadratic.
        const DEEPEST_INDENT: usize = 64;
        let mut open = self.depth();
        for node in self.descendants() {
            let (kind, is_first) = (node.kind(), node == *self);
            if f.alternate() {
                let indent = 2 * (node.depth() - self.depth()).min(DEEPEST_INDENT);
                write!(f, "{}{:indent$}{kind:?} {:?}", if is_first { "" } else { "\n" }, "", node.span())?;
                if node.is_leaf() {
                    write!(f, " {}", Literal(node.text().bytes()))?;
                }
                continue;
            }
            (node.depth()..open).try_for_each(|_| f.write_str(")"))?;
            open = node.depth() + usize::from(!node.is_leaf());
            f.write_str(if is_first { "" } else { " " })?;
            if node.is_leaf() { write!(f, "{}", Literal(node.text().bytes())) } else { write!(f, "({kind:?}") }?;
        }
        (self.depth()..open).try_for_each(|_| f.write_str(")"))
    }
}

impl<K: Copy + fmt::Debug, S: Source + ?Sized> fmt::Debug for Node<'_, '_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<K: Copy + fmt::Debug, S: Source + ?Sized> fmt::Display for Tree<'_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<K: Copy + fmt::Debug, S: Source + ?Sized> fmt::Debug for Tree<'_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
