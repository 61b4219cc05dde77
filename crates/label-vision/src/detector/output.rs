//! A model's first output, as a table.

use crate::Error;
use crate::image::Raster;
use crate::model::Model;
use glam::Vec3;

/// Values of the shape `[1, rows, columns]`.
pub(super) struct Output {
    pub rows: usize,
    pub columns: usize,
    values: Vec<f32>,
}

impl Output {
    /// What `model` makes of `picture`.
    pub fn of(model: &Model, picture: &Raster<Vec3>) -> Result<Self, Error> {
        let (shape, values) = model.run(picture)?;
        match shape[..] {
            [1, rows, columns] if columns > 0 => Ok(Self { rows, columns, values }),
            _ => Err(Error::file(&model.path, unknown_shape(&shape))),
        }
    }

    pub fn shape(&self) -> [usize; 3] {
        [1, self.rows, self.columns]
    }

    pub fn at(&self, row: usize, column: usize) -> f32 {
        self.values[row * self.columns + column]
    }

    /// Whether each row could be a box, a score and the number of a class.
    pub fn ends_in_class(&self) -> bool {
        self.columns == 6 && (0..self.rows).all(|row| self.at(row, 5).fract() == 0.0)
    }

    /// Whether each row starts with a box in shares of the picture. Rows of zeros alone prove nothing.
    pub fn is_normalised(&self) -> bool {
        let coordinates = || self.values.chunks(self.columns).flat_map(|row| row.iter().take(4));
        coordinates().all(|value| (0.0..=1.0).contains(value)) && coordinates().any(|value| *value > 0.0)
    }
}

/// Why an output of `shape` is refused.
pub(super) fn unknown_shape(shape: &[usize]) -> String {
    let known = "[1, 4 + classes, boxes], [1, boxes, 5 + classes] or [1, boxes, 6]";
    format!("the model's output has the shape {shape:?}; YOLO's are {known}")
}
