about: >-
  A KMZ as ArcGIS writes it: the fields are an HTML table in each description, the prefix xsi is not
  declared, and spaces follow commas. The zones are in reverse order, so only that table gives their
  ids.
run: [import, city, --zones, zones.kmz, --trips, trips.csv]
expect:
  zones: 4
  area_km2: 3.98
  names: [Old Town, Harbour, Mill Hill, Northgate]
  pickups: {"1": 30, "4": 15}
