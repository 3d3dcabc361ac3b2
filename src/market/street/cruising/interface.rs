//! The market as the rest of the engine sees it.

use std::sync::Arc;

use super::drivers::Drivers;
use super::{Class, CruisingMarket};
use crate::market::price::Price;
use crate::market::{
    Cruising, CruisingMove, CruisingPlace, Effort, FleetTotals, Market, MarketInput, OriginOutcome,
    Role, Service, Settled, Solved, Stop, Users, worst,
};
use crate::numeric::{Fallbacks, Gmres, Padded};
use crate::road::Skim;
use crate::scenario::{ClassId, FleetId};

const DAMPED_STEP_ACCURACY: f64 = 1e-4;

impl Market for CruisingMarket {
    fn skim_mut(&mut self, Users { origin, role }: Users) -> Option<&mut Arc<Skim>> {
        match role {
            Role::Others | Role::Vacant(_) => None,
            Role::Cruising(fleet) => Some(&mut self.fleets[fleet.index()].places[origin].routes),
            Role::Occupied(fleet) => {
                // A skim that the classes still shared would be copied before it was written.
                let shared = self
                    .classes
                    .iter_mut()
                    .flat_map(|class| &mut class.riders.origins[origin].stands);
                shared
                    .filter(|stand| stand.fleet == fleet)
                    .for_each(|stand| stand.ride = Arc::clone(&stand.cruise));
                let stand = self.origins[origin]
                    .stands
                    .iter_mut()
                    .find(|stand| stand.fleet == fleet);
                stand.map(|stand| &mut stand.ride)
            }
        }
    }

    fn other_cost_mut(&mut self, origin: usize) -> &mut Arc<Padded> {
        for own in self
            .classes
            .iter_mut()
            .map(|class| &mut class.riders.origins[origin])
        {
            own.other_cost = Arc::clone(&own.demand);
        }
        &mut self.origins[origin].other_cost
    }

    fn note_new_costs(&mut self) {
        for class in &mut self.classes {
            for (own, origin) in class.riders.origins.iter_mut().zip(&self.origins) {
                own.other_cost = Arc::clone(&origin.other_cost);
                for stand in &origin.stands {
                    let same = own.stands.iter_mut().filter(|own| own.fleet == stand.fleet);
                    same.for_each(|own| own.ride = Arc::clone(&stand.ride));
                }
            }
        }
        self.fleets.iter_mut().for_each(Drivers::note_new_costs);
    }

    fn start(&mut self) {
        self.find_stands();
        self.guess();
    }

    fn settle(&mut self, tolerance: f64, stop: Stop) -> Settled {
        self.balance(tolerance, stop)
    }

    fn take_damped_step(&mut self, inertia: f64) {
        self.evaluate();
        let step = self.newton_step(
            &self.errors(),
            inertia,
            DAMPED_STEP_ACCURACY,
            &mut Gmres::default(),
        );
        let state = self.state().into_iter().zip(step);
        self.go_to(state.map(|(at, step)| [at[0] + step[0], at[1] + step[1]]));
    }

    fn is_overrun(&self) -> bool {
        self.is_overrun
    }

    fn fallbacks(&self) -> &Fallbacks {
        &self.fallbacks
    }

    fn travels(&self, Users { origin, role }: Users) -> bool {
        match role {
            Role::Others | Role::Cruising(_) => true,
            Role::Occupied(fleet) => self.origins[origin]
                .stands
                .iter()
                .any(|stand| stand.fleet == fleet),
            Role::Vacant(_) => false,
        }
    }

    fn add_trips(&self, Users { origin, role }: Users, trips: &mut [f64]) {
        let origins = self
            .classes
            .iter()
            .map(|class| &class.riders.origins[origin]);
        match role {
            Role::Others => origins.for_each(|origin| origin.add_others(trips)),
            Role::Occupied(fleet) => origins.for_each(|origin| origin.add_rides(fleet, trips)),
            Role::Vacant(_) => {}
            Role::Cruising(fleet) => {
                let Drivers { places, moves, .. } = &self.fleets[fleet.index()];
                for it in &moves[places[origin].moves.clone()] {
                    trips[places[it.to].zone] += it.taxis;
                }
            }
        }
    }

    fn balance_error(&self) -> f64 {
        worst(self.fleets.iter().map(Drivers::balance_error))
    }

    fn fleet_totals(&self, fleet: FleetId) -> FleetTotals {
        let (drivers, mut totals) = (&self.fleets[fleet.index()], FleetTotals::default());
        for place in &drivers.places {
            totals.trips += place.rides.count;
            totals.occupied_hours += place.rides.hours;
            totals.occupied_km += place.rides.km;
            totals.standing_hours += place.taxis;
        }
        for it in &drivers.moves {
            totals.vacant_hours += it.taxis * it.hours;
            totals.vacant_km += it.taxis * it.km;
        }
        totals.standing_hours = (totals.standing_hours - totals.vacant_hours).max(0.0);
        totals
    }

