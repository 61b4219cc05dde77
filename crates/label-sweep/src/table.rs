//! The finished cells' figures, beside those of methods that need no training.

use crate::program::{ask, failed};
use crate::{Cell, Error, Spread, State, Status, Sweep};
use label_env::{Kind, PointFigures, Tally, TrackFigures};
use serde::Serialize;
use serde_json::{Map, Value};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::process::Command;

/// A row for each dataset and variant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    /// By dataset, then by variant, in the grid's order.
    pub rows: Vec<Row>,
    /// The same for methods that need no training, and so have no seeds.
    pub baselines: Vec<Row>,
    /// What `evaluate` said besides, each line once.
    pub remarks: Vec<String>,
    kind: Kind,
}

/// One variant on one dataset.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// The variant's name, or the baseline's.
    pub variant: String,
    /// The dataset's name or path.
    pub dataset: String,
    /// The seeds whose cells are done.
    pub seeds: Vec<u64>,
    /// The other seeds.
    pub left_out: Vec<u64>,
    /// All that `evaluate` measures but its speed; none if no cell is done.
    pub figures: BTreeMap<String, Spread>,
}

impl Sweep {
    /// Evaluates the cells that are done, on each of the grid's datasets. `statuses` are those of all cells.
    pub fn table(&self, statuses: &[Status]) -> Result<Table, Error> {
        let mut table = Table {
            rows: Vec::new(),
            baselines: Vec::new(),
            remarks: Vec::new(),
            kind: self.cells[0].config.kind,
        };
        for dataset in &self.grid.evaluate {
            let mut baselines = Vec::new();
            for variant in statuses.chunk_by(|a, b| a.cell.variant == b.cell.variant) {
                let done = variant.iter().filter(|status| status.state == State::Done);
                let done: Vec<&Cell> = done.map(|status| status.cell).collect();
                let others = variant.iter().filter(|status| status.state != State::Done);
                // The baselines are measured in the world of the first variant that is done.
                let rivals = if baselines.is_empty() { rivals(table.kind) } else { &[] };
                let reports = self.evaluate(&done, rivals, dataset, &mut table.remarks)?;
                let (own, rest) = reports.split_at(done.len().min(reports.len()));
                let row = |variant: &str, reports: &[Report]| Row {
                    variant: variant.into(),
                    dataset: dataset.clone(),
                    seeds: Vec::new(),
                    left_out: Vec::new(),
                    figures: spreads(reports),
                };
                table.rows.push(Row {
                    seeds: done.iter().map(|cell| cell.seed).collect(),
                    left_out: others.map(|status| status.cell.seed).collect(),
                    ..row(&variant[0].cell.variant, own)
                });
                baselines.extend(rivals.iter().zip(rest.chunks(1)).map(|(name, report)| row(name, report)));
            }
            table.baselines.extend(baselines);
        }
        Ok(table)
    }

    /// A report for each cell, and then for each of `rivals`. One variant at a time, since `evaluate` puts all its
    /// checkpoints in the first one's world.
    fn evaluate(
        &self,
        cells: &[&Cell],
        rivals: &[&str],
        dataset: &str,
        remarks: &mut Vec<String>,
    ) -> Result<Vec<Report>, Error> {
        let Some(first) = cells.first() else { return Ok(Vec::new()) };
        let mut evaluate = Command::new(&self.program);
        evaluate.args(["evaluate", "--json"]);
        evaluate.arg(format!("--method={}", first.config.actor));
        evaluate.args(rivals.iter().map(|rival| format!("--method={rival}")));
        evaluate.arg(format!("--dataset={dataset}"));
        evaluate.args(self.grid.split.iter().map(|split| format!("--split={split}")));
        for cell in cells {
            let mut flag = OsString::from("--checkpoint=");
            flag.push(&cell.folder);
            evaluate.arg(flag);
        }
        let answer = ask(&mut evaluate, "")?;
        for remark in answer.remarks {
            if !remarks.contains(&remark) {
                remarks.push(remark);
            }
        }
        serde_json::from_str(&answer.text).map_err(|error| failed(&evaluate, error))
    }
}

