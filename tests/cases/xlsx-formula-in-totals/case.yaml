about: >-
  A square table whose totals are formulas with no stored result. They are not read, so they are no
  reason to refuse it.
run: [import, city, --zones, ../zipped-trips/zones.geojson, --trips, trips.xlsx]
expect:
  trips_per_hour: 100
