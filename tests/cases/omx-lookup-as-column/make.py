import h5py
import numpy as np

TRIPS = [[50, 0, 999, 0], [999, 40, 60, 0], [0, 20, 0, 999], [0, 999, 0, 30]]

with h5py.File("demand.omx", "w") as file:
    file.attrs["NA"] = 999.0
    file["data/trips"] = np.array(TRIPS, "f8")
    file["lookup/zone_o"] = np.array([[3], [1], [4], [2]], "i4")
    file["lookup/zone_d"] = np.array([[1], [2], [3], [4]], "i4")
