module-test:
  mocks:
    Pantry:
      - { call: amontOf, returns: 1 }
