about: >-
  The Seoul squares on a datum that no list has, with no shift given. They land 360 m off, which
  must be a warning.
run: [import, city, --zones, zones.shp, --trips, trips.csv]
expect:
  says: warning.*datum `D_Old_Survey`
