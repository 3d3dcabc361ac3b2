import pandas as pd

pairs = pd.MultiIndex.from_product([[1, 2], [1, 2, 3]], names=["origin", "destination"])
pd.DataFrame({"trips": 10}, index=pairs).to_excel("trips.xlsx")
