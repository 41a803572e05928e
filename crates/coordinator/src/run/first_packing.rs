//! Whether a study has nothing to show but the first packing, which the solver constructs before it searches.

use phipack_study::FirstPacking;

use crate::folder::each_start;
use crate::view::View;

/// False where the first packing is known to be as good as any, or the search came to its value independently.
pub fn is_all_there_is(view: &View) -> bool {
    let Some(density) = view.density.filter(|_| !view.proof.optimal) else { return false };
    let first = FirstPacking::if_still_best(&view.problem, &view.history, density, view.is_found);
    // Without a hit there is nothing to look for, which spares reading the journal again.
    first.is_some_and(|first| view.hits == 0 || !is_confirmed(view, first))
}

/// A start that went on from another packing is not independent.
fn is_confirmed(view: &View, first: FirstPacking) -> bool {
    let mut is_confirmed = false;
    // Starts that cannot be read confirm nothing.
    let _ = each_start(&view.folder, |start| {
        is_confirmed |= !start.continued && start.value.is_some_and(|value| first.is_confirmed_by(value));
        Ok(())
    });
    is_confirmed
}
