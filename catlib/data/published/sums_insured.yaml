# Groupama thesis on windstorm and copulas, part 1, section 4.
usable_share: 0.9
