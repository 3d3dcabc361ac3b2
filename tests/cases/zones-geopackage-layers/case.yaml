about: >-
  A GeoPackage that keeps a log, as QGIS leaves it, with two layers of areas and one of points. The
  layer is named after the file.
run: [import, city, --zones, 'zones.gpkg#zones', --trips, trips.csv]
expect:
  zones: 4
  area_km2: 3.98
  names: [Old Town, Harbour, Mill Hill, Northgate]
  pickups: {"1": 30, "4": 15}
