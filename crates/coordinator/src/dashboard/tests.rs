use std::path::Path;

use phipack_formats::parse_problem;
use phipack_study::Ledger;
use serde_json::{Value, json};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::sync::watch;

use super::reports::report;
use super::{Port, serve};
use crate::folder::{Identity, Presence};
use crate::view::View;

fn view(name: &str, presence: Presence) -> View {
    let text =
        json!({ "name": name, "container": { "shape": "square" }, "items": [{ "shape": "circle", "radius": 1 }] });
    let problem = parse_problem(&text.to_string(), "problem.json").unwrap();
    let identity = Identity::new(problem, Default::default(), 1, Default::default());
    View::new(Path::new("study"), &identity, &Ledger::default(), presence)
}

/// The status code and the body of the answer.
async fn ask(address: &str, request: &str, host: &str) -> (u16, String) {
    let mut stream = TcpStream::connect(address.trim_start_matches("http://").trim_end_matches('/')).await.unwrap();
    stream
        .write_all(format!("{request} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n").as_bytes())
        .await
        .unwrap();
    let mut answer = String::new();
    stream.read_to_string(&mut answer).await.unwrap();
    (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.to_owned())
}

#[test]
fn a_name_cannot_leave_the_data() {
    let name = "</script><!--<script>alert(\"&amp;\")</script>";
    let page = report(&view(name, Presence::Absent));
    let data = page.split_once("type=\"application/json\">").unwrap().1.split_once('<').unwrap().0;
    let study = &serde_json::from_str::<Value>(data).unwrap()["study"];
    assert_eq!((&study["name"], &study["objective"]), (&json!(name), &json!("side")));
}

#[tokio::test]
async fn the_root_follows_the_running_study_of_a_batch() {
    let (board, views) = watch::channel(vec![view("a", Presence::Running(Vec::new())), view("b", Presence::Waiting)]);
    let address = serve(Port::Given(0), views).await.unwrap();
    let name = async |request| {
        serde_json::from_str::<Value>(&ask(&address, request, "localhost").await.1).unwrap()["name"].clone()
    };
    assert_eq!([name("GET /study.json").await, name("GET /1/study.json").await], ["a", "b"]);
    board.send_replace(vec![view("a", Presence::Absent), view("b", Presence::Running(Vec::new()))]);
    assert_eq!([name("GET /study.json").await, name("GET /0/study.json").await], ["b", "a"]);
    assert_eq!(ask(&address, "GET /2/", "localhost").await.0, 404);
}

#[tokio::test]
async fn only_local_names_may_read_and_nobody_may_write() {
    let address = serve(Port::Given(0), watch::channel(vec![view("a", Presence::Waiting)]).1).await.unwrap();
    assert!(address.starts_with("http://127.0.0.1:"));
    for host in ["localhost", "LOCALHOST:9000", "127.0.0.1:7480", "[::1]", "[::1]:80"] {
        assert_eq!(ask(&address, "GET /", host).await.0, 200, "{host}");
    }
    for host in ["example.com", "localhost.example.com:7480", "127.0.0.1.example.com", "localhost:80@example.com"] {
        assert_eq!(ask(&address, "GET /study.json", host).await.0, 403, "{host}");
    }
    assert_eq!(ask(&address, "POST /", "localhost").await.0, 405);
}
