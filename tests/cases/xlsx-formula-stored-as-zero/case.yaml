about: >-
  XlsxWriter stores 0 as the result of every formula, and asks for the workbook to be worked out
  when it is opened. Those zeros are no figures.
run: [import, city, --zones, ../zipped-trips/zones.geojson, --trips, trips.xlsx]
or_refuses: formula has no stored result
