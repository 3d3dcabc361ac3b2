about: >-
  Two towns each have a zone called Centro, and only a row counter tells them apart. The trips have
  coordinates alone, so nothing asks for the two to be one zone. A few rows give latitude first.
  Twenty trips in each of two hours make 20.
run: [import, city, --zones, zones.geojson, --trips, trips.csv]
expect:
  zones: 4
  trips_per_hour: 20
  says: swapped in only some
