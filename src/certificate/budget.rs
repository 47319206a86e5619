//! Counts the verifier's work and memory, so that it ends soon, and in the same way on every machine.

use super::CertificateError;

/// A step takes about a nanosecond.
pub(super) const MAX_STEPS: u64 = 10_000_000_000;
/// For the tables that the prices call for. All others are bounded by the instance's own limits.
const MAX_BYTES: usize = 256 << 20;
const STEPS_PER_REPORT: u64 = 200_000;

pub(super) struct Budget<'a> {
    /// Is told the steps since its last call, and answers whether to stop.
    listener: &'a dyn Fn(u64) -> bool,
    reported: u64,
    unreported: u64,
    bytes: usize,
}

impl<'a> Budget<'a> {
    pub fn new(listener: &'a dyn Fn(u64) -> bool) -> Self {
        Self { listener, reported: 0, unreported: 0, bytes: 0 }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), CertificateError> {
        self.unreported += steps as u64;
        if self.unreported < STEPS_PER_REPORT { Ok(()) } else { self.report() }
    }

    pub fn report(&mut self) -> Result<(), CertificateError> {
        let steps = std::mem::take(&mut self.unreported);
        self.reported += steps;
        if (self.listener)(steps) { Err(CertificateError::TooSlow) } else { self.foresee(0) }
    }

    /// Refuses now if `steps` that are sure to come would be refused later.
    pub fn foresee(&self, steps: u64) -> Result<(), CertificateError> {
        if self.reported + self.unreported + steps > MAX_STEPS { Err(CertificateError::TooSlow) } else { Ok(()) }
    }

    /// Asks for room for `count` values that are kept to the end.
    pub fn reserve<T>(&mut self, count: usize) -> Result<(), CertificateError> {
        self.bytes = self.bytes.saturating_add(count.saturating_mul(size_of::<T>()));
        if self.bytes > MAX_BYTES { Err(CertificateError::TooLarge) } else { Ok(()) }
    }
}
