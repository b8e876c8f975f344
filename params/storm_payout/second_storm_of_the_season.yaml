# What would Sandy pay in a season whose earlier storms had already reached the attachment?
storm: Sandy 2012
season_index: 95943
