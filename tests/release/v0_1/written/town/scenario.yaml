# A taxiscope scenario. Money is in the currency below; times are in hours and trips are per hour.
# Replace each value whose comment says that it is assumed; `taxiscope check` lists them.
format: 1
name: town
about: "Zones from zones.geojson. Trips from trips.csv, mon-fri, 08:00-09:00. The import doubted their total. Roads, fleets and behaviour are assumed."
currency: $                     # assumed: prices are round figures for a US city

zones: zones.csv                # areas and centres (km) measured from the boundaries
links: links.csv                # assumed: roads join neighbouring zones and are 1.25 times the distance between their centres; 30 km/h; room for 1,800 vehicles an hour, or for the traffic if that is more
demand: demand.csv              # assumed: these are all who might take a taxi; counts over 1 hours, as given
map: map.csv
boundaries: boundaries.geojson

demand_scale: 1                 # multiplies all trips
matching: 0.065                 # assumed: gives waits of a few minutes; `taxiscope calibrate` fits it
unserved_wait_h: 1              # hours of wait counted for a zone with no taxi

travellers:
  value_of_time: 20             # assumed: money per hour in a vehicle
  value_of_waiting: 40          # assumed: money per hour of waiting for a taxi
  other_cost_per_km: 1.6        # assumed: money per km without a taxi
  mode_dispersion: 0.15         # assumed: how sharply cost decides taxi or not, per unit of money
  type_dispersion: 0.3          # assumed: how sharply cost decides the fleet, per unit of money
  taxi_penalty: 4               # assumed: dislike of taxis, in money per ride

# Rules: anywhere; confined (drives only in its area); pickup (picks up only in its area).
fleets:
  - name: citywide
    rule: anywhere
    size: 140                   # assumed: the fleets together can carry a fifth of all trips
    fare: {base: 3, per_km: 1.4, per_hour: 6}  # assumed: what a passenger pays
    cost: {per_km: 0.2, per_hour: 18}  # assumed: what a taxi costs to run
    search_dispersion: 0.3      # assumed: how sharply vacant taxis follow profit
  - name: local
    rule: confined              # assumed: a made-up second fleet, whose area is to be designed
    size: 36                    # assumed: the fleets together can carry a fifth of all trips
    fare: {base: 2.5, per_km: 1.1, per_hour: 5}  # assumed: what a passenger pays
    cost: {per_km: 0.2, per_hour: 15}  # assumed: what a taxi costs to run
    search_dispersion: 0.3      # assumed: how sharply vacant taxis follow profit

# The zones of each restricted fleet. The first design is the default.
designs:
  central:
    local: [1, 2, 4]
  citywide-only: {}
  unrestricted:
    local: all
