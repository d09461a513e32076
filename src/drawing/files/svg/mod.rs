//! SVG: walks the elements with their transforms and styles, and draws their strokes on a sheet.

mod dashed;
mod path;
mod style;
mod viewport;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use nalgebra::Matrix3;
use roxmltree::{Document, Node, ParsingOptions};

use self::style::{Paint, Presentation, Styles};
use self::viewport::{length, transform};
use super::{Fault, MAX_ENTITIES, MAX_MEGABYTES, MAX_NESTING, SheetBuilder};
use crate::drawing::sheet::names::{pattern_of, role_of, role_of_layer};
use crate::drawing::{Hatch, Pen, Role, Sheet, Text};
use crate::geometry::{Curve2, Point2, Vector2, angle_of};
use crate::support::Place;

/// Of elements within elements.
const MAX_DEPTH: usize = 128;
/// The height of a capital as a share of the font's size, in a typical font.
const CAPITAL: f64 = 0.72;
/// Between the points of a filled outline on an arc.
const OUTLINE_STEP: f64 = 0.02;
/// In the sheet's units.
const LARGEST_LETTER: f64 = 8.0;

pub(super) fn read(bytes: &[u8], is_unicode: bool) -> Result<Sheet, Fault> {
    let text = decode(bytes.trim_ascii_start(), is_unicode);
    let document = parse(&text)?;
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        return Err(Fault::new(format!("is <{}>, not an SVG drawing", root.tag_name().name())));
    }
    let (sheet_from_local, unit) = viewport::page(root);
    let ids = document.descendants().filter_map(|node| Some((node.attribute("id")?, node)));
    let mut walk = Walk {
        styles: Styles::of(&document),
        ids: ids.rev().collect(),
        builder: SheetBuilder::default(),
        uses: Vec::new(),
    };
    walk.element(
        root,
        &Context { sheet_from_local, style: Presentation::default(), layer: "", depth: 0 },
    )?;
    if walk.builder.sheet.marks.is_empty() && !walk.builder.sheet.hatches.is_empty() {
        walk.builder.warn("Its shapes are filled and have no strokes: export lines as lines.");
    }
    Ok(Sheet { unit, ..walk.builder.sheet })
}

fn decode(bytes: &[u8], is_unicode: bool) -> Cow<'_, str> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label = head.split_once("encoding").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let declared = label.and_then(|label| encoding_rs::Encoding::for_label(label.as_bytes()));
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => {
            let legacy = declared.filter(|_| !is_unicode).map(|named| named.output_encoding());
            legacy.unwrap_or(encoding_rs::WINDOWS_1252).decode_without_bom_handling(bytes).0
        }
    }
}

fn parse(text: &str) -> Result<Document<'_>, Fault> {
    let longest_entity = text.split("<!ENTITY").skip(1).map(|rest| {
        let quote = rest.find(['"', '\'']).map_or("\"", |at| &rest[at..=at]);
        let value = rest.split(quote).nth(1).unwrap_or_default();
        // The parser lets one reference expand through 255 others.
        value.len() * if value.contains('&') { 255 } else { 1 }
    });
    let (longest, sum) = longest_entity.fold((0, 0), |(most, sum), n| (most.max(n), sum + n));
    let expansion = if sum > 255 { sum * 255 } else { longest };
    if expansion.saturating_mul(text.matches('&').count()) > (MAX_MEGABYTES as usize) << 22 {
        return Err(Fault::new("has XML entities that could expand past the limit of 256 MB"));
    }
    let nodes_limit = 4 * MAX_ENTITIES as u32;
    let options = ParsingOptions { allow_dtd: true, nodes_limit, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|why| match why {
        roxmltree::Error::NodesLimitReached => {
            Fault::new(format!("has more than the limit of {MAX_ENTITIES} elements"))
        }
        _ if text.contains("<svg") && !text.contains("</svg") => {
            Fault::new("is cut short: it ends before </svg>")
        }
        _ => Fault::new(format!("is not well-formed XML: {why}")),
    })
}

struct Walk<'a> {
    styles: Styles<'a>,
    ids: BTreeMap<&'a str, Node<'a, 'a>>,
    builder: SheetBuilder,
    /// The targets of the `use` elements that are being expanded.
    uses: Vec<&'a str>,
}

/// Where an element is drawn, and with what.
#[derive(Clone)]
struct Context<'a> {
    sheet_from_local: Matrix3<f64>,
    style: Presentation<'a>,
    layer: &'a str,
    depth: usize,
}

