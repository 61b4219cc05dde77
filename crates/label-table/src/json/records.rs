//! Brings the many ways to write rows in JSON to one: records, which hold cells and lists of records.

use super::tree::Node;
use crate::cell::Cell;
use crate::limits::MAX_PATH;
use std::collections::HashMap;

/// A list of at most so many numbers is one value, such as a position or a box.
const MOST_OF_ONE_VALUE: usize = 4;
/// Keys of a list that names the cells of the rows beside it.
const HEADERS: [&str; 5] = ["columns", "fields", "header", "headers", "names"];

type Entries = Vec<(String, Node)>;

/// The name of what lies in an inner object has dots, as in `box.left`.
#[derive(Default)]
pub(super) struct Record {
    /// What it was filed under, if not in a list.
    pub key: Option<String>,
    pub cells: Vec<(String, Cell)>,
    pub lists: Vec<(String, Vec<Record>)>,
}

/// An object's name, with those around it, is past [`MAX_PATH`].
pub(super) struct LongPath;

#[derive(Clone, Copy)]
pub(super) struct Builder {
    pub is_coordinate: fn(&str) -> bool,
    /// Outside all lists, an object of things that are alike is a list of them, whatever its keys.
    pub is_outermost: bool,
}

impl Builder {
    /// The record of `node`, which is called `name` unless it has names of its own.
    pub fn record(self, name: &str, node: Node) -> Result<Record, LongPath> {
        let mut record = Record::default();
        match node {
            Node::List(items) if items.iter().all(Node::is_cell) && !is_one_value(&items) => {
                let numbered =
                    items.into_iter().zip(1..).map(|(item, at)| (at.to_string(), item.into_cell()));
                record.cells = numbered.collect();
            }
            Node::Map(_) => self.add(&mut record, "", node)?,
            _ => self.add(&mut record, name, node)?,
        }
        Ok(record)
    }

    fn add(self, record: &mut Record, name: &str, node: Node) -> Result<(), LongPath> {
        if !node.is_cell() && name.len() > MAX_PATH {
            return Err(LongPath);
        }
        let inner = Self { is_outermost: false, ..self };
        match node {
            Node::List(items) if items.is_empty() => {}
            Node::List(items) if !items.iter().all(Node::is_cell) => {
                let records = items.into_iter().map(|item| inner.record(singular(name), item));
                record.lists.push((name.into(), records.collect::<Result<_, _>>()?));
            }
            Node::Map(entries) if self.is_keyed(&entries) => {
                let filed =
                    |(key, node)| Ok(Record { key: Some(key), ..inner.record(singular(name), node)? });
                record.lists.push((name.into(), entries.into_iter().map(filed).collect::<Result<_, _>>()?));
            }
            Node::Map(entries) => {
                for (key, node) in self.zip_columns(name_cells(entries)) {
                    self.add(record, &if name.is_empty() { key } else { format!("{name}.{key}") }, node)?;
                }
            }
            node => record.cells.push((name.into(), node.into_cell())),
        }
        Ok(())
    }

    /// Whether the keys are data, as in `{"7": {…}, "9": {…}}`, rather than names.
    fn is_keyed(self, entries: &Entries) -> bool {
        let is_name = |key: &str| (self.is_coordinate)(key) || HEADERS.contains(&key);
        if entries.is_empty() || entries.iter().any(|(key, node)| node.is_cell() || is_name(key)) {
            return false;
        }
        if entries.iter().all(|(key, _)| is_serial(key)) {
            return true;
        }
        if !self.is_outermost || entries.len() < 2 {
            return false;
        }
        let mut counts = HashMap::new();
        for (_, node) in entries {
            *counts.entry(outline(node)).or_insert(0) += 1;
        }
        counts.into_values().any(|count: usize| 2 * count > entries.len())
    }

