//! The answers that editors get, without the protocol.

mod any_text;
mod completion;
mod cursor;
#[path = "../fuzz/damage.rs"]
mod damage;
mod descriptions;
mod navigation;
mod renames;
