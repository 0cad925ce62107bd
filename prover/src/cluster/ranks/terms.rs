//! What rank 0 reads from its environment for all the ranks. mpirun passes on no variable of ours
//! to another host.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::transport::Transport;
use super::watchdog;
use crate::job::TablePlace;
use crate::job::cbor::{decode, encode};

#[derive(Serialize, Deserialize)]
pub struct Terms {
    /// How long rank 0 waits to hear from a rank.
    pub patience: Duration,
    pub tables: TablePlace,
}

impl Terms {
    /// Every rank gets the same answer, whatever its own environment says.
    pub fn of_rank_0(transport: &dyn Transport) -> Result<Self, String> {
        decode(&transport.broadcast(encode(&Self::own())))
            .unwrap_or_else(|| Err("the settings of rank 0 could not be read".into()))
    }

    fn own() -> Result<Self, String> {
        Ok(Self { patience: watchdog::patience()?, tables: TablePlace::from_environment() })
    }
}
