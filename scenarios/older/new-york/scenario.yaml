format: 1
name: new-york
about: >-
  New York's 260 road-connected taxi zones in a busy hour (an eighteenth of a day's taxi and
  ride-hail trips). Green cabs pick up only inside their area and drop off anywhere; their
  fleet is set well above today's. Roads and behaviour are illustrative.
credit: Computed from NYC Taxi and Limousine Commission zones and trip records.
currency: $
zones: zones.csv
links: links.csv
demand: ../../new-york-green/demand.csv
map: ../../new-york-green/map.csv
matching: 0.6
travellers:
  value_of_time: 25
  value_of_waiting: 50
  other_cost_per_km: 3.2
  mode_dispersion: 0.12
  type_dispersion: 0.24
  taxi_penalty: 2
fleets:
  - name: yellow
    rule: anywhere
    size: 5000
    fare: {base: 4.5, per_km: 2.2, per_hour: 15}
    cost: {per_km: 0.25, per_hour: 25}
    search_dispersion: 0.25
  - name: green
    rule: pickup
    size: 1500
    fare: {base: 4.5, per_km: 2.2, per_hour: 15}
    cost: {per_km: 0.25, per_hour: 20}
    search_dispersion: 0.25
designs:
  in-force:
    green: [2, 3, 5, 6, 7, 8, 9, 10, 11, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 25, 26, 27, 28, 29, 30,
      31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 44, 46, 47, 49, 51, 52, 53, 54, 55, 56,
      57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 69, 70, 71, 72, 73, 74, 75, 76, 77, 78, 80,
      81, 82, 83, 84, 85, 86, 89, 91, 92, 93, 94, 95, 96, 97, 98, 99, 101, 102, 106, 108, 109,
      110, 111, 112, 115, 116, 117, 118, 119, 120, 121, 122, 123, 124, 126, 127, 128, 129, 130,
      131, 133, 134, 135, 136, 139, 145, 146, 147, 149, 150, 152, 153, 154, 155, 156, 157, 159,
      160, 165, 166, 167, 168, 169, 171, 172, 173, 174, 175, 176, 177, 178, 179, 180, 181, 182,
      183, 184, 185, 187, 188, 189, 190, 191, 192, 193, 195, 196, 197, 198, 199, 200, 201, 202,
      203, 204, 205, 206, 207, 208, 210, 212, 213, 214, 215, 216, 217, 218, 219, 220, 221, 222,
      223, 225, 226, 227, 228, 235, 240, 241, 242, 243, 244, 245, 247, 248, 250, 251, 252, 253,
      254, 255, 256, 257, 258, 259, 260]
  unrestricted: {green: all}
