about: >-
  The lookups are stored as matrices of one column, and named for their ends by a last letter. The
  mark for a missing cell is an attribute of the file. The first row, of 50 trips, is zone 3.
run: [import, gmns, .]
expect:
  trips_per_hour: 200
  pickups: {'1': 100, '3': 50}
