//! The page that shows a study: served live by `--dashboard`, and left in every folder as `report.html`.
//!
//! It is one file that loads nothing. The study goes into it as JSON, and the scripts in `page/` draw that.

mod data;
mod reports;
mod server;
mod table;
#[cfg(test)]
mod tests;

use serde_json::Value;

pub use reports::{REPORT, Reports};
pub use server::{Port, serve};
pub use table::{TABLE_PAGE, TablePage};

const STYLE: &str = include_str!("page/style.css");
const BODY: &str = include_str!("page/body.html");
const SCRIPT: &str = concat!(
    include_str!("page/elements.js"),
    include_str!("page/charts.js"),
    include_str!("page/breeding.js"),
    include_str!("page/plan.js"),
    include_str!("page/scene.js"),
    include_str!("page/orbit.js"),
    include_str!("page/main.js"),
);

fn page(data: &Value) -> String {
    document(STYLE, BODY, SCRIPT, "data:", data)
}

/// `images` are the sources from which it may load pictures.
fn document(style: &str, body: &str, script: &str, images: &str, data: &Value) -> String {
    // Without a `<`, nothing in the data can end its element.
    let data = data.to_string().replace('<', "\\u003c");
    let nonce = format!("{:032x}", rand::random::<u128>());
    format!(
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src {images}; connect-src 'self'; style-src 'nonce-{nonce}'; script-src 'nonce-{nonce}'">
<title>phipack</title>
<link rel="icon" href="data:,">
<style nonce="{nonce}">
{style}</style>
{body}<script id="data" type="application/json">{data}</script>
<script nonce="{nonce}">
"use strict";
{script}</script>
</html>
"#
    )
}
