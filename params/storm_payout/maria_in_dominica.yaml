# Would Maria have exhausted a 30-to-150-year cover for Dominica?
storm: Maria 2017
country: Dominica
