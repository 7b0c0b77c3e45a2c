//! The commands that read a bundle: its presentation, its powers and their sections.

use serde_json::{Value, json};

use super::session::{Session, push_term, reserve_text};
use crate::error::Result;
use crate::sections::{self, Power};

/// What one entry of a degree matrix costs as a triplet and as text, in bytes.
const TRIPLET_BYTES: u64 = 96;

impl Session<'_> {
    pub fn presentation(&self) -> Result<Value> {
        let mut result = json!({"presentation": self.matrix(self.bundle().matrix())?});
        if let Some(sheaf) = &self.first().sheaf {
            result["projection"] = self.matrix(sheaf.projection())?;
        }
        Ok(result)
    }

    pub fn powers(&self, power: Power, frobenius: u32) -> Result<Value> {
        let mut bundle = self.bundle().clone();
        if power.exterior != 1 {
            bundle = bundle.exterior_power(power.exterior, self.context)?;
        }
        if power.symmetric != 1 {
            bundle = bundle.symmetric_power(power.symmetric, self.context)?;
        }
        if frobenius != 0 {
            bundle = bundle.frobenius_pullback(frobenius, self.context)?;
        }
        reserve_text(bundle.matrix(), self.context)?;
        self.first().derive(bundle).to_problem(self.context)
    }

    pub fn equal(&self) -> Value {
        let (first, second) = (self.bundle().matrix(), self.second().matrix());
        let curve = self.bundle().curve();
        let same_curve = curve == self.second().curve();
        let equal = same_curve
            && (first.source(), first.target()) == (second.source(), second.target())
            && first.entries(curve.ambient()) == second.entries(curve.ambient());
        json!({"same_curve": same_curve, "equal": equal})
    }

    pub fn sections(&self, power: Power, proof: bool, basis: bool) -> Result<Value> {
        // A basis proves the dimension, so then the count is needed for the matrix's size alone.
        let count = sections::dimension(self.bundle(), power, proof && !basis, self.context)?;
        let mut result = json!({
            "dimension": count.dimension,
            "proved": count.proved,
            "rows": count.rows,
            "columns": count.columns,
        });
        if basis {
            let basis = sections::basis(self.bundle(), power, self.context)?;
            result["dimension"] = basis.numerators.source().len().into();
            result["proved"] = true.into();
            result["basis"] = self.fractions(&basis)?;
        }
        Ok(result)
    }

    pub fn cohomology(&self, twist: i64) -> Result<Value> {
        Ok(json!({
            "h0": sections::h0(self.bundle(), twist, self.context)?,
            "h1": sections::h1(self.bundle(), twist, self.context)?,
        }))
    }

    pub fn degree_matrix(&self, power: Power) -> Result<Value> {
        let matrix = sections::degree_matrix(self.bundle(), power, self.context)?;
        let bytes = (matrix.nonzeros() as u64).saturating_mul(TRIPLET_BYTES);
        self.context.reserve(bytes, "the text of the degree matrix")?;
        let mut entries = String::new();
        for (row, column, value) in matrix.triplets() {
            self.context.check()?;
            push_term(&mut entries, (row, column), &[], matrix.field(), &value);
        }
        Ok(json!({
            "rows": matrix.rows(),
            "columns": matrix.columns(),
            "nonzeros": matrix.nonzeros(),
            "entries": entries,
        }))
    }
}
