//! For `serde(with)`: a list of long natural numbers as bytes, which is far quicker than rug's text.

use std::borrow::Borrow;
use std::ops::Deref;

use rug::Integer;
use rug::integer::Order;
use serde::{Deserialize, Deserializer, Serializer};
use serde_bytes::ByteBuf;

pub fn serialize<S: Serializer>(
    numbers: &[impl Borrow<Integer>],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(numbers.iter().map(Borrow::borrow).map(to_bytes).map(ByteBuf::from))
}

pub fn deserialize<'de, D, List, Item>(deserializer: D) -> Result<List, D::Error>
where
    D: Deserializer<'de>,
    List: Deref<Target = [Item]> + FromIterator<Item>,
    Item: From<Integer>,
{
    let list = Vec::<ByteBuf>::deserialize(deserializer)?;
    Ok(list.iter().map(|bytes| from_bytes(bytes).into()).collect())
}

/// The words of a number, the lowest byte first.
pub fn to_bytes(number: &Integer) -> Vec<u8> {
    Vec::from_iter(number.as_limbs().iter().map(|word| word.to_le_bytes())).into_flattened()
}

pub fn from_bytes(bytes: &[u8]) -> Integer {
    let words = bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word));
    Integer::from_digits(&Vec::from_iter(words), Order::Lsf)
}
