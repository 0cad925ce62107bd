//! Ed25519 keys, and their OpenSSH text.

use std::error::Error;
use std::fmt::{self, Display};
use std::str::FromStr;

use base64ct::{Base64, Base64Unpadded, Encoding};
use ed25519_compact::{KeyPair, Seed, Signature};
use sha2::{Digest, Sha256};

pub(crate) const KEY_TYPE: &str = "ssh-ed25519";

/// What comes before the key in SSH's wire format: the type, and two lengths (RFC 8709).
const BLOB_PREFIX: &[u8] = b"\0\0\0\x0bssh-ed25519\0\0\0\x20";

/// Why bytes or text are not a usable key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum KeyError {
    /// The text is not of the form `ssh-ed25519 AAAA...`.
    NotEd25519,
    /// The base64 is cut short or altered.
    Damaged,
    /// Anyone could sign with this key, or it is not a point's one encoding.
    Weak,
}

impl Display for KeyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotEd25519 => "expected an OpenSSH public key, `ssh-ed25519 AAAA...`",
            Self::Damaged => "the key is damaged",
            Self::Weak => "the key is weak, or is not a valid Ed25519 key",
        })
    }
}

impl Error for KeyError {}

/// The canonical encoding of a point of the curve that does not have small order.
///
/// As text it is an OpenSSH line, `ssh-ed25519 AAAA...`. A comment after it is ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PublicKey(ed25519_compact::PublicKey);

impl PublicKey {
    /// The key with this encoding (RFC 8032).
    pub fn from_bytes(bytes: [u8; 32]) -> Result<Self, KeyError> {
        let key = ed25519_compact::PublicKey::new(bytes);
        key.validate().map(|()| Self(key)).map_err(|_| KeyError::Weak)
    }

    /// The encoding (RFC 8032).
    pub fn as_bytes(&self) -> &[u8; 32] {
        &self.0
    }

    /// `SHA256:...`, as `ssh-keygen -l` prints it.
    pub fn fingerprint(&self) -> String {
        format!("SHA256:{}", Base64Unpadded::encode_string(&Sha256::digest(self.blob())))
    }

    pub(crate) fn from_base64(text: &str) -> Result<Self, KeyError> {
        let blob = Base64::decode_vec(text).map_err(|_| KeyError::Damaged)?;
        let bytes = blob.strip_prefix(BLOB_PREFIX).and_then(|key| key.try_into().ok());
        Self::from_bytes(bytes.ok_or(KeyError::Damaged)?)
    }

    /// False too if S is not reduced, or R is not canonical or has small order.
    pub(crate) fn has_signed(&self, message: &[u8], signature: &[u8]) -> bool {
        Signature::from_slice(signature).is_ok_and(|it| self.0.verify(message, &it).is_ok())
    }

    fn blob(&self) -> Vec<u8> {
        [BLOB_PREFIX, self.as_bytes()].concat()
    }
}

impl FromStr for PublicKey {
    type Err = KeyError;

    fn from_str(line: &str) -> Result<Self, KeyError> {
        let mut fields = line.split_whitespace();
        match (fields.next(), fields.next()) {
            (Some(KEY_TYPE), Some(base64)) => Self::from_base64(base64),
            _ => Err(KeyError::NotEd25519),
        }
    }
}

impl Display for PublicKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{KEY_TYPE} {}", Base64::encode_string(&self.blob()))
    }
}

/// A key that signs. It is wiped when dropped, and never printed.
#[derive(Clone)]
pub struct SecretKey(KeyPair);

impl SecretKey {
    /// The key with this seed (RFC 8032). A seed of zeros, the mark of a failed random source, is
    /// refused.
    pub fn from_seed(seed: [u8; 32]) -> Result<Self, KeyError> {
        KeyPair::try_from_seed(Seed::new(seed)).map(Self).map_err(|_| KeyError::Weak)
    }

    /// The key that checks its signatures.
    pub fn public_key(&self) -> PublicKey {
        PublicKey(self.0.pk)
    }

    pub(crate) fn sign(&self, message: &[u8]) -> [u8; 64] {
        *self.0.sk.sign(message, None)
    }
}

impl fmt::Debug for SecretKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SecretKey({})", self.public_key().fingerprint())
    }
}
