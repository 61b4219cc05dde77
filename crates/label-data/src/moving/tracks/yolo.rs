//! Ultralytics' `save_txt`: a file `VIDEO_FRAME.txt` for each frame. A line is `class x y width height`, the
//! centre and size as shares of the frame, then optionally a confidence, and an id.

use super::boxes::Bounds;
use super::classed::{Sighting, Sightings, Verdict};
use crate::moving::rate::rate_or_usual;
use crate::moving::samples::Samples;
use crate::readers::{Read, Reader};
use crate::skipped::Skipped;
use crate::{Error, Form, Input, read_text};
use glam::{DVec2, Vec2, dvec2};
use label_table::{MAX_TEXT, Row, quoted};
use std::path::{Path, PathBuf};

/// One frame's file, which would otherwise be taken for another form.
pub(crate) const READER: Reader =
    Reader { name: "YOLO", recognises: is_one_frame, read: Read::Moving(ask_for_folder) };

const USUAL_FRAME: Vec2 = Vec2::new(1920.0, 1080.0);
/// The names of the classes, one a line, as annotation tools keep them.
const CLASSES: &str = "classes.txt";
/// The numbers of a line before the optional ones.
const BOX_END: usize = 5;

fn is_one_frame(input: &Input) -> bool {
    let Some(table) = input.headerless_table() else { return false };
    let is_share = |row: &Row, column| row.number(column).is_ok_and(|share| share > 0.0 && share < 1.0);
    let fits = |row: Row| row.integer(0).is_ok() && (1..BOX_END).all(|column| is_share(&row, column));
    (BOX_END..=BOX_END + 2).contains(&table.width) && table.mostly(fits)
}

fn ask_for_folder(input: &Input) -> Result<Samples, Error> {
    Err(Error::content(
        input.path,
        "it looks like YOLO's labels of one frame; give the folder that has them all",
    ))
}

/// The labels of one frame.
pub(crate) struct FrameFile {
    path: PathBuf,
    video: String,
    frame: i64,
}

impl FrameFile {
    /// If `path` is named as one.
    pub fn at(path: PathBuf) -> Option<Self> {
        let stem = path.file_name()?.to_str()?.strip_suffix(".txt")?;
        let video = stem.trim_end_matches(|mark: char| mark.is_ascii_digit());
        let frame = stem[video.len()..].parse().ok()?;
        Some(Self { video: video.trim_end_matches(['_', '-']).into(), frame, path })
    }
}

/// Whether the first line that `files` have is a box. Frames where nothing was seen have empty files.
pub(crate) fn are_labels(files: &[FrameFile]) -> bool {
    let mut texts = files.iter().filter_map(|file| read_text(&file.path).ok());
    let text = texts.find(|text| !text.trim().is_empty());
    text.is_some_and(|text| text.trim().lines().next().and_then(numbers_of_box).is_some())
}

fn numbers_of_box(line: &str) -> Option<Vec<f64>> {
    let numbers: Vec<f64> = line.split_whitespace().map(|cell| cell.parse().ok()).collect::<Option<_>>()?;
    let has_whole_id = numbers.get(BOX_END + 1).is_none_or(|id| id.fract() == 0.0);
    ((BOX_END..=BOX_END + 2).contains(&numbers.len()) && has_whole_id).then_some(numbers)
}

struct Line<'a> {
    file: &'a FrameFile,
    /// From five to seven.
    numbers: Vec<f64>,
}

/// `input` stands for the folder that `files` are in.
pub(crate) fn read_folder(input: &Input, files: &[FrameFile]) -> Result<Samples, Error> {
    let mut lines = Vec::new();
    let mut skipped = Skipped::default();
    for (done, file) in files.iter().enumerate() {
        (input.progress)(done as f32 / files.len() as f32);
        read_file(file, &mut lines, &mut skipped)?;
    }
    let mut sightings = Sightings::default();
    sightings.warnings.extend(skipped.warning()?);
    let size = input.reading.frame().unwrap_or_else(|| {
        let warning =
            "the boxes are shares of a frame of no stated size, so 1920x1080 is assumed; set it with --size";
        sightings.warnings.push(warning.into());
        USUAL_FRAME
    });
    let classes = class_names(&files[0].path.with_file_name(CLASSES))?;
    let has_videos = files.iter().any(|file| file.video != files[0].video);
    let id_column = BOX_END + usize::from(have_confidences(&lines));
    for Line { file, numbers } in &lines {
        // Six digits are written, so this rounding loses nothing and gives whole pixels back.
        let pixels =
            |at: usize| (DVec2::from_slice(&numbers[at..]) * size.as_dvec2() * 100.0).round() / 100.0;
        sightings.push(
            Sighting {
                scene: if has_videos { &file.video } else { "" },
                frame: file.frame,
                id: numbers.get(id_column).map(|&id| id as i64),
                class: classes.get(numbers[0] as usize).map_or("", String::as_str),
                verdict: Verdict {
                    class_id: Some(numbers[0] as i32),
                    confidence: numbers
                        .get(BOX_END)
                        .filter(|_| id_column > BOX_END)
                        .map(|&score| score as f32),
                },
                bounds: Bounds { centre: pixels(1), size: pixels(3).as_vec2() },
                line: None,
            },
            input,
        );
    }
    let rate = rate_or_usual(input.reading.rate(), &mut sightings.warnings);
    sightings.into_samples(input, Form::Yolo, rate, Some(size))
}

fn read_file<'a>(file: &'a FrameFile, lines: &mut Vec<Line<'a>>, skipped: &mut Skipped) -> Result<(), Error> {
    let text = read_text(&file.path)?;
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
        let Some(numbers) = numbers_of_box(line) else {
            let cause = "it is not YOLO's `class x y width height [confidence] [id]`. Outlines and poses are \
                         not read, and tracks in another form are given as one file";
            return Err(Error::on_line(&file.path, Some(number), cause));
        };
        // A tracker's box may reach past the frame.
        let is_near = dvec2(numbers[1], numbers[2]).abs().cmple(DVec2::splat(2.0)).all();
        if is_near && numbers[3..BOX_END].iter().all(|side| (0.0..=2.0).contains(side)) {
            skipped.keep();
            lines.push(Line { file, numbers });
        } else {
            let name = quoted(&file.path.file_name().unwrap_or_default().to_string_lossy());
            let folder = file.path.parent().unwrap_or(&file.path);
            skipped.skip(Error::at(
                folder,
                format!("{name}, line {number}"),
                "the box is not in shares from 0 to 1",
            ));
        }
    }
    Ok(())
}

/// Whether a sixth number is a confidence. An id is whole, and is not in one frame twice.
fn have_confidences(lines: &[Line]) -> bool {
    let sixth = |line: &Line| line.numbers.get(BOX_END).copied();
    let is_plain =
        |line: &Line| line.numbers.len() > BOX_END + 1 || sixth(line).is_some_and(|it| it.fract() != 0.0);
    let are_both_sure =
        |[a, b]: &[Line; 2]| a.file.path == b.file.path && [sixth(a), sixth(b)] == [Some(1.0); 2];
    lines.iter().any(is_plain) || lines.array_windows().any(are_both_sure)
}

fn class_names(path: &Path) -> Result<Vec<String>, Error> {
    let text = if path.is_file() { read_text(path)? } else { String::new() };
    if text.lines().any(|name| name.len() > MAX_TEXT) {
        return Err(Error::content(path, format!("a name is longer than the limit of {MAX_TEXT} bytes")));
    }
    Ok(text.lines().map(|name| name.trim().into()).collect())
}
