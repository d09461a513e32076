//! The objects that a script makes, and the paper's picture of them.
//!
//! Every solid that appears is displayed (tp2). One that is moved is erased and displayed anew
//! (tp3, tp4), and one that is deleted or consumed is erased. The axioms cancel those acts later.

use crate::program::exact::affine::Affine;
use crate::program::exact::real::Real;
use crate::program::limits;
use crate::program::run::Run;
use crate::program::source::{Site, Stop};
use crate::program::term::{Op, Term};
use crate::support::{Arena, id};

id!(
    /// What a handle points to.
    ObjectId
);

#[derive(Clone)]
pub(super) enum Content {
    /// A figure in the plane, which has no volume until it is extruded.
    Flat(Term),
    Solid(Term),
    Group(Vec<ObjectId>),
    Deleted,
}

struct Object {
    content: Content,
    is_selected: bool,
    has_moved: bool,
    /// It is in no group.
    is_free: bool,
}

/// A `BeginXtrd`, with its heights, or a `BeginGroup`, that has not ended yet.
struct Container {
    heights: Option<[Real; 2]>,
    members: Vec<ObjectId>,
    site: Site,
}

#[derive(Default)]
pub(super) struct Document {
    objects: Arena<ObjectId, Object>,
    open: Vec<Container>,
    /// What `LNewObj` gives: the paper's `curobj`.
    newest: Option<ObjectId>,
    shown: Vec<bool>,
    regions: Vec<Term>,
}

impl Document {
    pub fn finish(self, run: &mut Run) -> Result<Term, Stop> {
        if let Some(container) = self.open.last() {
            return Err(container.site.error("this is never ended"));
        }
        for object in self.objects.iter() {
            if let Content::Flat(figure) = &object.content {
                run.site = figure.site().unwrap_or(run.site);
                run.warn("this figure is never extruded, so it adds nothing to the part");
            }
        }
        let picture = Term::new(Op::Picture { shown: self.shown, patches: false }, self.regions);
        if picture.size() > limits::STEPS {
            return Err(run.site.too_many("steps", limits::STEPS));
        }
        Ok(picture)
    }

    pub fn newest(&self) -> Option<ObjectId> {
        self.newest.filter(|&id| self.is_alive(id))
    }

    pub fn is_alive(&self, id: ObjectId) -> bool {
        !matches!(self.objects[id].content, Content::Deleted)
    }

    pub fn is_flat(&self, id: ObjectId) -> bool {
        self.members(id)
            .iter()
            .all(|&member| matches!(self.objects[member].content, Content::Flat(_)))
    }

    pub fn has_moved(&self, id: ObjectId) -> bool {
        self.members(id).iter().any(|&member| self.objects[member].has_moved)
    }

    pub fn is_solid(&self, id: ObjectId) -> bool {
        self.members(id).iter().all(|&member| !self.is_flat(member))
    }

    pub fn size(&self) -> usize {
        self.objects.len()
    }

    /// The objects that are in no group, or the selected ones of those, if nothing is begun.
    pub fn free(&self, only_selected: bool) -> Option<Vec<ObjectId>> {
        let counts = |object: &Object| object.is_free && (object.is_selected || !only_selected);
        let free =
            self.objects.entries().filter(|&(id, object)| counts(object) && self.is_alive(id));
        self.open.is_empty().then(|| free.map(|(id, _)| id).collect())
    }

    pub fn select(&mut self, id: ObjectId, is_selected: bool) {
        self.objects[id].is_selected = is_selected;
    }

    /// The figures and solids in an object, through any groups.
    fn members(&self, id: ObjectId) -> Vec<ObjectId> {
        let (mut members, mut waiting) = (Vec::new(), vec![id]);
        while let Some(id) = waiting.pop() {
            match &self.objects[id].content {
                Content::Group(inner) => waiting.extend(inner.iter().rev()),
                Content::Deleted => {}
                _ => members.push(id),
            }
        }
        members
    }

    pub fn add(
        &mut self,
        content: Content,
        axiom: &'static str,
        run: &mut Run,
    ) -> Result<ObjectId, Stop> {
        if self.objects.len() >= limits::TERM_SIZE {
            return Err(run.site.too_many("shapes and operations", limits::TERM_SIZE));
        }
        let is_free = self.open.is_empty();
        let id = self.objects.add(Object {
            content: Content::Deleted,
            is_selected: true,
            has_moved: false,
            is_free,
        });
        if let Content::Group(members) = &content {
            members.iter().for_each(|&member| self.objects[member].is_free = false);
        }
        self.replace(id, content, axiom, run);
        self.open.last_mut().into_iter().for_each(|container| container.members.push(id));
        self.newest = Some(id);
        Ok(id)
    }

