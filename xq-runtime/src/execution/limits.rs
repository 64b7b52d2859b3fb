//! Bounds on queries and their input.

/// Bounds on what a query or its input may take. Passing one raises an error that names it.
///
/// ```
/// let mut limits = xq_runtime::Limits::default();
/// limits.document_bytes = 1 << 20;
/// let environment = xq_runtime::Environment::new().with_limits(limits);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The size in bytes of a document or other resource that is held in memory.
    pub document_bytes: usize,
    /// How deeply the elements of XML, and the objects and arrays of JSON, may nest.
    pub nesting_depth: usize,
    /// How deeply the elements of HTML may nest. Its parser takes time by the square of this.
    pub html_depth: usize,
    /// The bytes that entities and attribute defaults may add to a document, beyond ten times the
    /// size of the document itself.
    pub entity_expansion_bytes: usize,
    /// How deeply entity references may nest.
    pub entity_depth: usize,
    /// The bytes of stack that recursive calls may add to the thread's own.
    pub recursion_bytes: usize,
    /// The backtracking steps of one match of a regular expression.
    pub regex_backtracking: usize,
}

impl Limits {
    pub(crate) const DEFAULT: Self = Self {
        document_bytes: (2 << 30) - 1,
        nesting_depth: 100_000,
        html_depth: 10_000,
        entity_expansion_bytes: 16 << 20,
        entity_depth: 64,
        recursion_bytes: 512 << 20,
        regex_backtracking: 10_000_000,
    };
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}
