# Does the GPD hold better above CCRIF's usual 30-year attachment, with exhaustion at 150 years?
attachment_years: 30
exhaustion_years: 150
levels: [0.98, 0.985, 0.99, 0.995, 0.998]
