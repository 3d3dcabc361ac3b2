about: >-
  The Seoul squares on a datum that no list has, with its shift given as TOWGS84.
run: [import, city, --zones, zones.shp, --trips, trips.csv]
expect:
  pickups: {"1": 10, "2": 20, "3": 30, "4": 40}
