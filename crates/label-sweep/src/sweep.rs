//! From a grid to its cells.

use crate::cell::change;
use crate::grid::Variant;
use crate::{Cell, Error, Grid};
use label_train::Settings;
use std::fmt::Display;
use std::path::{Path, PathBuf};

/// A grid whose cells have been checked, and the folder that their runs go to.
#[derive(Clone, Debug)]
pub struct Sweep {
    pub(crate) grid: Grid,
    pub(crate) folder: PathBuf,
    pub(crate) program: PathBuf,
    pub(crate) cells: Vec<Cell>,
}

impl Sweep {
    /// The runs go to a folder in `out` that is named after the grid's file. `program` is the `label-cli` that
    /// trains and evaluates, and `settings_of` tells what its `train` makes of the flags that it is given.
    pub fn new<E: Display>(
        grid: Grid,
        out: &Path,
        program: &Path,
        mut settings_of: impl FnMut(&[String]) -> Result<Settings, E>,
    ) -> Result<Self, Error> {
        let folder = out.join(grid.path.file_stem().unwrap_or_default());
        let mut cells = cells_of(&grid, &folder, None, &mut settings_of)?;
        // A sweep that was begun with the defaults of an earlier release keeps them.
        let changes = |cells: &[Cell]| cells.iter().filter(|cell| cell.is_changed()).count();
        if changes(&cells) > 0
            && let Ok(earlier) = cells_of(&grid, &folder, Some("--set=version=2"), &mut settings_of)
            && changes(&earlier) < changes(&cells)
        {
            cells = earlier;
        }
        Ok(Self { grid, folder, program: program.into(), cells })
    }

    /// The first variant with each seed, then the second, and so on.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }
}

fn cells_of<E: Display>(
    grid: &Grid,
    folder: &Path,
    further_flag: Option<&str>,
    mut settings_of: impl FnMut(&[String]) -> Result<Settings, E>,
) -> Result<Vec<Cell>, Error> {
    let mut cells = Vec::new();
    for variant in &grid.variants {
        let wrong = |cause| Error::Variant { grid: grid.path.clone(), variant: variant.name.clone(), cause };
        for &seed in &grid.seeds {
            let mut flags = grid.train.clone();
            flags.extend(further_flag.map(String::from));
            flags.extend(variant.settings.iter().map(|setting| format!("--set={setting}")));
            flags.push(format!("--seed={seed}"));
            let settings = settings_of(&flags).map_err(|error| wrong(format!("{error:#}")))?;
            check_followed(variant, &settings).map_err(wrong)?;
            cells.push(Cell {
                number: cells.len(),
                variant: variant.name.clone(),
                seed,
                folder: folder.join(variant.folder(seed)),
                flags,
                config: settings.config().clone(),
            });
        }
    }
    Ok(cells)
}

/// A flag such as `--steps` goes before `--set`, so the variant's row would not be what its name says.
fn check_followed(variant: &Variant, settings: &Settings) -> Result<(), String> {
    let meant = settings.clone().with_assignments(&variant.settings).map_err(|error| error.to_string())?;
    match change(settings.config(), meant.config()) {
        Some(change) => {
            Err(format!("`seeds` or a flag in `train` overrides it: {change}; use --set in `train`"))
        }
        None => Ok(()),
    }
}
