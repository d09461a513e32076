//! Each command still gives its exit codes, and the keys of its JSON with their types.
//!
//! `reports.json` lists runs in order, so one may read what an earlier one wrote into the folder
//! `OUT`. Its `report` is the command's JSON with the name of a type in place of each value, and
//! `any` where the sample gives null. A key stands only at the first run of a command that has it.

use std::process::Command;

use serde::Deserialize;
use serde_json::Value;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Promise {
    run: String,
    exit: i32,
    report: Option<Value>,
}

/// The paths in `shape` for which none of `values` has a value of that type. Keys that were added
/// later are no fault, and an optional key need be in only one of an array's items.
fn lost(path: &str, shape: &Value, values: &[&Value]) -> Vec<String> {
    if !values.iter().any(|value| has_type(value, shape)) {
        return vec![path.to_owned()];
    }
    match shape {
        Value::Object(keys) => Vec::from_iter(keys.iter().flat_map(|(key, shape)| {
            let members = Vec::from_iter(values.iter().filter_map(|value| value.get(key)));
            lost(&format!("{path}.{key}"), shape, &members)
        })),
        Value::Array(shapes) => {
            let items = Vec::from_iter(values.iter().filter_map(|it| it.as_array()).flatten());
            shapes.iter().flat_map(|shape| lost(&format!("{path}[]"), shape, &items)).collect()
        }
        _ => Vec::new(),
    }
}

fn has_type(value: &Value, shape: &Value) -> bool {
    match shape.as_str() {
        None if shape.is_array() => value.is_array(),
        None => value.is_object(),
        Some("string") => value.is_string(),
        Some("boolean") => value.is_boolean(),
        Some("integer") => value.is_i64() || value.is_u64(),
        Some("number") => value.is_number(),
        Some("any") => true,
        Some(other) => panic!("{other} is not a type"),
    }
}

#[test]
fn every_exit_code_and_key_is_still_given() {
    let promises: Vec<Promise> = serde_json::from_str(include_str!("reports.json")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().to_str().unwrap();
    let mut broken = Vec::new();
    for Promise { run, exit, report } in promises {
        let output = Command::new(env!("CARGO_BIN_EXE_trivue"))
            .args(run.split(' ').map(|word| word.replace("OUT", out)))
            .arg("--json")
            .output()
            .unwrap();
        if output.status.code() != Some(exit) {
            broken.push(format!("{run}: {}, not {exit}", output.status));
        }
        let given = serde_json::from_slice(&output.stdout).unwrap_or_default();
        let paths = report.iter().flat_map(|shape| lost("report", shape, &[&given]));
        broken.extend(paths.map(|path| format!("{run}: {path} is gone or has another type")));
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn a_key_that_is_gone_or_has_another_type_is_noticed() {
    let shape =
        serde_json::json!({"count": "string", "solids": [{"area": "number", "file": "any"}]});
    let given = serde_json::json!({"count": 2, "solids": [{}, {"area": 1.5}], "added": true});
    assert_eq!(lost("", &shape, &[&given]), [".count", ".solids[].file"]);
}
