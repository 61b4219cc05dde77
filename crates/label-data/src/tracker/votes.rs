/// The classes that one object has been taken for.
#[derive(Clone, Debug)]
pub struct Votes<T> {
    counts: Vec<(T, usize)>,
    leader: usize,
}

impl<T> Default for Votes<T> {
    fn default() -> Self {
        Self { counts: Vec::new(), leader: 0 }
    }
}

impl<T: PartialEq> Votes<T> {
    /// Counts a vote, and gives the class that has the most. In a tie, the one that led stays.
    pub fn add(&mut self, class: T) -> &T {
        let index = self.counts.iter().position(|(known, _)| *known == class).unwrap_or_else(|| {
            self.counts.push((class, 0));
            self.counts.len() - 1
        });
        self.counts[index].1 += 1;
        if self.counts[index].1 > self.counts[self.leader].1 {
            self.leader = index;
        }
        &self.counts[self.leader].0
    }
}
