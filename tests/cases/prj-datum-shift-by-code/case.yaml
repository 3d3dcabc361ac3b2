about: >-
  The files of prj-datum-shift, with their system given by its EPSG code.
run: [import, city, --zones, ../prj-datum-shift/zones.shp, --trips, ../prj-datum-shift/trips.csv, --crs, 'EPSG:5174']
expect:
  pickups: {"1": 10, "2": 20, "3": 30, "4": 40}
