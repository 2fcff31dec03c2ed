//! Holds a level to its rules. Each check is a function that reads the [`Subject`] and adds findings to a [`Checker`].

mod checker;
mod floors;
mod level;
mod markers;
mod reach;
mod routes;
mod warps;

pub use checker::Checked;
use checker::{Checker, Whole};
use navbake_baker::internal::USUAL_HEIGHT;
use rayon::prelude::*;

use crate::game::cuts::Reach;
use crate::game::survey::Survey;
use crate::game::{Chart, Game, Member};
use crate::subject::Subject;
use crate::{Baked, Rules, Severity};

/// Holds a level to `rules`, with no regard to any other.
pub fn check(baked: &Baked, rules: &Rules) -> Checked {
    let mut member = Member { start: rules.start.clone(), ..Member::default() };
    member.describe(&baked.level, &baked.settings);
    let game = Game::new(Some(0), vec![member]);
    let survey = Survey::new(&game, &[Some(&baked.mesh)], |_| false);
    let whole = Whole { survey: &survey, reach: Reach::of(&survey), is_game: false };
    check_level(&whole, 0, baked, rules)
}

/// Holds the `wanted` levels of a game to their rules, following warps and borders through all of them. `levels` are in
/// the game's order, and `None` where there is no mesh.
pub fn check_game(game: &Game, levels: &[Option<(&Baked, &Rules)>], wanted: &[usize]) -> (Vec<Checked>, Chart) {
    let meshes = Vec::from_iter(levels.iter().map(|level| level.map(|(baked, _)| &baked.mesh)));
    // Only an error stands in for what a broken warp cuts off.
    let survey =
        Survey::new(game, &meshes, |level| levels[level].is_some_and(|own| own.1.warp == Some(Severity::Error)));
    let whole = Whole { survey: &survey, reach: Reach::of(&survey), is_game: true };
    let check = |&index: &usize| {
        levels[index].map(|(baked, rules)| check_level(&whole, index, baked, rules)).unwrap_or_default()
    };
    (wanted.par_iter().with_max_len(1).map(check).collect(), Chart::of(&survey, whole.reach.as_ref()))
}

fn check_level(whole: &Whole, index: usize, baked: &Baked, rules: &Rules) -> Checked {
    let Some(site) = &whole.survey.sites[index] else { return Checked::default() };
    let subject = Subject::new(baked, &site.stands);
    let mut checker = Checker::new(&subject, rules, whole, index, site);
    let ruled = routes::check(&mut checker);
    if !markers::all_off_the_ground(&mut checker) {
        markers::on_the_mesh(&mut checker, &ruled);
        markers::start(&mut checker);
    }
    warps::check(&mut checker);
    reach::check(&mut checker, &ruled);
    floors::markers_between(&mut checker, baked.settings.height.unwrap_or(USUAL_HEIGHT).max(baked.settings.step));
    level::links(&mut checker);
    level::budgets(&mut checker);
    level::bake_warnings(&mut checker);
    level::untested(&mut checker);
    checker.finish()
}
