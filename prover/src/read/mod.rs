//! Reads tables and logs into rows of statements.
//!
//! A file has a layout, which `reader` chooses from its first part. `scan` then gives each line to that
//! layout's grammar, which takes all of it or none. No line is dropped in silence: one that no grammar
//! takes is a title or chatter only if `guard` finds no claim in it. `rivals` refuses a file whose
//! author seems to have meant something else.
//!
//! A folder imports only those on lower lines:
//!
//! ```text
//! reader/                     chooses the layout, and gives the rows some at a time
//! rivals/                     other readings of the same text
//! scan/                       gives each line its role, and each cause of unreadable lines one verdict
//! layouts/                    one file a layout
//! grid/  logs/  primitive/    what the layouts of columns, of logs and of Cunningham's notation share
//! groups/                     what the parameters of a cryptographic group claim
//! grammar/                    what a layout is, and what it is given
//! guard/  template/           keeps claims out of free text; --each and --where
//! notation/                   numbers, products and plain claims
//! input/  row/                bytes to text; what a row says
//! ```

mod grammar;
mod grid;
mod groups;
mod guard;
mod input;
mod layouts;
mod logs;
mod notation;
mod primitive;
mod reader;
mod rivals;
mod row;
mod scan;
mod template;
#[cfg(test)]
mod tests;

use serde_json::value::RawValue;

pub use grammar::{Directions, Layout, Role};
pub use input::decode::{NotText, text, unpack};
pub use input::source::{Source, open};
pub use layouts::{ALL as LAYOUTS, named as layout};
pub use primitive::aurifeuille;
pub use reader::Reader;
pub use reader::typed::{Typed, number, numbers};
pub use row::{Content, Detail, Name, Row, power, product, shell_word};
pub use scan::Account;
pub use template::{Filter, Template};

/// Whether the whole file is one array of JSON, or has one on each line.
pub fn is_json_array(bytes: &[u8]) -> bool {
    text(bytes).is_ok_and(|text| {
        let mut values = serde_json::Deserializer::from_str(&text).into_iter::<&RawValue>();
        text.trim_start().starts_with('[') && values.all(|value| value.is_ok())
    })
}
