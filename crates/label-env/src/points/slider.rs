//! Reinforced Labels' environment: each label is an agent that slides around its anchor.

use super::bounds::TOUCH;
use super::{Bounds, Grid, Instance};
use glam::{DVec2, Vec2};

/// Actions shorter than this do nothing.
const DEAD_ZONE: f32 = 0.25;
/// How far the longest action moves a label's side, which runs from -1 to 1: enough to jump across.
const STRIDE: f64 = 2.5;

/// What is wrong with one label, in units of its own area and height.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Conflicts {
    pub area: f64,
    pub overlaps: u32,
    pub depth: f64,
    /// Markers that it covers; the frame, if it reaches out of it; and one for any lines and polygons.
    pub penetrations: u32,
}

impl Conflicts {
    fn any(&self) -> bool {
        self.overlaps + self.penetrations > 0
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Agent {
    pub point: usize,
    pub side: DVec2,
    pub claim: Bounds,
    pub conflicts: Conflicts,
    pub displacement: f64,
    pub total_displacement: f64,
}

/// Labels that slide around their anchors, all at once.
#[derive(Clone, Debug)]
pub struct Slider {
    pub(super) instance: Instance,
    pub(super) agents: Vec<Agent>,
    pub(super) grid: Grid,
    pub(super) steps: usize,
}

impl Slider {
    /// The most steps in an episode.
    pub const HORIZON: usize = 100;

    /// Starts the labels of `points` on their preferred sides.
    pub fn new(instance: Instance, points: &[usize]) -> Self {
        let agent = |&point: &usize| {
            let side = onto_outline(instance.preferred(point), DVec2::ONE);
            Agent {
                point,
                side,
                claim: instance.claim(point, side),
                conflicts: Conflicts::default(),
                displacement: 0.0,
                total_displacement: 0.0,
            }
        };
        let agents: Vec<Agent> = points.iter().map(agent).collect();
        let mut grid = instance.grid();
        for (index, agent) in agents.iter().enumerate() {
            grid.insert(index, &agent.claim);
        }
        let mut slider = Self { instance, agents, grid, steps: 0 };
        slider.update_conflicts();
        slider
    }

    /// Each agent's point and claim, and whether that is free of conflict.
    pub fn agents(&self) -> impl ExactSizeIterator<Item = (usize, Bounds, bool)> {
        self.agents.iter().map(|agent| (agent.point, agent.claim, !agent.conflicts.any()))
    }

    /// Whether no conflict is left.
    pub fn is_solved(&self) -> bool {
        self.agents().all(|(_, _, free)| free)
    }

    /// Steps taken.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// Pushes each label by its action; it stays on the outline around its anchor.
    pub fn step(&mut self, actions: impl IntoIterator<Item = Vec2>) {
        for ((index, agent), action) in self.agents.iter_mut().enumerate().zip(actions) {
            let action = action.clamp(Vec2::NEG_ONE, Vec2::ONE);
            let push = (action - action.clamp_length_max(DEAD_ZONE)).as_dvec2() * STRIDE;
            let side = onto_outline(agent.side + push, agent.side);
            agent.displacement = side.distance(agent.side);
            if agent.displacement > 0.0 {
                self.grid.remove(index, &agent.claim);
                agent.side = side;
                agent.claim = self.instance.claim(agent.point, side);
                agent.total_displacement += agent.displacement;
                self.grid.insert(index, &agent.claim);
            }
        }
        self.steps += 1;
        self.update_conflicts();
    }

    /// The reward of the agent at `index` for the last step.
    pub fn reward(&self, index: usize) -> f32 {
        let Agent { conflicts, displacement, .. } = self.agents[index];
        let conflict = f64::from(conflicts.any());
        let severity = (conflicts.area + conflicts.depth).min(2.0);
        -(conflict + 0.5 * severity + 0.02 * displacement) as f32
    }

    /// Visits the other agents' claims near `area`, and then the obstacles and pinned labels, each once.
    pub(super) fn visit_rectangles(
        &self,
        index: usize,
        area: &Bounds,
        near: &mut Vec<usize>,
        mut visit: impl FnMut(&Bounds),
    ) {
        self.grid.gather(area, near);
        for &other in near.iter().filter(|&&other| other != index) {
            visit(&self.agents[other].claim);
        }
        self.instance.fixed_grid.gather(area, near);
        for &fixed in near.iter() {
            visit(&self.instance.fixed[fixed]);
        }
    }

    fn update_conflicts(&mut self) {
        let mut near = Vec::new();
        for index in 0..self.agents.len() {
            self.agents[index].conflicts = self.conflicts_of(index, &mut near);
        }
    }

    fn conflicts_of(&self, index: usize, near: &mut Vec<usize>) -> Conflicts {
        let claim = self.agents[index].claim;
        let mut conflicts = Conflicts::default();
        self.visit_rectangles(index, &claim, near, |other| {
            if claim.overlaps(other) {
                conflicts.area += (claim.shared(other) / claim.size()).element_product();
                conflicts.overlaps += 1;
            }
        });
        let depths = self.instance.marker_depths(&claim).chain([self.instance.overhang(&claim)]);
        for depth in depths.filter(|&depth| depth > TOUCH) {
            conflicts.depth += depth / claim.size().y;
            conflicts.penetrations += 1;
        }
        conflicts.penetrations += u32::from(self.instance.outlines.overlaps(&claim));
        conflicts
    }
}

/// The nearest point on the outline of the square from -1 to 1; `otherwise` for one that is not a number.
fn onto_outline(point: DVec2, otherwise: DVec2) -> DVec2 {
    let mut side = if point.is_nan() { otherwise } else { point.clamp(DVec2::NEG_ONE, DVec2::ONE) };
    let axis = side.abs().max_position();
    side[axis] = side[axis].signum();
    side
}
