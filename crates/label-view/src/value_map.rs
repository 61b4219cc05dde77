//! What the critic thinks of each place on one label's plane (RL-LABEL's Fig. 10).

use crate::animation::Ground;
use crate::canvas::{Align, Pen};
use crate::viewport::Viewport;
use crate::{Animation, Canvas, Colour, Error, Font};
use glam::{Vec2, vec2};
use label_data::{Dataset, Setup};
use label_env::{Rect, Scene, World};
use label_place::{Episode, Method, Policy, Scratch, Viewer};

const SIDE: usize = 30;
const PANEL: f32 = 560.0;

/// The critic's values for one label at rest on each cell of a 30 × 30 grid, with all else as it is.
#[derive(Clone, Debug)]
pub struct ValueMap {
    world: World,
    frame: usize,
    index: usize,
    values: Vec<f32>,
}

/// The point of the plane, from -1 to 1 on each axis, that is `part` of the way across `cell`.
fn on_plane(cell: usize, part: Vec2) -> Vec2 {
    (vec2((cell % SIDE) as f32, (cell / SIDE) as f32) + part) / SIDE as f32 * 2.0 - 1.0
}

/// The pixel of a point of the plane, in the map from above.
fn from_above(point: Vec2) -> Vec2 {
    vec2(260.0, 285.0) + vec2(point.x, -point.y) * 205.0
}

/// The index of the object whose neighbours are closest.
fn most_crowded(world: &World) -> Option<usize> {
    let items = world.picture().items();
    let crowding = |index: usize| {
        let closeness =
            |other: usize| 1.0 / (1.0 + items[index].object.towards(&items[other].object).length());
        world.picture().neighbours(index).iter().map(closeness).sum::<f32>()
    };
    (0..items.len()).max_by(|&a, &b| crowding(a).total_cmp(&crowding(b)))
}

impl ValueMap {
    /// Plays `scene` with `policy` up to `frame`, and asks about the label of the object `id`, or of the
    /// one with the closest neighbour. A guided policy is refused.
    pub fn new(
        policy: &Policy,
        scene: &Scene,
        setup: &Setup,
        frame: usize,
        id: Option<u64>,
    ) -> Result<Self, Error> {
        if policy.is_guided() {
            let cause = "a guided policy has no value map, as its critic judges a search and not a place";
            return Err(Error::Absent(cause.into()));
        }
        let absent = || Error::Absent("that label is not in view in that frame".into());
        let excerpt = scene.excerpt(0..frame + 1);
        let viewer = Viewer::World { view: setup.view, config: setup.world };
        let mut episode = Episode::new(&excerpt, &viewer, &Method::Rl(policy.clone()))?;
        while episode.advance()? {}
        let world = episode.world().ok_or_else(absent)?.clone();
        let items = world.picture().items();
        let index = match id {
            Some(id) => world.find(id),
            None => most_crowded(&world),
        };
        let has_objects = scene.tracks.iter().any(|track| (track.start..track.end()).contains(&frame));
        let index = index.filter(|&index| has_objects && items[index].visible).ok_or_else(absent)?;
        let mut trial = world.clone();
        let mut rows = Vec::new();
        for cell in 0..SIDE * SIDE {
            trial.put(index, on_plane(cell, Vec2::splat(0.5)) * setup.world.reach);
            policy.observation().observe(&trial, index, &mut rows);
        }
        Ok(Self { world, frame, index, values: policy.value(&rows, &mut Scratch::default()).to_vec() })
    }

    /// Each cell's offset and value.
    pub fn cells(&self) -> impl Iterator<Item = (Vec2, f32)> {
        let offset = |cell: usize| on_plane(cell, Vec2::splat(0.5)) * self.reach();
        self.values.iter().enumerate().map(move |(cell, &value)| (offset(cell), value))
    }

