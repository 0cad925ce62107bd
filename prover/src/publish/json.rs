//! A certificate as JSON: a line for each claim, then the summary with the signer and the proofs.

use primeseal_format::Proof;
use primeseal_verify::{ProofReport, StepReport};
use serde_json::{Value, json};

use super::Verified;
use crate::convert::from_number;
use crate::evaluate::digits;

pub fn json(verified: &Verified) -> String {
    let Verified { name, certificate, id, signer, report, lines, summary } = verified;
    let signer = signer
        .as_ref()
        .map(|key| json!({"key": key.to_string(), "fingerprint": key.fingerprint()}));
    let proofs: Value = certificate.proofs().iter().zip(&report.proofs).map(proof).collect();
    let mut last: Value = serde_json::from_str(&summary.json()).unwrap_or_default();
    last["certificate"] = json!({"file": name, "id": id.map(|id| id.to_string()), "signer": signer, "proofs": proofs});
    Vec::from_iter(lines.iter().map(|line| line.json()).chain([last.to_string()])).join("\n")
}

fn proof((proof, checked): (&Proof, &ProofReport)) -> Value {
    json!({
        "number": proof.number.to_string(),
        "verdict": checked.verdict.label().to_string(),
        "steps": Value::from_iter(checked.steps.iter().map(step)),
    })
}

fn step(step: &StepReport) -> Value {
    json!({
        "rule": step.rule,
        "number": step.number.to_string(),
        "digits": digits(&from_number(&step.number)),
        "leans_on": Value::from_iter(step.leans_on.iter().map(ToString::to_string)),
    })
}
