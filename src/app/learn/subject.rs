//! The drawing that the steps and the glass box are about, and the choice of another.

use egui::{Context, Ui};

use super::level_name;
use crate::app::OpenDrawing;
use crate::app::job::Job;
use crate::app::prompt::FilePrompt;
use crate::app::theme::Inks;
use crate::app::viewport::DisplayMesh;
use crate::drawing::{EXTENSIONS, Settings, Sheet, Source};
use crate::interpret::{Options, Solutions, SolveError, solve, solve_sheet};
use crate::support::Budget;
use crate::teach::{self, GlassBox, Level, Walkthrough};

/// A walk, with its solids ready to paint.
pub(super) struct Study {
    pub walk: Walkthrough,
    pub cells: Vec<DisplayMesh>,
    /// By stage.
    pub ghosts: Vec<Vec<DisplayMesh>>,
    pub solids: Vec<DisplayMesh>,
    /// Round the first solid.
    pub glass: Option<GlassBox>,
}

#[derive(Default)]
pub(super) struct StudyChooser {
    pub study: Option<Study>,
    job: Option<Job<Result<Study, SolveError>>>,
    trouble: Option<String>,
    seed: u64,
    opening: FilePrompt,
}

impl Study {
    fn of(solutions: &Solutions, budget: &Budget) -> Result<Self, SolveError> {
        let walk = Walkthrough::of(solutions, budget)?;
        let ghosts = walk.stages.iter().map(|stage| &stage.ghosts);
        Ok(Self {
            cells: walk.cells.iter().map(DisplayMesh::of).collect(),
            ghosts: ghosts
                .map(|all| all.iter().map(|it| DisplayMesh::of(&it.solid)).collect())
                .collect(),
            solids: walk.solids.iter().map(DisplayMesh::of).collect(),
            glass: walk.solids.first().map(GlassBox::round),
            walk,
        })
    }
}

impl StudyChooser {
    /// Takes in finished work, and says whether there is a new study.
    pub fn update(&mut self, context: &Context) -> bool {
        if let Some(file) = self.opening.show(context) {
            self.start(context, move |budget| {
                solved(&Sheet::open(&Source::Sheet(file))?, &Settings::default(), budget)
            });
        } else if self.study.is_none() && self.job.is_none() && self.trouble.is_none() {
            self.study_octahedron(context);
        }
        match Job::finish(&mut self.job) {
            Some(Ok(study)) => self.study = Some(study),
            Some(Err(why)) => {
                self.trouble = Some(why.to_string());
                return false;
            }
            None => return false,
        }
        true
    }

    pub fn chooser(&mut self, ui: &mut Ui, open: Option<&OpenDrawing>) {
        let context = &ui.ctx().clone();
        ui.label("Study");
        if ui.button("Octahedron").on_hover_text("Three plain views with 13 solids").clicked() {
            self.study_octahedron(context);
        }
        for level in Level::ALL {
            if ui
                .button(format!("{} part", level_name(level)))
                .on_hover_text("Another each time")
                .clicked()
            {
                self.seed += 1;
                let seed = self.seed;
                self.start(context, move |budget| {
                    let views = teach::part(level, seed, budget)?.three_views();
                    Ok(solve(&views, &Options::default(), budget)?)
                });
            }
        }
        if let Some(open) = open.filter(|_| ui.button("The open drawing").clicked()).cloned() {
            self.start(context, move |budget| solved(&open.sheet, &open.settings, budget));
        }
        if ui.button("A file…").clicked() {
            self.opening = FilePrompt::open("Study a drawing", &EXTENSIONS);
        }
        if let Some(job) = &self.job {
            job.show(ui);
        }
        if let Some(trouble) = &self.trouble {
            ui.add(
                egui::Label::new(egui::RichText::new(trouble).color(Inks::of(ui).wrong)).truncate(),
            );
        }
    }

    fn study_octahedron(&mut self, context: &Context) {
        if let Some(views) = teach::octahedron().map(|solid| solid.three_views()) {
            self.start(context, move |budget| Ok(solve(&views, &Options::default(), budget)?));
        }
    }

    fn start(
        &mut self,
        context: &Context,
        solve: impl FnOnce(&Budget) -> Result<Solutions, SolveError> + Send + 'static,
    ) {
        self.trouble = None;
        self.job = Some(Job::start(context, |budget| Study::of(&solve(budget)?, budget)));
    }
}

fn solved(sheet: &Sheet, settings: &Settings, budget: &Budget) -> Result<Solutions, SolveError> {
    Ok(solve_sheet(sheet, settings, &Options::default(), budget)?.1)
}
