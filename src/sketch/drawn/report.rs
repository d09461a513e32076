//! The check of a drawing as `trivue dims` prints it: one JSON object, or text.

use std::collections::BTreeSet;
use std::fmt;

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{DrawingAnalysis, Remark};
use crate::sketch::report::findings::Topic;
use crate::sketch::report::{each, write_list};

impl DrawingAnalysis {
    /// A dimension's id is d1, d2 and so on, in the order of the file.
    fn json(&self) -> Value {
        let id = |at: &usize| json!(format!("d{}", at + 1));
        let members = |topics: &[Topic]| {
            let all = topics
                .iter()
                .flat_map(|&topic| self.about(topic))
                .flat_map(|remark| &remark.dimensions);
            all.collect::<BTreeSet<_>>().into_iter().map(id).collect::<Value>()
        };
        let dimensions = self.dimensions.iter().zip(&self.views).enumerate().map(|(at, (dimension, view))| {
            let place = [dimension.text_at.x, dimension.text_at.y];
            json!({"id": id(&at), "text": dimension.shown(), "view": view, "at": place, "handle": dimension.handle})
        });
        let finding = |remark: &Remark| {
            let (members, spare) = (each(&remark.dimensions, id), remark.spare.as_ref().map(id));
            json!({"topic": remark.topic, "text": remark.text, "dimensions": members, "spare": spare})
        };
        json!({
            "verdict": self.headline(),
            "freedom": self.freedom,
            "redundancy": self.redundancy,
            "dependent": members(&[Topic::Conflict, Topic::Redundant]),
            "conflicting": members(&[Topic::Conflict]),
            "special": false,
            "partial": self.is_partial(),
            "unattached": each(&self.unattached, id),
            "findings": each(&self.remarks, finding),
            "assumed": self.assumed,
            "dimensions": dimensions.collect::<Value>(),
        })
    }
}

impl Serialize for DrawingAnalysis {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.json().serialize(serializer)
    }
}

impl fmt::Display for DrawingAnalysis {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}", self.headline())?;
        write_list(
            f,
            "Found",
            self.remarks.iter().map(|remark| format!("{}: {}", remark.topic.name(), remark.text)),
        )?;
        let spare: BTreeSet<usize> =
            self.remarks.iter().filter_map(|remark| remark.spare).collect();
        let advice = |at: usize| format!("Remove {}, or make it a reference", self.names[at]);
        write_list(f, "Suggested changes", spare.into_iter().map(advice))?;
        write_list(f, "Taken as meant", self.assumed.iter().cloned())
    }
}
