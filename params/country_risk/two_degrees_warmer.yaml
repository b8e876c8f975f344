# What do Jamaica's hurricanes cost, and what does its bond lose, after 2 °C of warming?
warming: 2
