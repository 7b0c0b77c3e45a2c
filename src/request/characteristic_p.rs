//! The commands on strong semistability and Hilbert–Kunz multiplicities.

use serde_json::{Value, json};

use super::session::{Session, hn, merge};
use crate::bundle::Bundle;
use crate::certificate::Certificate;
use crate::context::Context;
use crate::error::{ErrorKind, Result};
use crate::frobenius::{self, Analysis, Multiplicity};

impl Session<'_> {
    pub fn frobenius(&self, depth: Option<u32>, certify: bool) -> Result<Value> {
        let analysis = frobenius::analyse(self.bundle(), depth, self.context)?;
        let mut result = json!({
            "frobenius_hn": analysis.filtrations().iter().map(|pieces| hn(pieces)).collect::<Value>(),
            "strongly_semistable": analysis.strongly_semistable(),
            "first_unstable": analysis.first_unstable(),
            "period": analysis.period(),
            "depth": analysis.depth(),
            "reason": analysis.reason(),
        });
        if certify {
            result["certificate"] = certify_analysis(self.bundle(), &analysis, self.context)?.into();
        }
        match analysis.hilbert_kunz() {
            Ok(bounds) => Ok(merge(result, multiplicity(Some(&bounds)))),
            Err(error) if error.kind() == ErrorKind::NotPrimary => Ok(merge(result, multiplicity(None))),
            Err(error) => Err(error),
        }
    }

    pub fn hilbert_kunz(&self, depth: Option<u32>) -> Result<Value> {
        let analysis = frobenius::analyse(self.bundle(), depth, self.context)?;
        let bounds = analysis.hilbert_kunz()?;
        Ok(merge(json!({"depth": analysis.depth()}), multiplicity(Some(&bounds))))
    }
}

/// The text of a certificate for an analysis, unless it leaves strong semistability open.
pub fn certify_analysis(bundle: &Bundle, analysis: &Analysis, context: &Context) -> Result<Option<String>> {
    let certify = |_| Ok(Certificate::of_frobenius(bundle, analysis, context)?.to_json());
    analysis.strongly_semistable().map(certify).transpose()
}

fn multiplicity(bounds: Option<&Multiplicity>) -> Value {
    json!({
        "hilbert_kunz": bounds.and_then(Multiplicity::exact).map(ToString::to_string),
        "hilbert_kunz_bounds": bounds.map(|bounds| [bounds.lower.to_string(), bounds.upper.to_string()]),
    })
}
