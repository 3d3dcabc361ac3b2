about: >-
  The headings put length and time before capacity.
run: [import, tntp, town_net.tntp, town_trips.tntp]
expect:
  capacity: {1>2: 900}
  length_km: {1>2: 1.2}
