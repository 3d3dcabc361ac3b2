about: >-
  Of two layers of areas, neither may be picked in silence. The layer of points is not offered.
run: [import, city, --zones, ../zones-geopackage-layers/zones.gpkg, --trips, trips.csv]
or_refuses: 'layers: `city`, `zones`; name'
