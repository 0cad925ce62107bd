//! A chain as a staircase: the digits of each step's number, against the steps.

use super::figure::Figure;
use crate::publish::graph::Node;
use crate::publish::labels::{clipped, counted, grouped};

const LEFT: usize = 52;
const TOP: usize = 24;
const WIDTH: usize = 380;
const HEIGHT: usize = 230;

/// An axis has at most this many intervals.
const MOST_TICKS: usize = 6;

/// Each of `steps` leans on the next, and the last on `end`.
pub fn draw(steps: &[&Node], end: Option<&Node>) -> Figure {
    let digits = Vec::from_iter(steps.iter().map(|node| node.digits()));
    let interval = tick_interval(digits[0]);
    let ceiling = digits[0].next_multiple_of(interval);
    let x = |step: usize| LEFT + step * WIDTH / steps.len();
    let y = |digits: usize| TOP + HEIGHT - digits * HEIGHT / ceiling;
    let (right, floor) = (LEFT + WIDTH, TOP + HEIGHT);

    let mut figure = Figure::default();
    (figure.width, figure.height) = (right + 12, floor + 38);
    for tick in (0..=ceiling).step_by(interval) {
        figure.path("grid", format!("M{LEFT} {}H{right}", y(tick)));
        figure.text("note end", (LEFT - 7, y(tick) + 4), &grouped(tick as u64));
    }
    let interval = tick_interval(steps.len());
    for step in (1..=steps.len()).filter(|&step| step == 1 || step % interval == 0) {
        figure.text("note middle", ((x(step - 1) + x(step)) / 2, floor + 16), &step.to_string());
    }
    figure.text("note end", (LEFT - 7, TOP - 13), "digits");
    figure.text("note middle", (LEFT + WIDTH / 2, floor + 33), "step");

    // Steps narrower than a pixel share a stair.
    let wide = Vec::from_iter((0..steps.len()).filter(|&at| x(at) < x(at + 1)));
    let stairs = wide.iter().map(|&at| format!("V{}H{}", y(digits[at]), x(at + 1)));
    let stairs = String::from_iter(stairs);
    figure.path("under", format!("M{LEFT} {floor}{stairs}V{floor}Z"));
    for (at, node) in steps.iter().enumerate() {
        let class = match node.leans_on() {
            [] if node.fault().is_some() => "stair-faulty",
            _ if !node.has_rule("elliptic") => "stair-other",
            _ => continue,
        };
        let course = format!("M{} {floor}V{}H{}V{floor}Z", x(at), y(digits[at]), x(at + 1));
        figure.path(class, course);
    }
    figure.path("stairs", format!("M{LEFT} {}{stairs}", y(digits[0])));

    let last = end.unwrap_or(steps[steps.len() - 1]);
    let (number, method) = (clipped(&last.number.to_string(), 21), clipped(&last.method(), 27));
    figure.text("note end", (right, TOP - 13), &format!("down to {number} ({method})"));
    let others = steps.iter().filter(|node| !node.has_rule("elliptic")).count();
    figure.caption = format!(
        "{} from {}{}",
        counted(steps.len(), "step"),
        counted(digits[0], "digit"),
        match others {
            0 => ", each on an elliptic curve".into(),
            _ => format!("; in amber, {} with no curve", grouped(others as u64)),
        }
    );
    figure
}

/// 1, 2 or 5 times a power of 10.
fn tick_interval(range: usize) -> usize {
    let round =
        (0..usize::MAX.ilog10()).flat_map(|power| [1, 2, 5].map(|m| m * 10usize.pow(power)));
    round.into_iter().find(|interval| range.div_ceil(*interval) <= MOST_TICKS).unwrap_or(range)
}