impl<'a> Walk<'a> {
    fn element(&mut self, node: Node<'a, 'a>, outer: &Context<'a>) -> Result<(), Fault> {
        self.draw(node, outer).map_err(|fault| match fault.place {
            Some(_) => fault,
            None => {
                let at = node.document().text_pos_at(node.range().start);
                fault.at(Place::Column(at.row as usize, at.col as usize))
            }
        })
    }

    fn draw(&mut self, node: Node<'a, 'a>, outer: &Context<'a>) -> Result<(), Fault> {
        self.builder.count_entity()?;
        self.builder
            .count_points(node.attributes().map(|one| one.value().len()).sum::<usize>() / 32)?;
        if outer.depth == MAX_DEPTH {
            return Err(Fault::new(format!("is nested deeper than the limit of {MAX_DEPTH}")));
        }
        let Some(style) = self.styles.of_element(node, &outer.style)? else { return Ok(()) };
        let context = Context {
            sheet_from_local: outer.sheet_from_local * transform(style.transform)?,
            layer: layer_of(node).unwrap_or(outer.layer),
            depth: outer.depth + 1,
            style,
        };
        let (since, window) = (self.builder.bookmark(), self.clip_area(&context)?);
        self.content(node, context)?;
        window.map_or(Ok(()), |area| self.builder.clip(since, &area).map(drop))
    }

    /// What an element's clip path leaves in sight, on the sheet.
    fn clip_area(&mut self, context: &Context) -> Result<Option<Vec<Vec<Point2>>>, Fault> {
        let is_plain = |clip: &Node| clip.attribute("clipPathUnits") != Some("objectBoundingBox");
        let Some(clip) = self.ids.get(context.style.clip).copied().filter(is_plain) else {
            return Ok(None);
        };
        let own = |node: Node| transform(node.attribute("transform").unwrap_or_default());
        let mut area = Vec::new();
        for child in clip.children().filter(Node::is_element) {
            let shape = self.target(child).unwrap_or(child);
            let map = context.sheet_from_local * own(clip)? * own(child)?;
            for outline in path::outlines(shape, &mut self.builder)? {
                let points = path::points(&outline, OUTLINE_STEP);
                self.builder.count_points(points.len())?;
                area.push(points.iter().map(|point| map.transform_point(point)).collect());
            }
        }
        Ok((!area.is_empty()).then_some(area))
    }

    fn target(&self, node: Node) -> Option<Node<'a, 'a>> {
        self.ids.get(link_of(node).strip_prefix('#')?).copied()
    }

    fn content(&mut self, node: Node<'a, 'a>, mut context: Context<'a>) -> Result<(), Fault> {
        match node.tag_name().name() {
            "svg" if context.depth > 1 => {
                context.sheet_from_local *= viewport::nested(node, node)?;
                self.children(node, &context)
            }
            "svg" | "g" | "a" => self.children(node, &context),
            "switch" => {
                let chosen = node.children().filter(Node::is_element).find(is_offered);
                chosen.map_or(Ok(()), |child| self.element(child, &context))
            }
            "use" => self.reuse(node, context),
            "text" => self.text(node, &context),
            "image" => {
                self.builder.warn("It holds a picture, which is not read: trace it with lines.");
                Ok(())
            }
            _ => {
                let outlines = path::outlines(node, &mut self.builder)?;
                self.shape(&outlines, &context)
            }
        }
    }

    fn children(&mut self, node: Node<'a, 'a>, context: &Context<'a>) -> Result<(), Fault> {
        node.children().filter(Node::is_element).try_for_each(|child| self.element(child, context))
    }

    fn reuse(&mut self, node: Node<'a, 'a>, mut context: Context<'a>) -> Result<(), Fault> {
        let link = link_of(node);
        let fault = |cause: &str| Fault::new(format!("the target {link:?} of a <use> {cause}"));
        let Some(target) = self.target(node) else {
            self.builder.warn("It has a <use> whose target is not in the file, and shows nothing.");
            return Ok(());
        };
        if self.uses.contains(&link) {
            return Err(fault("is inside itself"));
        } else if self.uses.len() == MAX_NESTING {
            return Err(fault(&format!("is nested deeper than the limit of {MAX_NESTING}")));
        }
        self.uses.push(link);
        if target.tag_name().name() == "symbol" {
            context.sheet_from_local *= viewport::nested(node, target)?;
            context.style =
                self.styles.of_element(target, &context.style)?.unwrap_or(context.style);
            self.children(target, &context)?;
        } else {
            let shift = Vector2::new(length(node, "x")?, length(node, "y")?);
            context.sheet_from_local *= Matrix3::new_translation(&shift);
            self.element(target, &context)?;
        }
        self.uses.pop();
        Ok(())
    }

