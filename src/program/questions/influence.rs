//! Which statements and faces a parameter affects.

use std::collections::BTreeSet;
use std::fmt;

use serde::Serialize;

use crate::geometry::{Point3, Vector3};
use crate::program::exact::real::Real;
use crate::program::execution::{Citation, Program, ProgramError};
use crate::program::proof::motion::{brief, significant};
use crate::program::region::{PlaneKey, SurfaceMesh};
use crate::program::run::Overrides;
use crate::support::Budget;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Influence {
    pub name: String,
    pub value: f64,
    /// Those that compute with it, or that go one way or another because of it.
    pub statements: Vec<Citation>,
    /// The faces of the part that leave their planes when it grows a little.
    pub faces: Vec<MovingFace>,
    #[serde(skip)]
    pub surface: SurfaceMesh,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct MovingFace {
    /// Among the surface's faces.
    #[serde(skip)]
    #[cfg(feature = "window")]
    pub index: usize,
    pub centre: [f64; 3],
    pub normal: [f64; 3],
    pub area: f64,
}

impl Program {
    pub(crate) fn influence(&self, name: &str, budget: &Budget) -> Result<Influence, ProgramError> {
        let value = &self.parameter(name)?.value;
        let at = |value: Real| self.at(&Overrides::from([(name.into(), value)]), budget);
        budget.begin("Following the parameter")?;
        let symbolic = at(Real::parameter(name, value))?;
        let terms = symbolic.0.assertion.walk();
        let computing =
            terms.filter(|term| term.op().numbers().into_iter().any(Real::has_parameter));
        let mut sites: BTreeSet<_> = computing.filter_map(|term| term.site()).collect();
        sites.extend(&symbolic.0.run.branches);

        let boundary = self.boundary(budget)?;
        let planes: Vec<&PlaneKey> = boundary.planes().collect();
        let mut moving = BTreeSet::new();
        // A count changes nothing until it reaches the next whole number.
        for step in [Real::ratio(1, 1_000_000), Real::ONE] {
            if let Ok(nudged) = at(value + &step).and_then(|nudged| nudged.boundary(budget)) {
                let staying: BTreeSet<&PlaneKey> = nudged.planes().collect();
                moving.extend((0..planes.len()).filter(|&plane| !staying.contains(planes[plane])));
            }
            if !moving.is_empty() || symbolic.0.run.branches.is_empty() {
                break;
            }
        }
        budget.check()?;
        let surface = boundary.surface();
        let faces =
            (0..surface.faces.len()).filter(|&face| moving.contains(&surface.faces[face].plane));
        Ok(Influence {
            name: name.into(),
            value: value.near(),
            statements: sites.into_iter().map(|site| self.line(site)).collect(),
            faces: faces.map(|face| MovingFace::of(&surface, face)).collect(),
            surface,
        })
    }
}

impl MovingFace {
    fn of(surface: &SurfaceMesh, index: usize) -> Self {
        let (mut area, mut moment) = (Vector3::zeros(), Vector3::zeros());
        for [a, b, c] in
            surface.faces[index].triangles.iter().map(|&triangle| surface.corners(triangle))
        {
            let own = (b - a).cross(&(c - a)) / 2.0;
            area += own;
            moment += own.norm() * (a.coords + b.coords + c.coords) / 3.0;
        }
        let tidy = |vector: Vector3| vector.map(|entry| (entry * 1e9).round() / 1e9 + 0.0).into();
        let centre = Point3::from(moment / area.norm());
        Self {
            #[cfg(feature = "window")]
            index,
            centre: tidy(centre.coords),
            normal: tidy(area.normalize()),
            area: significant(area.norm()),
        }
    }
}

impl fmt::Display for MovingFace {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [centre, normal] =
            [self.centre, self.normal].map(|vector| vector.map(brief).join(", "));
        write!(f, "the face of {} mm² at ({centre}), facing ({normal})", brief(self.area))
    }
}

impl Influence {
    pub fn sentence(&self) -> String {
        let statements = match self.statements.len() {
            1 => "1 statement".into(),
            count => format!("{count} statements"),
        };
        let (name, moved, all) = (&self.name, self.faces.len(), self.surface.faces.len());
        format!(
            "{name} = {} reaches {statements} and moves {moved} of the part's {all} faces.",
            self.value
        )
    }
}
