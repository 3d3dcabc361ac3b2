about: >-
  The files of prj-grads, with their system given by its EPSG code.
run: [import, city, --zones, ../prj-grads/zones.shp, --trips, ../prj-grads/trips.csv, --crs, 'EPSG:4807']
expect:
  pickups: {"1": 10, "2": 20, "3": 30, "4": 40}
