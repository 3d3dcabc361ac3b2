use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Bpr, Bush, Class, Direction, Network, NetworkLink, Roads};
use crate::numeric::Padded;

const SIDE: usize = 5;
const NODES: usize = SIDE * SIDE;

/// A congested grid with random links, and two classes that pull opposite ways.
fn loaded_grid(seed: u64) -> (Roads, Vec<Padded>) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let pairs = (0..NODES).flat_map(|from| (0..NODES).map(move |to| (from, to)));
    let streets =
        pairs.filter(|(a, b)| (a / SIDE).abs_diff(b / SIDE) + (a % SIDE).abs_diff(b % SIDE) == 1);
    let links = streets.map(|(from, to)| NetworkLink {
        from,
        to,
        length: random.random_range(0.5..2.0),
        bpr: Bpr::new(random.random_range(0.02..0.1), 400.0, 0.5, 2.0),
    });
    let network = Arc::new(Network::new(links.collect(), vec![true; NODES], NODES));
    let mut roads = Roads::new(Arc::clone(&network));
    let (mut work, mut all_trips) = (roads.workspace(), Vec::new());
    for (direction, time_per_length) in [(Direction::FromRoot, 0.0), (Direction::ToRoot, 0.2)] {
        let class = roads.add_class(Arc::new(Class::new(
            &network,
            direction,
            time_per_length,
            |_| true,
        )));
        for root in 0..NODES {
            let mut trips = Padded::zeros(NODES);
            trips[..NODES].fill_with(|| random.random_range(-5.0..20.0_f64).max(0.0));
            assert_eq!(roads.add_loaded_bush(class, root, &trips, &mut work), None);
            all_trips.push(trips);
        }
    }
    (roads, all_trips)
}

fn assert_invariants((bush, trips): (&Bush, &Padded)) {
    let mut is_listed = [false; NODES];
    let mut kept = [0.0; NODES];
    is_listed[bush.root] = true;
    for group in bush.branches.chunk_by(|a, b| a.edge.far == b.edge.far) {
        let far = usize::from(group[0].edge.far);
        assert!(
            !is_listed[far],
            "a node's branches stand together, and none enters the root"
        );
        for branch in group {
            assert!(
                is_listed[usize::from(branch.edge.near)],
                "no cycles: a branch leaves a listed node"
            );
            assert!(branch.flow >= 0.0);
            kept[far] += branch.flow;
            kept[usize::from(branch.edge.near)] -= branch.flow;
        }
        is_listed[far] = true;
    }
    assert_eq!(is_listed, [true; NODES], "every node has a route");
    for node in (0..NODES).filter(|&node| node != bush.root) {
        assert!((kept[node] - trips[node]).abs() < 1e-8, "flow is conserved");
    }
}

#[test]
fn bushes_keep_their_invariants_on_the_way_to_equilibrium() {
    for seed in 0..5 {
        let (mut roads, trips) = loaded_grid(seed);
        for target in [1e-2, 1e-5, 1e-10] {
            roads.approach(target, Roads::UNBALANCED, 100);
            roads.bushes.iter().zip(&trips).for_each(assert_invariants);
        }
        assert!(roads.bushes.iter().any(|bush| !bush.merges.is_empty()));
        let moved = Vec::from_iter(roads.traffic.flows());
        roads.recount();
        assert!(
            (moved.iter().zip(roads.traffic.flows()))
                .all(|(moved, counted)| (moved - counted).abs() < 1e-7)
        );
        assert!(roads.gap() < 1e-8, "{}", roads.gap());
    }
}

#[test]
fn a_bush_gives_back_its_trips_after_any_rerouting() {
    let (mut roads, all_trips) = loaded_grid(0);
    let mut work = roads.workspace();
    roads.approach(1e-8, Roads::UNBALANCED, 100);
    roads.bushes[NODES..]
        .iter_mut()
        .for_each(Bush::carry_nothing);
    roads.recount();
    roads.load_in_turn(NODES, |position| Some(all_trips[position].clone()));
    assert!((roads.bushes[NODES..].iter()).all(|bush| bush.merges.is_empty()));
    for (bush, trips) in roads.bushes.iter().zip(&all_trips) {
        for (found, given) in bush.trips(&mut work).iter().zip(trips.iter()) {
            assert!((found - given).abs() < 1e-10 && (*found == 0.0) == (*given == 0.0));
        }
    }
    let moved = Vec::from_iter(roads.traffic.flows());
    roads.recount();
    assert!((moved.iter().zip(roads.traffic.flows())).all(|(a, b)| (a - b).abs() < 1e-7));
}

#[test]
fn classes_that_weigh_length_almost_alike_sort_themselves_out() {
    let link = |length: f64| NetworkLink {
        from: 0,
        to: 1,
        length,
        bpr: Bpr::new(0.1, 100.0, 1.0, 2.0),
    };
    let network = Arc::new(Network::new(vec![link(1.0), link(2.0)], vec![true; 2], 2));
    let mut roads = Roads::new(Arc::clone(&network));
    let (mut work, mut trips) = (roads.workspace(), Padded::zeros(2));
    trips[1] = 100.0;
    // The first takes the short link, though the second minds length a little more.
    for time_per_length in [0.01, 0.01 + 1e-7] {
        let class = Class::new(&network, Direction::FromRoot, time_per_length, |_| true);
        let class = roads.add_class(Arc::new(class));
        roads.add_loaded_bush(class, 0, &trips, &mut work);
    }
    for gap in [Roads::UNBALANCED, 0.0] {
        roads.approach(1e-10, gap, 30);
    }
    assert!(roads.gap() < 1e-9, "{}", roads.gap());
    roads.bushes[1].for_each_flow(|link, flow| {
        assert!((flow - [100.0, 0.0][link]).abs() < 1e-6, "{flow} on {link}");
    });
}
