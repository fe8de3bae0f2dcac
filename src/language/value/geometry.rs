//! Varieties, sheaves and maps of complexes as values, and their text.

use std::rc::Rc;

use super::{Matrix, Value};
use crate::algebra::module::{Complex, ComplexMap};
use crate::algebra::sheaf::{Sheaf, Variety};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::grading::Degree;

impl From<Sheaf> for Value {
    fn from(sheaf: Sheaf) -> Self {
        Self::Sheaf(Rc::new(sheaf))
    }
}

impl From<ComplexMap> for Value {
    fn from(map: ComplexMap) -> Self {
        Self::ComplexMap(Rc::new(map))
    }
}

/// In parentheses, unless it is one name.
fn enclosed(text: String) -> String {
    if text.chars().all(|c| c.is_alphanumeric() || c == '\'') { text } else { format!("({text})") }
}

impl Value {
    /// A sheaf; that of rings stands for the free one of rank 1.
    pub(crate) fn as_sheaf(&self) -> Option<Sheaf> {
        match self {
            Self::Sheaf(sheaf) => Some((**sheaf).clone()),
            Self::StructureSheaf(variety) => Some(variety.structure_sheaf()),
            _ => None,
        }
    }

    /// A complex; a graded module is one whose maps are zero.
    pub(crate) fn as_complex(&self) -> Option<&Complex> {
        if let Self::ChainComplex(complex) | Self::GradedModule(complex) = self {
            Some(complex)
        } else {
            None
        }
    }

    pub(crate) fn is_complex_map(&self) -> bool {
        matches!(self, Self::ComplexMap(_) | Self::Differential(_))
    }

    pub(crate) fn to_complex_map(&self, control: &Control) -> Result<ComplexMap> {
        match self {
            Self::ComplexMap(map) => Ok((**map).clone()),
            Self::Differential(complex) => ComplexMap::differential(complex, control),
            _ => Err(self.expected("a map of complexes")),
        }
    }

    /// The module or the map at each level of a graded module or a map of complexes.
    pub(crate) fn by_level(&self) -> Result<Vec<(i64, Self)>> {
        match self {
            Self::ComplexMap(map) => map
                .source
                .levels()
                .map(|level| Ok((level, Matrix::of_morphism(&map.at(level)?)?.into())))
                .collect(),
            Self::GradedModule(all) => {
                all.levels().map(|level| Ok((level, all.module(level)?.into()))).collect()
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Its name, unless it has none or `is_described`.
    pub(super) fn variety_text(
        variety: &Variety,
        is_described: bool,
        control: &Control,
    ) -> Result<String> {
        if let Some(label) =
            variety.ring().scheme_label(variety.is_projective).get().filter(|_| !is_described)
        {
            return Ok(label.clone());
        }
        let ring = enclosed(Self::Ring(variety.ring().clone()).text(control)?);
        let (word, blank) = (
            if variety.is_projective { "Proj" } else { "Spec" },
            if ring.starts_with('(') { "" } else { " " },
        );
        Ok(format!("{word}{blank}{ring}"))
    }

    pub(super) fn structure_sheaf_text(variety: &Variety, control: &Control) -> Result<String> {
        Ok(format!("OO_{}", enclosed(Self::variety_text(variety, false, control)?)))
    }

    pub(super) fn sheaf_text(sheaf: &Sheaf, control: &Control) -> Result<String> {
        let (module, variety) = (sheaf.module.explicit(control)?, &sheaf.variety);
        if !module.is_free() || module.degrees().is_empty() {
            let text = Self::module_text(&module, control)?;
            return Ok(match variety.is_projective {
                true if module.is_free() => format!("sheaf {text}"),
                true => format!("sheaf({text})"),
                false => format!("sheaf({},{text})", Self::variety_text(variety, false, control)?),
            });
        }
        let line = Self::structure_sheaf_text(variety, control)?;
        let run = |run: &[Degree]| {
            let twist: Vec<_> = run[0].iter().map(|entry| (-entry).to_string()).collect();
            let twist =
                if run[0].is_zero() { String::new() } else { format!("({})", twist.join(",")) };
            format!("{line}^{}{twist}", run.len())
        };
        Ok(module.degrees().chunk_by(|a, b| a == b).map(run).collect::<Vec<_>>().join(" ++ "))
    }
}
