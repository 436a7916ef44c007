//! What the large grammar's actions name, in a crate of its own so that rustc's time is the parser's.

mod checksum;

pub mod workloads {
    pub mod sql {
        pub mod fold;

        include!("token.rs");
    }
}
