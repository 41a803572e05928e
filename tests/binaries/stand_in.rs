//! A worker that speaks the real protocol and reports whatever it is told to.

use std::path::Path;

use phipack_model::{Layout, Objective, Placement, Pose};
use phipack_proto::wire::{
    Assignment, Claim, Done, Order, Ready, Report, Start, StartDetail, assignment, done, order, report,
};
use phipack_proto::{Access, dial};
use tokio::sync::mpsc;
use tokio_stream::wrappers::ReceiverStream;
use tonic::{Status, Streaming};

pub struct StandIn {
    reports: mpsc::Sender<Report>,
    orders: Streaming<Order>,
    /// The last problem received, as it came.
    pub brief: Vec<u8>,
}

impl StandIn {
    /// Waits for the coordinator of the folder.
    pub async fn join(folder: &Path) -> Self {
        for _ in 0..20_000 {
            if let Ok(access) = Access::read(folder)
                && let Ok(stand_in) = Self::join_with(&access).await
            {
                return stand_in;
            }
            tokio::time::sleep(std::time::Duration::from_millis(5)).await;
        }
        panic!("no coordinator came");
    }

    pub async fn join_with(access: &Access) -> Result<Self, Status> {
        let (reports, outgoing) = mpsc::channel(2);
        let orders =
            dial(access, &access.addresses[0], "stand-in:1", "stand-in:0", ReceiverStream::new(outgoing)).await?;
        let stand_in = Self { reports, orders, brief: Vec::new() };
        stand_in.send(report::Content::Ready(Ready { holding: None })).await;
        Ok(stand_in)
    }

    pub async fn send(&self, report: report::Content) {
        // If the link is gone, the next order says why.
        let _ = self.reports.send(report.into()).await;
    }

    /// `None` when the study ends.
    pub async fn task(&mut self) -> Result<Option<Assignment>, Status> {
        loop {
            match self.orders.message().await?.and_then(|order| order.command) {
                Some(order::Command::Assignment(task)) => return Ok(Some(task)),
                Some(order::Command::Brief(brief)) => self.brief.extend_from_slice(&brief.part),
                Some(order::Command::End(_)) | None => return Ok(None),
                Some(_) => {}
            }
        }
    }
}

pub fn start(task: &Assignment) -> &Start {
    let Some(assignment::Task::Start(start)) = &task.task else { panic!("{task:?} is no start") };
    start
}

/// A result of unit discs in a row, `gap` apart, in a strip of height 2 and this width.
pub fn row(task: &Assignment, discs: usize, gap: f64, width: f64) -> Done {
    row_of(task, &vec![0; discs], gap, width)
}

/// As [`row`], with the item of each disc.
pub fn row_of(task: &Assignment, items: &[usize], gap: f64, width: f64) -> Done {
    let pose = |disc: usize| Pose::Planar { position: [1.0 + (2.0 + gap) * disc as f64, 1.0].into(), degrees: 0.0 };
    let layout = Layout::new(
        vec![width, 2.0],
        items.iter().enumerate().map(|(disc, &item)| Placement::new(item, pose(disc))).collect(),
    );
    Done {
        ticket: task.ticket,
        value: Some(width),
        claim: Some(Claim::new(&layout.into(), Objective::Size.score(width))),
        work: start(task).work,
        seconds: 0.01,
        detail: Some(done::Detail::Start(StartDetail { resumed: false })),
    }
}
