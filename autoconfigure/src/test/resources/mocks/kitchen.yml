module-test:
  fakes: io.moduletest.mocks.DeclaredSliceTests.KitchenFakes
  fixtures:
    dish: { name: "Dish ${n}" }
  mocks:
    Pantry:
      - { call: amountOf, bean: cellar, returns: 100 }
      - { call: amountOf, returns: 1 }
      - { call: fetch, after: 5s, returns: { name: soup } }
      - { call: take, throws: IllegalStateException, message: locked }
      - { call: label, returns: many }
  presets:
    stocked:
      properties: { kitchen.name: stocked }
      mocks.Pantry: { call: amountOf, returns: 2 }
    overflowing:
      mocks.Pantry: { call: amountOf, returns: 3 }
    grilling:
      properties: { kitchen.name: grill, kitchen.grill: true, module-test.time.start: 2040-01-01T00:00Z }
    hot:
      mocks.Oven: { call: degrees, returns: 300 }
---
spring.config.activate.on-profile: other
module-test.mocks.Pantry: { call: amountOf, returns: -1 }
