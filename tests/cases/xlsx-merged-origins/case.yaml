about: >-
  A list of pairs as pandas writes a grouped table: each origin is one cell, merged down its rows.
  Six pairs of 10 trips make 60.
run: [import, city, --zones, zones.geojson, --trips, trips.xlsx]
expect:
  trips_per_hour: 60
