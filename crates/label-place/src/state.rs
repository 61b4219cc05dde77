//! What a placer carries from frame to frame, for a binding that saves and restores it. The binding brings the
//! encoding, so a program that saves nothing links none of this.

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Reads each part of a state to save it, or overwrites each to restore it.
pub trait StateVisitor {
    /// Why it could not.
    type Error;

    /// Saves or restores one part.
    fn visit<T: Serialize + DeserializeOwned>(&mut self, part: &mut T) -> Result<(), Self::Error>;
}

/// A placer that another, made from the same arguments, can take over from.
pub trait Resumable {
    /// Shows `visitor` all that changes after the placer is made, except the memory of a custom method.
    /// Parts are not checked: restore only what the same code has saved.
    fn visit_state<V: StateVisitor>(&mut self, visitor: &mut V) -> Result<(), V::Error>;
}