    fn origin_outcome(&self, origin: usize, class: Option<ClassId>) -> OriginOutcome {
        let (mut all, mut shares, mut waits) = (OriginOutcome::default(), 0.0, 0.0);
        for Class {
            riders,
            shares: of_class,
            ..
        } in self
            .chosen(class)
            .iter()
            .filter(|it| it.shares[origin] > 0.0)
        {
            let own = riders.outcome(&riders.origins[origin], |pool| riders.lucky_wait(pool));
            shares += of_class[origin];
            waits += of_class[origin] * own.wait_h.unwrap_or(riders.conditions.unserved_wait_h);
            all.coverage += of_class[origin] * own.coverage;
            all.pickups += own.pickups;
            all.ride_wait_h += own.pickups * own.ride_wait_h;
            all.consumer_surplus += own.consumer_surplus;
        }
        OriginOutcome {
            wait_h: (all.pickups > 0.0).then(|| waits / shares),
            ride_wait_h: all.ride_wait_h / all.pickups.max(f64::MIN_POSITIVE),
            coverage: all.coverage / f64::max(shares, f64::MIN_POSITIVE),
            ..all
        }
    }

    fn service(&self, origin: usize, fleet: FleetId, class: Option<ClassId>) -> Option<Service> {
        let (drivers, mut place) = (&self.fleets[fleet.index()], None);
        let [mut pickups, mut waited, mut hours, mut km] = [0.0; 4];
        for Class { riders, .. } in self.chosen(class) {
            let origin = &riders.origins[origin];
            let Some(stand) = origin.stand(fleet) else {
                continue;
            };
            place = Some(&drivers.places[stand.search.place]);
            pickups += stand.pickups();
            waited += stand.pickups() * origin.ride_wait(stand, |pool| riders.lucky_wait(pool));
            hours += stand.pickups() * stand.ride_hours;
            km += stand.pickups() * stand.ride_km;
        }
        place.map(|place| Service {
            pickups,
            customer_wait_h: waited / pickups,
            taxi_wait_h: place.taxis / place.rides.count,
            ln_standing_taxis: place.ln_taxis,
            ride_h: hours / pickups,
            ride_km: km / pickups,
            ride_profit: Price::of_takings(&drivers.fleet).mean(pickups, hours, km)
                - drivers.fleet.cost.per_hour * hours / pickups,
        })
    }

    fn cruising(&self, fleet: FleetId) -> Option<Cruising> {
        let Drivers {
            places,
            moves,
            wander,
            hour_worth,
            ..
        } = &self.fleets[fleet.index()];
        let each = places.iter().map(|place| CruisingPlace {
            zone: place.id,
            may_stay: place.may_stay,
            ln_taxis: place.ln_taxis,
            worth: wander * place.worth,
            moves: (moves[place.moves.clone()].iter())
                .map(|it| CruisingMove {
                    to: places[it.to].id,
                    hours: it.hours,
                    km: it.km,
                    taxis: it.taxis,
                })
                .collect(),
        });
        Some(Cruising {
            hour_worth: wander * hour_worth,
            places: each.collect(),
        })
    }

    fn resume(&mut self, solved: &dyn Solved) {
        self.note_new_costs();
        self.start();
        for (fleet, drivers) in self.fleets.iter_mut().enumerate() {
            let Some(cruising) = solved.cruising(FleetId::new(fleet)) else {
                continue;
            };
            drivers.hour_worth = cruising.hour_worth / drivers.wander;
            for (place, solved) in drivers.places.iter_mut().zip(&cruising.places) {
                (place.ln_taxis, place.worth) = (solved.ln_taxis, solved.worth / drivers.wander);
            }
        }
        self.balance(Effort::RESUMED_TOLERANCE, &|| false);
    }

    fn estimate(&self, input: MarketInput, effort: Effort) -> (Box<dyn Market>, Settled) {
        let mut market = Self::new(
            input.conditions,
            input.origins,
            input.cruising.unwrap_or_default(),
        );
        market.note_new_costs();
        market.start();
        (market.fleets.iter_mut().zip(&self.fleets))
            .for_each(|(new, solved)| new.start_from(solved));
        let settled = market.balance(effort.tolerance(), &|| false);
        (Box::new(market), settled)
    }
}

impl CruisingMarket {
    /// One class, or all with the others.
    fn chosen(&self, class: Option<ClassId>) -> &[Class] {
        class.map_or(&self.classes, |class| {
            std::slice::from_ref(&self.classes[class.index()])
        })
    }
}

impl Drivers {
    /// Starts each place as it is in a solved market, scaled to the new size. One that is new to
    /// the area keeps the taxis of the first guess.
    fn start_from(&mut self, solved: &Self) {
        self.hour_worth = solved.hour_worth;
        for place in &mut self.places {
            if let Some(old) = solved.place_of(place.zone).map(|old| &solved.places[old]) {
                place.worth = old.worth;
                if old.may_stay || !place.may_stay {
                    place.ln_taxis = old.ln_taxis + (self.fleet.size / solved.fleet.size).ln();
                }
            }
        }
    }
}
