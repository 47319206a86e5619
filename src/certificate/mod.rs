//! Stored prices that prove a bound, and their verifier, which shares no code with the solvers.

mod budget;
mod catalogue;
mod earnings;
mod fingerprint;
mod forest;
mod lineups;
mod market;
mod profit;
mod projects;
mod purchases;
mod table;
#[cfg(test)]
mod tests;
mod total;
mod verify;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::format::decode;
use crate::problem::{Instance, Rules, excerpt};
use fingerprint::fingerprint;

pub(crate) use total::proved_bound;
pub use verify::verify;

const FORMAT: &str = "crewplan-certificate";
const VERSION: u64 = 1;

/// Limits on a certificate's size, above what any run writes. Each value in a list but one follows a comma.
const MAX_PRICES: usize = 20_000_000;
const MAX_COMMAS: usize = 24_000_000;
const MAX_LISTS: usize = 1_000_000;

/// Prices from which [`verify`] recomputes an upper bound on every schedule's score.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate(pub(crate) Contents);

/// The fields of the file, which `docs/certificates.md` describes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Contents {
    format: String,
    version: u64,
    instance: String,
    pub rules: Rules,
    pub bound: u64,
    pub scale: u64,
    pub twins: Vec<Vec<u64>>,
    pub kept: Vec<(u64, u64)>,
    pub links: Vec<PricedLink>,
    pub prices: BTreeMap<String, Vec<u64>>,
    pub lineups: BTreeMap<String, PricedLineup>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct PricedLineup {
    pub first_day: u32,
    pub prices: Vec<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct PricedLink {
    pub before: u64,
    pub after: u64,
    pub first_day: u32,
    pub prices: Vec<u64>,
}

/// Why a certificate proves nothing about an instance.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateError {
    /// It is malformed or does not fit together.
    #[error("the certificate is damaged: {0}")]
    Damaged(String),
    /// It has this format version, which this release does not know.
    #[error("the certificate has format version {0}, but this crewplan reads only version {VERSION}")]
    UnknownVersion(u64),
    /// It was made for another instance.
    #[error("the certificate belongs to another instance")]
    OtherInstance,
    /// It was made for these other rules.
    #[error("the certificate was made for other rules: {0}")]
    OtherRules(Rules),
    /// Its prices prove only a weaker bound than it claims.
    #[error("the certificate claims a bound of {claimed}, but its prices prove only {proved}")]
    #[non_exhaustive]
    Overclaims {
        /// The bound in the file.
        claimed: u64,
        /// The bound its prices give.
        proved: u128,
    },
    /// Checking it would take more steps than the verifier allows. It may be right all the same.
    #[error("the certificate takes too long to check: the limit is {} steps", budget::MAX_STEPS)]
    TooSlow,
    /// Checking it would take more memory than the verifier allows. It may be right all the same.
    #[error("the certificate takes too much memory to check")]
    TooLarge,
}

impl Certificate {
    /// A certificate without prices.
    pub(crate) fn unpriced(instance: &Instance, rules: Rules, bound: u64) -> Self {
        Self(Contents {
            format: FORMAT.into(),
            version: VERSION,
            instance: fingerprint(instance),
            rules,
            bound,
            scale: 1,
            twins: Vec::new(),
            kept: Vec::new(),
            links: Vec::new(),
            prices: BTreeMap::new(),
            lineups: BTreeMap::new(),
        })
    }

    /// Reads a certificate file. It proves nothing until [`verify`] accepts it.
    pub fn parse(file: impl AsRef<[u8]>) -> Result<Self, CertificateError> {
        #[derive(Deserialize)]
        struct Header {
            format: String,
            version: u64,
        }
        let text = decode(file.as_ref());
        let count = |mark: u8| text.bytes().filter(|&byte| byte == mark).count();
        if count(b',') > MAX_COMMAS || count(b'[') > MAX_LISTS {
            return Err(CertificateError::TooLarge);
        }
        let damaged = |error: serde_json::Error| CertificateError::Damaged(excerpt(&error.to_string()));
        let header: Header = serde_json::from_str(&text).map_err(damaged)?;
        if header.format != FORMAT {
            return Err(CertificateError::Damaged(format!("its format is not {FORMAT}")));
        }
        if header.version != VERSION {
            return Err(CertificateError::UnknownVersion(header.version));
        }
        serde_json::from_str(&text).map(Self).map_err(damaged)
    }

    /// The certificate file.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&self.0).expect("numbers, strings and lists always serialise") + "\n"
    }

    /// The bound it claims, in points.
    pub fn bound(&self) -> u64 {
        self.0.bound
    }
}

/// The entry for each of the instance's skills, whatever its letter case.
pub(crate) fn by_skill<'a, T>(instance: &Instance, entries: &'a BTreeMap<String, T>) -> Vec<Option<&'a T>> {
    let folded: BTreeMap<String, &T> = entries.iter().map(|(name, entry)| (name.to_uppercase(), entry)).collect();
    instance.skills.iter().map(|name| folded.get(&name.to_uppercase()).copied()).collect()
}
