# What would Beryl, which passed just south of Jamaica in 2024, have paid?
storm: Beryl 2024
