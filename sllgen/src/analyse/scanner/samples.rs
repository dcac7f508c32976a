//! Short texts that lead to a state of the DFA, for messages.

use std::collections::VecDeque;

use crate::plan::Dfa;

/// The characters that read best in an example, best first.
const FAVOURITES: &str = "xyzabcdefghijklmnopqrstuvw1234567890";

pub(super) struct Samples<'d> {
    dfa: &'d Dfa,
    /// Some characters of every class, each with its class, best first.
    chars: Vec<(char, usize)>,
    /// The states from the nearest to the farthest.
    pub by_distance: Vec<usize>,
    /// For each state, the state and character that first reach it.
    reached_by: Vec<Option<(usize, char)>>,
}

impl<'d> Samples<'d> {
    pub fn new(dfa: &'d Dfa) -> Self {
        let beyond_ascii =
            dfa.alphabet.ranges.iter().filter_map(|&(start, _)| char::from_u32(start));
        let candidates =
            FAVOURITES.chars().chain('!'..='~').chain('\0'..='\u{7F}').chain(beyond_ascii);
        let mut chars: Vec<(char, usize)> = Vec::new();
        let mut has_char = vec![false; dfa.alphabet.class_count];
        for c in candidates {
            let class = dfa.alphabet.class_of(c);
            let is_first = !std::mem::replace(&mut has_char[class], true);
            if is_first || c.is_ascii() && !chars.contains(&(c, class)) {
                chars.push((c, class));
            }
        }
        let (mut by_distance, mut reached_by) = (vec![1], vec![None; dfa.next.len()]);
        let mut done = 0;
        while let Some(&state) = by_distance.get(done) {
            for &(c, class) in &chars {
                let next = usize::from(dfa.next[state][class]);
                if next != 0 && reached_by[next].is_none() {
                    reached_by[next] = Some((state, c));
                    by_distance.push(next);
                }
            }
            done += 1;
        }
        Self { dfa, chars, by_distance, reached_by }
    }

    /// A shortest text that leads to `state`.
    pub fn text(&self, state: usize) -> String {
        let steps =
            std::iter::successors(self.reached_by[state], |&(from, _)| self.reached_by[from]);
        steps.map(|(_, c)| c).collect::<Vec<_>>().into_iter().rev().collect()
    }

    /// A short text that `fits` and that leads to a state that is a `goal`, where no more than
    /// `misfits` such texts do not fit.
    pub fn search(
        &self,
        goal: impl Fn(usize) -> bool,
        misfits: usize,
        fits: impl Fn(&str) -> bool,
    ) -> Option<String> {
        let shortest = self.text(*self.by_distance.iter().find(|&&state| goal(state))?);
        if fits(&shortest) {
            return Some(shortest);
        }
        let mut visits = vec![0; self.dfa.next.len()];
        let mut queue = VecDeque::from([(1, String::new())]);
        while let Some((state, text)) = queue.pop_front() {
            if goal(state) && fits(&text) {
                return Some(text);
            }
            for &(c, class) in &self.chars {
                let next = usize::from(self.dfa.next[state][class]);
                if next != 0 && visits[next] <= misfits {
                    visits[next] += 1;
                    queue.push_back((next, format!("{text}{c}")));
                }
            }
        }
        None
    }
}
