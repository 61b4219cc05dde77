use std::cmp::Ordering;
use std::collections::HashMap;

/// Gives each distinct name a number.
#[derive(Default)]
pub(super) struct Names {
    numbers: HashMap<String, u32>,
    names: Vec<String>,
}

impl Names {
    pub fn number(&mut self, name: &str) -> u32 {
        if let Some(&number) = self.numbers.get(name) {
            return number;
        }
        let number = self.names.len() as u32;
        self.names.push(name.into());
        self.numbers.insert(name.into(), number);
        number
    }

    pub fn name(&self, number: u32) -> &str {
        &self.names[number as usize]
    }

    /// Orders numbers by their value, then other names by their letters, so that the order of a file's
    /// rows changes nothing.
    pub fn compare(&self, a: u32, b: u32) -> Ordering {
        let [a, b] = [a, b].map(|number| self.name(number));
        let value = |name: &str| name.parse::<f64>().unwrap_or(f64::INFINITY);
        value(a).total_cmp(&value(b)).then_with(|| a.cmp(b))
    }
}
