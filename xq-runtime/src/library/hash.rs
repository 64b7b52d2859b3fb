//! Hashes and checksums.

use md5::{Digest, Md5};
use sha1::Sha1;
use sha2::{Sha224, Sha256, Sha384, Sha512};
use xq_core::characters::trim;
use xq_core::types::AtomicType;

use crate::error::{Result, error};
use crate::value::{Atomic, Bytes, Map, excerpt};

/// No algorithm has options.
pub fn hash(
    value: Option<&Atomic>,
    algorithm: Option<&str>,
    _options: Option<&Map>,
) -> Result<Option<Atomic>> {
    let octets = match value {
        None => return Ok(None),
        Some(Atomic::Binary(octets, _)) => octets.as_slice(),
        Some(value) => value.as_str().unwrap_or_default().as_bytes(),
    };
    let algorithm = algorithm.unwrap_or("MD5");
    let digest = match trim(algorithm).to_ascii_uppercase().as_str() {
        "BLAKE3" => blake3::hash(octets).as_slice().into(),
        "CRC-32" => crc32fast::hash(octets).to_be_bytes().into(),
        "MD5" => digest::<Md5>(octets),
        "SHA-1" => digest::<Sha1>(octets),
        "SHA-224" => digest::<Sha224>(octets),
        "SHA-256" => digest::<Sha256>(octets),
        "SHA-384" => digest::<Sha384>(octets),
        "SHA-512" => digest::<Sha512>(octets),
        _ => {
            return Err(error!(
                FOHA0001,
                "{} is not one of the algorithms BLAKE3, CRC-32, MD5, SHA-1, SHA-224, SHA-256, \
                 SHA-384 and SHA-512",
                excerpt(algorithm)
            ));
        }
    };
    Ok(Some(Atomic::Binary(digest, AtomicType::HexBinary)))
}

fn digest<Algorithm: Digest>(octets: &[u8]) -> Bytes {
    Algorithm::digest(octets).as_slice().into()
}
