//! Labels on video: frames, saliency, optical flow and detectors.
//!
//! Start with [`Footage`], a video with its track file or a detector. It can be [written](Footage::write)
//! with its labels, [measured](Footage::measure) with several placers, or [played](Footage::play) a frame at
//! a time. `examples/label_video.rs` is a whole program. The other types are the parts that it is made of.
//!
//! Videos are read and written a frame at a time through the user's `ffmpeg`. ONNX models run in pure Rust,
//! with the default feature `models`.

mod detector;
mod error;
mod flow;
mod footage;
mod image;
mod model;
mod motion;
mod objects;
mod saliency;
mod tracking;
mod video;

pub use detector::Yolo;
pub use error::Error;
pub use flow::Steadier;
pub use footage::{
    Evaluation, Footage, LabelStyle, Measurement, ObjectSource, Output, PlacedFrame, PlacedLabels, Playback,
    TrackFile, Written,
};
pub use image::Image;
pub use motion::MotionDetector;
pub use objects::{Detection, Detector, Objects};
pub use saliency::Saliency;
pub use video::{Encoder, Encoding, Feed, Frames, Video, VideoFormat};