    /// Lists of one length side by side, as `"ids": […], "boxes": [[…], …]`, become one list of records.
    fn zip_columns(self, mut entries: Entries) -> Entries {
        if entries.iter().any(|(key, node)| (self.is_coordinate)(key) && is_indexed(node)) {
            entries = entries.into_iter().map(|(key, node)| (key, without_index(node))).collect();
        }
        let leads = |(key, node): &&(String, Node)| {
            let is_values = |item: &Node| item.items().is_some_and(is_one_value);
            node.items()
                .and_then(<[Node]>::first)
                .is_some_and(|item| item.is_cell() && (self.is_coordinate)(key) || is_values(item))
        };
        let Some(length) = entries.iter().find(leads).and_then(|(_, node)| Some(node.items()?.len())) else {
            return entries;
        };
        let is_column = |(key, node): &mut (String, Node)| {
            // A box beside the four corners of an outline is as long by chance.
            let is_box =
                |items| is_one_value(items) && ["box", "xy", "rect"].iter().any(|word| key.contains(word));
            let is_alike = |items: &[Node]| items.len() == length && !matches!(items[0], Node::Map(_));
            node.items().is_some_and(|items| is_alike(items) && !is_box(items))
        };
        let mut rows: Vec<Entries> = (0..length).map(|_| Vec::new()).collect();
        let mut first_key = None;
        for (key, node) in entries.extract_if(.., is_column) {
            let Node::List(items) = node else { continue };
            let name: String = singular(&key).chars().take(MAX_PATH).collect();
            for (row, item) in rows.iter_mut().zip(items) {
                row.push((name.clone(), item));
            }
            first_key.get_or_insert(key);
        }
        entries.push((first_key.unwrap_or_default(), Node::List(rows.into_iter().map(Node::Map).collect())));
        entries
    }
}

/// Rows of bare cells take their names from a list beside them, as in `"columns": […], "data": [[…], …]`.
fn name_cells(mut entries: Entries) -> Entries {
    let header = entries.iter().find(|(key, _)| HEADERS.contains(&key.as_str()));
    let name = |node: &Node| node.text().filter(|name| name.len() <= MAX_PATH).map(String::from);
    let names = header.and_then(|(_, node)| node.items()?.iter().map(name).collect::<Option<Vec<_>>>());
    let Some(names) = names else { return entries };
    for (_, node) in &mut entries {
        let Node::List(rows) = node else { continue };
        for row in rows {
            if let Node::List(cells) = row
                && cells.len() == names.len()
            {
                *row = Node::Map(names.iter().cloned().zip(std::mem::take(cells)).collect());
            }
        }
    }
    entries
}

/// pandas writes a column as `{"0": …, "1": …}`.
fn is_indexed(node: &Node) -> bool {
    matches!(node, Node::Map(entries) if entries.iter().all(|(key, node)| is_serial(key) && node.is_cell()))
}

fn without_index(node: Node) -> Node {
    let is_indexed = is_indexed(&node);
    match node {
        Node::Map(entries) if is_indexed => Node::List(entries.into_iter().map(|(_, node)| node).collect()),
        node => node,
    }
}

fn is_serial(key: &str) -> bool {
    key.starts_with(|first: char| first.is_ascii_digit()) && !["2d", "3d", "2D", "3D"].contains(&key)
}

fn is_one_value(items: &[Node]) -> bool {
    let is_number = |item: &Node| matches!(item, Node::Cell(Cell::Number(_)));
    (2..=MOST_OF_ONE_VALUE).contains(&items.len()) && items.iter().all(is_number)
}

/// The keys of an object, or of a list's first. Things that are alike have the same.
fn outline(node: &Node) -> Vec<&str> {
    match node {
        Node::Map(entries) => {
            entries.iter().map(|(key, _)| key.as_str()).filter(|key| !is_serial(key)).collect()
        }
        Node::List(items) => items.first().map(outline).unwrap_or_default(),
        Node::Cell(_) => Vec::new(),
    }
}

/// What one item of the list `name` would be called.
pub(super) fn singular(name: &str) -> &str {
    let name = name.rsplit('.').next().unwrap_or(name);
    if name.ends_with("xes") || name.ends_with("sses") {
        return &name[..name.len() - 2];
    }
    let is_singular = name.ends_with("ss") || ["cls", "pos", "ts", "ms", "seconds"].contains(&name);
    name.strip_suffix('s').filter(|_| !is_singular).unwrap_or(name)
}
