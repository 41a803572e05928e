//! `solve`, against known optima.

use std::ops::ControlFlow;
use std::panic::catch_unwind;
use std::time::Duration;

use phipack::{Container, Ending, Error, Instance, Item, Pose, ProblemBuilder, Settings, Shape, Warning, solve};

fn discs(container: Container, count: usize) -> Instance {
    ProblemBuilder::new(container).item(Item::new("disc", Shape::circle(1.0)).count(count)).build().unwrap()
}

#[test]
fn the_result_names_its_placements_and_passes_the_check_as_a_file() {
    let problem = ProblemBuilder::new(Container::circle(None))
        .item(Item::new("small", Shape::circle(1.0)))
        .item(Item::new("large", Shape::circle(2.0)).count(2))
        .build()
        .unwrap();
    let solved = solve(&problem, Settings::new().starts(4).threads(2)).unwrap();
    assert_eq!((solved.ending, solved.starts, solved.warnings), (Ending::Starts, 4, vec![]));
    let best = solved.best;
    assert!((best.value() - 4.0).abs() < 1e-6 && (best.density() - 9.0 / 16.0).abs() < 1e-6);
    let sizes: Vec<_> = best.containers().map(|container| [container.size("radius"), container.size("side")]).collect();
    assert_eq!(sizes, [[Some(best.value()), None]]);
    assert_eq!(best.placements().map(|placement| placement.item).collect::<Vec<_>>(), ["small", "large", "large"]);
    for placement in best.placements().filter(|placement| placement.item == "large") {
        assert!(matches!(placement.pose, Pose::Planar { position, .. } if (position.length() - 2.0).abs() < 1e-5));
    }
    let file = tempfile::Builder::new().suffix(".json").tempfile().unwrap();
    std::fs::write(file.path(), best.to_json()).unwrap();
    let text = "container = { shape = 'circle' }
        items = [{ name = 'small', shape = 'circle', radius = 1 }, { name = 'large', shape = 'circle', radius = 2, count = 2 }]";
    let problem = phipack::parse_problem(text, "discs.toml").unwrap();
    assert_eq!(phipack::check(&problem, &phipack::read_solution(file.path(), &problem).unwrap()), Ok(best.value()));
    assert!(best.to_svg().contains("large"));
}

#[test]
fn solids_are_packed_too() {
    let balls = Item::new("ball", Shape::sphere(1.0)).count(2);
    let problem = ProblemBuilder::new(Container::cube(None)).item(balls).build().unwrap();
    let side = solve(&problem, Settings::new().starts(4)).unwrap().best.value();
    assert!((side - (2.0 + 2.0 / 3.0_f64.sqrt())).abs() < 1e-6, "{side}");
}

#[test]
fn the_callback_sees_every_improvement_up_to_the_target() {
    let mut values = Vec::new();
    // Five discs lie best in a ring, which no lattice holds.
    let optimum = 1.0 + 1.0 / 36.0_f64.to_radians().sin();
    let settings = Settings::new().target(optimum + 1e-6).threads(2).on_progress(|progress| {
        if progress.has_improved() {
            assert_eq!(progress.best().map(|best| best.value()), progress.value());
            values.extend(progress.value());
        }
        ControlFlow::Continue(())
    });
    let solved = solve(&discs(Container::circle(None), 5), settings).unwrap();
    assert_eq!((solved.ending, values.last()), (Ending::Target, Some(&solved.best.value())));
    assert!(values.len() > 1 && values.is_sorted_by(|earlier, later| earlier > later), "{values:?}");
}

#[test]
fn the_callback_stops_a_run_that_would_never_end_and_so_does_its_panic() {
    let problem = discs(Container::circle(None), 7);
    let endless = || Settings::new().target(1.0).threads(2);
    let mut has_stopped = false;
    let settings = endless().on_progress(|progress| {
        assert!(!has_stopped);
        has_stopped = progress.starts() >= 3;
        if has_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let solved = solve(&problem, settings).unwrap();
    assert_eq!(solved.ending, Ending::Stopped);
    assert!(matches!(solved.warnings[..], [Warning::TargetMissed { target: 1.0, .. }]), "{:?}", solved.warnings);

    let panicking = || solve(&discs(Container::circle(None), 7), endless().on_progress(|_| panic!("on purpose")));
    assert!(catch_unwind(panicking).is_err());
}

#[test]
fn a_run_without_a_packing_ends_at_its_time_with_an_error() {
    let apart = ProblemBuilder::new(Container::square(None))
        .item(Item::new("disc", Shape::circle(1.0)).count(5))
        .distance(["disc", "disc"], None, 0.1);
    let error = solve(&apart.build().unwrap(), Settings::new().time(Duration::from_millis(200))).unwrap_err();
    assert_eq!(error.to_string(), "no valid packing was found: the time was up");
}

#[test]
fn resized_items_and_a_mere_first_packing_are_warned_of() {
    let solved = solve(&discs(Container::square(8.0), 4), Settings::new().starts(2)).unwrap();
    assert!(matches!(solved.warnings[0], Warning::Resized { factor, .. } if (factor - 2.0).abs() < 1e-6));

    // Any first packing meets this target, long before a search of so many ends a stage.
    let solved = solve(&discs(Container::circle(None), 3000), Settings::new().target(1e6).threads(1)).unwrap();
    assert!(matches!(solved.warnings[..], [Warning::Unimproved { .. }]), "{:?}", solved.warnings);
}

#[test]
fn bad_settings_and_a_spoilt_problem_are_refused() {
    let text = "container = { shape = 'circle' }\nitems = [{ shape = 'circle', radius = 1 }]";
    let mut problem = phipack::parse_problem(text, "disc.toml").unwrap();
    for (settings, expected) in [
        (Settings::new().threads(0), "threads"),
        (Settings::new().starts(0), "starts"),
        (Settings::new().time(Duration::ZERO), "time"),
        (Settings::new().target(f64::NAN), "target"),
    ] {
        assert!(
            matches!(solve(&Instance::from(&problem), settings), Err(Error::Settings(cause)) if cause.contains(expected))
        );
    }
    problem.items[0].count = 0;
    assert!(matches!(solve(&Instance::from(&problem), Settings::new()), Err(Error::Problem(_))));
}
