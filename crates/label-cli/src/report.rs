//! Figures as a table.

use crate::output::table;
use label_eval::Report;

pub fn as_table(reports: &[Report], name_policies: bool) -> String {
    let mut heading = vec!["method".to_owned()];
    for figure in reports.iter().take(1).flat_map(|report| &report.figures) {
        heading.push(figure.name.replace("us_per_frame", "µs/frame").replace("_per_minute", "/min"));
    }
    let has_policies = reports.iter().any(|report| report.policy.is_some());
    heading.extend(has_policies.then(|| "policy".to_owned()));
    let mut lines = vec![heading];
    for report in reports {
        let title = match &report.policy {
            Some(policy) if name_policies => format!("{} {policy}", report.name),
            _ => report.name.clone(),
        };
        lines.push(line(title, report));
        lines.extend(
            report.parts.iter().map(|part| line(format!("  {} {}", part.subject.key(), part.name), part)),
        );
    }
    table(&lines, 1)
}

fn line(title: String, report: &Report) -> Vec<String> {
    let values = report.figures.iter().map(|figure| format!("{:.*}", figure.decimals, figure.value));
    [title].into_iter().chain(values).chain(report.policy.clone()).collect()
}
