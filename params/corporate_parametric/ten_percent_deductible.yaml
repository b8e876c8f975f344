# Is the cover worth more when the deductible rises to 10% of value, and not 5%?
new_deductible_share: 0.10
