about: >-
  The files of prj-axes-south-west, with their system given by its EPSG code.
run: [import, city, --zones, ../prj-axes-south-west/zones.shp, --trips, ../prj-axes-south-west/trips.csv, --crs, 'EPSG:5513']
expect:
  pickups: {"1": 10, "2": 20, "3": 30, "4": 40}
