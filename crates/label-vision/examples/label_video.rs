//! Labels the tracks of a video: `cargo run --release --example label_video street.mp4 street.txt out.mp4`.

#![allow(clippy::print_stderr, clippy::print_stdout)]

use label_place::{DelayedTrackPlacer, Kind, Method, TracksConfig};
use label_vision::{Footage, LabelStyle, ObjectSource, Output, TrackFile};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [video, tracks, output] = &arguments[..] else {
        return Err("usage: label_video VIDEO TRACKS OUTPUT.mp4".into());
    };
    let footage = Footage::open(video.as_ref(), None, ObjectSource::Tracks(TrackFile::new(tracks)))?;
    let mut placer = DelayedTrackPlacer::new(Method::best(Kind::Tracks), TracksConfig::default())?;
    let written = footage.write(output.as_ref(), Output::Mp4, &mut placer, &LabelStyle::default(), |_| ())?;
    for warning in footage.warnings().iter().chain(&written.warnings) {
        eprintln!("warning: {warning}");
    }
    println!("wrote {} frames to {output}", written.frames);
    Ok(())
}
