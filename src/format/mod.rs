//! The contest's two text formats, read as people save them.

mod instance;
mod schedule;
mod text;

pub use text::ParseError;
pub(crate) use text::decode;
