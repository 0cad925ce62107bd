//! What the ranks need of their network.

pub trait Transport {
    fn rank(&self) -> usize;

    /// The name of this machine.
    fn host(&self) -> String;

    /// What each rank has given, one after another. All call it, with bytes of one length.
    fn gather(&self, own: &[u8]) -> Vec<u8>;

    /// What rank 0 has given. All call it.
    fn broadcast(&self, own: Vec<u8>) -> Vec<u8>;

    /// Sends each message to its rank, and hands over those that have come, with their senders.
    fn exchange(&self, outgoing: &[(usize, Vec<u8>)], receive: &mut dyn FnMut(usize, Vec<u8>));
}
