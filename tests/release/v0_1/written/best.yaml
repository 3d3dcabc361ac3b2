# Service areas for taxiscope. Give this file to --design.
format: 1
scenario: town
settings: [fleets.local.size=50]
design:
  local: [1, 2, 4, 5]
