# Service areas for taxiscope. Give this file to --design.
format: 1
scenario: city
settings: [fleets.local.size=74]
design:
  local: [4, 5, 6]
