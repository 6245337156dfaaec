module-test:
  mocks:
    Inventory:
      - { call: stockOf, returns: 7 }
      - { call: priceOf, returns: 10.50 }
  http:
    payments:
      url-property: payments.base-url
      stubs:
        - { request: POST /charges, status: 201, body: { id: ch-1 } }
  presets:
    card-declined:
      http:
        payments:
          stubs:
            - { request: POST /charges, status: 402 }
    declined-once:
      http:
        payments:
          stubs:
            - request: POST /charges
              when: { body: { amount: 10.50 } }
              status: 402
              then: [{ status: 201, body: { id: ch-2 } }]
              times: 2
    sold-out:
      mocks:
        Inventory:
          - { call: stockOf, returns: 0 }
    backorders:
      properties: { shop.checkout.backorders: true }
  time:
    start: 2030-01-01T00:00
    zone: Europe/Berlin
