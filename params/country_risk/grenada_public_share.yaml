# If Grenada's government bears a third of the loss, how far do a reserve and a cover go with no bond?
country: Grenada
financed_share: 0.33
reserve: 20_000_000
bond_principal: 0
