//! Tells a bad node from a bad task. A node is one `worker` command, or a coordinator's local workers, with all the
//! solver processes that it starts.
//!
//! A fault is the task's if its node had been finishing tasks, or if there is no sound node to compare with.
//! Otherwise it is the node's, which then rests, for longer each time, and so leaves the task to the others.

use std::collections::BTreeMap;

/// A node that has finished tasks is sound until it has had so many faults in a row.
const FAULTS_ALLOWED: u32 = 3;
const LONGEST_REST: f64 = 64.0;
/// The faults of a node are forgotten so many seconds after its rest.
const MEMORY: f64 = 3600.0;

#[derive(Default)]
pub struct Nodes(BTreeMap<String, Node>);

#[derive(Clone, Copy, Default)]
pub struct Node {
    has_finished: bool,
    /// Since it last finished a task. Those during one rest count once, since they have one cause.
    pub faults: u32,
    pub rests_until: f64,
    /// It gets fresh tasks, which show whether it fails at any.
    pub is_on_trial: bool,
}

pub enum Culprit {
    Task,
    /// With the seconds of the rest that begins now, unless it is resting already.
    Node {
        rest: Option<f64>,
    },
}

impl Node {
    fn is_sound(self) -> bool {
        self.faults == 0 || (self.has_finished && self.faults < FAULTS_ALLOWED)
    }
}

impl Nodes {
    pub fn get(&self, name: &str) -> Node {
        self.0.get(name).copied().unwrap_or_default()
    }

    pub fn note_result(&mut self, name: &str) {
        self.0.insert(name.to_owned(), Node { has_finished: true, ..Node::default() });
    }

    /// Only a node with faults is worth remembering once its workers go.
    pub fn note_leaving(&mut self, name: &str) {
        if self.get(name).faults == 0 {
            self.0.remove(name);
        }
    }

    pub fn note_fault<'a>(&mut self, name: &str, mut connected: impl Iterator<Item = &'a str>, now: f64) -> Culprit {
        self.0.retain(|_, node| node.faults == 0 || now < node.rests_until + MEMORY);
        let has_sound_peer = connected.any(|other| other != name && self.get(other).is_sound());
        let node = self.0.entry(name.to_owned()).or_default();
        if has_sound_peer && now < node.rests_until {
            return Culprit::Node { rest: None };
        }
        let was_finishing = node.has_finished && node.faults == 0;
        let rest = (has_sound_peer && !was_finishing).then(|| f64::from(node.faults).exp2().min(LONGEST_REST));
        node.faults += 1;
        node.is_on_trial = has_sound_peer;
        node.rests_until = now + rest.unwrap_or_default();
        if rest.is_some() { Culprit::Node { rest } } else { Culprit::Task }
    }
}
