# Where does the GPD put a 1-in-200-year exhaustion point, and what does USD 3 million a year buy?
exhaustion_level: 0.995
budget: 3000000
