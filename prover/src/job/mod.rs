//! What any long computation needs: a budget, interruption, progress, checkpoints and safe writes.

mod cache;
pub mod cbor;
pub mod checkpoint;
mod control;
pub mod files;
pub mod identity;
mod input;
pub mod lock;
mod memo;
mod mutex;
mod ranks;
pub mod sort;
pub mod spread;
pub mod stages;
mod table_files;
#[cfg(test)]
pub mod testing;

pub use cache::Cache;
pub use checkpoint::{Checkpoint, Unusable};
pub use control::{Control, GRACE, Progress, Stop};
pub use input::Input;
pub use lock::Lock;
pub use memo::Memo;
pub use mutex::locked;
pub use ranks::{Order, Ranks, Urgency};
pub use table_files::{TableFiles, TablePlace};
