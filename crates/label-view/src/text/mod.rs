//! From a line of text to glyphs: bidirectional order, a face for each cluster, and shaping.

mod face;
mod line;
mod runs;
mod system;

pub(crate) use face::Face;
pub(crate) use line::Line;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};
use unicode_script::Script;

/// How many shaped lines are kept. A video's texts may change in every frame.
const KEPT_LINES: usize = 4096;

/// Shapes lines in one face and its fallbacks, and remembers them.
pub(crate) struct Shaper {
    pub face: Arc<Face>,
    lines: Mutex<HashMap<String, Arc<Line>>>,
}

impl Shaper {
    pub fn new(face: Arc<Face>) -> Self {
        Self { face, lines: Mutex::default() }
    }

    pub fn line(&self, text: &str) -> Arc<Line> {
        let mut lines = self.lines.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(line) = lines.get(text) {
            return line.clone();
        }
        if lines.len() >= KEPT_LINES {
            lines.clear();
        }
        let line = Arc::new(Line::new(&text.replace(char::is_control, " "), self));
        lines.insert(text.into(), line.clone());
        line
    }

    /// The first face that draws all of `cluster`, in a run of `script`. The system is asked last.
    pub fn face_for(&self, cluster: &str, script: Script) -> Option<&Arc<Face>> {
        let at_hand = [&self.face, Face::built_in()].into_iter().find(|face| face.draws(cluster));
        at_hand.or_else(|| system::face_for(cluster, script))
    }
}

impl std::fmt::Debug for Shaper {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Shaper").field("family", &self.face.family).finish_non_exhaustive()
    }
}
