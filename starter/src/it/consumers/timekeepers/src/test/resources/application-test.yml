module-test:
  http:
    partner:
      url-property: partner.url
      stubs:
        - { request: GET /slow, delay: 1m, body: slow }
        - { request: GET /brisk, delay: 100ms, body: brisk }
        - { request: GET /down, status: 500 }
  presets:
    down-twice:
      mocks:
        Partner:
          - { call: call, throws: IllegalStateException, then: [{ throws: IllegalStateException }, { returns: up }] }
