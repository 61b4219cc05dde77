use crate::{Dataset, Form};
use glam::Vec2;
use label_env::Scene;
use std::collections::HashSet;

/// What a dataset is like, as in RL-LABEL's Table 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// Different ids.
    pub objects: usize,
    /// The most objects present at once, on average over the scenes.
    pub most_at_once: f64,
    /// The length of all scenes together, by the input's clock.
    pub seconds: f64,
    /// The objects' mean speed, in m/s.
    pub mean_speed: f64,
    /// Their highest.
    pub top_speed: f64,
    /// An object's mean path in a scene, in metres.
    pub mean_path: f64,
}

impl Dataset {
    /// Counts and speeds over all scenes.
    pub fn summary(&self) -> Summary {
        let mut path = 0.0;
        let mut seconds_moving = 0.0;
        let mut top_speed = 0.0_f64;
        for scene in &self.scenes {
            let rate = f64::from(scene.rate) / self.pace;
            for [from, to] in scene.tracks.iter().flat_map(|track| track.positions.array_windows()) {
                let step = f64::from(from.distance(*to));
                path += step;
                seconds_moving += 1.0 / rate;
                top_speed = top_speed.max(step * rate);
            }
        }
        let total = |of: fn(&Scene) -> f64| self.scenes.iter().map(of).sum::<f64>();
        let names: HashSet<_> = self.identities.iter().map(|identity| &identity.name).collect();
        Summary {
            objects: names.len(),
            most_at_once: total(|scene| scene.most_objects() as f64) / self.scenes.len().max(1) as f64,
            seconds: total(|scene| scene.frames() as f64 / f64::from(scene.rate)) * self.pace,
            mean_speed: if seconds_moving > 0.0 { path / seconds_moving } else { 0.0 },
            top_speed,
            mean_path: path / total(|scene| scene.objects() as f64).max(1.0),
        }
    }

    /// Likely mistakes of units, rate or frame size, which speeds and positions give away.
    pub fn doubts(&self) -> Option<String> {
        match self.frame {
            Some(frame) => self.doubt_about_frame(frame),
            // Degrees have no other unit, and what they locate may be a glacier or a jet.
            None if self.projection.is_some() && self.has_time_column => None,
            None => self.doubt_about_speeds(),
        }
    }

    fn doubt_about_frame(&self, frame: Vec2) -> Option<String> {
        let is_outside = |centre: &&Vec2| centre.min_element() < 0.0 || centre.cmpgt(frame).any();
        let outside = self.positions().filter(is_outside).count();
        let share = outside as f64 / self.positions().count().max(1) as f64;
        (share > 0.15).then(|| {
            format!(
                "{:.0}% of the boxes lie outside the frame of {}x{}; give its true --size, or --kind world if they are on the ground",
                share * 100.0,
                frame.x,
                frame.y
            )
        })
    }

    fn doubt_about_speeds(&self) -> Option<String> {
        let Summary { mean_speed, top_speed, .. } = self.summary();
        let likely = match mean_speed {
            400.0.. => "positions may be in millimetres (--units mm)",
            30.0.. => match self.form {
                Form::Table | Form::Wide => {
                    "positions may be in centimetres (--units cm) or pixels (--kind tracks --size WxH)"
                }
                Form::TrajNet => {
                    "positions may be in centimetres (--units cm) or pixels (--column frame=1,id=2,x=3,y=4 --size WxH)"
                }
                _ => "positions may be in centimetres (--units cm)",
            },
            3.3.. => {
                "if these are people, positions may be in feet (--units ft), or the rate too high (--fps)"
            }
            ..0.02 if mean_speed > 0.0 => {
                "times may be in milliseconds (--time-units ms), or positions in kilometres (--units km) or degrees (--column lon=NAME,lat=NAME)"
            }
            _ if top_speed > 30.0 => {
                return Some(format!(
                    "an object jumps at {top_speed:.0} m/s; two objects may share an id, or scenes a clock"
                ));
            }
            _ => return None,
        };
        Some(format!("the mean speed is {mean_speed:.3} m/s; {likely}"))
    }
}
