module-test:
  time: { start: 2030-01-01T00:00, zone: Europe/Oslo }
  fixtures:
    price: { sku: "sku-${n}", amount: 1, since: 2029-12-24 }
  mocks:
    Prices:
      - { call: of, args: [sku-1], returns: { sku: sku-1, amount: 10.50, since: 2029-12-24 } }
  http:
    feed:
      url-property: feed.url
      stubs:
        - { request: GET /latest, body: { price: 10.50 } }
  presets:
    two-prices:
      mocks:
        Prices:
          - { call: all, after: 5s, returns: [{ sku: a }, { sku: b }] }
