//! Labels that steer by acceleration.

use super::moving::Agents;
use crate::Config;
use label_env::{Board, Brake, Vec2};

pub(super) struct Steering<'a> {
    config: &'a Config,
    /// Those in force.
    actions: Vec<Vec2>,
}

impl<'a> Steering<'a> {
    pub fn new(config: &'a Config) -> Self {
        Self { config, actions: Vec::new() }
    }
}

impl Agents for Steering<'_> {
    fn observe(&self, board: &Board, index: usize, rows: &mut Vec<f32>) {
        self.config.observation.observe(board, index, rows);
    }

    fn act(&mut self, board: &mut Board, actions: &[f32]) {
        self.actions.clear();
        self.actions.extend(actions.chunks_exact(2).map(Vec2::from_slice));
        let brake = Brake { dead_zone: self.config.control.dead_zone };
        for (index, &action) in self.actions.iter().enumerate() {
            let action = if self.config.brake { brake.for_label(action, board, index) } else { action };
            self.config.control.apply(board, index, action);
        }
    }

    fn acceleration(&self, agent: usize) -> Vec2 {
        self.actions[agent]
    }
}
