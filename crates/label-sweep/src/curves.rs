//! One chart that overlays the variants' validation curves.

use crate::{Cell, Error, Sweep};
use label_data::{read_bytes, write_bytes};
use label_env::Vec2;
use label_train::Metrics;
use label_view::{Canvas, Plot, Series};
use std::path::PathBuf;

type Of = fn(&Metrics) -> f64;

const PLOTS: [(&str, Of); 3] = [
    ("reward, validation", |row| row.validation_reward),
    ("occ + int, validation", |row| row.occ + row.int),
    ("travel, validation", |row| row.travel),
];

impl Sweep {
    /// Draws each variant's mean over the seeds that have begun, as `curves.png` and `curves.svg` in the sweep's
    /// folder. Returns the first, unless there is nothing to draw.
    pub fn draw_curves(&self) -> Result<Option<PathBuf>, Error> {
        let mut variants = Vec::new();
        for cells in self.cells.chunk_by(|a, b| a.variant == b.variant) {
            let mut runs = cells.iter().map(history).collect::<Result<Vec<_>, _>>()?;
            runs.retain(|run| !run.is_empty());
            variants.push((&cells[0].variant, runs));
        }
        if variants.iter().all(|(_, runs)| runs.is_empty()) {
            return Ok(None);
        }
        let plot = |(title, of): (&str, Of)| {
            let series =
                variants.iter().map(|(name, runs)| Series { name: name.to_string(), points: mean(runs, of) });
            Plot { title: title.into(), across: "million steps".into(), series: series.collect() }
                .draw(Vec2::new(800.0, 320.0))
        };
        let chart = Canvas::grid(PLOTS.map(plot).into(), 1);
        let path = self.folder.join("curves.png");
        write_bytes(&path, chart.to_png().map_err(|error| label_data::Error::content(&path, error))?)?;
        write_bytes(&path.with_extension("svg"), chart.to_svg())?;
        Ok(Some(path))
    }
}

/// Its validations after step 0, whose figures would dwarf all others.
fn history(cell: &Cell) -> Result<Vec<Metrics>, label_data::Error> {
    let path = cell.folder.join("metrics.csv");
    if !path.exists() {
        return Ok(Vec::new());
    }
    let rows: Result<Vec<Metrics>, _> =
        csv::Reader::from_reader(&read_bytes(&path)?[..]).deserialize().collect();
    let rows = rows.map_err(|error| label_data::Error::content(&path, error))?;
    Ok(rows.into_iter().filter(|row| row.steps > 0).collect())
}

/// The mean of the runs' first validations, of their second, and so on, as far as all have come.
fn mean(runs: &[Vec<Metrics>], of: Of) -> Vec<[f64; 2]> {
    let mean = |index: usize, of: Of| runs.iter().map(|run| of(&run[index])).sum::<f64>() / runs.len() as f64;
    let point = |index| [mean(index, |row| row.steps as f64 / 1e6), mean(index, of)];
    (0..runs.iter().map(Vec::len).min().unwrap_or(0)).map(point).collect()
}
