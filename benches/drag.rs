//! Times the frames of a drag on a sketch of 200 points: a truss with every tenth diagonal gone.

use std::time::Instant;

use serde_json::{Value, json};
use trivue::{Budget, Point3, Sketch};

const BAYS: usize = 100;
const FRAMES: usize = 240;

fn truss() -> Value {
    let place = |point: usize| [10.0 * (point / 2) as f64, 30.0 * (point % 2) as f64];
    let bar = |a: usize, b: usize| {
        let length = (place(a)[0] - place(b)[0]).hypot(place(a)[1] - place(b)[1]);
        json!({"kind": "distance", "points": [a.to_string(), b.to_string()], "value": length})
    };
    let webs = (1..2 * BAYS).filter(|point| point % 20 != 0).map(|point| bar(point - 1, point));
    let chords = (2..2 * BAYS).map(|point| bar(point - 2, point));
    let pin = json!({"kind": "fixed", "points": ["0"]});
    json!({
        "points": (0..2 * BAYS).map(|point| (point.to_string(), json!(place(point)))).collect::<Value>(),
        "constraints": webs.chain(chords).chain([pin]).collect::<Value>(),
    })
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut sketch = Sketch::from_json(&truss().to_string())?;
    let mut times = Vec::new();
    for frame in 0..FRAMES {
        let turn = std::f64::consts::TAU * frame as f64 / FRAMES as f64;
        let to = Point3::new(970.0 + 20.0 * turn.cos(), 30.0 + 60.0 * turn.sin(), 0.0);
        let start = Instant::now();
        sketch = sketch.drag("199", to, &Budget::default())?.ok_or("the drag lost hold")?;
        times.push(start.elapsed());
    }
    times.sort();
    println!(
        "200 points, {FRAMES} frames: median {:.2?}, slowest {:.2?}",
        times[FRAMES / 2],
        times[FRAMES - 1]
    );
    Ok(())
}
