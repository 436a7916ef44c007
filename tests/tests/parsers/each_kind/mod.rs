mod depth;
mod errors;
mod values;

use super::parsers;
