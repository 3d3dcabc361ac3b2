about: >-
  A formula with no result in the sheet's very last cell. The rectangle up to it would not fit in
  any memory.
run: [import, city, --zones, zones.geojson, --trips, trips.xlsx]
or_refuses: far outside the table
