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
    let bytes = |number: &Integer| {
        let words = number.as_limbs().iter().map(|word| word.to_le_bytes());
        ByteBuf::from(Vec::from_iter(words).into_flattened())
    };
    serializer.collect_seq(numbers.iter().map(Borrow::borrow).map(bytes))
}

pub fn deserialize<'de, D, List, Item>(deserializer: D) -> Result<List, D::Error>
where
    D: Deserializer<'de>,
    List: Deref<Target = [Item]> + FromIterator<Item>,
    Item: From<Integer>,
{
    let number = |bytes: &ByteBuf| {
        let words = bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word));
        Integer::from_digits(&Vec::from_iter(words), Order::Lsf).into()
    };
    Ok(Vec::deserialize(deserializer)?.iter().map(number).collect())
}
