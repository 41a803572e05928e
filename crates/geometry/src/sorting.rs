//! Sorting by a measure. The standard sorts are compiled anew for each closure, which lengthens the build; this one is not.

pub trait SortByNumber<T> {
    /// The least comes first, and equal ones keep their order. Each number is worked out once.
    fn sort_by_number<N: Into<f64>>(&mut self, number: impl FnMut(&T) -> N);
}

impl<T> SortByNumber<T> for [T] {
    fn sort_by_number<N: Into<f64>>(&mut self, mut number: impl FnMut(&T) -> N) {
        let mut entries = Vec::with_capacity(self.len());
        for (place, element) in self.iter().enumerate() {
            entries.push((number(element).into(), place));
        }
        plan_swaps(&mut entries);
        for (place, (_, other)) in entries.into_iter().enumerate() {
            self.swap(place, other);
        }
    }
}

/// Takes each element's number and place. Leaves in each entry the place to swap with, when its turn has come.
fn plan_swaps(entries: &mut [(f64, usize)]) {
    entries.sort_by(|first, second| first.0.total_cmp(&second.0));
    for place in 0..entries.len() {
        // An element before this place has been swapped away already.
        while entries[place].1 < place {
            entries[place].1 = entries[entries[place].1].1;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus as Random;

    use super::*;

    #[test]
    fn it_agrees_with_the_standard_stable_sort_in_both_directions() {
        let mut random = Random::seed_from_u64(1);
        let numbers = [f64::NEG_INFINITY, -2.0, -0.0, 0.0, 1.0, 1.5, f64::INFINITY];
        for length in 0..100 {
            let mut ours: Vec<_> =
                (0..length).map(|tag| (numbers[random.random_range(0..numbers.len())], tag)).collect();
            let mut standard = ours.clone();
            ours.sort_by_number(|entry| entry.0);
            standard.sort_by(|first, second| first.0.total_cmp(&second.0));
            assert_eq!(ours, standard);
            ours.sort_by_number(|entry| -entry.0);
            standard.sort_by(|first, second| second.0.total_cmp(&first.0));
            assert_eq!(ours, standard);
        }
    }
}
