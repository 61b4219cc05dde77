//! Boxes that come as lines of JSON, each answered with a line of labels.

mod answer;
mod boxes;
mod clock;
mod line;
mod objects;

use crate::input::Request;
use crate::{Error, Identity, Labelling, Reading};
use answer::{Answers, Question};
use boxes::BoxReader;
use clock::StreamClock;
use glam::Vec2;
use label_place::{DelayedTrackPlacer, TrackedBox};
use line::{Line, Lines};
use objects::Objects;
use std::io::{BufRead, ErrorKind, Write};
use std::path::Path;

/// The frame of a stream whose size is not given. No screen reaches its far edges.
const OPEN_FRAME: Vec2 = Vec2::splat(16_384.0);

/// A stream of boxes, with one line of JSON for each frame. `docs/stream.md` describes the lines.
pub struct BoxStream<'a> {
    name: &'a Path,
    reading: &'a Reading,
    labelling: &'a Labelling,
}

impl<'a> BoxStream<'a> {
    /// A stream that messages call `name`. Its boxes are read as the rows of a table are.
    pub fn new(name: &'a Path, reading: &'a Reading, labelling: &'a Labelling) -> Self {
        Self { name, reading, labelling }
    }

    /// Answers the lines of `input` in order, and flushes each answer. With a live method, that is before the next
    /// line is read. `size_of` gives a label its size, and is told the one that its box states.
    ///
    /// It ends with the input, or when `output` is closed. The lines before a bad one are all answered.
    pub fn answer(
        &self,
        input: impl BufRead,
        output: impl Write,
        placer: &mut DelayedTrackPlacer,
        mut size_of: impl FnMut(&Identity, Option<Vec2>) -> Vec2,
        mut warn: impl FnMut(String),
    ) -> Result<(), Error> {
        if self.reading.frame().is_none() {
            warn(
                "the frame's size is not known, so labels may leave it to the right and below; give --size"
                    .into(),
            );
        }
        let request = Request { reading: self.reading, labelling: self.labelling, progress: &|_| () };
        let mut session = Session {
            frame: self.reading.frame().unwrap_or(OPEN_FRAME),
            clock: StreamClock::new(request),
            reader: BoxReader::new(request),
            objects: Objects::new(self.labelling, placer.tracks().config().memory),
            answers: Answers::new(output),
            placer,
            size_of: &mut size_of,
            warn: &mut warn,
        };
        let read = Lines::new(self.name, input).try_for_each(|line| session.take(line?));
        let finished = session.finish();
        match read.and(finished) {
            Err(Error::Io { cause, .. }) if cause.kind() == ErrorKind::BrokenPipe => Ok(()),
            result => result,
        }
    }
}

/// All that is kept from one line to the next.
struct Session<'a, W> {
    frame: Vec2,
    clock: StreamClock<'a>,
    reader: BoxReader<'a>,
    objects: Objects<'a>,
    answers: Answers<W>,
    placer: &'a mut DelayedTrackPlacer,
    size_of: &'a mut dyn FnMut(&Identity, Option<Vec2>) -> Vec2,
    warn: &'a mut dyn FnMut(String),
}

impl<W: Write> Session<'_, W> {
    fn take(&mut self, line: Line) -> Result<(), Error> {
        let (seconds, dt) = self.clock.advance(&line, self.warn)?;
        let boxes = self.reader.read(&line, self.warn)?;
        let sightings = self.objects.follow(&line, seconds, boxes)?;
        let mut tracked = Vec::new();
        for sighting in &sightings {
            let label_size = (self.size_of)(&sighting.identity, sighting.label_size);
            tracked.push(TrackedBox { label_size, ..sighting.tracked });
        }
        // So that the order of a line's boxes changes no label.
        tracked.sort_unstable_by_key(|tracked| tracked.id);
        let placed = self.placer.place(self.frame, dt, &tracked).map_err(|error| line.error(error))?;
        self.answers.ask(Question { fields: line.fields, sightings });
        if let Some(labels) = placed {
            self.answers.give(labels)?;
        }
        while let Some(labels) = self.placer.next_due() {
            self.answers.give(labels)?;
        }
        Ok(())
    }

    fn finish(mut self) -> Result<(), Error> {
        while let Some(labels) = self.placer.flush() {
            self.answers.give(labels)?;
        }
        self.reader.finish().into_iter().for_each(self.warn);
        Ok(())
    }
}
