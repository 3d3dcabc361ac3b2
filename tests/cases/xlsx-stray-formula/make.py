import openpyxl

book = openpyxl.Workbook()
book.active.append(["origin", "destination", "trips"])
book.active.append([1, 2, 30])
book.active["XFD1048576"] = "=1"
book.save("trips.xlsx")
