//! The cascade: attributes, then style sheets, then the `style` attribute, then `!important`.

use std::cell::Cell;

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, StyleSheet};
use svgtypes::{Color, LengthListParser};

use super::viewport::in_pixels;
use crate::drawing::files::Fault;

/// Of steps in matching selectors, which can take exponential time.
const MAX_STEPS: usize = 50_000_000;

/// The properties that matter to a drawing.
#[derive(Clone, Copy)]
pub(super) struct Presentation<'a> {
    stroke: Paint,
    is_stroke_clear: bool,
    pub fill: Paint,
    pub width: f64,
    dashes: &'a str,
    has_caps: bool,
    /// Whether it starts and whether it ends in an arrowhead.
    pub markers: [bool; 2],
    pub is_invisible: bool,
    pub font_size: f64,
    /// The share of a text's width that lies before its point.
    pub anchor: f64,
    /// The element's own, which is not inherited.
    pub transform: &'a str,
    /// The id of the element's own clip path.
    pub clip: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Paint {
    /// Grey or coloured: shading, unless it is as small as a letter.
    Tint,
    None,
    Ink,
    /// A pattern, such as hatching.
    Pattern,
}

pub(super) struct Styles<'a> {
    sheet: StyleSheet<'a>,
    patterns: std::collections::BTreeSet<&'a str>,
    /// If so, the paper is white, and so white strokes do not show.
    has_dark_ink: bool,
    steps: Cell<usize>,
}

impl Default for Presentation<'_> {
    fn default() -> Self {
        Self {
            stroke: Paint::None,
            fill: Paint::Ink,
            width: 1.0,
            dashes: "",
            has_caps: false,
            markers: [false; 2],
            is_stroke_clear: false,
            clip: "",
            is_invisible: false,
            font_size: 16.0,
            anchor: 0.0,
            transform: "",
        }
    }
}

impl Presentation<'_> {
    pub fn has_stroke(&self) -> bool {
        self.stroke != Paint::None && !self.is_stroke_clear && self.width > 0.0
    }

    /// As DXF has them, with gaps negative. An odd list is repeated.
    pub fn dash_lengths(&self) -> Vec<f64> {
        let given = LengthListParser::from(self.dashes).map_while(Result::ok).take(16);
        let given: Vec<f64> =
            given.map(|length| in_pixels(length).unwrap_or(length.number)).collect();
        let cap = if self.has_caps { self.width } else { 0.0 };
        let lengths = given.repeat(1 + given.len() % 2);
        let with_caps = |pair: &[f64]| [pair[0] + cap.min(pair[0]), -pair[1]];
        lengths.chunks_exact(2).flat_map(with_caps).collect()
    }
}

impl<'a> Styles<'a> {
    pub fn of(document: &'a Document<'a>) -> Self {
        let named =
            |name| document.descendants().filter(move |node| node.tag_name().name() == name);
        let mut sheet = StyleSheet::new();
        for text in named("style").flat_map(|node| node.children()).filter_map(|node| node.text()) {
            sheet.rules.append(&mut StyleSheet::parse(text).rules);
        }
        sheet.rules.sort_by_cached_key(|rule| rule.selector.specificity());
        let patterns = named("pattern").filter_map(|node| node.attribute("id")).collect();
        let inline = document.descendants().flat_map(|node| {
            let styled = DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
            styled
                .filter(|one| one.name == "stroke")
                .map(|one| one.value)
                .chain(node.attribute("stroke"))
        });
        let ruled = sheet.rules.iter().flat_map(|rule| &rule.declarations);
        let mut inks = inline.chain(ruled.filter(|one| one.name == "stroke").map(|one| one.value));
        let has_dark_ink = inks.any(|ink| ink.trim().parse().is_ok_and(is_black));
        Self { sheet, patterns, has_dark_ink, steps: Cell::new(0) }
    }

