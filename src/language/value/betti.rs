//! Betti tables as the hash tables that Macaulay2 has them as.

use super::{Value, entries_of};
use crate::algebra::betti::{BettiTable, Position};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::MAX_DEGREE;

impl Value {
    /// Each key is (level, degree, weight).
    pub(crate) fn betti(table: &BettiTable, control: &Control) -> Result<Self> {
        let pair = |(at, count): (&Position, i64)| (at.into(), count.into());
        Ok(Self::table_of(Self::Class("BettiTally"), entries_of(table.iter().map(pair), control)?))
    }

    /// The table, if this is a `BettiTally` whose keys and values have the right form.
    pub(crate) fn as_betti(&self) -> Option<BettiTable> {
        let entry = |(key, count): &(Self, Self)| Some((key.as_position()?, count.to_i64().ok()?));
        self.as_table("BettiTally")?.entries().values().map(entry).collect()
    }

    /// The position, if this is a key of such a table.
    pub(crate) fn as_position(&self) -> Option<Position> {
        let small = |value: &Self| {
            value.to_i64().ok().filter(|n| n.unsigned_abs() <= (MAX_DEGREE as u64) << 20)
        };
        let Self::Sequence(parts) = self else { return None };
        let [level, Self::List(degree), weight] = &parts[..] else { return None };
        let degree = degree.iter().map(small).collect::<Option<_>>()?;
        Some(Position { level: small(level)?, degree, weight: small(weight)? })
    }
}

impl From<&Position> for Value {
    fn from(at: &Position) -> Self {
        Self::sequence([at.level.into(), Self::from(&at.degree), at.weight.into()])
    }
}
