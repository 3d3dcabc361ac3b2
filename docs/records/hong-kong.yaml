# Service areas for taxiscope. Give this file to --design.
format: 1
scenario: hong-kong
settings: []
design:
  new-territories: [1, 3, 4, 5, 8, 9, 13, 19, 20, 21, 22, 23, 25, 27, 38, 39, 41, 45, 46, 47,
    50, 51, 52, 53, 54, 59, 60, 68, 72, 74, 75, 77, 78, 81, 82, 83, 84, 85, 86, 89, 90, 91, 93,
    95, 100, 101, 110, 111, 120]
  lantau: [19, 20, 21]
