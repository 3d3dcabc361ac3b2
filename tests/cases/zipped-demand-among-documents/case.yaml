about: >-
  A zip made on a Mac, with a read-me and a data dictionary beside the one table.
run: [import, gmns, ., --demand, trips.zip]
expect:
  trips_per_hour: 200
