spring.profiles.active: dev
one: base
two: base
three: base