    fn replace(&mut self, id: ObjectId, content: Content, axiom: &'static str, run: &mut Run) {
        let old = std::mem::replace(&mut self.objects[id].content, content.clone());
        let mut object = None;
        for (content, is_shown) in [(old, false), (content, true)] {
            if let Content::Solid(region) = content {
                self.shown.push(is_shown);
                self.regions.push(region.clone());
                object = Some(if is_shown { region } else { Term::empty() });
            }
        }
        if let Some(object) = object {
            run.record(axiom, &object, self.regions.len());
        }
    }

    pub fn delete(&mut self, id: ObjectId, run: &mut Run) {
        for member in self.members(id).into_iter().chain([id]) {
            self.replace(member, Content::Deleted, "tp5", run);
        }
    }

    /// Deletes objects and gives the union of what they held.
    pub fn consume(&mut self, ids: &[ObjectId], run: &mut Run) -> Term {
        let members = ids.iter().flat_map(|&id| self.members(id));
        let held = members.filter_map(|member| match &self.objects[member].content {
            Content::Flat(term) | Content::Solid(term) => Some(term.clone()),
            _ => None,
        });
        let held = Term::union(held.collect());
        let moments = run.moments.len();
        ids.iter().for_each(|&id| self.delete(id, run));
        run.moments.truncate(moments);
        held
    }

    pub fn transform(
        &mut self,
        id: ObjectId,
        map: &Affine,
        axiom: &'static str,
        run: &mut Run,
    ) -> Result<(), Stop> {
        for member in self.members(id) {
            let content = match &self.objects[member].content {
                Content::Solid(term) => Content::Solid(run.applied(mapped(term, map))?),
                Content::Flat(term) if *map == map.flattened() => {
                    Content::Flat(run.applied(mapped(term, map))?)
                }
                _ => return Err(run.unsupported("a flat figure moved out of its plane")),
            };
            self.objects[member].has_moved |= map.origin.iter().any(|entry| !entry.is_zero());
            self.replace(member, content, axiom, run);
        }
        Ok(())
    }

    pub fn duplicate(&mut self, id: ObjectId, run: &mut Run) -> Result<ObjectId, Stop> {
        run.enter(true)?;
        let content = match self.objects[id].content.clone() {
            Content::Group(members) => {
                self.begin(None, run.site);
                for member in members {
                    self.duplicate(member, run)?;
                }
                Content::Group(self.open.pop().map(|group| group.members).unwrap_or_default())
            }
            content => content,
        };
        run.leave(true);
        let copy = self.add(content, "tp6", run)?;
        self.objects[copy].has_moved = self.objects[id].has_moved;
        Ok(copy)
    }

    pub fn begin(&mut self, heights: Option<[Real; 2]>, site: Site) {
        self.open.push(Container { heights, members: Vec::new(), site });
    }

    pub fn end(&mut self, is_extrusion: bool, run: &mut Run) -> Result<(), Stop> {
        let container = self.open.pop_if(|container| container.heights.is_some() == is_extrusion);
        match container.ok_or_else(|| run.site.error("this ends something that was not begun"))? {
            Container { heights: Some(heights), members, site } => {
                run.site = site;
                self.extrude(&members, heights, run).map(drop)
            }
            Container { members, .. } => self.add(Content::Group(members), "", run).map(drop),
        }
    }

    pub fn extrude(
        &mut self,
        figures: &[ObjectId],
        [bottom, top]: [Real; 2],
        run: &mut Run,
    ) -> Result<ObjectId, Stop> {
        if !figures.iter().all(|&figure| self.is_flat(figure)) {
            return Err(run.unsupported("a solid within an extrusion"));
        }
        let figure = self.consume(figures, run);
        let raise = Affine::onto_box(
            [Real::ZERO, Real::ZERO, bottom.clone()],
            &[Real::ONE, Real::ONE, &top - &bottom],
        );
        let solid = if run.is_invertible(&raise) { figure.mapped(raise) } else { Term::empty() };
        let solid = run.applied(solid)?;
        self.add(Content::Solid(solid), "tp1, tp2", run)
    }
}

/// A loop may move one object thousands of times, so long chains of maps are multiplied out.
fn mapped(term: &Term, map: &Affine) -> Term {
    const LONGEST_CHAIN: usize = 24;
    let chain = term.walk().take_while(|link| matches!(link.op(), Op::Transform(_)));
    match term.op() {
        Op::Transform(last) if chain.count() >= LONGEST_CHAIN => {
            term.parts()[0].clone().mapped(map.after(last))
        }
        _ => term.clone().mapped(map.clone()),
    }
}
