//! How long a video says that it is, and whether it was.

/// What its header says.
#[derive(Clone, Copy, Debug)]
pub(super) struct Length {
    pub frames: u64,
    pub seconds: f64,
    /// Whether `frames` is stated, rather than worked out from the rate.
    pub is_counted: bool,
}

/// What was read of a video.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    pub frames: u64,
    /// The first and the latest of the frames' own times.
    pub span: Option<[f64; 2]>,
}

impl Progress {
    pub fn count(&mut self, own_time: Option<f64>) {
        self.frames += 1;
        if let Some(time) = own_time {
            self.span = Some([self.span.map_or(time, |[first, _]| first), time]);
        }
    }

    /// What is amiss with a video that ends here. `complaint` is the decoder's last.
    pub fn shortfall(self, stated: Option<Length>, complaint: Option<&str>) -> Option<String> {
        let read = self.frames;
        let reason = complaint.map(|complaint| format!(" ({complaint})")).unwrap_or_default();
        // A whole file too may count more frames than it shows: those that an edit hides, or that repeat.
        let is_short =
            |length: &Length| read < length.frames && (complaint.is_some() || self.ends_before(length));
        if let Some(Length { frames, is_counted, .. }) = stated.filter(is_short) {
            let about = if is_counted { "" } else { "about " };
            return Some(format!(
                "it is cut short or damaged: {read} of {about}{frames} frames were read{reason}"
            ));
        }
        complaint.map(|_| format!("it is cut short or damaged: {read} frames were read{reason}"))
    }

    fn ends_before(self, length: &Length) -> bool {
        let slack = 2.5 * length.seconds / length.frames as f64;
        length.is_counted && self.span.is_some_and(|[first, last]| last - first + slack < length.seconds)
    }
}
