//! What a running ffmpeg says. It is read as it comes and not stored, since a feed may run for weeks.

use std::io::{BufRead, BufReader, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// Filters that have ffmpeg log each frame's time before it gives the frame.
pub(super) const LOG_TIMES: &str = "settb=AVTB,showinfo=checksum=0";
/// The options without which they log nothing.
pub(super) const LOG_INFO: [&str; 4] = ["-v", "level+info", "-nostats", "-hide_banner"];

#[derive(Debug)]
pub(super) struct Log {
    /// The lock only lets its owners be shared between threads.
    lines: Mutex<Receiver<String>>,
    last_complaint: Option<String>,
    lost_reader: bool,
}

impl Log {
    pub fn follow(source: impl Read + Send + 'static) -> Self {
        let (sender, lines) = channel();
        std::thread::spawn(move || pass_on(source, &sender));
        Self { lines: Mutex::new(lines), last_complaint: None, lost_reader: false }
    }

    /// The next line, if it comes within `patience`. A complaint is noted.
    pub fn line(&mut self, patience: Duration) -> Result<String, RecvTimeoutError> {
        let line = self.lines.get_mut().unwrap_or_else(PoisonError::into_inner).recv_timeout(patience)?;
        if let Some(complaint) = complaint(&line) {
            let reason = complaint.rsplit_once(": ").map_or(complaint, |(_, reason)| reason);
            self.lost_reader |= reason == "Broken pipe";
            self.last_complaint = Some(reason.into());
        }
        Ok(line)
    }

    /// Reads on until the program has ended.
    pub fn drain(&mut self) {
        while self.line(Duration::MAX).is_ok() {}
    }

    pub fn last_complaint(&self) -> Option<&str> {
        self.last_complaint.as_deref()
    }

    /// Whether it wrote to a pipe that nobody reads any more.
    pub fn lost_reader(&self) -> bool {
        self.lost_reader
    }
}

fn pass_on(source: impl Read, sender: &Sender<String>) -> Option<()> {
    for line in BufReader::new(source).split(b'\n') {
        sender.send(String::from_utf8_lossy(&line.ok()?).trim().into()).ok()?;
    }
    Some(())
}

/// What `line` says, if it tells of a failure or of lost data.
fn complaint(line: &str) -> Option<&str> {
    // Times that run backwards are mended in `Frames`, and cost no frame.
    if line.contains("non monotonically increasing") {
        return None;
    }
    let after = |level: &str| Some(line.split_once(level)?.1);
    let damage = after("[warning] ").filter(|warning| warning.contains("corrupt "));
    after("[error] ").or(after("[fatal] ")).or(damage)
}

pub(super) fn announces_frame(line: &str) -> bool {
    line.contains(" pts_time:") && line.contains(" fmt:")
}

/// The seconds at which an announced frame is shown, if it has a time.
pub(super) fn frame_time(line: &str) -> Option<f64> {
    let microseconds: i64 = word_after(line, " pts:")?.parse().ok()?;
    Some(microseconds as f64 / 1e6)
}

pub(super) fn word_after<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    Some(text.split_once(key)?.1.split_whitespace().next()?.trim_end_matches(','))
}
