//! Pollard's rho method, in Brent's form.

use rug::Integer;

/// Steps between two gcds.
const BATCH: u32 = 128;

/// A proper divisor, if one of about `steps`² or less shows within that many steps.
pub fn divisor(number: &Integer, steps: u32) -> Option<Integer> {
    // A batch that catches every prime at once is walked again with a gcd at each step.
    let walks = (1..=3).flat_map(|increment| [(increment, BATCH), (increment, 1)]);
    walks
        .map_while(|(increment, batch)| walk(number, increment, batch, steps))
        .find(|divisor| divisor != number)
}

/// The first divisor above 1 that the walk x → x² + `increment` shows.
fn walk(number: &Integer, increment: u32, batch: u32, steps: u32) -> Option<Integer> {
    let [mut walker, mut anchor, mut product, mut difference] = [2, 2, 1, 0].map(Integer::from);
    for step in 1..=steps {
        if step.is_power_of_two() {
            anchor.clone_from(&walker);
        }
        walker.square_mut();
        walker += increment;
        walker %= number;
        rug::Assign::assign(&mut difference, &walker - &anchor);
        product *= &difference;
        product %= number;
        if step % batch == 0 {
            let divisor = Integer::from(product.gcd_ref(number));
            if divisor != 1 {
                return Some(divisor);
            }
        }
    }
    None
}
