about: >-
  Speed limits as OpenStreetMap tags them: a list where ways were joined, and a word. The first of
  each list is 25 mph, or 40.2 km/h, which the link with the word gets too. The two roads between 1
  and 2 are listed from opposite ends and have nearly one length, but other capacities, so both
  count.
run: [import, gmns, .]
expect:
  speed_kmh: 40.2
  capacity: {1>2: 1400, 2>1: 1400}
