//! Checks a certificate's claim against what its prices prove.

use super::{Certificate, CertificateError, fingerprint, proved_bound};
use crate::problem::{Instance, Rules};

/// Returns the bound, in points, that the certificate's prices prove for `instance` under `rules`.
pub fn verify(instance: &Instance, rules: Rules, certificate: &Certificate) -> Result<u64, CertificateError> {
    let contents = &certificate.0;
    if contents.instance != fingerprint(instance) {
        return Err(CertificateError::OtherInstance);
    }
    if contents.rules != rules {
        return Err(CertificateError::OtherRules(contents.rules));
    }
    let proved = proved_bound(instance, contents, &|_| false)?;
    if proved > contents.bound.into() {
        return Err(CertificateError::Overclaims { claimed: contents.bound, proved });
    }
    Ok(proved as u64)
}
