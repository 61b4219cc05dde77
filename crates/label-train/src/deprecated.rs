//! Names of earlier releases.

use crate::Config;
use label_data::Setup;

impl Config {
    /// Its view and world.
    #[deprecated(note = "renamed to `setup`")]
    pub fn stage(&self) -> Setup {
        self.setup()
    }
}
