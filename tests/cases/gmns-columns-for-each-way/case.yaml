about: >-
  AequilibraE gives each way its own speed and whole capacity, and lists modes by letter. The link
  from 1 to 3 is for walking and bicycles.
run: [import, gmns, .]
expect:
  capacity: {1>2: 1800, 2>1: 700, 1>3: 0}
