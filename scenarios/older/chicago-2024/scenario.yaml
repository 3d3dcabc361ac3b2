format: 2
name: chicago-2024
about: >-
  A weekday of spring 2024 in Chicago's 77 community areas, in five periods, each fitted to the
  taxi pick-ups observed. Demand is the observed taxi and ride-hail trips; travellers who take no
  taxi take a ride-hail car. The neighbourhood fleet is hypothetical. Roads, taxis on duty and
  behaviour are assumed.
credit: Computed from City of Chicago boundaries and trip counts (trip arrays by Xinyu Chen, MIT).
currency: $
zones: zones.csv
links: ../chicago/links.csv
map: ../../chicago-weekday/map.csv
periods:
  - {name: night, hours: 6, demand: ../../chicago-weekday/demand-night.csv, on_duty: 0.135}
  - {name: morning, hours: 4, demand: ../../chicago-weekday/demand-morning.csv, on_duty: 0.66}
  - {name: midday, hours: 6, demand: ../../chicago-weekday/demand-midday.csv, on_duty: 1}
  - {name: evening, hours: 4, demand: ../../chicago-weekday/demand-evening.csv, on_duty: 0.91}
  - {name: late, hours: 4, demand: ../../chicago-weekday/demand-late.csv, on_duty: 0.53}
market: street
matching: 0.12
matching_power: 0.5
observed: {pickups: ../../chicago-weekday/observed.csv, design: today}
constants: constants.csv
travellers:
  value_of_time: 20
  value_of_waiting: 40
  other_cost_per_km: 1.8
  mode_dispersion: 0.15
  type_dispersion: 0.3
  taxi_penalty: 9
fleets:
  - name: medallion
    rule: anywhere
    size: 1100
    fare: {base: 3.25, per_km: 1.4, per_hour: 6}
    cost: {per_km: 0.2, per_hour: 18}
    search_dispersion: 0.35
  - name: neighbourhood
    rule: pickup
    size: 100
    fare: {base: 2.5, per_km: 1.1, per_hour: 5}
    cost: {per_km: 0.2, per_hour: 15}
    search_dispersion: 0.35
uncertainty:
  matching: [0.08, 0.2]
  travellers.value_of_waiting: [25, 60]
  travellers.mode_dispersion: [0.1, 0.2]
  travellers.type_dispersion: [0.2, 0.4]
  fleets.*.search_dispersion: [0.25, 0.5]
designs:
  south-side: {neighbourhood: [34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 60, 61, 67, 68, 69, 71, 73]}
  today: {}
  unrestricted: {neighbourhood: all}
