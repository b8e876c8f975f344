# What does the paper's cover cost if the worst case is its category 5 hurricane, USD 144 billion?
max_loss: 144
alpha: 0.9
change_year: 1991
