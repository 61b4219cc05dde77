//! The lists of a file, each merged over all the records that hold it, and the choice of the one with the rows.

use super::records::Record;
use crate::cell::Cell;
use crate::lists::numbers_in;
use std::collections::HashMap;

/// The file itself is the first, and has one record.
pub(super) struct Levels(pub Vec<Level>);

#[derive(Default)]
pub(super) struct Level {
    pub name: String,
    pub parent: usize,
    pub records: usize,
    pub is_keyed: bool,
    /// In the order of the file.
    pub fields: Vec<Field>,
    field_numbers: HashMap<String, usize>,
    pub children: HashMap<String, usize>,
}

pub(super) struct Field {
    pub name: String,
    /// How many records have it.
    pub count: usize,
    /// How many numbers it holds, where it first has any.
    numbers: usize,
}

impl Levels {
    pub fn of(file: &Record) -> Self {
        let mut levels = Self(vec![Level::default()]);
        levels.add(0, file);
        levels
    }

    fn add(&mut self, at: usize, record: &Record) {
        let level = &mut self.0[at];
        level.records += 1;
        level.is_keyed |= record.key.is_some();
        for (name, cell) in &record.cells {
            level.count(name, cell);
        }
        for (name, records) in &record.lists {
            let child = self.0[at].children.get(name).copied().unwrap_or(self.0.len());
            if child == self.0.len() {
                self.0[at].children.insert(name.clone(), child);
                self.0.push(Level { name: name.clone(), parent: at, ..Level::default() });
            }
            records.iter().for_each(|record| self.add(child, record));
        }
    }

    /// The longest list of things with a place, or else with numbers. What a thing with coordinates of its own
    /// lists, such as its outline, is only a detail of it.
    pub fn of_rows(&self, is_coordinate: fn(&str) -> bool) -> Option<usize> {
        let is_own_place = |Field { name, numbers, .. }: &Field| {
            let is_of_box = name.to_lowercase().contains("box") || name.contains("xy");
            is_of_box && *numbers == 4 || (is_of_box || !name.contains('.')) && is_coordinate(name)
        };
        let has_own_place = |level: &Level| level.fields.iter().any(is_own_place);
        let mut are_details = vec![false; self.0.len()];
        let have_own_place: Vec<bool> = self.0.iter().map(has_own_place).collect();
        for (at, Level { parent, .. }) in self.0.iter().enumerate().skip(1) {
            are_details[at] = *parent > 0 && (are_details[*parent] || have_own_place[*parent]);
        }
        let lists = (1..self.0.len()).rev().filter(|&at| !are_details[at] && self.0[at].numbers() >= 2);
        lists.max_by_key(|&at| (self.0[at].has_place(is_coordinate), self.0[at].records))
    }

    /// The lists beside `at` that are like it, as one team's players are like the other's; with itself.
    pub fn alike(&self, at: usize) -> Vec<usize> {
        let own = &self.0[at];
        let names =
            |level: &'_ Level| level.fields.iter().all(|field| own.field_numbers.contains_key(&field.name));
        let is_alike = |other: &Level| other.fields.len() == own.fields.len() && names(other);
        let mut alike = Vec::from_iter(self.0[own.parent].children.values().copied());
        alike.retain(|&other| is_alike(&self.0[other]));
        alike.sort_unstable();
        alike
    }

    /// The lists from the outermost to `at`.
    pub fn path_to(&self, at: usize) -> Vec<usize> {
        let outwards = std::iter::successors(Some(at), |&at| Some(self.0[at].parent));
        let mut path: Vec<usize> = outwards.take_while(|&at| at > 0).collect();
        path.reverse();
        path
    }
}

impl Level {
    fn count(&mut self, name: &str, cell: &Cell) {
        let number = self.field_numbers.get(name).copied().unwrap_or(self.fields.len());
        if number == self.fields.len() {
            self.field_numbers.insert(name.into(), number);
            self.fields.push(Field { name: name.into(), count: 0, numbers: 0 });
        }
        let field = &mut self.fields[number];
        field.count += 1;
        if field.numbers == 0 {
            field.numbers = numbers_in(cell.as_str()).map_or(0, |numbers| numbers.len());
        }
    }

    fn numbers(&self) -> usize {
        self.fields.iter().map(|field| field.numbers).sum()
    }

    pub fn has_place(&self, is_coordinate: fn(&str) -> bool) -> bool {
        self.fields.iter().any(|field| (2..=4).contains(&field.numbers) || is_coordinate(&field.name))
    }
}
