# Would the order book take one five-year bond for everything above the 30-year level?
cut_levels: [0.9667]
bond_years: 5
bond_weight: 0.05
