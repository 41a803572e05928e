//! Style sheets, and the cascade.

use std::cell::Cell;

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, PseudoClass, Selector};

use super::element::{Declaration, Element};
use crate::read::fault::Fault;

/// The most steps that matching selectors may take: in a file, and for one selector and one element.
const MOST_STEPS: usize = 50_000_000;
const MOST_STEPS_AT_ONCE: usize = 2000;
/// In bytes. A longer selector is not read.
const LONGEST_SELECTOR: usize = 1000;

/// The text of all the style sheets, without comments.
pub(super) fn rules(document: &Document<'_>) -> String {
    let sheets = document.descendants().filter(|node| node.has_tag_name("style"));
    let text: String =
        sheets.flat_map(|sheet| sheet.children()).filter(Node::is_text).filter_map(|node| node.text()).collect();
    let mut plain = String::new();
    let mut rest = text.as_str();
    while let Some((before, after)) = rest.split_once("/*") {
        plain += before;
        rest = after.split_once("*/").map_or("", |pair| pair.1);
    }
    (plain + rest).replace("<!--", "").replace("-->", "")
}

pub(super) struct Sheet<'a> {
    /// Each with the index of its block, the strongest last.
    selectors: Vec<(Selector<'a>, usize)>,
    blocks: Vec<Vec<Declaration<'a>>>,
    dpi: f64,
    steps: Cell<usize>,
}

impl<'a> Sheet<'a> {
    pub fn new(rules: &'a str, dpi: f64) -> Self {
        let mut sheet = Self { selectors: Vec::new(), blocks: Vec::new(), dpi, steps: Cell::new(0) };
        // For each open brace, whether the rules within it hold.
        let mut open = Vec::new();
        let mut head = "";
        for stretch in rules.split_inclusive(['{', '}']) {
            if let Some(before) = stretch.strip_suffix('{') {
                head = before.rsplit(';').next().unwrap_or_default().trim();
                let is_for_all = matches!(head.strip_prefix("@media").map(str::trim), Some("all" | "screen"));
                open.push(open.last().is_none_or(|&holds| holds) && (is_for_all || !head.starts_with('@')));
            } else if open.pop() == Some(true) && !head.is_empty() {
                let selectors = head.split(',').filter(|text| text.len() <= LONGEST_SELECTOR);
                let selectors = selectors.filter_map(|text| Selector::parse(text.trim()));
                sheet.selectors.extend(selectors.map(|selector| (selector, sheet.blocks.len())));
                sheet.blocks.push(declarations(stretch.trim_end_matches('}')).collect());
                head = "";
            }
        }
        sheet.selectors.sort_by_cached_key(|entry| entry.0.specificity());
        sheet
    }

    pub fn element(&self, node: Node<'a, 'a>) -> Result<Element<'a>, Fault> {
        let mut element = Element { node, declarations: Vec::new(), dpi: self.dpi };
        for (selector, block) in &self.selectors {
            let steps = Cell::new(1);
            let block =
                if selector.matches(&Candidate { node, steps: &steps }) { &self.blocks[*block][..] } else { &[] };
            self.steps.set(self.steps.get() + steps.get() + block.len());
            if steps.get() > MOST_STEPS_AT_ONCE || self.steps.get() > MOST_STEPS {
                return Err(element.fault("matching the style sheets takes more steps than the limit"));
            }
            element.declarations.extend(block);
        }
        element.declarations.extend(declarations(node.attribute("style").unwrap_or_default()));
        element.declarations.sort_by_key(|declaration| declaration.is_important);
        Ok(element)
    }
}

fn declarations(block: &str) -> impl Iterator<Item = Declaration<'_>> {
    block.split(';').filter_map(|text| {
        let (name, value) = text.split_once(':')?;
        let marked = value.rsplit_once('!').filter(|pair| pair.1.trim().eq_ignore_ascii_case("important"));
        let name = name.rsplit("*/").next()?.trim();
        let value = marked.map_or(value, |pair| pair.0).split("/*").next()?.trim();
        Some(Declaration { name, value, is_important: marked.is_some() })
    })
}

/// An element that a selector is tried on. Selectors backtrack, so the way around the tree is cut off at the limit.
struct Candidate<'a> {
    node: Node<'a, 'a>,
    steps: &'a Cell<usize>,
}

impl<'a> Candidate<'a> {
    fn step(&self, to: Option<Node<'a, 'a>>) -> Option<Self> {
        self.steps.set(self.steps.get() + 1);
        to.filter(|_| self.steps.get() <= MOST_STEPS_AT_ONCE).map(|node| Self { node, steps: self.steps })
    }
}

impl simplecss::Element for Candidate<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.step(self.node.parent_element())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.step(self.node.prev_sibling_element())
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.node.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}
