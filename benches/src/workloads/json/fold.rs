//! JSON actions that compute a checksum.

use super::Actions;
use crate::checksum::{self, mix};

const NULL: u64 = 1;
const BOOLEAN: u64 = 2;
const NUMBER: u64 = 3;
const STRING: u64 = 4;
const ARRAY: u64 = 5;
const OBJECT: u64 = 6;

pub struct Fold;

impl Actions<'_> for Fold {
    type Value = u64;
    type Elements = u64;
    type Members = u64;

    #[inline]
    fn null() -> u64 {
        NULL
    }

    #[inline]
    fn boolean(value: bool) -> u64 {
        mix(BOOLEAN, value.into())
    }

    #[inline]
    fn number(text: &str) -> u64 {
        mix(NUMBER, checksum::text(text))
    }

    #[inline]
    fn string(text: &str) -> u64 {
        mix(STRING, checksum::text(text))
    }

    #[inline]
    fn no_elements() -> u64 {
        ARRAY
    }

    #[inline]
    fn element(elements: u64, value: u64) -> u64 {
        mix(elements, value)
    }

    #[inline]
    fn array(elements: u64) -> u64 {
        mix(elements, ARRAY)
    }

    #[inline]
    fn no_members() -> u64 {
        OBJECT
    }

    #[inline]
    fn member(members: u64, key: &str, value: u64) -> u64 {
        mix(mix(members, checksum::text(key)), value)
    }

    #[inline]
    fn object(members: u64) -> u64 {
        mix(members, OBJECT)
    }
}
