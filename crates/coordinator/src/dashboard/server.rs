//! The live page. It is on loopback, and no route changes anything.

use std::net::Ipv4Addr;

use anyhow::Context;
use axum::extract::{Path, Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{Next, from_fn};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router};
use serde_json::{Value, json};
use tokio::net::TcpListener;
use tokio::task::spawn_blocking;

use super::{data, page};
use crate::view::{self, Board, View};

const USUAL_PORT: u16 = 7480;
/// Asks the system for a free one.
const ANY_PORT: u16 = 0;

#[derive(Clone, Copy)]
pub enum Port {
    /// The same each time if it is free, so that an open page finds a resumed study again; or else any.
    Usual,
    Given(u16),
}

/// Serves until the process ends, and gives the page's address.
pub async fn serve(port: Port, board: Board) -> anyhow::Result<String> {
    let listener = match port {
        Port::Given(port) => bind(port).await?,
        Port::Usual => match bind(USUAL_PORT).await {
            Ok(listener) => listener,
            Err(_) => bind(ANY_PORT).await?,
        },
    };
    let address = format!("http://{}/", listener.local_addr()?);

    // The root follows whichever study of a batch is running, and `/N/` stays with one.
    let mut routes = Router::new();
    for prefix in ["", "/{study}"] {
        routes = routes
            .route(&format!("{prefix}/"), get(|board, study| answer(board, study, whole)))
            .route(&format!("{prefix}/study.json"), get(|board, study| answer(board, study, figures)))
            .route(&format!("{prefix}/packing.json"), get(|board, study| answer(board, study, packing)));
    }
    tokio::spawn(axum::serve(listener, routes.layer(from_fn(guard)).with_state(board)).into_future());
    Ok(address)
}

async fn bind(port: u16) -> anyhow::Result<TcpListener> {
    let bound = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await;
    bound.with_context(|| format!("cannot serve the dashboard on port {port}"))
}

/// A study, and the names of all in its batch.
struct Choice {
    view: View,
    index: usize,
    batch: Vec<String>,
}

async fn answer(State(board): State<Board>, study: Option<Path<usize>>, draw: fn(Choice) -> Response) -> Response {
    let choice = choose(&board.borrow(), study.map(|study| study.0));
    let Some(choice) = choice else { return (StatusCode::NOT_FOUND, "no such study\n").into_response() };
    // Drawing a large packing must not hold up the workers' links, which share these threads.
    spawn_blocking(move || draw(choice)).await.unwrap_or_else(|_| StatusCode::INTERNAL_SERVER_ERROR.into_response())
}

fn choose(views: &[View], index: Option<usize>) -> Option<Choice> {
    let running = views.iter().position(|view| view.state == view::State::Running);
    let index = index.or(running).or(views.len().checked_sub(1))?;
    Some(Choice { view: views.get(index)?.clone(), index, batch: views.iter().map(|view| view.name.clone()).collect() })
}

fn study(choice: &Choice) -> Value {
    let mut study = data::study(&choice.view);
    study["index"] = json!(choice.index);
    study
}

fn whole(choice: Choice) -> Response {
    let data = json!({ "study": study(&choice), "packing": data::packing(&choice.view), "batch": choice.batch });
    Html(page(&data)).into_response()
}

fn figures(choice: Choice) -> Response {
    Json(study(&choice)).into_response()
}

fn packing(choice: Choice) -> Response {
    Json(data::packing(&choice.view)).into_response()
}

/// A web site can point its own name at 127.0.0.1 to read the page, but the browser then sends that name.
async fn guard(request: Request, next: Next) -> Response {
    if !request.headers().get(header::HOST).and_then(|host| host.to_str().ok()).is_some_and(is_local) {
        return (StatusCode::FORBIDDEN, "open this page as localhost or 127.0.0.1\n").into_response();
    }
    let mut response = next.run(request).await;
    for (name, value) in [(header::CACHE_CONTROL, "no-store"), (header::X_CONTENT_TYPE_OPTIONS, "nosniff")] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

/// Any port will do, since an SSH tunnel may have another.
fn is_local(host: &str) -> bool {
    let name = host.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok()).map_or(host, |(name, _)| name);
    ["localhost", "127.0.0.1", "[::1]"].iter().any(|local| local.eq_ignore_ascii_case(name))
}
