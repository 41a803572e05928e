//! Model types to and from their form on the wire.

use phipack_model::Problem;
use phipack_solver::{Backend, Options, Strategy};
use prost::bytes::Bytes;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::wire::{Brief, Order, Report, order, report};

const PART_BYTES: usize = 1 << 20;
const REPORT_BYTES: usize = 16 << 20;
const REPORT_BYTES_A_COPY: usize = 1024;

pub fn encode(value: &impl Serialize) -> Bytes {
    postcard::to_stdvec(value).expect("model types have a known length").into()
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, postcard::Error> {
    postcard::from_bytes(bytes)
}

/// The most bytes that a report on this problem may have: ample for a solution or a checkpoint.
pub fn report_limit(problem: &Problem) -> usize {
    REPORT_BYTES + REPORT_BYTES_A_COPY * problem.copy_count()
}

impl Brief {
    /// The messages that carry a problem. They share one buffer, however many workers get them.
    pub fn parts(problem: &Problem, options: Options) -> Vec<Self> {
        let bytes = encode(problem);
        let part = |from: usize| Self {
            part: bytes.slice(from..bytes.len().min(from + PART_BYTES)),
            last: from + PART_BYTES >= bytes.len(),
            classic: options.strategy == Strategy::Classic,
            ipopt: options.backend == Backend::Ipopt,
        };
        (0..bytes.len()).step_by(PART_BYTES).map(part).collect()
    }

    pub fn options(&self) -> Options {
        Options {
            strategy: if self.classic { Strategy::Classic } else { Strategy::Search },
            backend: if self.ipopt { Backend::Ipopt } else { Backend::Embedded },
        }
    }
}

impl From<report::Content> for Report {
    fn from(content: report::Content) -> Self {
        Self { content: Some(content) }
    }
}

impl From<order::Command> for Order {
    fn from(command: order::Command) -> Self {
        Self { command: Some(command) }
    }
}
