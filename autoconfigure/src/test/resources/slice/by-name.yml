module-test:
  mocks:
    io.moduletest.wiring.MockIdentityTests$Stock:
      - { call: count, bean: mainStock, returns: 7 }
      - { call: count, bean: outletStock, returns: 1 }
  presets:
    two:
      mocks:
        io.moduletest.wiring.MockIdentityTests$Stock:
          - { call: count, bean: outletStock, returns: 2 }
