//! Style sheets, CSS transforms and conditions in SVG.

use crate::svg::file;
use crate::{assert_bounds, assert_refused, outline, read};

pub fn sample() -> String {
    file(
        r#"<style>/* 1 */ @media print { rect { display: none } } g > .a, #b { stroke: #f00; fill: none; stroke-width: 0.1 }
        .a:first-child { transform: translate(5px, 10%) rotate(0.25turn) scale(2, 1); transform-origin: 20px 20px }</style>
        <g><rect class="a c" width="10" height="20"/><circle id="b" cx="70" cy="70" r="9" style="opacity: 0.5"/></g>
        <switch><g systemLanguage="de"/><text x="70" y="70" font-size="2">1<tspan x="70" dy="1em">2</tspan></text></switch>"#,
    )
}

#[test]
fn the_cascade_decides_what_is_shown() {
    for (rules, attributes, is_shown) in [
        (".a { display: none }", r#"display="inline""#, false),
        (".a { display: none } rect { display: inline }", "", false),
        (".a { display: none } .b { display: inline }", "", true),
        ("g .a { display: none }", r#"style="display: inline""#, true),
        (".a { DISPLAY: None ! important }", r#"style="display: inline""#, false),
        ("g { visibility: hidden }", r#"visibility="visible""#, true),
        ("svg > .a, circle { display: none }", "", true),
        ("/* .a { display: none } */ @media print { .a { display: none } }", "", true),
        ("@import 'x.css'; @font-face { src: url(data:a;b) } <![CDATA[ g > rect { opacity: 0 } ]]>", "", false),
        ("", r#"systemLanguage="fr, en-GB""#, true),
        ("", r#"requiredExtensions="x""#, false),
    ] {
        let body = format!(
            r#"<style>{rules}</style><circle r="0"/><path d="M50 50h2v2z"/><g><rect class="b a" width="4" height="2" {attributes}/></g>"#
        );
        assert_eq!(read("a.svg", file(&body)).unwrap().problem.items.len(), 1 + usize::from(is_shown), "{rules}");
    }
}

#[test]
fn css_transforms_have_units_and_an_origin() {
    for (style, bounds) in [
        ("transform: translate(10px, 10%)", [20.0, 60.0, 50.0, 70.0]),
        ("transform: rotate(0.25turn); transform-origin: 10px 20px", [0.0, 50.0, 10.0, 80.0]),
        ("transform: scaleX(200%); transform-origin: center", [-30.0, 70.0, 30.0, 80.0]),
        ("transform: scale(2); transform-origin: center; transform-box: fill-box", [-5.0, 65.0, 55.0, 85.0]),
        ("transform: matrix(1, 0, 0, 2, 0, 0) skewX(45deg)", [30.0, 40.0, 70.0, 60.0]),
    ] {
        let body = format!(r#"<rect x="10" y="20" width="30" height="10" transform="scale(9)" style="{style}"/>"#);
        assert_bounds(outline(&read("a.svg", file(&body)).unwrap(), 0), bounds);
    }
}

#[test]
fn selectors_that_backtrack_without_end_are_refused() {
    let body = format!("<style>x {} {{ fill: red }}</style>{}{}", "g ".repeat(20), "<g>".repeat(50), "</g>".repeat(50));
    assert_refused(read("a.svg", file(&body)), "more steps than the limit");
}
