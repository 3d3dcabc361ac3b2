format: 2
name: hong-kong-2024
about: >-
  Hong Kong in 125 zones with its three real fleets and 2024 fares made linear. Demand has the
  pattern of census commuting, thinned with distance and scaled to 160,000 trips an hour; it holds
  no airport or visitor trips. Roads and behaviour are assumed, and no pick-ups were at hand to fit.
credit: Computed from Electoral Affairs Commission boundaries and Census and Statistics Department tables.
currency: HK$
zones: ../../hong-kong-fleets/zones.csv
links: ../../hong-kong-fleets/links.csv
demand: ../../hong-kong-fleets/demand.csv
map: ../../hong-kong-fleets/map.csv
market: street
matching: 0.3
travellers:
  value_of_time: 100
  value_of_waiting: 200
  other_cost_per_km: 5
  mode_dispersion: 0.03
  type_dispersion: 0.06
fleets:
  - name: urban
    rule: anywhere
    size: 15250
    fare: {base: 12, per_km: 8.5, per_hour: 30}
    cost: {per_km: 1, per_hour: 60}
    search_dispersion: 0.08
  - name: new-territories
    rule: confined
    size: 2838
    fare: {base: 10, per_km: 7.8, per_hour: 27}
    cost: {per_km: 1, per_hour: 50}
    search_dispersion: 0.08
  - name: lantau
    rule: confined
    size: 75
    fare: {base: 8, per_km: 8, per_hour: 27}
    cost: {per_km: 1, per_hour: 50}
    search_dispersion: 0.08
uncertainty:
  matching: [0.15, 0.6]
  travellers.value_of_waiting: [120, 300]
  fleets.*.search_dispersion: [0.04, 0.12]
designs:
  in-force:
    new-territories: [51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 70, 71,
      72, 73, 74, 75, 76, 77, 78, 79, 80, 81, 82, 83, 84, 85, 86, 87, 88, 89, 90, 91, 92, 93,
      107, 108, 109, 110, 111]
    lantau: [121, 122, 123, 124, 125]
  unrestricted: {new-territories: all, lantau: all}
