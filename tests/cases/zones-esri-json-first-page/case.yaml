about: >-
  An ArcGIS server sent only its first page of zones, and says so in exceededTransferLimit. That
  must be a warning, which --strict refuses.
run: [import, city, --zones, zones.json, --trips, trips.csv, --strict]
or_refuses: only some of the zones
