about: >-
  osm2gmns halves the one lane of a narrow two-way street, which leaves it 0 lanes and no capacity.
  It is for cars, and the only way to zone 4.
run: [import, gmns, .]
expect:
  trips_per_hour: 200
  capacity: {3>4: 600}
