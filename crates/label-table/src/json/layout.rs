//! The columns that the lists around a row give it.

use super::levels::{Field, Levels};
use super::records::singular;
use crate::limits::MAX_NAMES;
use crate::quoted;
use std::cmp::Reverse;
use std::collections::HashMap;

/// Which column each cell goes to.
pub(super) struct Layout<'a> {
    pub levels: &'a Levels,
    /// For each list from the outermost to the rows'.
    pub columns_of_lists: Vec<Columns<'a>>,
    pub header: Vec<String>,
    /// How many of the keys lie in no inner object. Only the commonest of the others get a column.
    pub own_keys: usize,
}

#[derive(Default)]
pub(super) struct Columns<'a> {
    /// Several lists side by side may give rows.
    pub levels: Vec<usize>,
    pub of_cells: HashMap<&'a str, usize>,
    pub index: Option<usize>,
    /// That for the list's name, if there are several.
    pub group: Option<usize>,
}

impl<'a> Layout<'a> {
    pub fn new(levels: &'a Levels, rows: usize) -> Self {
        let mut layout = Self { levels, columns_of_lists: Vec::new(), header: Vec::new(), own_keys: 0 };
        let path = levels.path_to(rows);
        // The rows' own cells choose their names first.
        for &at in path.iter().rev() {
            let level = &levels.0[at];
            let noun = singular(&level.name);
            let mut columns = Columns {
                levels: if at == rows { levels.alike(at) } else { vec![at] },
                ..Columns::default()
            };
            for field in layout.commonest(&level.fields) {
                let is_plain = at == rows || !needs_its_noun(&field.name, noun);
                columns.of_cells.insert(&field.name, layout.add_column(noun, &field.name, is_plain));
            }
            if level.is_keyed || path.len() > 1 {
                columns.index = Some(layout.add_column(
                    noun,
                    if level.is_keyed { "key" } else { "rank" },
                    noun.is_empty(),
                ));
            }
            columns.group = (columns.levels.len() > 1).then(|| layout.add_column("list", "group", true));
            layout.columns_of_lists.insert(0, columns);
        }
        layout
    }

    /// The fields that get a column, in their order.
    fn commonest(&mut self, fields: &'a [Field]) -> Vec<&'a Field> {
        let is_inner = |field: &Field| field.name.contains('.');
        self.own_keys += fields.iter().filter(|field| !is_inner(field)).count();
        let mut ranked: Vec<(usize, &Field)> = fields.iter().enumerate().collect();
        ranked.sort_by_key(|(_, field)| (is_inner(field), Reverse(field.count)));
        ranked.truncate(MAX_NAMES);
        ranked.sort_by_key(|&(rank, _)| rank);
        ranked.into_iter().map(|(_, field)| field).collect()
    }

    /// A `name` that is not plain, or is taken, gets the `noun` of its record in front.
    fn add_column(&mut self, noun: &str, name: &str, is_plain: bool) -> usize {
        let is_taken = self.header.iter().any(|known| known == name);
        let noun = if noun.is_empty() { "parent" } else { noun };
        self.header.push(if is_plain && !is_taken { name.into() } else { format!("{noun}.{name}") });
        self.header.len() - 1
    }

    /// Names the other lists of things with a place, and counts the keys that have no column.
    pub fn left_out(&self, is_coordinate: fn(&str) -> bool) -> Vec<String> {
        let read: Vec<usize> =
            self.columns_of_lists.iter().flat_map(|columns| columns.levels.clone()).collect();
        let lists = self.levels.0.iter().enumerate().skip(1);
        let others = lists.filter(|(at, level)| level.has_place(is_coordinate) && !read.contains(at));
        let names: Vec<String> = others.take(8).map(|(_, level)| quoted(&level.name)).collect();
        let lacking =
            |columns: &Columns| self.levels.0[columns.levels[0]].fields.len() - columns.of_cells.len();
        let keys: usize = self.columns_of_lists.iter().map(lacking).sum();
        let mut remarks = Vec::new();
        if let (false, Some(&rows)) = (names.is_empty(), read.last()) {
            let rows = quoted(&self.levels.0[rows].name);
            remarks.push(format!("the list {rows} is read, and not {}", names.join(", ")));
        }
        if keys > 0 {
            remarks.push(format!("the {keys} rarest keys of inner objects are left out"));
        }
        remarks
    }
}

/// Whether `name`, in a record around the rows, would be taken for their own. A width there is the picture's.
fn needs_its_noun(name: &str, noun: &str) -> bool {
    let is_number_of_frame =
        ["frame", "image"].contains(&noun) && ["id", "idx", "index", "no", "number"].contains(&name);
    is_number_of_frame || ["width", "height"].contains(&name)
}
