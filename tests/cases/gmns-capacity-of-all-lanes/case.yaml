about: >-
  Nothing says who wrote this table, but no lane carries 5,400 vehicles an hour, so its capacities
  are those of whole links.
run: [import, gmns, .]
expect:
  capacity: {1>2: 5400, 2>3: 2000, 3>4: 900}
  says: --capacity-per
