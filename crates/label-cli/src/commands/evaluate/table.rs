//! Figures as a table.

use crate::output::table;
use label_eval::{Comparison, Report};

pub fn figures(reports: &[Report], name_policies: bool) -> String {
    let mut heading = vec!["method".to_owned()];
    for figure in reports.iter().take(1).flat_map(|report| &report.figures) {
        heading.push(figure.name.replace("us_per_frame", "µs/frame").replace("_per_minute", "/min"));
    }
    let has_policies = reports.iter().any(|report| report.policy.is_some());
    heading.extend(has_policies.then(|| "policy".to_owned()));
    let mut lines = vec![heading];
    for report in reports {
        lines.push(line(title(report, name_policies), report));
        lines.extend(
            report.parts.iter().map(|part| line(format!("  {} {}", part.subject.key(), part.name), part)),
        );
    }
    table(&lines, 1)
}

/// A line for each figure, with each other method's share of the baseline's.
pub fn comparisons(reports: &[Report], baseline: &str, name_policies: bool) -> String {
    let first = reports.iter().position(|report| report.name == baseline);
    let others =
        || reports.iter().enumerate().filter(|&(index, _)| Some(index) != first).map(|(_, report)| report);
    let heading = others().map(|report| title(report, name_policies));
    let mut lines = vec![[String::new()].into_iter().chain(heading).collect()];
    for (index, figure) in reports.iter().take(1).flat_map(|report| report.figures.iter().enumerate()) {
        let cells = others().filter_map(|report| report.figures.get(index)?.against).map(comparison);
        lines.extend(figure.against.map(|_| [figure.name.into()].into_iter().chain(cells).collect()));
    }
    format!(
        "\nas a share of {baseline}'s, with 95% intervals; * marks those without 100%\n\n{}",
        table(&lines, 1)
    )
}

fn comparison(Comparison { ratio, low, high, .. }: Comparison) -> String {
    let percent = |ratio: f64| if ratio.is_finite() { format!("{:.0}", 100.0 * ratio) } else { "∞".into() };
    let Some((low, high)) = low.zip(high) else { return format!("{}%", percent(ratio)) };
    let mark = if (low..=high).contains(&1.0) { ' ' } else { '*' };
    format!("{mark}{}% ({} to {})", percent(ratio), percent(low), percent(high))
}

fn title(report: &Report, name_policies: bool) -> String {
    match &report.policy {
        Some(policy) if name_policies => format!("{} {policy}", report.name),
        _ => report.name.clone(),
    }
}

fn line(title: String, report: &Report) -> Vec<String> {
    let values = report.figures.iter().map(|figure| format!("{:.*}", figure.decimals, figure.value));
    [title].into_iter().chain(values).chain(report.policy.clone()).collect()
}
