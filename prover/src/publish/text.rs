//! A certificate as text for a terminal.

use primeseal_format::printable;
use primeseal_verify::output::shortened;
use primeseal_verify::{StepReport, Verdict};

use super::Verified;

pub fn text(verified: &Verified) -> String {
    let Verified { name, certificate, id, signer, report, lines, summary } = verified;
    let signer =
        signer.as_ref().map_or("none".into(), |key| format!("{} {key}", key.fingerprint()));
    let mut out = vec![
        format!("file    {}", printable(name)),
        format!("id      {}", id.map_or("none".into(), |id| id.to_string())),
        format!("signer  {signer}"),
        format!("claims  {summary}"),
        String::new(),
    ];
    out.extend(lines.iter().map(ToString::to_string));
    for (proof, checked) in certificate.proofs().iter().zip(&report.proofs) {
        out.push(format!("\nproof of {}", shortened(&proof.number.to_string())));
        if !matches!(checked.verdict, Verdict::Proved) {
            let reason = checked.verdict.reason().unwrap_or_default();
            out.push(format!("  {}: {reason}", checked.verdict.label()));
        }
        for (at, step) in checked.steps.iter().enumerate() {
            out.push(step_line(at + 1, step, checked.steps.get(at + 1)));
        }
    }
    out.join("\n")
}

/// The prime that the next step proves is left out, as the next line names it.
fn step_line(number: usize, step: &StepReport, next: Option<&StepReport>) -> String {
    let others =
        step.leans_on.iter().filter(|&prime| next.is_none_or(|next| next.number != *prime));
    let others: Vec<String> = others.map(|prime| shortened(&prime.to_string())).collect();
    let leans_on =
        if others.is_empty() { String::new() } else { format!(", from {}", others.join(", ")) };
    format!("{number:>4}. {:<14} {}{leans_on}", step.rule, shortened(&step.number.to_string()))
}
