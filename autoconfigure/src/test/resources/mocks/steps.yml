module-test:
  mocks:
    Screens:
      - { call: seatsIn, returns: 1, then: [{ throws: IllegalStateException }] }