    /// The map where it lies in the scene, beside the map from above.
    pub fn draw(&self, dataset: &Dataset, scene: &Scene, font: &Font) -> Canvas {
        let blank = Animation::blank(dataset, scene, Vec2::splat(PANEL), font);
        let id = self.world.labels()[self.index].object.id;
        let in_scene = self.draw_in_scene(dataset, &blank);
        let from_above = self.draw_from_above(&blank.appearances[&id].at(self.frame).text, font);
        Canvas::grid(vec![in_scene, from_above], 2)
    }

    fn draw_in_scene(&self, dataset: &Dataset, blank: &Animation) -> Canvas {
        let item = self.world.picture().items()[self.index];
        let area = Rect {
            centre: item.label_at(Vec2::ZERO).centre,
            half: Vec2::splat(2.6 * self.reach() / item.label_depth),
        };
        let viewport = Viewport::on(area, blank.size);
        let ground = Ground::of(dataset, self.world.config()).seen(&self.world.camera(), &viewport);
        let mut canvas = blank.background(Some(&ground));
        self.draw_cells(&mut canvas, |point| viewport.point(item.label_at(point * self.reach()).centre));
        blank.annotate(&mut canvas, &viewport.annotations(&self.world), self.frame);
        canvas.rect(viewport.rect(&item.label).scaled(1.06), 6.0, Pen::stroke(Colour::TEXT, 3.0));
        canvas
    }

    fn draw_from_above(&self, name: &str, font: &Font) -> Canvas {
        let mut canvas = Canvas::new(Vec2::splat(PANEL), Some(Colour::WHITE), font);
        self.draw_cells(&mut canvas, from_above);
        let offset = self.world.labels()[self.index].offset;
        let marker = Pen::fill(Colour::WHITE).with_stroke(Colour::TEXT, 2.0);
        canvas.dot(from_above(offset / self.reach()), 6.0, marker);

        let name: String = name.chars().take(24).collect();
        let title = format!("The critic's value of each offset for {name}");
        let subtitle = "seen from above, with x right and z up; the dot is where it is";
        canvas.text(&title, vec2(55.0, 32.0), Align::Left, 16.0, Colour::TEXT);
        canvas.text(subtitle, vec2(55.0, 56.0), Align::Left, 12.0, Colour::GREY);
        for tick in [-1.0, 0.0, 1.0] {
            let text = format!("{:.1} m", tick * self.reach());
            let below = from_above(vec2(tick, -1.0)) + vec2(0.0, 14.0);
            let left = from_above(vec2(-1.0, tick)) - vec2(5.0, 0.0);
            canvas.text(&text, below, Align::Centre, 12.0, Colour::GREY);
            canvas.text(&text, left, Align::Right, 12.0, Colour::GREY);
        }
        self.draw_colour_bar(&mut canvas);
        canvas
    }

    /// `pixel` says where a point of the plane is drawn.
    fn draw_cells(&self, canvas: &mut Canvas, pixel: impl Fn(Vec2) -> Vec2) {
        let [least, most] = self.range();
        for (cell, value) in self.values.iter().enumerate() {
            let colour = Colour::heat((value - least) / (most - least).max(1e-9));
            let corners = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|part| pixel(on_plane(cell, part)));
            canvas.path(corners, Pen::fill(colour).with_stroke(colour, 0.8));
        }
    }

    fn draw_colour_bar(&self, canvas: &mut Canvas) {
        let [least, most] = self.range();
        for step in 0..=100 {
            let centre = from_above(vec2(1.12, step as f32 / 50.0 - 1.0));
            let colour = Colour::heat(step as f32 / 100.0);
            canvas.rect(Rect { centre, half: vec2(7.0, 2.6) }, 0.0, Pen::fill(colour));
            if step % 25 == 0 {
                let value = least + (most - least) * step as f32 / 100.0;
                canvas.text(
                    &format!("{value:.2}"),
                    centre + vec2(13.0, 0.0),
                    Align::Left,
                    12.0,
                    Colour::GREY,
                );
            }
        }
    }

    fn reach(&self) -> f32 {
        self.world.config().reach
    }

    /// The least and the greatest value.
    fn range(&self) -> [f32; 2] {
        [f32::min, f32::max].map(|pick| self.values.iter().copied().reduce(pick).unwrap_or(0.0))
    }
}
