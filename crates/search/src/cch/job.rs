//! All the work for one set of weights, in stages that can each be stopped anywhere.
//!
//! Potentials hold for any doors only if they are measured with all doors open. So the first set for some costs is
//! customized with those open, measured, and then customized again where doors are closed. Later sets start from an
//! earlier one and share its potentials.

use std::sync::Arc;

use navbake_format::LANDMARKS;

use super::customize::{Customizer, Weights, Work};
use super::fronts::Fronts;
use super::graph::Graph;
use super::potentials::{Potentials, Sweep};
use super::pricing::Pricing;

/// What a query needs of a set.
pub(super) struct Prepared {
    pub(super) weights: Weights,
    /// Only a hierarchy that is worth steering has them.
    pub(super) potentials: Option<Arc<Potentials>>,
}

/// The parts of a hierarchy that no game changes.
#[derive(Clone, Copy)]
pub(super) struct Shape<'a> {
    pub(super) graph: &'a Graph,
    pub(super) fronts: &'a Fronts,
    /// For [`Sweep::new`], or `None` if it is not worth steering.
    pub(super) sources: Option<&'a [[u32; LANDMARKS]]>,
}

enum Stage {
    /// With all doors open.
    Opening(Customizer),
    Measuring(Weights, Sweep),
    Customizing(Customizer, Option<Arc<Potentials>>),
}

pub(super) struct Job {
    pricing: Arc<Pricing>,
    stage: Stage,
}

impl Job {
    /// `opened` gives the same pricing with all doors open and no link forbidden.
    pub(super) fn new(
        shape: Shape,
        pricing: Arc<Pricing>,
        opened: impl FnOnce() -> Pricing,
        earlier: Option<&Prepared>,
    ) -> Self {
        let customizer = |pricing: Arc<Pricing>| {
            Customizer::new(shape.graph, shape.fronts, pricing, earlier.map(|earlier| &earlier.weights))
        };
        let stage = match earlier.filter(|earlier| earlier.weights.pricing.is_akin(&pricing)) {
            None if shape.sources.is_some() => Stage::Opening(customizer(Arc::new(opened()))),
            kin => Stage::Customizing(customizer(Arc::clone(&pricing)), kin.and_then(|kin| kin.potentials.clone())),
        };
        Self { pricing, stage }
    }

    /// Goes on for about `work`.
    pub(super) fn advance(&mut self, Shape { graph, fronts, sources }: Shape, mut work: Work) -> Option<Prepared> {
        loop {
            self.stage = match &mut self.stage {
                Stage::Opening(customizer) => Stage::Measuring(
                    customizer.advance(graph, fronts, &mut work)?,
                    Sweep::new(fronts, sources.unwrap_or_default()),
                ),
                Stage::Measuring(open, sweep) => {
                    let potentials = Arc::new(sweep.advance(fronts, open, &mut work)?);
                    Stage::Customizing(
                        Customizer::new(graph, fronts, Arc::clone(&self.pricing), Some(open)),
                        Some(potentials),
                    )
                }
                Stage::Customizing(customizer, potentials) => {
                    return Some(Prepared {
                        weights: customizer.advance(graph, fronts, &mut work)?,
                        potentials: potentials.take(),
                    });
                }
            };
        }
    }
}
