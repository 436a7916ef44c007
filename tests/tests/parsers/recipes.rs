//! The recipes of docs/recipes.md, which the build script takes from that page.

include!(concat!(env!("OUT_DIR"), "/recipes.rs"));
