about: >-
  Outlines with heights, not quoted, in a table split by semicolons. Their commas outnumber the
  separators. A column of points comes first.
run: [import, city, --zones, zones.csv, --trips, trips.csv]
expect:
  zones: 4
  area_km2: 3.98
  names: [Old Town, Harbour, Mill Hill, Northgate]
  pickups: {"1": 30, "4": 15}
