# A taxiscope scenario. Money is in the currency below; times are in hours and trips are per hour.
# Replace each value whose comment says that it is assumed; `taxiscope check` lists them.
format: 2
name: city
about: "Zones from zones.geojson. Trips from day.csv. Taxi pick-ups from taxis.csv. Roads, fleets and behaviour are assumed."
currency: $                     # assumed: prices are round figures for a US city

zones: zones.csv                # areas and centres (km) measured from the boundaries
links: links.csv                # assumed: roads join neighbouring zones and are 1.25 times the distance between their centres; 30 km/h; room for 1,800 vehicles an hour, or for the traffic if that is more
map: map.csv
boundaries: boundaries.geojson

# The parts of a day. `on_duty` is the share of each fleet that is on the road.
periods:
  - name: am
    hours: 1
    demand: demand-am.csv
    on_duty: 1
  - name: pm
    hours: 1
    demand: demand-pm.csv
    on_duty: 0.826

market: street                  # paper (a rider waits for one fleet) or street (for the first taxi)
demand_scale: 1                 # multiplies all trips
matching: 0.12                  # assumed: with one taxi standing in each km2, it comes in seven minutes
matching_power: 0.5             # assumed: taxis are booked; 1 if they are hailed in the street
unserved_wait_h: 1              # hours of wait counted for a zone with no taxi

travellers:
  value_of_time: 20             # assumed: money per hour in a vehicle
  value_of_waiting: 40          # assumed: money per hour of waiting for a taxi
  other_cost_per_km: 1.6        # assumed: money per km without a taxi
  mode_dispersion: 0.15         # assumed: how sharply cost decides taxi or not, per unit of money
  type_dispersion: 0.3          # assumed: how sharply cost decides the fleet, per unit of money
  taxi_penalty: 4               # assumed: dislike of taxis, in money per ride

# Rules: anywhere; confined (drives only in its area); pickup (picks up only in its area).
fleets:
  - name: citywide
    rule: anywhere
    size: 128                   # assumed: with each period's on_duty, such that the observed rides take 50% of their time; --taxis gives the real number
    fare: {base: 3, per_km: 1.4, per_hour: 6}  # assumed: what a passenger pays
    cost: {per_km: 0.2, per_hour: 18}  # assumed: what a taxi costs to run
    search_dispersion: 0.3      # assumed: how sharply vacant taxis follow profit
  - name: local
    rule: pickup                # assumed: a made-up second fleet, whose area is to be designed
    size: 10                    # assumed: a tenth as many; `taxiscope plan` finds the number needed
    fare: {base: 2.5, per_km: 1.1, per_hour: 5}  # assumed: what a passenger pays
    cost: {per_km: 0.2, per_hour: 15}  # assumed: what a taxi costs to run
    search_dispersion: 0.3      # assumed: how sharply vacant taxis follow profit

# The pick-ups that `taxiscope calibrate` fits, and what held when they were counted.
observed:
  pickups: observed.csv
  design: today

constants: constants.csv

# The ranges that `taxiscope sensitivity` draws from.
uncertainty:
  matching: [0.08, 0.2]
  travellers.value_of_waiting: [25, 60]
  travellers.mode_dispersion: [0.1, 0.2]
  travellers.type_dispersion: [0.2, 0.4]
  fleets.*.search_dispersion: [0.26, 0.5]

# The zones of each restricted fleet. The first design is the default.
designs:
  today: {}
  outskirts:
    local: [4]
  unrestricted:
    local: all

# The values under which the constants were fitted. Change those above, not these.
fitted_with:
  market: street
  demand_scale: 1
  matching: 0.12
  matching_power: 0.5
  target_wait_h: 0.16666666666666666
  unserved_wait_h: 1
  travellers.value_of_time: 20
  travellers.value_of_waiting: 40
  travellers.other_cost_per_km: 1.6
  travellers.mode_dispersion: 0.15
  travellers.type_dispersion: 0.3
  travellers.taxi_penalty: 4
  fleets.citywide.rule: anywhere
  fleets.citywide.size: 128
  fleets.citywide.drivers: all
  fleets.citywide.fare.base: 3
  fleets.citywide.fare.per_km: 1.4
  fleets.citywide.fare.per_hour: 6
  fleets.citywide.cost.per_km: 0.2
  fleets.citywide.cost.per_hour: 18
  fleets.citywide.search_dispersion: 0.3
  fleets.local.rule: pickup
  fleets.local.size: 10
  fleets.local.drivers: all
  fleets.local.fare.base: 2.5
  fleets.local.fare.per_km: 1.1
  fleets.local.fare.per_hour: 5
  fleets.local.cost.per_km: 0.2
  fleets.local.cost.per_hour: 15
  fleets.local.search_dispersion: 0.3
  periods.am.on_duty: 1
  periods.pm.on_duty: 0.826
