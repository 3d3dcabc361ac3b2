about: >-
  A road's time is blank. Its length and speed give it, in the unit that the other rows show: all
  are driven at 40 km/h.
run: [import, tntp, town_net.tntp, town_trips.tntp]
expect:
  speed_kmh: 40
  capacity: {1>2: 900}
