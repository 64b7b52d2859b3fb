//! Skipping ordinary bytes sixteen at a time.

/// The number of bytes before the first for which `stops` holds.
///
/// This compiles to SIMD if `stops` is made of comparisons joined by `|` and `&`, not `||` and `&&`.
#[inline(always)]
pub(crate) fn span(bytes: &[u8], stops: impl Fn(u8) -> bool) -> usize {
    let within = |chunk: &[u8; 16]| {
        let mut marks = [0; 16];
        for (mark, &byte) in marks.iter_mut().zip(chunk) {
            *mark = if stops(byte) { 0xFF } else { 0 };
        }
        first_marked(marks)
    };
    let Some(last) = bytes.last_chunk() else {
        return bytes.iter().position(|&byte| stops(byte)).unwrap_or(bytes.len());
    };
    for (index, chunk) in bytes.as_chunks().0.iter().enumerate() {
        if let Some(offset) = within(chunk) {
            return index * 16 + offset;
        }
    }
    within(last).map_or(bytes.len(), |offset| bytes.len() - 16 + offset)
}

/// One instruction gathers the marks. The portable way takes them through memory.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn first_marked(marks: [u8; 16]) -> Option<usize> {
    use std::arch::x86_64::{_mm_loadu_si128, _mm_movemask_epi8};
    // SAFETY: SSE2 is enabled, and the load reads the sixteen bytes of `marks`.
    let bits = unsafe { _mm_movemask_epi8(_mm_loadu_si128(marks.as_ptr().cast())) };
    (bits != 0).then(|| bits.trailing_zeros() as usize)
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
#[inline(always)]
fn first_marked(marks: [u8; 16]) -> Option<usize> {
    let marks = u128::from_le_bytes(marks);
    (marks != 0).then(|| marks.trailing_zeros() as usize / 8)
}

#[cfg(test)]
mod tests {
    use super::span;

    #[test]
    fn the_first_stop_is_found_wherever_it_is() {
        for length in 0..50 {
            for first in 0..=length {
                let bytes: Vec<u8> = (0..length).map(|index| u8::from(index >= first)).collect();
                assert_eq!(span(&bytes, |byte| byte == 1), first);
            }
        }
    }
}
