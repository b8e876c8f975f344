# What would a USD 50 million cover of the same design cost Barbados?
country: Barbados
coverage_limit: 50_000_000
