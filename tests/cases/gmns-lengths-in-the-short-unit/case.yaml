about: >-
  As in the specification's Lima example: config.csv says miles, lengths are in its other unit,
  feet, and coordinates are in a state grid. Trips name the gateway node 9, which lies in no zone.
run: [import, gmns, .]
expect:
  length_km: {1>2: 1.219}
  pickups: {"1": 40, "9": 25}
  says: warning.*feet
