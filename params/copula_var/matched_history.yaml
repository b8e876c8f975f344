# Given a history that names the table's events, does the test find the copula that joined them?
# The history is synthetic: the run draws it from the table, and exports tables/synthetic_history.csv.
history_copula: {gumbel: 1.5}
