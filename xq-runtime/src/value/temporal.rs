//! Dates, times and durations.

/// A value of one of the eight date and time types.
#[derive(Clone, Copy, Debug)]
pub struct DateTime([u32; 4]);

/// A value of `xs:duration` or one of its subtypes.
#[derive(Clone, Copy, Debug)]
pub struct Duration([u64; 2]);
