about: >-
  zone.csv has each zone's outline, as the specification has it, and no node has a zone. Each
  outline is 0.6 by 0.5 km, round one corner of the block.
run: [import, gmns, .]
expect:
  area_km2: 1.2
  names: [Old Town, Northgate]
  pickups: {"1": 100, "3": 50}
