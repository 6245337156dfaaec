module-test:
  mocks:
    Inventory:
      - { call: stockOf, args: [sku-9], returns: 0 }
      - { call: stockOf, args: [last-one], returns: 1, then: [{ returns: 0 }] }
      - { call: priceOf, args: [slow], after: 5s, returns: 99.00 }
      - { call: reserve, args: ["*", locked], throws: IllegalStateException, message: being counted }
  fixtures:
    order: { id: "00000000-0000-0000-0000-${n}", sku: "sku-${n}", total: 10.50 }
  fakes: [com.acme.shop.ShopFakes]
