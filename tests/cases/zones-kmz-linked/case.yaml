about: >-
  A KMZ file as GDAL writes it: doc.kml only links to the layer, which is another member. The zones
  are those of zones-kml.
run: [import, city, --zones, zones.kmz, --trips, trips.csv]
expect:
  zones: 4
  area_km2: 3.98
