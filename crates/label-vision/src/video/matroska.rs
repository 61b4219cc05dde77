//! Just enough Matroska to hand ffmpeg frames with their times, which its raw input cannot carry.

use super::Rate;
use std::io::{self, Write};

// The ids of elements, from RFC 8794 and RFC 9559.
const EBML: u32 = 0x1A45_DFA3;
const DOC_TYPE: u32 = 0x4282;
const SEGMENT: u32 = 0x1853_8067;
const INFO: u32 = 0x1549_A966;
const TIMESTAMP_SCALE: u32 = 0x2A_D7B1;
const TRACKS: u32 = 0x1654_AE6B;
const TRACK_ENTRY: u32 = 0xAE;
const TRACK_NUMBER: u32 = 0xD7;
const TRACK_TYPE: u32 = 0x83;
const CODEC_ID: u32 = 0x86;
const DEFAULT_DURATION: u32 = 0x23_E383;
const VIDEO: u32 = 0xE0;
const PIXEL_WIDTH: u32 = 0xB0;
const PIXEL_HEIGHT: u32 = 0xBA;
const UNCOMPRESSED_FOURCC: u32 = 0x2E_B524;
const CLUSTER: u32 = 0x1F43_B675;
const TIMESTAMP: u32 = 0xE7;
const SIMPLE_BLOCK: u32 = 0xA3;

const UNKNOWN_LENGTH: u64 = (1 << 56) - 1;
/// Track 1, at its cluster's time, a key frame.
const BLOCK_HEAD: [u8; 4] = [0x81, 0, 0, 0x80];

/// What the frames of a stream are.
#[derive(Clone, Copy)]
pub(super) enum Content {
    Rgba,
    /// Whole image files, whose decoder is named on ffmpeg's command line.
    Files,
}

/// Begins a stream of one track. Its last frame lasts as long as `rate` says.
pub(super) fn begin(to: &mut impl Write, content: Content, size: [u32; 2], rate: Rate) -> io::Result<()> {
    let mut video = vec![number(PIXEL_WIDTH, size[0].into()), number(PIXEL_HEIGHT, size[1].into())];
    let codec = match content {
        Content::Rgba => {
            video.push(element(UNCOMPRESSED_FOURCC, b"RGBA"));
            "V_UNCOMPRESSED"
        }
        Content::Files => "V_MJPEG",
    };
    let track = [
        number(TRACK_NUMBER, 1),
        number(TRACK_TYPE, 1),
        element(CODEC_ID, codec.as_bytes()),
        number(DEFAULT_DURATION, (rate.step() * 1e9).round() as u64),
        element(VIDEO, &video.concat()),
    ];
    let header = [
        element(EBML, &element(DOC_TYPE, b"matroska")),
        head(SEGMENT, UNKNOWN_LENGTH),
        element(INFO, &number(TIMESTAMP_SCALE, 1000)),
        element(TRACKS, &element(TRACK_ENTRY, &track.concat())),
    ];
    to.write_all(&header.concat())
}

/// Adds a frame, at a time that is kept to the microsecond.
pub(super) fn add(to: &mut impl Write, seconds: f64, frame: &[u8]) -> io::Result<()> {
    let time = number(TIMESTAMP, (seconds * 1e6).round() as u64);
    let block = head(SIMPLE_BLOCK, (BLOCK_HEAD.len() + frame.len()) as u64);
    let before = [time, block, BLOCK_HEAD.into()].concat();
    to.write_all(&head(CLUSTER, (before.len() + frame.len()) as u64))?;
    to.write_all(&before)?;
    to.write_all(frame)
}

/// An element's id, and its length in the form of eight bytes.
fn head(id: u32, length: u64) -> Vec<u8> {
    let id = id.to_be_bytes().into_iter().skip_while(|&byte| byte == 0);
    id.chain((1 << 56 | length).to_be_bytes()).collect()
}

fn element(id: u32, content: &[u8]) -> Vec<u8> {
    [&head(id, content.len() as u64), content].concat()
}

fn number(id: u32, value: u64) -> Vec<u8> {
    element(id, &value.to_be_bytes())
}
