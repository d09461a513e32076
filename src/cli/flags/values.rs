//! Parses the values of flags. Each error says what was expected.

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use serde::de::{DeserializeOwned, IntoDeserializer, value};

use crate::drawing::{Role, ViewBox};
use crate::geometry::Point2;
use crate::history::Output;
use crate::solid::Fineness;
use crate::support::has_ending;

/// A value, or `None` for `auto`. Clap would take a bare `Option` for a flag that may be left out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Auto<T>(pub Option<T>);

/// A parser that takes `auto` too.
pub(super) fn auto<T>(
    parse: fn(&str) -> Result<T, String>,
) -> impl Fn(&str) -> Result<Auto<T>, String> + Clone {
    move |text| Ok(Auto(if text == "auto" { None } else { Some(parse(text)?) }))
}

/// A variant of an enum, by the word that saved files have for it.
pub(in crate::cli) fn word<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    let text = text.to_lowercase().replace("center", "centre");
    T::deserialize(text.into_deserializer())
        .map_err(|why: value::Error| why.to_string().replace("variant", "word"))
}

fn numbers<const N: usize>(text: &str, between: char) -> Option<[f64; N]> {
    let number = |part: &str| part.trim().parse().ok().filter(|x: &f64| x.is_finite());
    text.split(between).map(number).collect::<Option<Vec<f64>>>()?.try_into().ok()
}

pub(super) fn tolerance(text: &str) -> Result<f64, String> {
    distance(text).map_err(|_| "expected auto, or millimetres such as 0.05".into())
}

pub(super) fn ordinal(text: &str) -> Result<usize, String> {
    text.parse()
        .ok()
        .filter(|&number| number > 0)
        .ok_or_else(|| "expected auto, or a number from 1".into())
}

pub(super) fn ratio(text: &str) -> Result<f64, String> {
    let ratio = numbers(text, ':').map(|[drawn, real]| drawn / real);
    let ratio = ratio.or(numbers(text, ':').map(|[ratio]| ratio));
    ratio
        .filter(|ratio| ratio.is_normal() && *ratio > 0.0)
        .ok_or("expected a scale such as 2:1".into())
}

pub(super) fn view_box(text: &str) -> Result<ViewBox, String> {
    let parts = text.split_once('=').and_then(|(side, rest)| Some((side, numbers(rest, ',')?)));
    let (side, [x0, y0, x1, y1]) = parts.ok_or("expected a box such as front=0,0,90,60")?;
    Ok(ViewBox::new(word(side)?, Point2::new(x0, y0), Point2::new(x1, y1)))
}

pub(super) fn layer_role(text: &str) -> Result<(String, Role), String> {
    let (name, role) =
        text.rsplit_once('=').ok_or("expected a layer and a role, such as L2=hidden")?;
    Ok((name.to_owned(), word(role)?))
}

pub(super) fn line_role(text: &str) -> Result<(Point2, Role), String> {
    let parts = text.split_once('=').and_then(|(point, role)| Some((numbers(point, ',')?, role)));
    let ([x, y], role) = parts.ok_or("expected a point and a role, such as 40,12.5=hidden")?;
    Ok((Point2::new(x, y), word(role)?))
}

pub(super) fn depth(text: &str) -> Result<(Point2, f64), String> {
    let parts = text
        .split_once('=')
        .and_then(|(point, depth)| Some((numbers(point, ',')?, numbers(depth, ',')?)));
    let ([x, y], [depth]) = parts
        .filter(|(_, [depth])| *depth > 0.0)
        .ok_or("expected a point and a depth above 0, such as 40,12.5=6")?;
    Ok((Point2::new(x, y), depth))
}

pub(in crate::cli) fn distance(text: &str) -> Result<f64, String> {
    let distance = numbers(text, ',').map(|[distance]| distance).filter(|&it| it >= 0.0);
    distance.ok_or_else(|| "expected millimetres, such as 0.001".into())
}

pub(super) fn fineness(text: &str) -> Result<Fineness, String> {
    let degrees = text.parse().ok().filter(|degrees| (0.5..=30.0).contains(degrees));
    degrees.map(Fineness::degrees).ok_or_else(|| "expected degrees from 0.5 to 30".into())
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds, 0 or more".into())
}

/// The folder of `--export`. It is a likely slip to give a file's name, which then becomes a folder's.
pub(super) fn export_folder(folder: PathBuf) -> PathBuf {
    let mut endings = Output::value_variants().iter().map(|output| output.extension());
    if let Some(ending) = endings.find(|ending| has_ending(&folder, &[ending]) && !folder.is_dir())
    {
        eprintln!(
            "trivue: warning: --export takes a folder, so {} becomes one; --format {ending} chooses that format",
            folder.display()
        );
    }
    folder
}

/// The name of a table or a report. The name of an existing drawing or model is refused, since in
/// `--csv *.dxf` the shell hands the first drawing to the flag.
pub(in crate::cli) fn report_file(name: &str) -> Result<PathBuf, String> {
    const WORK: [&str; 17] = [
        "dxf", "dwg", "svg", "pdf", "trivue", "json", "slvs", "fcstd", "scad", "csg", "vs", "vss",
        "stl", "obj", "3mf", "step", "stp",
    ];
    let existing = std::fs::canonicalize(name).unwrap_or_default();
    let ending = existing.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match WORK.contains(&ending.as_str()) {
        true => Err(format!("this would write a report over a .{ending} file; name another")),
        false => Ok(name.into()),
    }
}
