# How much more capital does the pool need if contracts pay once in 10 years instead of 30?
attachment_years: 10
exhaustion_years: 100
