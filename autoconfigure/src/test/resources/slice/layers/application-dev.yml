two: dev
three: dev
