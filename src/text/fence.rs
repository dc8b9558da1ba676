//! Code fences.

/// A line that opens or closes a code fence.
#[derive(Debug, Clone, Copy)]
pub struct Fence {
    mark: char,
    length: usize,
    /// Nothing follows the marks, so the line can close a fence.
    pub bare: bool,
}

impl Fence {
    pub fn parse(trimmed: &str) -> Option<Self> {
        let mark = trimmed.chars().next().filter(|c| matches!(c, '`' | '~'))?;
        let info = trimmed.trim_start_matches(mark);
        let length = trimmed.len() - info.len();
        (length >= 3 && !info.contains(mark)).then_some(Self { mark, length, bare: info.is_empty() })
    }

    pub fn is_closed_by(self, trimmed: &str) -> bool {
        Self::parse(trimmed).is_some_and(|other| other.bare && other.mark == self.mark && other.length >= self.length)
    }
}
