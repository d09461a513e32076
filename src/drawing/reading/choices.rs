//! What may be doubted about a sheet. Each doubt is settled by itself, at a cost, and the cheapest
//! combinations are read first.

/// Dearer combinations are not read. Any two doubts about the lines come within it.
const MAX_COST: u32 = 48;

/// One answer to each doubt. The default is the plain reading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Choices {
    pub roles: Roles,
    pub arcs: Arcs,
    pub healing: Healing,
    pub hidden: Hidden,
    /// What a detail shows beyond its view is no part of the drawing.
    pub leaves_details_out: bool,
    /// The place of the views' names among the ways to name them.
    pub naming: usize,
}

/// How lines get their roles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Roles {
    /// By their pens and by their looks.
    #[default]
    Inferred,
    /// With no dashed line on the sheet, the dotted or the thinner lines are the hidden ones.
    FaintIsHidden,
    /// By their pens alone.
    AsFiled,
    /// Even a pair of strokes in line is a hidden line.
    SparseDashes,
}

/// Which polygons and splines stand for arcs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Arcs {
    #[default]
    Likely,
    /// Only those that are exactly arcs.
    Exact,
    /// All that are nearly so.
    Near,
}

/// How far points are moved to make the views agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Healing {
    /// By as much as the drawing is measured to be off.
    #[default]
    Measured,
    /// Snapping has made it exact, so details smaller than its shake can be told apart.
    Snapped,
    /// Not at all, though short arcs may be a program's fits to other curves.
    Fine,
    /// Not at all, and every curve is exact.
    Off,
    /// Its numbers were rounded, and that shows most where curves meet.
    Coarse,
    /// Slight slopes and near misses are slips of the hand, and wide gaps are to be closed.
    Forced,
}

/// What a view with no dashed line says of hidden edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Hidden {
    /// That there are none, unless another view shows a hole that it has no lines for.
    #[default]
    Evident,
    /// They are drawn like any line.
    Solid,
    /// Nothing.
    Omitted,
}

/// What the plain reading of a sheet shows, which rules some answers out and prices others.
pub(super) struct Signs {
    pub has_dashes: bool,
    /// It has dimensions or callouts, as a drawing for the shop does.
    pub is_annotated: bool,
    pub is_projection_stated: bool,
    pub namings: usize,
    /// The user or the sheet says how hidden lines are drawn, or its holes show it.
    pub is_hidden_settled: bool,
}

impl Choices {
    /// Every combination that is worth reading, with its cost, cheapest first.
    pub fn ranked(signs: &Signs) -> Vec<(Self, u32)> {
        let mut roles = vec![(Roles::Inferred, 0), (Roles::AsFiled, 15), (Roles::SparseDashes, 23)];
        roles.extend((!signs.has_dashes).then_some((Roles::FaintIsHidden, 10)));
        let arcs = [(Arcs::Likely, 0), (Arcs::Exact, 15), (Arcs::Near, 20)];
        let healing = [
            (Healing::Measured, 0),
            (Healing::Snapped, 12),
            (Healing::Fine, 14),
            (Healing::Off, 16),
            (Healing::Coarse, 18),
            (Healing::Forced, 22),
        ];
        let hidden: &[_] = match (signs.is_hidden_settled, signs.has_dashes, signs.is_annotated) {
            (true, ..) => &[(Hidden::Evident, 0)],
            (_, true, false) => &[(Hidden::Evident, 0)],
            (_, true, true) => &[(Hidden::Evident, 0), (Hidden::Omitted, 26)],
            (_, false, true) => &[(Hidden::Evident, 0), (Hidden::Omitted, 2), (Hidden::Solid, 24)],
            (_, false, false) => {
                &[(Hidden::Evident, 0), (Hidden::Solid, 24), (Hidden::Omitted, 26)]
            }
        };
        let step = if signs.is_projection_stated { 8 } else { 1 };
        let namings: Vec<_> = (0..signs.namings).zip((0..).step_by(step)).collect();

        let all = vec![(Self::default(), 0)];
        let all = with_each(all, &roles, |all, roles| Self { roles, ..all });
        let all = with_each(all, &arcs, |all, arcs| Self { arcs, ..all });
        let all = with_each(all, &healing, |all, healing| Self { healing, ..all });
        let all = with_each(all, hidden, |all, hidden| Self { hidden, ..all });
        let all = with_each(all, &[(false, 0), (true, 6)], |all, leaves_details_out| Self {
            leaves_details_out,
            ..all
        });
        let mut all = with_each(all, &namings, |all, naming| Self { naming, ..all });
        all.sort_by_key(|&(_, cost)| cost);
        all
    }

    /// Each way in which it departs from the plain reading of the same views, by itself.
    pub fn departures(self) -> impl Iterator<Item = Self> {
        let Self { roles, arcs, healing, hidden, leaves_details_out, .. } = self;
        let plain = Self::default();
        let each = [
            Self { roles, ..plain },
            Self { arcs, ..plain },
            Self { healing, ..plain },
            Self { hidden, ..plain },
            Self { leaves_details_out, ..plain },
        ];
        each.into_iter().filter(move |&one| one != plain)
    }

    /// Near misses were made to meet, on no evidence but that there was no solid otherwise.
    pub fn is_forced(self) -> bool {
        self.healing == Healing::Forced || self.roles == Roles::SparseDashes
    }

    /// What the user should know of a reading that rests on them.
    pub fn excuses(self) -> impl Iterator<Item = String> {
        let all = [
            (self.is_forced(), "As drawn it has no solid, so near misses are taken as slips."),
            (
                self.arcs == Arcs::Near,
                "As drawn it has no solid, so polygons and splines that are nearly arcs are taken as arcs.",
            ),
            (
                self.healing == Healing::Coarse,
                "Its numbers seem rounded, so the tolerance is widened.",
            ),
            (
                self.roles == Roles::AsFiled,
                "It has no solid otherwise, so no line is set aside for its looks.",
            ),
            (
                self.arcs == Arcs::Exact || self.healing == Healing::Off,
                "Tidied up it has no solid, so its lines are taken just as they are drawn.",
            ),
        ];
        all.into_iter().filter(|&(applies, _)| applies).map(|(_, sentence)| sentence.into())
    }
}

fn with_each<T: Copy>(
    all: Vec<(Choices, u32)>,
    answers: &[(T, u32)],
    set: impl Fn(Choices, T) -> Choices,
) -> Vec<(Choices, u32)> {
    let pairs = all.iter().flat_map(|one| answers.iter().map(move |answer| (one, answer)));
    let pairs =
        pairs.map(|(&(choices, cost), &(answer, more))| (set(choices, answer), cost + more));
    pairs.filter(|&(_, cost)| cost <= MAX_COST).collect()
}