    /// `None` if the element and all within it are not displayed.
    pub fn of_element(
        &self,
        node: Node<'a, 'a>,
        outer: &Presentation<'a>,
    ) -> Result<Option<Presentation<'a>>, Fault> {
        let element = StyledNode { node, steps: &self.steps };
        let mut declarations: Vec<Declaration> = node
            .attributes()
            .map(|one| Declaration { name: one.name(), value: one.value(), important: false })
            .collect();
        for rule in &self.sheet.rules {
            if element.step(1)
                && rule.selector.matches(&element)
                && element.step(rule.declarations.len())
            {
                declarations.extend(&rule.declarations);
            }
        }
        if !element.step(1) {
            return Err(Fault::new(format!(
                "its CSS takes more than the limit of {MAX_STEPS} steps"
            )));
        }
        declarations
            .extend(DeclarationTokenizer::from(node.attribute("style").unwrap_or_default()));
        declarations.sort_by_key(|declaration| declaration.important);
        let mut style = Presentation { transform: "", clip: "", ..*outer };
        let last =
            |name| declarations.iter().rfind(|one| one.name == name).map(|one| one.value.trim());
        let is_shown = last("display") != Some("none") && !last("opacity").is_some_and(is_zero);
        declarations.iter().for_each(|one| self.apply(&mut style, one.name, one.value.trim()));
        Ok(is_shown.then_some(style))
    }

    fn apply(&self, style: &mut Presentation<'a>, name: &str, value: &'a str) {
        let length = || value.parse().ok().and_then(in_pixels);
        match name {
            _ if value == "inherit" => {}
            "stroke" => {
                let is_unseen = is_blank(value) || (self.has_dark_ink && is_white(value));
                style.stroke = if is_unseen { Paint::None } else { Paint::Ink };
            }
            "stroke-opacity" => style.is_stroke_clear = is_zero(value),
            "clip-path" => style.clip = id_in(value).unwrap_or_default(),
            "fill" => style.fill = self.fill(value),
            "stroke-width" => style.width = length().unwrap_or(style.width),
            "stroke-dasharray" => style.dashes = value,
            "stroke-linecap" => style.has_caps = value != "butt",
            "marker" => style.markers = [value != "none"; 2],
            "marker-start" => style.markers[0] = value != "none",
            "marker-end" => style.markers[1] = value != "none",
            "visibility" => style.is_invisible = value != "visible",
            "font-size" => style.font_size = length().unwrap_or(style.font_size),
            "text-anchor" if value == "middle" => style.anchor = 0.5,
            "text-anchor" => style.anchor = if value == "end" { 1.0 } else { 0.0 },
            "transform" => style.transform = value,
            _ => {}
        }
    }

    /// A pale fill is paper, or shading, and says nothing.
    fn fill(&self, value: &str) -> Paint {
        let is_tinted =
            |it: svgtypes::Color| it.alpha > 0 && it.red.min(it.green).min(it.blue) < 200;
        let is_dark =
            |Color { red, green, blue, alpha }| red.min(green).min(blue) < 128 && alpha > 0;
        match id_in(value) {
            Some(id) if self.patterns.contains(id) => Paint::Pattern,
            None if value == "currentColor" || value.parse().is_ok_and(is_dark) => Paint::Ink,
            None if value.parse().is_ok_and(is_tinted) => Paint::Tint,
            _ => Paint::None,
        }
    }
}

fn id_in(value: &str) -> Option<&str> {
    value.strip_prefix("url(").map(|rest| rest.trim_matches([')', '#', '"', '\'']))
}

fn is_white(paint: &str) -> bool {
    paint.parse() == Ok(Color::white())
}

fn is_black(Color { red, green, blue, .. }: Color) -> bool {
    red.max(green).max(blue) < 64
}

fn is_blank(paint: &str) -> bool {
    paint == "none" || paint.parse().is_ok_and(|colour: Color| colour.alpha == 0)
}

fn is_zero(value: &str) -> bool {
    value.parse() == Ok(0.0)
}

/// A node as selectors see it. It has no relatives once the steps run out.
struct StyledNode<'a, 'b> {
    node: Node<'a, 'a>,
    steps: &'b Cell<usize>,
}

impl StyledNode<'_, '_> {
    fn step(&self, count: usize) -> bool {
        self.steps.set(self.steps.get() + count);
        self.steps.get() < MAX_STEPS
    }
}

impl simplecss::Element for StyledNode<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        Some(Self { node: self.node.parent_element().filter(|_| self.step(1))?, ..*self })
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        // Each `+` of a selector is a call deeper, so they are made dear enough to stay few.
        const COST: usize = 5000;
        Some(Self { node: self.node.prev_sibling_element().filter(|_| self.step(COST))?, ..*self })
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.node.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}
