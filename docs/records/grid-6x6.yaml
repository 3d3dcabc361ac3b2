# Service areas for taxiscope. Give this file to --design.
format: 1
scenario: grid-6x6
settings: []
design:
  A: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 18, 19, 20, 23, 24, 25, 26, 29, 30, 31, 32,
    33, 34, 35, 36]
  B: [5, 6, 8, 9, 10, 11, 12, 14, 20, 25, 26, 31]
