//! The seats of a panel.

use std::fmt;
use std::str::FromStr;

use serde::Deserialize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(try_from = "String")]
pub enum Role {
    Eic,
    Methodology,
    Domain,
    Perspective,
    Da,
    /// `r6`, `r7` and so on.
    Extra(u8),
}

impl Role {
    pub const MAX_SEATS: u8 = 64;

    const NAMED: [(Self, &'static str); 5] = [
        (Self::Eic, "eic"),
        (Self::Methodology, "methodology"),
        (Self::Domain, "domain"),
        (Self::Perspective, "perspective"),
        (Self::Da, "da"),
    ];

    /// The seats of a panel of `size`, in order.
    pub fn panel(size: usize) -> impl Iterator<Item = Self> {
        Self::NAMED.into_iter().map(|(role, _)| role).chain((6..=Self::MAX_SEATS).map(Self::Extra)).take(size)
    }

    /// A name of at most six letters, for the head of a column.
    pub fn short(self) -> String {
        match self {
            Self::Methodology => "meth".to_owned(),
            Self::Perspective => "persp".to_owned(),
            other => other.to_string(),
        }
    }
}

impl FromStr for Role {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let named = Self::NAMED.iter().find(|(_, word)| *word == name).map(|(role, _)| *role);
        let extra = || {
            let digits = name.strip_prefix('r').filter(|digits| !digits.starts_with(['0', '+']))?;
            digits.parse().ok().filter(|seat| (6..=Self::MAX_SEATS).contains(seat)).map(Self::Extra)
        };
        named.or_else(extra).ok_or_else(|| {
            format!("{name:?} is not a seat; the seats are eic, methodology, domain, perspective, da, r6, r7 and so on")
        })
    }
}

impl TryFrom<String> for Role {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}

impl serde::Serialize for Role {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Extra(seat) => f.pad(&format!("r{seat}")),
            _ => f.pad(Self::NAMED.iter().find(|(role, _)| role == self).map_or("", |(_, name)| name)),
        }
    }
}
