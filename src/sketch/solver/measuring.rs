//! Constraints at the values that they have as the sketch is drawn.

use super::translate::Translator;

use crate::sketch::model::Sketch;

impl Sketch {
    /// Gives every reference the value that it has as the sketch stands.
    pub(crate) fn measure_references(&mut self) {
        let translator = Translator::new(self);
        let references = self.constraints.entries().filter(|(_, constraint)| constraint.reference);
        let values: Vec<_> = references.map(|(id, c)| (id, translator.measure(c))).collect();
        for (id, value) in values {
            self.constraints[id].value = value;
        }
    }
}
