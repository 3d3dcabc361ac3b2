# Service areas for taxiscope. Give this file to --design.
format: 1
scenario: hong-kong
settings: []
design:
  new-territories: [1, 3, 4, 5, 7, 8, 9, 13, 19, 20, 21, 22, 23, 47, 50, 51, 52, 53, 54, 57, 74,
    75, 77, 78, 79, 81, 82, 85, 86, 89, 90, 100, 105]
  lantau: [19, 20, 21]
