about: >-
  A table copied out of PostGIS: each outline is hexadecimal well-known binary that names its
  system, the Illinois grid in feet.
run: [import, city, --zones, zones.csv, --trips, trips.csv]
expect:
  zones: 4
  area_km2: 3.98
  names: [Old Town, Harbour, Mill Hill, Northgate]
  pickups: {"1": 30, "4": 15}
