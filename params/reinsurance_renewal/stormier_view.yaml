# If storms are more frequent, dearer and more clustered than the table says, does the choice hold?
frequency_load: {wind: 1.15}
severity_load: 1.1
dispersion: 10
n_years: 50_000
