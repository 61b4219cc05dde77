//! The native half of the Python package. Arrays cross as bytes, which the Python half has checked and
//! shapes again: that is as quick as NumPy's C API at these sizes, and ties the wheel to no NumPy version.

mod arrays;
mod delayed;
mod placers;
mod simulator;
mod state;
mod tags;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::delayed::{DelayedTracks, DelayedWorld};
    #[pymodule_export]
    use crate::placers::{Camera, Tracker, Tracks, World, place_points};
    #[pymodule_export]
    use crate::simulator::Simulator;
    #[pymodule_export]
    use crate::state::state_version;
    #[pymodule_export]
    use crate::tags::Tags;
}

// Python aligns its objects to 16 bytes, and the searches' vectors need more. So the classes box their placers.
const _: () = {
    assert!(align_of::<(placers::Camera, placers::World, placers::Tracks, placers::Tracker)>() <= 16);
    assert!(
        align_of::<(delayed::DelayedWorld, delayed::DelayedTracks, simulator::Simulator, tags::Tags)>() <= 16
    );
};
