# What would the cover cost if it attached once in 30 years and exhausted once in 150, as CCRIF's do in principle?
attachment_years: 30
exhaustion_years: 150
