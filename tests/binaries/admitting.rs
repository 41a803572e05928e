//! Only the right workers get in, and only sound reports count.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use phipack_model::Problem;
use phipack_proto::wire::coordinator_client::CoordinatorClient;
use phipack_proto::wire::report::Content;
use phipack_proto::wire::{Assignment, Checkpoint, Claim, Done, Report, Score};
use phipack_proto::{Access, BUILD, SECRET_KEY, VERSION_KEY, decode};
use tonic::Code;

use crate::harness::{BINARY, Scratch, until};
use crate::stand_in::{StandIn, row, row_of};

fn score(cost: f64) -> Score {
    Score { cost, tie_break: 0.0 }
}

#[tokio::test]
async fn what_is_wrong_is_refused_and_counted_and_the_study_goes_on() {
    let scratch = Scratch::new();
    let coordinator = scratch.start("row.toml --target 6 --workers 0 --out study --metrics 127.0.0.1:0");
    let folder = scratch.path("study");
    let mut honest = StandIn::join(&folder).await;
    let task = honest.task().await.unwrap().unwrap();
    let access = Access::read(&folder).unwrap();

    scratch.write("wrong.json", &scratch.read("study/access.json").replace(&access.secret, "guess"));
    assert!(scratch.run("worker --join wrong.json --processes 1", 2).contains("secret"));
    let mut request = tonic::Request::new(tokio_stream::empty::<Report>());
    request.metadata_mut().insert(SECRET_KEY, access.secret.parse().unwrap());
    request.metadata_mut().insert(VERSION_KEY, "0.1.0".parse().unwrap());
    let mut client = CoordinatorClient::connect(format!("http://{}", access.addresses[0])).await.unwrap();
    let refusal = client.work(request).await.unwrap_err();
    assert!(
        refusal.message().contains(&format!("the coordinator is build {BUILD} and the worker 0.1.0;")),
        "{refusal}"
    );

    let lies: [fn(&Assignment) -> Content; 6] = [
        |task| Content::Done(row(task, 3, -0.5, 5.0)),
        |task| Content::Done(row(task, 2, 0.0, 4.0)),
        |task| Content::Done(row(task, 3, f64::NAN, 6.0)),
        |task| Content::Done(row(task, 3, 0.0, f64::NAN)),
        |task| {
            Content::Done(Done {
                claim: Some(Claim { score: Some(score(6.0)), solution: "\u{7f}".into() }),
                ..row(task, 3, 0.0, 6.0)
            })
        },
        |task| Content::Checkpoint(Checkpoint { ticket: task.ticket, state: vec![0; 17 << 20].into() }),
    ];
    for lie in lies {
        let mut liar = StandIn::join(&folder).await;
        let task = liar.task().await.unwrap().unwrap();
        liar.send(lie(&task)).await;
        assert_eq!(liar.task().await.unwrap_err().code(), Code::InvalidArgument);
    }
    // A valid layout counts for its true value, whatever is claimed.
    let done = row(&task, 3, 0.0, 7.0);
    let claim = done.claim.clone().map(|claim| Claim { score: Some(score(1.0)), ..claim });
    honest.send(Content::Done(Done { value: Some(1.0), claim, ..done })).await;
    let task = honest.task().await.unwrap().unwrap();
    assert_eq!(task.best, Some(score(7.0)));

    let metrics = until(|| {
        Some(coordinator.get("/metrics")).filter(|text| text.contains("phipack_best_value{study=\"study\"} 7"))
    });
    for (reason, count) in
        [("secret", 1), ("version", 1), ("invalid_layout", 3), ("not_finite", 1), ("malformed", 1), ("oversized", 1)]
    {
        assert!(
            metrics.contains(&format!("phipack_refused_total{{reason=\"{reason}\"}} {count}\n")),
            "{reason}: {metrics}"
        );
    }
    assert!(["/healthz", "/readyz"].iter().all(|route| coordinator.get(route).contains("200 OK")));
    honest.send(Content::Done(row(&task, 3, 0.0, 6.0))).await;
    assert_eq!(honest.task().await.unwrap(), None);
    assert!(!coordinator.expect(0).contains(&access.secret));
}

#[tokio::test]
async fn an_access_file_made_ahead_of_time_pins_the_coordinator() {
    let scratch = Scratch::new();
    let address = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    for name in ["secret.json", "other.json"] {
        scratch.run(&format!("access {name} --advertise {address}"), 0);
    }
    assert!(scratch.run(&format!("access secret.json --advertise {address}"), 2).contains("exists"));
    let mode = |name: &str| fs::metadata(scratch.path(name)).unwrap().permissions().mode() & 0o777;
    assert_eq!(mode("secret.json"), 0o600);
    fs::set_permissions(scratch.path("secret.json"), Permissions::from_mode(0o444)).unwrap();

    let coordinator =
        scratch.start("row.toml --starts 1 --workers 0 --access secret.json --out study --log-format json");
    until(|| coordinator.output().contains("listening").then_some(()));
    let read = |name: &str| Access::read(&scratch.path(name)).unwrap();
    for certificate in [read("other.json").certificate, None] {
        assert!(StandIn::join_with(&Access { certificate, ..read("secret.json") }).await.is_err());
    }
    // Through the proxy, which leads back to the coordinator's TLS port, nothing would work.
    let proxies = ["HTTPS_PROXY", "https_proxy", "ALL_PROXY"].map(|name| (name, format!("http://{address}")));
    let mut worker = Command::new(BINARY);
    scratch.spawn(worker.args(["worker", "--join", "secret.json", "--processes", "1"]).envs(proxies)).expect(0);
    let output = coordinator.expect(0);
    assert!(output.contains("\"tls\":true") && !output.contains(&read("secret.json").secret), "{output}");
    assert_eq!(mode("study/access.json"), 0o600);
}

#[tokio::test]
async fn a_problem_and_a_layout_beyond_the_usual_message_limit_get_through() {
    const DISCS: usize = 200_000;
    let scratch = Scratch::new();
    let name = "n".repeat(100);
    let item = |index| format!(r#"{{"name":"{name}{index}","shape":"circle","radius":1,"count":5}}"#);
    let items = (0..DISCS / 5).map(item).collect::<Vec<_>>().join(",");
    scratch.write("large.json", &format!(r#"{{"container":{{"shape":"rectangle","height":2}},"items":[{items}]}}"#));
    let _coordinator = scratch.start("large.json --starts 9 --workers 0 --out study");
    let mut worker = StandIn::join(&scratch.path("study")).await;
    let task = worker.task().await.unwrap().unwrap();
    assert_eq!(decode::<Problem>(&worker.brief).unwrap().copy_count(), DISCS);
    let items: Vec<usize> = (0..DISCS).map(|disc| disc / 5).collect();
    let done = row_of(&task, &items, 0.0, 2.0 * DISCS as f64);
    assert!(worker.brief.len().min(done.claim.as_ref().unwrap().solution.len()) > 4 << 20);
    worker.send(Content::Done(done)).await;
    assert_eq!(worker.task().await.unwrap().unwrap().best, Some(score(2.0 * DISCS as f64)));
}
