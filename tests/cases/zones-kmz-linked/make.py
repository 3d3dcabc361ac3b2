import zipfile

LINKS = "<kml><NetworkLink><Link><href>layers/town.kml</href></Link></NetworkLink></kml>"

with zipfile.ZipFile("zones.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
    archive.writestr("doc.kml", LINKS)
    archive.write("../zones-kml/zones.kml", "layers/town.kml")
