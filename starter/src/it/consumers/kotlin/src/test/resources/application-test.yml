module-test:
  presets:
    stocked:
      mocks:
        Warehouse:
          - { call: stockOf, args: [sku-1], returns: 7 }
          - { call: stockOf, args: [last-one], returns: 1, then: [{ returns: 0 }] }
          - { call: stockOf, args: [slow], after: 5s, returns: 3 }
          - { call: find, returns: { sku: sku-1 } }
          - { call: items, returns: [{ sku: sku-1, quantity: 2, tags: [], note: fragile }] }
          - { call: reserve, args: [locked], throws: IllegalStateException, message: being counted }
          - { call: reserve, args: [sku-1] }
          - { call: deliveryOf, args: [o-1], returns: Pending }
          - { call: deliveryOf, args: [o-2], returns: Lost }
          - { call: deliveryOf, args: [o-3], returns: { carrier: post } }
          - { call: shelfOf, args: [sku-1, main], returns: A1 }
          - { call: shelfOf, args: [locked, "*"], throws: IllegalStateException, message: being counted }
          - { call: shelfOf, args: [moving, "*"], after: 1h, returns: B1, then: [{ returns: B2 }] }