    fn shape(&mut self, outlines: &[Vec<Curve2>], context: &Context) -> Result<(), Fault> {
        let (style, map) = (&context.style, &context.sheet_from_local);
        let (linear, shift) = (map.fixed_view::<2, 2>(0, 0).into_owned(), map.column(2).xy());
        if style.is_invisible {
            return Ok(());
        }
        if style.fill != Paint::None {
            let outlines = outlines.iter().map(|outline| path::points(outline, OUTLINE_STEP));
            let mut outlines: Vec<Vec<Point2>> = outlines.filter(|all| all.len() > 2).collect();
            self.builder.count_points(outlines.iter().map(Vec::len).sum())?;
            outlines.iter_mut().flatten().for_each(|point| *point = linear * *point + shift);
            let hatch = Hatch { outlines, filled: style.fill != Paint::Pattern };
            let is_shading =
                style.fill == Paint::Tint && hatch.bounds().size().max() > LARGEST_LETTER;
            self.builder
                .sheet
                .hatches
                .extend((!hatch.outlines.is_empty() && !is_shading).then_some(hatch));
        }
        if !style.has_stroke() {
            return Ok(());
        }
        let (curves, pattern) = match dashed::whole_line(outlines) {
            Some((whole, pattern)) => (vec![whole], pattern),
            None => (outlines.concat(), pattern_of("", &style.dash_lengths())),
        };
        let pen = Arc::new(Pen {
            layer: context.layer.chars().take(256).collect(),
            linetype: String::new(),
            pattern,
            weight: style.width * linear.determinant().abs().sqrt(),
        });
        let role = if style.markers.contains(&true) { Role::Dimension } else { role_of(&pen) };
        curves
            .iter()
            .try_for_each(|curve| self.builder.mark(curve.mapped(&linear, shift), &pen, role))
    }

    fn text(&mut self, node: Node, context: &Context) -> Result<(), Fault> {
        let words = node.descendants().filter(Node::is_text).filter_map(|node| node.text());
        let text = words.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
        self.builder.count_points(text.len() + node.descendants().count())?;
        let placed = node.descendants().find(|node| node.has_attribute("x")).unwrap_or(node);
        let [x, y] = ["x", "y"].map(|name| length(placed, name).unwrap_or(0.0));
        let along = context.sheet_from_local.transform_vector(&Vector2::x());
        let height = context.style.font_size * CAPITAL * along.norm();
        let at = context.sheet_from_local.transform_point(&Point2::new(x, y));
        let mut text = Text { text, at, height, angle: angle_of(along) };
        text.at -= along.normalize() * text.width() * context.style.anchor;
        if !text.text.is_empty() && !context.style.is_invisible && text.center().x.is_finite() {
            self.builder.sheet.texts.push(text);
        }
        Ok(())
    }
}

fn link_of<'a>(node: Node<'a, '_>) -> &'a str {
    node.attributes().find(|one| one.name() == "href").map_or("", |one| one.value())
}

/// Whether a switch may choose a child: a plain viewer knows no extensions.
fn is_offered(child: &Node) -> bool {
    let is_drawn = !matches!(child.tag_name().name(), "title" | "desc" | "foreignObject");
    is_drawn && !child.has_attribute("requiredExtensions")
}

/// A name that tells a role, or else the name of a group that is a layer or at the top.
fn layer_of<'a>(node: Node<'a, 'a>) -> Option<&'a str> {
    let label = node.attributes().find(|one| one.name() == "label").map(|one| one.value());
    let is_group = node.has_tag_name("g");
    let id = node.attribute("id").filter(|_| is_group);
    let mut names = [label, id, node.attribute("class")].into_iter().flatten();
    let is_top = node.parent_element().is_some_and(|parent| parent.has_tag_name("svg"));
    let plain = label.filter(|_| is_group).or(id.filter(|_| is_top));
    names.find(|name| name.len() < 256 && role_of_layer(name).is_some()).or(plain)
}
