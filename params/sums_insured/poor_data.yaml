# With a fifth of every field lost, how far does the thesis' default of an owner's house lift the total?
spoilt_share: 0.2
default_to_owned_house: true
