# Service areas for taxiscope. Give this file to --design.
format: 1
scenario: chicago-2024
settings: []
design:
  neighbourhood: [1, 2, 9, 10, 11, 12, 13, 15, 17, 18, 19, 20, 23, 24, 25, 26, 27, 29, 30, 31,
    34, 35, 40, 42, 46, 47, 49, 51, 54, 57, 60, 61, 62, 64, 65, 66, 68, 70, 71]
