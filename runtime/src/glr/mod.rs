//! Generalised LR parsing (Tomita, 1985; Nozohoor-Farshi, 1991), which runs the ordinary LR loop for as long as there is
//! one stack (McPeak and Necula, *Elkhound*, 2004).
//!
//! Take `s : a 'x' 'y' | b 'x' 'z'`, where `a` and `b` are both an `N`, and the input `N x z`. The LR loop shifts `N`
//! and stops at the conflict on `x`. Both reductions are made in a graph of stacks (`graph`, `level`), and both stacks
//! take the `x`. No action runs, but the derivations are noted (`forest`). Only one stack takes the `z`. Its steps, which
//! are to reduce `b` and to shift `x` and `z`, are now played to the actions (`replay`), and the LR loop goes on.
//!
//! Most splits need no graph, so a few plain stacks try first (`branches`, `shortcut`).

mod branches;
pub(crate) mod forest;
pub(crate) mod graph;
pub(crate) mod level;
pub(crate) mod replay;
pub mod run;
mod settle;
pub mod shelf;
mod shortcut;
pub mod split;
mod tracked;
