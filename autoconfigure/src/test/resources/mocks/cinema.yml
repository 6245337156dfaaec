module-test:
  mocks:
    Screens:
      - { call: seatsIn, bean: annex, returns: 20 }
      - { call: seatsIn, returns: 100 }
      - { call: close, throws: IllegalStateException }
    Reel<Film>: { call: next, returns: { title: Metropolis } }
  presets:
    full:
      mocks.Screens: { call: seatsIn, returns: 0 }