/// One object of `evaluate --json`.
type Report = Map<String, Value>;

fn spreads(reports: &[Report]) -> BTreeMap<String, Spread> {
    let spread = |name: &String| {
        let values = reports.iter().map(|report| report.get(name)?.as_f64()).collect::<Option<_>>()?;
        let interval =
            |report: &Report| serde_json::from_value(report.get("intervals")?.get(name)?.clone()).ok();
        Some((name.clone(), Spread::of(values, reports.iter().map(interval).collect())))
    };
    let names = reports.iter().take(1).flat_map(Map::keys);
    names.filter(|&name| name != "us_per_frame").filter_map(spread).collect()
}

/// The baselines.
fn rivals(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::World => &["none", "plan", "search"],
        Kind::Tracks => &["none", "search"],
        Kind::Points => &["greedy", "solve"],
    }
}

impl Table {
    /// The means and deviations as Markdown, padded to be read in a terminal too.
    pub fn to_markdown(&self) -> String {
        self.markdown(Spread::show)
    }

    /// The same for the intervals, if there are any.
    pub fn intervals_to_markdown(&self) -> Option<String> {
        let mut spreads = self.rows.iter().flat_map(|row| row.figures.values());
        spreads.any(|spread| spread.interval.is_some()).then(|| self.markdown(Spread::show_interval))
    }

    fn markdown(&self, show: fn(&Spread, usize) -> String) -> String {
        let columns = self.columns();
        let mut heading = ["variant", "dataset", "seeds"].map(String::from).to_vec();
        heading.extend(columns.iter().map(|(name, _)| format!("`{name}`")));
        let mut lines = vec![heading];
        for row in self.rows.iter().chain(&self.baselines) {
            let seeds = format!("{} of {}", row.seeds.len(), row.seeds.len() + row.left_out.len());
            let seeds =
                if row.seeds.is_empty() && row.left_out.is_empty() { "baseline".into() } else { seeds };
            let mut line = vec![as_text(&row.variant), as_text(&row.dataset), seeds];
            for &(name, decimals) in &columns {
                line.push(row.figures.get(name).map(|spread| show(spread, decimals)).unwrap_or_default());
            }
            lines.push(line);
        }
        let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..lines[0].len()).map(width).collect();
        lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
        let padded = |line: &Vec<String>| {
            let cells = line.iter().zip(&widths).map(|(cell, &width)| format!("| {cell:<width$} "));
            cells.collect::<String>() + "|"
        };
        lines.iter().map(padded).collect::<Vec<_>>().join("\n")
    }

    /// All figures, each with its decimals, and the main ones first.
    fn columns(&self) -> Vec<(&'static str, usize)> {
        let (main, all): (&[_], _) = match self.kind {
            Kind::World => (&[], [Tally::default().named(), vec![("conflicts", 0.0, 4)]].concat()),
            Kind::Tracks => (
                &[("buried", 3), ("cover", 3), ("astray", 3), ("overlap", 3), ("shown", 3), ("jitter", 2)],
                TrackFigures::default().named(),
            ),
            Kind::Points => {
                (&[("clean", 1), ("hidden", 1), ("complete", 3)], PointFigures::default().named())
            }
        };
        let others = all.into_iter().filter(|(name, ..)| main.iter().all(|(first, _)| first != name));
        main.iter().copied().chain(others.map(|(name, _, decimals)| (name, decimals))).collect()
    }
}

/// Escapes what Markdown would take for a column's end, a tag, a link, a formula or emphasis.
fn as_text(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if r"\|<>&[]`*_~$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_text() {
        assert_eq!(as_text(r"a|b <i>*c*\ 0.5"), r"a\|b \<i\>\*c\*\\ 0.5");
    }
}
