//! Whole numbers of any size.

use std::fmt;
use std::str::FromStr;

use dashu_int::UBig;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A count of solids, or a solid's number. These outgrow 64 bits, so in JSON it is a string.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(pub(crate) UBig);

impl Count {
    /// The value, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }

    /// With commas between the thousands, for people.
    pub(crate) fn grouped(&self) -> String {
        let digits = self.to_string();
        let groups: Vec<_> =
            digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
        groups.join(",")
    }

    /// The same up to a million million, and past that as in "about 1.6 × 10^19".
    pub(crate) fn roughly(&self) -> String {
        let digits = self.to_string();
        match digits.get(..3).and_then(|first| first.parse::<u32>().ok()) {
            Some(first) if digits.len() > 12 => {
                let tenths = ((first + 5) / 10).min(99);
                format!("about {}.{} × 10^{}", tenths / 10, tenths % 10, digits.len() - 1)
            }
            _ => self.grouped(),
        }
    }
}

impl From<u64> for Count {
    fn from(value: u64) -> Self {
        Self(value.into())
    }
}

impl PartialEq<u64> for Count {
    fn eq(&self, other: &u64) -> bool {
        self.to_u64() == Some(*other)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Count {
    type Err = String;

    /// Decimal digits, with or without commas.
    fn from_str(text: &str) -> Result<Self, String> {
        text.trim()
            .replace(',', "")
            .parse()
            .map(Self)
            .map_err(|_| format!("\"{text}\" is not a whole number"))
    }
}

impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
