about: >-
  In GMNS a dir_flag of -1 says only that the shape was drawn from the far end. Traffic still runs
  from 1 to 3.
run: [import, gmns, .]
expect:
  capacity: {1>3: 700, 3>1: 0}
